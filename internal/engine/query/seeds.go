package query

import (
	"cmp"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// This file alone knows what a search's vertices stand for. It turns positions
// into seeds, and what a search found back into nodes and arcs.

// appendSeeds appends the seeds of a search in direction d from a position.
func appendSeeds(seeds []search.Seed, m *index.MetricData, s *RoadPosition, d overlay.Dir) []search.Seed {
	if node, ok := s.Node(); ok {
		for _, v := range m.Index.VerticesOf(node) {
			seeds = append(seeds, search.Seed{Vertex: v})
		}
		return seeds
	}
	spansToVertices(m, s, d, func(seed search.Seed, _ arcSpan) { seeds = append(seeds, seed) })
	return seeds
}

// spansToVertices yields the ways in which a search in direction d gets from a
// position on a road to a vertex.
func spansToVertices(m *index.MetricData, s *RoadPosition, d overlay.Dir, yield func(search.Seed, arcSpan)) {
	s.eachArc(m.Index, func(way index.DirectedRoad, tail uint32, e overlay.Edge) {
		p := wholeArc(m.Index, way, e.Arc)
		if way.Against == (d == forward) {
			p.high = s.Offset
		} else {
			p.low = s.Offset
		}
		if cost := p.cost(m); cost < inf {
			yield(search.Seed{Vertex: [2]uint32{e.To, tail}[d], Cost: cost}, p)
		}
	})
}

// appendVertices appends, once each, the vertices that may be seeds of a position
// in any metric and either direction.
func appendVertices(list []uint32, ix *index.Index, s *RoadPosition) []uint32 {
	if node, ok := s.Node(); ok {
		return append(list, ix.VerticesOf(node)...)
	}
	s.eachArc(ix, func(_ index.DirectedRoad, tail uint32, e overlay.Edge) { list = append(list, tail, e.To) })
	slices.Sort(list)
	return slices.Compact(list)
}

// setPath fills in a leg from the path that a search found between the seeds of
// its two ends.
func (l *Leg) setPath(m *index.MetricData, path search.Path) {
	n := len(path.Edges)
	both := make([]uint32, 2*n+1)
	l.nodes, l.arcs = both[:n+1], both[n+1:]
	l.nodes[0] = m.Index.NodeOf(path.Start)
	for i, e := range path.Edges {
		l.nodes[i+1], l.arcs[i] = m.Index.NodeOf(e.To), e.Arc
	}
	l.endSpans = [2]*arcSpan{bestSpan(m, &l.from, forward, path.Start), bestSpan(m, &l.to, reverse, path.End())}
}

func bestSpan(m *index.MetricData, s *RoadPosition, d overlay.Dir, vertex uint32) (best *arcSpan) {
	if _, ok := s.Node(); ok {
		return nil
	}
	least := uint32(inf)
	spansToVertices(m, s, d, func(seed search.Seed, p arcSpan) {
		if seed.Vertex == vertex && seed.Cost < least {
			best, least = new(p), seed.Cost
		}
	})
	return best
}

// turnCost returns the delay of going from one arc into the next.
func turnCost(_ *index.MetricData, _, _ uint32) uint32 { return 0 }

// CostOfNode returns a node's cost, given those of all vertices from a search in
// direction d.
func CostOfNode(m *index.MetricData, _ overlay.Dir, byVertex []uint32, node uint32) uint32 {
	cost := uint32(inf)
	for _, v := range m.Index.VerticesOf(node) {
		cost = min(cost, byVertex[v])
	}
	return cost
}

// reachedNodes lists each node that the search reached, once and in any order.
func (r *Reach) reachedNodes() []NodeCost {
	nodes := make([]NodeCost, len(r.vertices))
	for i, v := range r.vertices {
		nodes[i] = NodeCost{r.m.Index.NodeOf(v.Vertex), v.Cost}
	}
	if r.m.Index.FirstVertex.Len() > 0 {
		slices.SortFunc(nodes, func(a, b NodeCost) int { return cmp.Or(cmp.Compare(a.Node, b.Node), cmp.Compare(a.Cost, b.Cost)) })
		nodes = slices.CompactFunc(nodes, func(a, b NodeCost) bool { return a.Node == b.Node })
	}
	return nodes
}

// enteredArcs yields each arc that the search enters for at most limit, with the
// cost of entering it. A reverse search enters an arc at its head.
func (r *Reach) enteredArcs(limit uint32, yield func(way index.DirectedRoad, arc, cost uint32)) {
	ix := r.m.Index
	for _, v := range r.vertices {
		for _, e := range ix.Topology.EdgesOf(r.dir, v.Vertex) {
			if tail, head := oriented(r.dir, v.Vertex, e.To); v.Cost <= limit {
				yield(ix.RoadOfArc(e.Arc, tail, head), e.Arc, v.Cost)
			}
		}
	}
}
