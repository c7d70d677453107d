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
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// ErrUnknownNode means that the network has no node with an id.
var ErrUnknownNode = errors.New("unknown node")

// RoadPosition is a node, or a point inside a road.
type RoadPosition struct {
	// Road has the node as From, and NoNode as To, for a node.
	Road spatial.Road
	Offset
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
	// Main is the spot that counts, but between two places on one Island, whose
	// Near spots count if a path joins them.
	Main, Nearest RoadPosition
	Island        uint32
}

// onOneIsland reports whether the Near spots of two places must be tried first.
func onOneIsland(a, b *Endpoint) bool {
	return a.Island != 0 && a.Island == b.Island && (a.Nearest != a.Main || b.Nearest != b.Main)
}

// Find returns the place of the node or bend with an id.
func Find(ix *index.Index, id string) (Endpoint, error) {
	if node, ok := ix.Find(id); ok {
		spot := atNode(node)
		return Endpoint{spot, spot, spatial.IslandOf(&ix.Map.NodeIslands, node)}, nil
	}
	if number, ok := index.ParseID(id); ok {
		if road, point, ok := ix.Map.FindBend(number); ok {
			spot := positionOf(&ix.Map, spatial.Hit{Road: road, At: float64(point)})
			return Endpoint{spot, spot, spatial.IslandOf(&ix.Map.RoadIslands, road)}, nil
		}
	}
	return Endpoint{}, fmt.Errorf("%w %q", ErrUnknownNode, id)
}

func positionOf(m *spatial.Map, hit spatial.Hit) RoadPosition {
	road := m.Road(hit.Road)
	switch stretches := m.Stretches(road); {
	case hit.At == 0:
		return atNode(road.From)
	case hit.At == float64(stretches):
		return atNode(road.To)
	case stretches == 1:
		return RoadPosition{road, Offset{hit.At, hit.At}}
	}
	var points [64]geo.Point
	var buffer [64]float64
	shares := m.Shares(buffer[:0], m.Points(points[:0], road))
	stretch, along := math.Modf(hit.At)
	before, after := shares[int(stretch)], shares[int(stretch)+1]
	return RoadPosition{road, Offset{hit.At, min(before+(after-before)*along, after)}}
}

// Name returns the id of the node or bend at s, or "".
func (s *RoadPosition) Name(ix *index.Index) string {
	if node, ok := s.Node(); ok {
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
