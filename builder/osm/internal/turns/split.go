package turns

import (
	"context"
	"errors"
	"math"

	"salt.example/salt.git/internal/network"
)

// Budget bounds both the edges in all rules and the turns that Split and List weigh.
// Real maps grow by a few percent, but a junction where thousands of restricted
// roads meet would grow with the square of their number.
func (g *Graph) Budget() int { return min(1<<21+16*len(g.Roads), math.MaxInt32) }

// ErrTangled is a graph whose rules would multiply its size.
var ErrTangled = errors.New("turn restrictions would make more turns than the limit of 2 million plus 16 a road")

// Plain is a directed graph that needs no rules.
type Plain struct {
	// Junction is the junction of each vertex, in order. Each has at least one.
	Junction []uint32
	// Tail, Head and Edge describe the arcs. Each open edge has at least one.
	Tail, Head []uint32
	Edge       []Edge
	Restarts   []network.Restart
}

// state is a vertex in the making. State j is junction j with nothing to remember.
type state struct {
	junction uint32
	history  history
	phase    phase
}

type arc struct {
	edge Edge
	head uint32
}

// machine is every state that a route can be in.
type machine struct {
	states []state
	// The arcs of state s are arcs[first[s]:first[s+1]], by edge.
	first []uint32
	arcs  []arc
	// restart is the state in which a route goes on after a stop in each state.
	restart []uint32
}

func (m *machine) out(s uint32) []arc { return m.arcs[m.first[s]:m.first[s+1]] }

// Split returns the plain graph for g and its rules.
func Split(ctx context.Context, g *Graph, rules []Rule) (*Plain, error) {
	exits := g.exits()
	h := newHistories(2 * len(g.Roads))
	for _, rule := range rules {
		h.add(rule)
	}
	banUTurns(g, exits, rules, h)
	h.link()
	remembers := make([]bool, g.junctions())
	for e, watched := range h.watched {
		remembers[g.Head(Edge(e))] = remembers[g.Head(Edge(e))] || watched
	}
	m, err := explore(ctx, g, exits, h, findZones(g, remembers))
	if err != nil {
		return nil, err
	}
	copies := group(len(m.states), g.junctions(), func(s uint32) (uint32, bool) { return m.states[s].junction, true })
	return m.plain(copies, m.merge(copies)), ctx.Err()
}

// explore finds the states that routes reach from a fresh start at any junction.
func explore(ctx context.Context, g *Graph, exits lists[Edge], h *histories, z *zones) (*machine, error) {
	m := &machine{states: make([]state, g.junctions()), first: []uint32{0}, arcs: make([]arc, 0, len(exits.items))}
	for j := range m.states {
		m.states[j].junction = uint32(j)
	}
	numbers := map[state]uint32{}
	number := func(s state) uint32 {
		if s == (state{junction: s.junction}) {
			return s.junction
		}
		n, ok := numbers[s]
		if !ok {
			n = uint32(len(m.states))
			numbers[s], m.states = n, append(m.states, s)
		}
		return n
	}
	budget := g.Budget()
	for i := 0; i < len(m.states); i++ {
		if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		from := m.states[i]
		if budget -= len(exits.of(from.junction)); budget < 0 {
			return nil, ErrTangled
		}
		for _, e := range exits.of(from.junction) {
			history, legal := h.follow(from.history, e)
			if phase, allowed := z.follow(from.phase, e); legal && allowed {
				m.arcs = append(m.arcs, arc{e, number(state{g.Head(e), history, phase})})
			}
		}
		m.first = append(m.first, uint32(len(m.arcs)))
		m.restart = append(m.restart, number(state{from.junction, from.history, leaving}))
	}
	return m, nil
}
