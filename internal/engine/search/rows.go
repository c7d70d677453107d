package search

import (
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/simdasm"
)

// LandmarkRows holds a row for each vertex: its costs from each landmark, negated, and
// then its costs to each.
type LandmarkRows struct {
	Landmarks int
	Costs     format.Array[int32]
}

// Of returns the row of a vertex.
func (r *LandmarkRows) Of(v uint32) []int32 {
	return r.Costs.Slice(int(v)*2*r.Landmarks, 2*r.Landmarks)
}

// Bounds returns what the landmarks say of the cost between two sets of seeds.
func (r *LandmarkRows) Bounds(from, to []Seed) (lower, upper uint32) {
	low, high := uint64(inf), uint64(inf)
	for _, a := range from {
		for _, b := range to {
			u, v, paid := r.Of(a.Vertex), r.Of(b.Vertex), uint64(a.Cost)+uint64(b.Cost)
			low = min(low, paid+uint64(simdasm.LowerBound(u, v)))
			high = min(high, paid+uint64(simdasm.UpperBound(u, v)))
			if a.Vertex == b.Vertex {
				high = min(high, paid)
			}
		}
	}
	return uint32(low), uint32(high)
}

// merge returns one row that gives valid lower bounds for all the seeds at
// which a search in direction d ends.
func (r *LandmarkRows) merge(buffer *[]int32, d dir, seeds []Seed) []int32 {
	merged, sign := array.Sized(buffer, 2*r.Landmarks), int64(1)
	if d == reverse {
		sign = -1
	}
	for i, seed := range seeds {
		for lane, cost := range r.Of(seed.Vertex) {
			lowest, highest := int64(0), int64(inf)
			if lane < r.Landmarks {
				lowest, highest = -inf, 0
			}
			moved := min(max(int64(cost)-sign*int64(seed.Cost), lowest), highest)
			if i == 0 || sign*moved > sign*int64(merged[lane]) {
				merged[lane] = int32(moved)
			}
		}
	}
	return merged
}

// toward bounds what a search in direction d has left to go from v.
func (r *LandmarkRows) toward(d dir, v uint32, goal []int32) uint32 {
	if d == forward {
		return simdasm.LowerBound(r.Of(v), goal)
	}
	return simdasm.LowerBound(goal, r.Of(v))
}
