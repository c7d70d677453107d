package query

import (
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

const (
	inf     = overlay.Inf
	forward = overlay.Forward
	reverse = overlay.Reverse
)

// arcSpan is the travel along one arc between two marks of its road.
type arcSpan struct {
	way       index.DirectedRoad
	arc       uint32
	low, high Offset
}

func wholeArc(ix *index.Index, way index.DirectedRoad, arc uint32) arcSpan {
	return arcSpan{way, arc, Offset{}, Offset{float64(ix.Map.Stretches(way.Road)), 1}}
}

// cost is a difference of costs from the road's start, so that the parts of an
// arc add up to its weight exactly.
func (p *arcSpan) cost(m *index.MetricData) uint32 {
	costs := m.Stretches(p.way)
	if costs == nil {
		weight := m.Weight(p.arc)
		if weight >= inf {
			return inf
		}
		return index.CostShare(weight, p.high.Share) - index.CostShare(weight, p.low.Share)
	}
	var sum uint64
	for i := math.Floor(p.low.At); i < p.high.At; i++ {
		cost := costs[int(i)]
		if cost&index.ClosedStretch != 0 {
			return inf
		}
		sum += uint64(index.CostShare(cost, min(p.high.At-i, 1)) - index.CostShare(cost, max(p.low.At-i, 0)))
	}
	return uint32(min(sum, inf))
}

// spansToVertices yields the ways in which a search in direction d gets from a spot inside
// a road to a vertex.
func spansToVertices(m *index.MetricData, s *RoadPosition, d overlay.Dir, yield func(search.Seed, arcSpan)) {
	for _, way := range index.Directions(s.Road) {
		p := wholeArc(m.Index, way, 0)
		if way.Against == (d == forward) {
			p.high = s.Offset
		} else {
			p.low = s.Offset
		}
		m.Index.ArcsAlong(way, func(tail uint32, e overlay.Edge) {
			p.arc = e.Arc
			if cost := p.cost(m); cost < inf {
				yield(search.Seed{Vertex: [2]uint32{e.To, tail}[d], Cost: cost}, p)
			}
		})
	}
}

// appendSeeds appends the seeds of a search in direction d from a spot.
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

// direct returns the best way between two spots that stays inside one road.
func direct(m *index.MetricData, from, to *RoadPosition) (best arcSpan, cost uint32) {
	if _, isNode := from.Node(); isNode || from.Road != to.Road {
		return best, inf
	}
	if from.At == to.At {
		return best, 0
	}
	p := arcSpan{way: index.DirectedRoad{Road: from.Road}, low: from.Offset, high: to.Offset}
	if to.At < from.At {
		p.way.Against, p.low, p.high = true, to.Offset, from.Offset
	}
	cost = inf
	m.Index.ArcsAlong(p.way, func(_ uint32, e overlay.Edge) {
		if p.arc = e.Arc; p.cost(m) < cost {
			best, cost = p, p.cost(m)
		}
	})
	return best, cost
}
