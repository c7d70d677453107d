package query

import (
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// This file turns positions into the seeds of a search.
//
// With turns, the vertices are ports. A position on a road pays for the rest of its
// arc and for the turn after it, and a node starts at each of its exits for nothing.

// appendSeeds appends the seeds of a search in direction d from a position.
func appendSeeds(seeds []search.Seed, m *index.MetricData, s *RoadPosition, d overlay.Dir) []search.Seed {
	first := len(seeds)
	if node, ok := s.Node(); ok {
		for _, v := range m.Index.VerticesOf(node) {
			seeds = append(seeds, search.Seed{Vertex: v})
		}
	} else {
		spansToSeeds(m, s, d, func(seed search.Seed, _ Span) { seeds = append(seeds, seed) })
	}
	for i := first; i < len(seeds) && s.offRoad.metres != 0; i++ {
		seeds[i].Cost = s.offRoad.addTo(m, seeds[i].Cost)
	}
	return seeds
}

// spansToSeeds yields the seeds of a position on a road, each with the path to it.
func spansToSeeds(m *index.MetricData, s *RoadPosition, d overlay.Dir, yield func(search.Seed, Span)) {
	spansToVertices(m, s, d, func(end search.Seed, p Span) {
		for port, class := range m.TurnsOf(d, end.Vertex) {
			yield(search.Seed{Vertex: port, Cost: end.Cost + m.Delays[class]}, p)
		}
	})
}

// spansToVertices yields the ways in which a search in direction d gets from a
// position on a road to a vertex.
func spansToVertices(m *index.MetricData, s *RoadPosition, d overlay.Dir, yield func(search.Seed, Span)) {
	s.eachArc(m.Index, func(road index.DirectedRoad, tail uint32, e overlay.Edge) {
		p := WholeArc(m.Index, road, e.Arc)
		if road.Against == (d == forward) {
			p.High = s.Offset
		} else {
			p.Low = s.Offset
		}
		if cost := p.Cost(m); cost < inf {
			yield(search.Seed{Vertex: [2]uint32{e.To, tail}[d], Cost: cost}, p)
		}
	})
}

// prefetchArcs asks for what spansToVertices reads, also in a second metric unless that is nil.
func (s *RoadPosition) prefetchArcs(m, other *index.MetricData, d overlay.Dir) {
	if !s.hasArcs {
		return
	}
	m.Index.Map.PrefetchBends(s.Road)
	for _, arc := range s.arcs {
		if arc.Arc == overlay.NoArc {
			continue
		}
		m.PrefetchVertex([2]uint32{arc.To, arc.Tail}[d])
		m.PrefetchWeight(arc.Arc)
		if other != nil {
			other.PrefetchWeight(arc.Arc)
		}
	}
}

// prefetchJunctions asks for the turns that spansToSeeds reads. It should follow prefetchArcs.
func (s *RoadPosition) prefetchJunctions(m *index.MetricData, d overlay.Dir) {
	for _, arc := range s.arcs {
		if s.hasArcs && arc.Arc != overlay.NoArc {
			m.PrefetchJunction([2]uint32{arc.To, arc.Tail}[d])
		}
	}
}

// appendVertices appends, once each, the vertices that may be seeds of a position
// in any metric and either direction.
func appendVertices(list []uint32, ix *index.Index, s *RoadPosition) []uint32 {
	if node, ok := s.Node(); ok {
		return append(list, ix.VerticesOf(node)...)
	}
	list = append(append(list, ix.VerticesOf(s.Road.From)...), ix.VerticesOf(s.Road.To)...)
	slices.Sort(list)
	return slices.Compact(list)
}

// bestSpan returns the cheapest path between a position and one of its seeds. A node needs none.
func bestSpan(m *index.MetricData, s *RoadPosition, d overlay.Dir, vertex uint32) (best Span, needed bool) {
	if _, ok := s.Node(); ok {
		return best, false
	}
	least := uint32(inf)
	spansToSeeds(m, s, d, func(seed search.Seed, p Span) {
		if seed.Vertex == vertex && seed.Cost < least {
			best, least = p, seed.Cost
		}
	})
	return best, least < inf
}

// enteredArcs yields each arc that the search enters for at most limit, with the
// cost of entering it. A reverse search enters an arc at its head.
func (r *Reach) enteredArcs(limit uint32, yield func(road index.DirectedRoad, arc, cost uint32)) {
	ix := r.m.Index
	leave := func(v, cost uint32) {
		for _, e := range ix.Topology.EdgesOf(r.dir, v) {
			if tail, head := oriented(r.dir, v, e.To); cost <= limit {
				yield(ix.RoadOfArc(e.Arc, tail, head), e.Arc, cost)
			}
		}
	}
	for i := range r.places {
		// A search by the clock has the vertex at the end of an origin's road.
		if _, isNode := r.places[i].Main.Node(); !isNode && r.m.Clock != nil {
			continue
		}
		for _, seed := range appendSeeds(nil, r.m, &r.places[i].Main, r.dir) {
			leave(seed.Vertex, seed.Cost)
		}
	}
	for _, v := range r.vertices {
		for port, class := range r.m.TurnsOf(r.dir, v.Vertex) {
			leave(port, v.Cost+r.m.Delays[class])
		}
	}
}
