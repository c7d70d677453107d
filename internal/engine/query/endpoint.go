// Package query answers queries between places: nodes, and points on roads. It
// turns them into seeds for package search, and adds what a search between
// vertices cannot see: the way along one road, and the way across an island.
//
// Everything here must run inside the index's Guard.
package query

import (
	"errors"
	"fmt"
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// ErrUnknownNode means that the network has no node with an id.
var ErrUnknownNode = errors.New("unknown node")

// RoadPosition is a node, or a point on a road.
type RoadPosition struct {
	// Road has the node as From, and NoNode as To, for a node.
	Road spatial.Road
	Offset
	// Only limits a point on a road to some of the road's arcs. Such a point may
	// lie at either end of its road, and is still on those arcs and not a node.
	Only ArcFilter
}

// ArcFilter picks among the arcs of a road. The zero value keeps them all.
type ArcFilter struct {
	// directed keeps one direction, which is what a heading does.
	directed, against bool
	// arc, unless 0, keeps one arc of that direction: its number plus 1.
	arc uint32
}

func onlyArc(way index.DirectedRoad, arc uint32) ArcFilter {
	return ArcFilter{directed: true, against: way.Against, arc: arc + 1}
}

// overlaps reports whether an arc could pass both filters.
func (f ArcFilter) overlaps(g ArcFilter) bool {
	return !f.directed || !g.directed || f.against == g.against && (f.arc == 0 || g.arc == 0 || f.arc == g.arc)
}

// eachArc yields the arcs on which a point on a road lies, as ArcsAlong does.
func (s *RoadPosition) eachArc(ix *index.Index, yield func(way index.DirectedRoad, tail uint32, e overlay.Edge)) {
	for _, way := range index.Directions(s.Road) {
		if s.Only.directed && s.Only.against != way.Against {
			continue
		}
		ix.ArcsAlong(way, func(tail uint32, e overlay.Edge) {
			if s.Only.arc == 0 || s.Only.arc == e.Arc+1 {
				yield(way, tail, e)
			}
		})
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

// Endpoint is where a query starts or ends. It does not depend on a metric.
type Endpoint struct {
	// Nearest is the position on the road that suits the point best. If that road is
	// on an island, Main may be a position on the main network close by. Queries use
	// Main, except between two places that a path joins on one island.
	Main, Nearest RoadPosition
	Island        uint32
	// anchor is a vertex at or near Nearest. If isVertex, the place is that vertex and no more.
	anchor   overlay.Anchor
	isVertex bool
}

func endpointAt(ix *index.Index, at RoadPosition, island uint32) Endpoint {
	e := Endpoint{Main: at, Nearest: at, Island: island}
	if vertices := ix.VerticesOf(at.Road.From); len(vertices) > 0 {
		e.anchor = ix.Topology.AnchorAt(vertices[0])
		_, isNode := at.Node()
		e.isVertex = isNode && island == 0 && len(vertices) == 1 && !ix.Topology.HasTurns()
	}
	return e
}

// onOneIsland reports whether the Nearest positions of two places must be tried first.
func onOneIsland(a, b *Endpoint) bool {
	return a.Island != 0 && a.Island == b.Island && (a.Nearest != a.Main || b.Nearest != b.Main)
}

// Find returns the place of the node or bend with an id.
func Find(ix *index.Index, id string) (Endpoint, error) {
	if node, ok := ix.Find(id); ok {
		return endpointOfNode(ix, node), nil
	}
	if bend, ok := findBend(ix, id); ok {
		return bend, nil
	}
	return Endpoint{}, fmt.Errorf("%w %q", ErrUnknownNode, id)
}

// FindAll calls found with the place of each id that Find knows.
func FindAll(ix *index.Index, ids []string, found func(i int, e Endpoint)) {
	var nodes [32]uint32
	for first := 0; first < len(ids); first += len(nodes) {
		some := ids[first:min(first+len(nodes), len(ids))]
		for i, id := range some {
			node, ok := ix.Find(id)
			if nodes[i] = node; !ok {
				nodes[i] = spatial.NoNode
			}
		}
		// The cache misses of this short loop overlap, and spare the next one its own.
		for _, node := range nodes[:len(some)] {
			if node == spatial.NoNode {
				continue
			}
			if vertices := ix.VerticesOf(node); len(vertices) > 0 {
				ix.Topology.PrefetchOwner(vertices[0])
			}
		}
		for i, id := range some {
			if nodes[i] != spatial.NoNode {
				found(first+i, endpointOfNode(ix, nodes[i]))
			} else if bend, ok := findBend(ix, id); ok {
				found(first+i, bend)
			}
		}
	}
}

func endpointOfNode(ix *index.Index, node uint32) Endpoint {
	return endpointAt(ix, atNode(node), spatial.IslandOf(&ix.Map.NodeIslands, node))
}

func findBend(ix *index.Index, id string) (Endpoint, bool) {
	if number, ok := index.ParseID(id); ok {
		if road, point, ok := ix.Map.FindBend(number); ok {
			spot := positionOf(&ix.Map, spatial.Hit{Road: road, At: float64(point)})
			return endpointAt(ix, spot, spatial.IslandOf(&ix.Map.RoadIslands, road)), true
		}
	}
	return Endpoint{}, false
}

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
