package turns

import (
	"context"
	"slices"

	"salt.example/salt.git/internal/network"
)

// Listed is a graph of arcs and the turns allowed between them.
type Listed struct {
	// Edge is the edge of each arc. Each open edge has one arc, and further copies
	// inside a rule's path and in a no-through zone that has two entrances.
	Edge []Edge
	network.Turns
	Restarts []network.Restart
}

// arcState is an edge that a route has just taken, with what it must remember then.
type arcState struct {
	edge    Edge
	history history
	phase   phase
}

// List returns the arcs and turns for g and its rules. A route may turn round at
// a dead end, where a rule demands it, and where three or more roads meet unless
// that is near a rule.
func List(ctx context.Context, g *Graph, rules []Rule) (*Listed, error) {
	exits, h := g.exits(), newHistories(2*len(g.Roads))
	for _, rule := range rules {
		h.add(rule)
	}
	h.link()
	near := nearRules(g, rules)
	z, mayTurnRound := findZones(g, near), allowedUTurns(g, exits, rules, near)

	// The first arcs are the edges as a route that starts on them finds them.
	states, fresh := make([]arcState, 0, withCopies(len(exits.items))), make([]uint32, 2*len(g.Roads))
	turns := 0
	for e := range Edge(len(fresh)) {
		if g.Open(e) {
			history, _ := h.follow(0, e)
			phase, _ := z.follow(leaving, e)
			fresh[e], states = uint32(len(states)), append(states, arcState{e, history, phase})
			turns += len(exits.of(g.Head(e)))
		}
	}
	budget := g.Budget()
	if turns > budget {
		return nil, ErrTangled
	}
	copies := map[arcState]uint32{}
	number := func(s arcState) uint32 {
		if s == states[fresh[s.edge]] {
			return fresh[s.edge]
		}
		n, ok := copies[s]
		if !ok {
			n = uint32(len(states))
			copies[s], states = n, append(states, s)
		}
		return n
	}

	l := &Listed{Edge: make([]Edge, 0, cap(states))}
	l.From, l.To = make([]uint32, 0, withCopies(turns)), make([]uint32, 0, withCopies(turns))
	for a := uint32(0); int(a) < len(states); a++ {
		if a%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		from := states[a]
		l.Edge = append(l.Edge, from.edge)
		if budget -= len(exits.of(g.Head(from.edge))); budget < 0 {
			return nil, ErrTangled
		}
		for _, e := range exits.of(g.Head(from.edge)) {
			before := from.phase
			if e == from.edge.Reverse() {
				if !mayTurnRound[from.edge] {
					continue
				}
				if !z.noThrough[from.edge] {
					before = through // turning round at a gate does not pass it
				}
			}
			history, legal := h.follow(from.history, e)
			if phase, allowed := z.follow(before, e); legal && allowed {
				l.From, l.To = append(l.From, a), append(l.To, number(arcState{e, history, phase}))
			}
		}
		if restart := number(arcState{from.edge, from.history, states[fresh[from.edge]].phase}); restart != a {
			l.Restarts = append(l.Restarts, network.Restart{From: a, To: restart})
		}
	}
	return l, nil
}

// withCopies is room for the copies that real maps need, so that long lists need not grow.
func withCopies(count int) int { return count + count/8 }

// allowedUTurns marks the edges at whose head a route may turn round. A public
// road is at a dead end also where only a gate or no-through roads go on.
func allowedUTurns(g *Graph, exits lists[Edge], rules []Rule, near []bool) []bool {
	roads, demanded := g.RoadsAt(), demandedUTurns(rules)
	allowed := make([]bool, 2*len(g.Roads))
	for _, in := range exits.items {
		at, public := g.Head(in), !g.NoThrough(in)
		goesOn := func(out Edge) bool { return out != in.Reverse() && !(public && (g.Gates[at] || g.NoThrough(out))) }
		allowed[in] = roads[at] >= 3 && !near[at] || !slices.ContainsFunc(exits.of(at), goesOn) || near[at] && demanded[in]
	}
	return allowed
}
