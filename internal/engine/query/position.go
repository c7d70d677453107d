package query

import (
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// RoadPosition is a node, or a point on a road.
type RoadPosition struct {
	// For a node, Road.From is that node and Road.To is NoNode.
	Road spatial.Road
	// arcs, if hasArcs, are the road's only arcs: with it, and against it. Looking them up
	// for each query would cost several cache misses.
	arcs    [2]index.RoadArc
	hasArcs bool
	Offset
	// Only limits a point on a road to some of the road's arcs. Such a point may
	// lie at either end of its road, and is still on those arcs and not a node.
	Only    ArcFilter
	offRoad offRoad
}

// rememberArcs fills in arcs, unless s is a node or its road has several in one direction.
func (s *RoadPosition) rememberArcs(ix *index.Index) {
	_, isNode := s.Node()
	if !isNode && !s.hasArcs {
		s.arcs, s.hasArcs = ix.OnlyArcs(s.Road)
	}
}

// ArcFilter picks among the arcs of a road. The zero value keeps them all.
type ArcFilter struct {
	// directed keeps one direction, which is what a heading does.
	directed, against bool
	// arc, unless 0, keeps one arc of that direction: its number plus 1.
	arc uint32
}

func onlyArc(road index.DirectedRoad, arc uint32) ArcFilter {
	return ArcFilter{directed: true, against: road.Against, arc: arc + 1}
}

// overlaps reports whether an arc could pass both filters.
func (f ArcFilter) overlaps(g ArcFilter) bool {
	return !f.directed || !g.directed || f.against == g.against && (f.arc == 0 || g.arc == 0 || f.arc == g.arc)
}

// eachArc yields the arcs on which a point on a road lies, as ArcsAlong does.
func (s *RoadPosition) eachArc(ix *index.Index, yield func(road index.DirectedRoad, tail uint32, e overlay.Edge)) {
	for i, road := range index.Directions(s.Road) {
		keep := func(tail uint32, e overlay.Edge) {
			if s.Only.arc == 0 || s.Only.arc == e.Arc+1 {
				yield(road, tail, e)
			}
		}
		switch {
		case s.Only.directed && s.Only.against != road.Against:
		case !s.hasArcs:
			ix.ArcsAlong(road, keep)
		case s.arcs[i].Arc != overlay.NoArc:
			keep(s.arcs[i].Tail, s.arcs[i].Edge)
		}
	}
}

// Offset is a position along a road.
type Offset struct {
	// At counts stretches, as spatial.Hit does, and Share goes by length.
	At, Share float64
}

func atNode(node uint32) RoadPosition {
	return RoadPosition{Road: spatial.Road{Ends: spatial.Ends{From: node, To: spatial.NoNode}}}
}

// Node returns the node that s is, if it is one.
func (s *RoadPosition) Node() (uint32, bool) { return s.Road.From, s.Road.To == spatial.NoNode }

// positionOf returns the position of a hit, which at an end of its road is a node.
func positionOf(m *spatial.Map, hit spatial.Hit) RoadPosition {
	road := m.Road(hit.Road)
	if node, ok := endAt(m, road, hit.At); ok {
		return atNode(node)
	}
	return pointOnRoad(m, road, hit.At)
}

// endAt returns the node that lies so many stretches along a road, if one does.
func endAt(m *spatial.Map, road spatial.Road, at float64) (node uint32, ok bool) {
	if at == 0 {
		return road.From, true
	}
	return road.To, at == float64(m.Stretches(road))
}

// pointOnRoad returns the position so many stretches along a road.
func pointOnRoad(m *spatial.Map, road spatial.Road, at float64) RoadPosition {
	if stretches := float64(m.Stretches(road)); stretches == 1 || at == stretches {
		return RoadPosition{Road: road, Offset: Offset{at, at / stretches}}
	}
	var points [64]geo.Point
	var buffer [64]float64
	shares := m.Shares(buffer[:0], m.Points(points[:0], road))
	stretch, along := math.Modf(at)
	before, after := shares[int(stretch)], shares[int(stretch)+1]
	return RoadPosition{Road: road, Offset: Offset{at, min(before+(after-before)*along, after)}}
}

// undirected returns the same point on any arc.
func (s *RoadPosition) undirected(m *spatial.Map) RoadPosition {
	if node, ok := endAt(m, s.Road, s.At); ok {
		return atNode(node)
	}
	return RoadPosition{Road: s.Road, Offset: s.Offset}
}

// HasHeading reports whether s is limited to one direction of its road.
func (s *RoadPosition) HasHeading() bool { return s.Only.directed }

// Name returns the id of the node or bend at s, or "".
func (s *RoadPosition) Name(ix *index.Index) string {
	if node, ok := endAt(&ix.Map, s.Road, s.At); ok {
		return ix.Name(node)
	}
	if s.At != math.Trunc(s.At) {
		return ""
	}
	return ix.Map.BendName(s.Road, int(s.At))
}

// Point returns the position of s.
func (s *RoadPosition) Point(m *spatial.Map) geo.Point {
	if node, ok := s.Node(); ok {
		return m.Position(node)
	}
	return m.PointAt(s.Road, s.At)
}

// Between returns the ids of the nodes or bends on either side of s, which lies on
// road. Where bends have no ids, those are the ends of the road.
func (s *RoadPosition) Between(ix *index.Index, road spatial.Road) (from, to string) {
	at, stretches := s.At, int(ix.Map.Stretches(road))
	if node, isNode := s.Node(); isNode {
		if at = 0; node != road.From {
			at = float64(stretches)
		}
	}
	name := func(point int, end uint32) string {
		if point > 0 && point < stretches {
			if id := ix.Map.BendName(road, point); id != "" {
				return id
			}
		}
		return ix.Name(end)
	}
	stretch := min(int(at), stretches-1)
	return name(stretch, road.From), name(stretch+1, road.To)
}
