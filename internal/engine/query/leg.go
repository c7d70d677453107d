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
	// firstTurn is made at the stop from which the leg leaves.
	firstTurn turn
	endSpans  [2]*arcSpan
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
	if directCost(m, a, b) == cost {
		leg.setDirect(m)
	} else {
		leg.setPath(m, s.Path())
	}
	return leg
}

// Follows reports whether the leg starts where another ends.
func (l *Leg) Follows(m *index.MetricData, other *Leg) bool {
	return l.from.undirected(&m.Index.Map) == other.to.undirected(&m.Index.Map)
}

// CostIn returns the cost of the leg in any metric of its index, and false if
// part of it is closed there.
func (l *Leg) CostIn(m *index.MetricData) (total uint64, open bool) {
	total, open = uint64(l.firstTurn.cost(m)), true
	previous, hasDelays := uint32(noArc), m.LongestDelay() > 0
	add := func(arc, cost uint32) {
		if previous != noArc && hasDelays {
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
	// Delay is the part of Cost that was spent on turns.
	Cost, Delay uint32
}

// FirstStreet returns the street on which the leg starts. That of a node is empty.
func (l *Leg) FirstStreet(ix *index.Index) index.Street {
	if _, isNode := l.from.Node(); isNode {
		return index.Street{}
	}
	return ix.StreetOfRoad(l.from.Road)
}

// Traversal is a leg's travel along one arc, or part of one.
type Traversal struct {
	Road index.DirectedRoad
	Arc  uint32
	// First and Last say at which of the leg's points it begins and ends.
	First, Last int
}

// Points lists both ends of the leg and every node and bend between them.
func (l *Leg) Points(m *index.MetricData) []LegPoint {
	t := tracer{m: m}
	t.trace(l)
	return t.points
}

// Traversals returns the leg's Points, and the arcs between them.
func (l *Leg) Traversals(m *index.MetricData) ([]LegPoint, []Traversal) {
	t := tracer{m: m, traversals: make([]Traversal, 0, len(l.arcs)+2)}
	t.trace(l)
	return t.points, t.traversals
}

type tracer struct {
	m           *index.MetricData
	points      []LegPoint
	traversals  []Traversal // nil if they are not wanted
	previous    uint32      // the last arc followed
	paid, delay uint32      // all costs so far, and those of turns

	line   []geo.Point
	shares []float64
}

func (t *tracer) trace(l *Leg) {
	ix := t.m.Index
	t.points, t.previous = make([]LegPoint, 0, len(l.nodes)+2), noArc
	t.arrive(l.from)
	t.turn(l.firstTurn.cost(t.m))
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
	last := &t.points[len(t.points)-1]
	last.Cost, last.Delay = t.paid, t.delay // a leg may end with a turn
}

func (t *tracer) turn(cost uint32) { t.paid, t.delay = t.paid+cost, t.delay+cost }

func (t *tracer) arrive(at RoadPosition) {
	t.points = append(t.points, LegPoint{at.Name(t.m.Index), at.Point(&t.m.Index.Map), t.paid, t.delay})
}

// follow adds the bends inside a span, and then its end.
func (t *tracer) follow(p arcSpan, end RoadPosition) {
	if t.previous != noArc {
		t.turn(turnCost(t.m, t.previous, p.arc))
	}
	if t.previous = p.arc; p.low.At == p.high.At {
		return // a place with a heading, at the very end of its road
	}
	roads, start := &t.m.Index.Map, len(t.points)-1
	first, last := int(p.low.At)+1, int(math.Ceil(p.high.At))-1
	if first <= last {
		t.line = roads.Points(t.line[:0], p.road.Road)
		t.shares = roads.Shares(t.shares[:0], t.line)
	}
	for i := first; i <= last; i++ {
		sofar, point := p, i
		if p.road.Against {
			point = first + last - i
			sofar.low = Offset{float64(point), t.shares[point]}
		} else {
			sofar.high = Offset{float64(point), t.shares[point]}
		}
		t.points = append(t.points, LegPoint{roads.BendName(p.road.Road, point), t.line[point], t.paid + sofar.cost(t.m), t.delay})
	}
	t.paid += p.cost(t.m)
	if t.arrive(end); t.traversals != nil {
		t.traversals = append(t.traversals, Traversal{p.road, p.arc, start, len(t.points) - 1})
	}
}
