// Package query answers queries between places: nodes, and points on roads. It
// turns them into seeds for package search, and adds what a search between
// vertices cannot see: the path along one road, and the path across an island.
//
// Everything here must run inside the index's Guard.
package query

import (
	"errors"
	"fmt"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// ErrUnknownNode means that the network has no node with an id.
var ErrUnknownNode = errors.New("unknown node")

// Endpoint is where a query starts or ends. It does not depend on a metric.
type Endpoint struct {
	// Nearest is the position on the road that suits the point best. If that road is
	// on an island, Main may be a position on the main network close by. Queries use
	// Main, except between two places that a path joins on one island.
	Main, Nearest RoadPosition
	Island        uint32
	// Through says that a trip passes the place without ending a leg.
	Through bool
	Given   Given
	// anchor is a vertex at or near Nearest. Unless vertices is 0, the place is a node on the
	// main network, whose vertices are so many from that one on.
	anchor   overlay.Anchor
	vertices uint8
}

// Given is the point for which a place was found, if it was.
type Given struct {
	Point geo.Point
	Known bool
}

func endpointAt(ix *index.Index, at RoadPosition, island uint32) Endpoint {
	at.rememberArcs(ix)
	e := Endpoint{Main: at, Nearest: at, Island: island}
	vertices := ix.VerticesOf(at.Road.From)
	if len(vertices) == 0 {
		return e
	}
	e.anchor = ix.Topology.AnchorAt(vertices[0])
	_, isNode := at.Node()
	if isNode && island == 0 && len(vertices) < 256 && int(vertices[len(vertices)-1]-vertices[0]) == len(vertices)-1 {
		e.vertices = uint8(len(vertices))
	}
	return e
}

// appendNodeSeeds appends the seeds of a place whose vertices are known.
func (e *Endpoint) appendNodeSeeds(seeds []search.Seed) []search.Seed {
	for i := range uint32(e.vertices) {
		seeds = append(seeds, search.Seed{Vertex: e.anchor.Vertex + i})
	}
	return seeds
}

// differentNodes reports whether two places are nodes whose seeds nodeSeeds gives, and are not the same.
func differentNodes(a, b *Endpoint) bool {
	return a.vertices > 0 && b.vertices > 0 && a.anchor != b.anchor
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
	return Endpoint{}, fmt.Errorf("%w %.64q", ErrUnknownNode, id)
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
		// The cache misses of this short loop overlap. The next loop then finds its data in the cache.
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
			at := positionOf(&ix.Map, spatial.Hit{Road: road, At: float64(point)})
			return endpointAt(ix, at, spatial.IslandOf(&ix.Map.RoadIslands, road)), true
		}
	}
	return Endpoint{}, false
}
