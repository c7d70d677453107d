package search

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/overlay"
)

// inLeaf returns the cost of each slot along paths inside a leaf, from seeds in its
// interior. A leaf is so small that a priority queue would only cost time.
func (s *Searcher) inLeaf(d dir, leaf *cell, seeds []Seed) []uint32 {
	costs := array.Sized(&s.row, int(leaf.Members))
	overlay.FillInf(costs)
	ends, weights := s.t.EndsOf(leaf), s.t.WeightsFrom(leaf.FirstArc, int(leaf.Arcs), &s.weights)
	if s.t.HasTurns() {
		s.inTurnLeaf(d, leaf, seeds, weights, costs)
		return costs
	}
	for _, seed := range seeds {
		slot := s.t.Rank(leaf, seed.Vertex)
		costs[slot] = min(costs[slot], seed.Cost)
	}
	near, far := int(d), int(d.Opposite())
	for round, changed := 0, uint32(1); changed != 0 && round < len(costs); round++ {
		changed = 0
		for arc, weight := range weights {
			old := &costs[ends[2*arc+far]]
			cost := min(*old, costs[ends[2*arc+near]]+weight)
			changed, *old = changed|(cost^*old), cost
		}
	}
	return costs
}
