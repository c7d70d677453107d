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

// inTurnLeaf is inLeaf with turns. It corrects costs in the order in which they fall.
func (s *Searcher) inTurnLeaf(d dir, leaf *cell, seeds []Seed, weights, costs []uint32) {
	t, borders := s.t, uint32(leaf.Borders)
	edges := t.Edges[d].Slice(int(leaf.FirstVertex), leaf.Interior())
	queue, queued := s.slotQueue[:0], array.Sized(&s.queued, len(costs))
	clear(queued)
	follow := func(interior, cost uint32) {
		if e := edges[interior]; e.Arc != noArc {
			slot := e.To - leaf.FirstVertex + borders
			if cost += min(weights[e.Arc-leaf.FirstArc], inf); cost < costs[slot] {
				if costs[slot] = cost; !queued[slot] {
					queued[slot], queue = true, append(queue, uint16(slot))
				}
			}
		}
	}
	for _, seed := range seeds {
		follow(seed.Vertex-leaf.FirstVertex, seed.Cost)
	}
	for i := 0; i < len(queue); i++ {
		slot := queue[i]
		queued[slot] = false
		j := t.Junction(leaf.FirstVertex + uint32(slot) - borders)
		port, cost := j.Port(int(slot)), costs[slot]
		for next, near := range j.Slots {
			if turned := cost + t.Delays[j.Class(d, port, next)]; turned < inf && uint32(near) >= borders {
				follow(uint32(near)-borders, turned)
			}
		}
	}
	s.slotQueue = queue
}
