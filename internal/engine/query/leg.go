package query

import (
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/geo"
)

// Leg is the path between two places: part of a road, whole arcs, and part of a
// road again. Any of the three may be missing.
type Leg struct {
	Cost     uint32
	from, to RoadPosition
	endSpans [2]*arcSpan
	// nodes has one entry more than arcs, unless the leg touches no node.
	nodes, arcs []uint32
}

// Leg returns the best path between two places. Its Cost is Inf if there is none.
func (s *Solver) Leg(m *index.MetricData, algorithm search.Algorithm, from, to *Endpoint) Leg {
	a, b, cost := s.join(m, algorithm, from, to)
	leg := Leg{Cost: cost, from: *a, to: *b}
	if cost == inf {
		return leg
	}
	if along, alongCost := direct(m, a, b); alongCost == cost {
		if a.At != b.At {
			leg.endSpans[forward] = new(along)
		}
		return leg
	}
	leg.setPath(m, s.Path())
	return leg
}

// Follows reports whether the leg starts where another ends.
func (l *Leg) Follows(other *Leg) bool { return l.from == other.to }

// CostIn returns the cost of the leg in any metric of its index, and false if
// part of it is closed there.
func (l *Leg) CostIn(m *index.MetricData) (total uint64, open bool) {
	open = true
	previous := uint32(noArc)
	add := func(arc, cost uint32) {
		if previous != noArc {
			total += uint64(turnCost(m, previous, arc))
		}
		total, open, previous = total+uint64(cost), open && cost < inf, arc
	}
	if p := l.endSpans[forward]; p != nil {
		add(p.arc, p.cost(m))
	}
	for _, arc := range l.arcs {
		add(arc, m.Weight(arc))
	}
	if p := l.endSpans[reverse]; p != nil {
		add(p.arc, p.cost(m))
	}
	return total, open
}

const noArc = math.MaxUint32

// LegPoint is a point of a leg, with the cost of getting there.
type LegPoint struct {
	// Name is empty at a bend without an id, and at an end inside a stretch.
	Name  string
	Point geo.Point
	Cost  uint32
}

// Points lists both ends of the leg and every node and bend between them.
func (l *Leg) Points(m *index.MetricData) []LegPoint {
	ix := m.Index
	t := tracer{m: m, previous: noArc, stops: make([]LegPoint, 0, len(l.nodes)+2)}
	t.arrive(l.from, 0)
	if p := l.endSpans[forward]; p != nil && l.nodes == nil {
		t.follow(*p, l.to)
	} else if p != nil {
		t.follow(*p, atNode(l.nodes[0]))
	}
	for i, arc := range l.arcs {
		road, against := ix.Map.RoadOfArc(arc, l.nodes[i], l.nodes[i+1])
		t.follow(wholeArc(ix, index.DirectedRoad{Road: road, Against: against}, arc), atNode(l.nodes[i+1]))
	}
	if p := l.endSpans[reverse]; p != nil {
		t.follow(*p, l.to)
	}
	return t.stops
}

type tracer struct {
	m        *index.MetricData
	stops    []LegPoint
	points   []geo.Point
	shares   []float64
	previous uint32 // the last arc followed
}

func (t *tracer) arrive(at RoadPosition, cost uint32) {
	t.stops = append(t.stops, LegPoint{at.Name(t.m.Index), at.Point(&t.m.Index.Map), cost})
}

// follow adds the bends inside a part, and then its end.
func (t *tracer) follow(p arcSpan, end RoadPosition) {
	roads, paid := &t.m.Index.Map, t.stops[len(t.stops)-1].Cost
	if t.previous != noArc {
		paid += turnCost(t.m, t.previous, p.arc)
	}
	t.previous = p.arc
	first, last := int(p.low.At)+1, int(math.Ceil(p.high.At))-1
	if first <= last {
		t.points = roads.Points(t.points[:0], p.way.Road)
		t.shares = roads.Shares(t.shares[:0], t.points)
	}
	for i := first; i <= last; i++ {
		sofar, point := p, i
		if p.way.Against {
			point = first + last - i
			sofar.low = Offset{float64(point), t.shares[point]}
		} else {
			sofar.high = Offset{float64(point), t.shares[point]}
		}
		t.stops = append(t.stops, LegPoint{roads.BendName(p.way.Road, point), t.points[point], paid + sofar.cost(t.m)})
	}
	t.arrive(end, paid+p.cost(t.m))
}
