package traffic

import (
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network/change"
)

// end is a node, or one of the inner points of a road.
type end struct {
	number uint32 // of the node, or of the road
	point  int
}

func (e end) isBend() bool { return e.point > 0 }

func (r *resolver) locate(id string) (end, bool) {
	if node, ok := r.ix.Find(id); ok {
		return end{number: node}, true
	}
	number, ok := index.ParseID(id)
	if !ok {
		return end{}, false
	}
	road, point, ok := r.ix.Map.FindBend(number)
	return end{road, point}, ok
}

// applyAtBend changes the stretch between a bend and its neighbour.
func (r *resolver) applyAtBend(row change.Row, from, to end) (matched bool) {
	bend := from
	if !bend.isBend() {
		bend = to
	}
	road := r.ix.Map.Road(bend.number)
	last := r.ix.Map.Stretches(road)
	at := func(point int) end {
		switch point {
		case 0:
			return end{number: road.From}
		case last:
			return end{number: road.To}
		}
		return end{bend.number, point}
	}
	for stretch := bend.point - 1; stretch <= bend.point; stretch++ {
		a, b := at(stretch), at(stretch+1)
		if a == from && b == to || a == to && b == from {
			matched = r.setStretch(row, index.DirectedRoad{Road: road, Against: a == to}, stretch) || matched
		}
	}
	return matched
}

// costsOf returns a copy of what each stretch of an arc's way costs so far.
func (r *resolver) costsOf(way index.DirectedRoad, arc uint32) []uint32 {
	costs, changed := r.stretches[way.Key()]
	if !changed {
		costs = r.m.Stretches(way)
	}
	if len(costs) == 0 {
		return r.ix.SplitByLength(way.Road, r.weight(arc))
	}
	return slices.Clone(costs)
}

// setStretch reports whether the way has any arcs.
func (r *resolver) setStretch(row change.Row, way index.DirectedRoad, stretch int) bool {
	var arcs []uint32
	r.ix.ArcsAlong(way, func(_ uint32, e overlay.Edge) { arcs = append(arcs, e.Arc) })
	if len(arcs) == 0 {
		return false
	}
	costs := r.costsOf(way, arcs[0])
	switch cost := &costs[stretch]; {
	case row.Speed && row.Value == 0 || math.IsInf(row.Value, 1):
		*cost |= index.ClosedStretch
	case !row.Speed:
		*cost = r.m.Info.FromUnit(row.Value)
	case r.m.Info.Unit == "s":
		points := r.ix.Map.Points(nil, way.Road)
		seconds := float64(r.ix.Map.Distance(points[stretch], points[stretch+1])*3.6) / row.Value
		*cost = r.m.Info.FromUnit(min(seconds, math.MaxFloat64))
	default:
		*cost &^= index.ClosedStretch
	}

	var sum, flags uint32
	for _, cost := range costs {
		sum, flags = min(sum+cost&^index.ClosedStretch, overlay.Limit), flags|cost
	}
	if flags&index.ClosedStretch != 0 && sum < overlay.Limit {
		sum = overlay.Inf
	} else if slices.Equal(costs, r.ix.SplitByLength(way.Road, sum)) {
		costs = nil
	}
	r.stretches[way.Key()] = costs
	for _, arc := range arcs {
		r.arcs[arc] = sum
	}
	return true
}
