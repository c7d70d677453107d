package mosaic

import (
	"slices"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network"
)

// largestComponent returns the vertices of n's largest strongly connected component.
func largestComponent(n *network.Network) (largest []uint32) {
	// Components needs only the edges and the number of vertices, and no cells.
	graph := overlay.Topology{Owner: format.Of(make([]uint32, n.Vertices()))}
	ends := [2][]uint32{overlay.Forward: n.Tail, overlay.Reverse: n.Head}
	for d, from := range ends {
		first, arcs := array.Group(from, n.Vertices())
		edges := make([]overlay.Edge, len(arcs))
		for i, arc := range arcs {
			edges[i].To = ends[overlay.Dir(d).Opposite()][arc]
		}
		graph.First[d], graph.Edges[d] = format.Of(first), format.Of(edges)
	}
	component, sizes := graph.Components()
	chosen := uint32(slices.Index(sizes, slices.Max(sizes)))
	for v, c := range component {
		if c == chosen {
			largest = append(largest, uint32(v))
		}
	}
	return largest
}
