package query

import (
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
)

const (
	inf     = overlay.Inf
	forward = overlay.Forward
	reverse = overlay.Reverse
)

// arcSpan is the travel along one arc between two offsets of its road.
type arcSpan struct {
	road      index.DirectedRoad
	arc       uint32
	low, high Offset
}

func wholeArc(ix *index.Index, road index.DirectedRoad, arc uint32) arcSpan {
	return arcSpan{road, arc, Offset{}, Offset{float64(ix.Map.Stretches(road.Road)), 1}}
}

// cost is a difference of costs from the road's start, so that the parts of an
// arc add up to its weight exactly.
func (p *arcSpan) cost(m *index.MetricData) uint32 {
	costs := m.Stretches(p.road)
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
