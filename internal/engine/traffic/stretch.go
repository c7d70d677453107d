package traffic

import (
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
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

// endAt returns a point of the road with a number.
func (r *resolver) endAt(number uint32, road spatial.Road, point int) end {
	switch point {
	case 0:
		return end{number: road.From}
	case r.ix.Map.Stretches(road):
		return end{number: road.To}
	}
	return end{number, point}
}

// editAtBend changes the stretch between a bend and its neighbour.
func (r *resolver) editAtBend(row *change.Row, from, to end) {
	bend := from
	if !bend.isBend() {
		bend = to
	}
	road := r.ix.Map.Road(bend.number)
	for stretch := bend.point - 1; stretch <= bend.point; stretch++ {
		a, b := r.endAt(bend.number, road, stretch), r.endAt(bend.number, road, stretch+1)
		if a == from && b == to || a == to && b == from {
			r.editStretches(row, index.DirectedRoad{Road: road, Against: a == to}, stretch, stretch+1)
		}
	}
}

// measures is the lengths and the shares of the stretches of one road. They are slow to
// find, and a row needs them several times for each direction.
type measures struct {
	road            spatial.Road
	points          []geo.Point
	lengths, shares []float64
}

// measure returns the measures of a road, which hold until the next call.
func (r *resolver) measure(road spatial.Road) *measures {
	m := &r.measured
	if m.road != road || m.points == nil {
		m.road, m.points = road, r.ix.Map.Points(m.points[:0], road)
		m.lengths = r.ix.Map.Lengths(m.lengths[:0], m.points)
		m.shares = spatial.SharesOf(m.shares[:0], m.lengths)
	}
	return m
}

// appendCosts appends what each stretch of an arc's road costs so far.
func (r *resolver) appendCosts(to []uint32, road index.DirectedRoad, arc uint32) []uint32 {
	costs, changed := r.stretches[road.Key()]
	if !changed {
		costs = r.m.Stretches(road)
	}
	if len(costs) == 0 {
		return index.AppendSplit(to, r.measure(road.Road).shares, r.weight(arc))
	}
	return append(to, costs...)
}

// editStretches applies a row to the stretches from first up to end. It adds no
// edit if the road has no arcs in that direction.
func (r *resolver) editStretches(row *change.Row, road index.DirectedRoad, first, end int) {
	arcs := make([]uint32, 0, 8)
	r.ix.ArcsAlong(road, func(_ uint32, e overlay.Edge) { arcs = append(arcs, e.Arc) })
	r.editArcs(row, road, arcs, first, end)
}

// editArcs is editStretches for a road whose arcs in that direction are known.
func (r *resolver) editArcs(row *change.Row, road index.DirectedRoad, arcs []uint32, first, end int) {
	if len(arcs) == 0 {
		return
	}
	e := edit{road: road, first: first, end: end}
	costs := make([]uint32, 0, 32)
	if stretches := r.ix.Map.Stretches(road.Road); end-first == stretches && row.IsSpeed() && r.followsSpeed && !closes(row) {
		costs = append(costs, make([]uint32, stretches)...) // none of the old costs will stay
	} else {
		costs = r.appendCosts(costs, road, arcs[0])
	}
	for i := first; i < end; i++ {
		switch cost := &costs[i]; {
		case closes(row):
			*cost |= index.ClosedStretch
			continue
		case !row.IsSpeed():
			*cost = r.cost(row)
		case r.followsSpeed:
			*cost = r.travelTime(row, r.measure(road.Road).lengths[i]*r.m.TimeFactor(road))
		default:
			*cost &^= index.ClosedStretch
			continue
		}
		e.given = min(e.given+costs[i], overlay.Limit)
	}

	var flags uint32
	for _, cost := range costs {
		e.weight, flags = min(e.weight+cost&^index.ClosedStretch, overlay.Limit), flags|cost
	}
	if flags&index.ClosedStretch != 0 && e.weight < overlay.Limit {
		e.weight, e.costs = overlay.Inf, slices.Clone(costs)
	} else if !slices.Equal(costs, index.AppendSplit(make([]uint32, 0, 32), r.measure(road.Road).shares, e.weight)) {
		e.costs = slices.Clone(costs)
	}
	for _, e.arc = range arcs {
		r.edits = append(r.edits, e)
	}
}

func closes(row *change.Row) bool { return row.IsSpeed() && row.Value == 0 || math.IsInf(row.Value, 1) }
