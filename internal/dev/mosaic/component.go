package mosaic

import (
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network"
)

// largestComponent returns the vertices of n's largest strongly connected component.
func largestComponent(n *network.Network) (largest []uint32) {
	component, sizes := overlay.NewLinks(n.Vertices(), n.Tail, n.Head).Components()
	chosen := uint32(slices.Index(sizes, slices.Max(sizes)))
	for v, c := range component {
		if c == chosen {
			largest = append(largest, uint32(v))
		}
	}
	return largest
}
