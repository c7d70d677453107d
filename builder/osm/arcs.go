package osm

import (
	"context"
	"sync"

	"salt.example/salt.git/builder/osm/internal/turns"
	"salt.example/salt.git/internal/network"
)

// Roads become arcs in one of two ways. With delays, every junction lists its turns.
// Without them few junctions have a rule, and copies of those make a smaller index.

// splitJunctions gives n its vertices and arcs, and returns each arc's edge.
func (m *roadMap) splitJunctions(ctx context.Context, n *network.Network, rules []turns.Rule) ([]turns.Edge, error) {
	plain, err := turns.Split(ctx, &m.Graph, rules)
	if err != nil {
		return nil, err
	}
	n.VertexNode, n.Tail, n.Head, n.Restarts = plain.Junction, plain.Tail, plain.Head, plain.Restarts
	for v, junction := range plain.Junction {
		n.VertexNode[v] = m.junctionNode[junction]
	}
	return plain.Edge, nil
}

// listTurns gives n its arcs and turns, and returns each arc's edge and each turn's delay.
func (x *extract) listTurns(ctx context.Context, m *roadMap, n *network.Network, rules []turns.Rule) ([]turns.Edge, []float64, error) {
	var bearings []int16
	var background sync.WaitGroup
	background.Go(func() { bearings = m.bearings() })
	l, err := turns.List(ctx, &m.Graph, rules)
	if background.Wait(); err != nil {
		return nil, nil, err
	}
	n.Turns, n.Restarts = &network.Turns{From: l.From, To: l.To}, l.Restarts
	n.Tail, n.Head = make([]uint32, len(l.Edge)), make([]uint32, len(l.Edge))
	for a, e := range l.Edge {
		n.Tail[a], n.Head[a] = m.junctionNode[m.Tail(e)], m.junctionNode[m.Head(e)]
	}
	return l.Edge, m.delays(l, bearings, x.profile.Delays, x.driveOnLeft), nil
}
