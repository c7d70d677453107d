package query

import (
	"cmp"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// NodeCost is a node with its cost.
type NodeCost struct{ Node, Cost uint32 }

// Island lists, in order, the nodes that a search from origin's Main spot gets
// wrong: those that a path in direction d joins to its Near spot on their island.
func (s *Solver) Island(m *index.MetricData, d overlay.Dir, origin *Endpoint) (nodes []NodeCost) {
	if origin.Nearest == origin.Main {
		return nil
	}
	for _, node := range m.Index.Map.NodeIslands.All() {
		if node.Island != origin.Island {
			continue
		}
		from, to := oriented(d, &origin.Nearest, new(atNode(node.Number)))
		if cost := s.between(m, search.Auto, from, to); cost < inf {
			nodes = append(nodes, NodeCost{node.Number, cost})
		}
	}
	return nodes
}

// CostOf looks a node up in what Island returned.
func CostOf(island []NodeCost, node uint32) (uint32, bool) {
	i, found := slices.BinarySearchFunc(island, node, func(n NodeCost, node uint32) int { return cmp.Compare(n.Node, node) })
	if !found {
		return inf, false
	}
	return island[i].Cost, true
}
