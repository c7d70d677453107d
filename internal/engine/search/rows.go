package search

import (
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

// LandmarkRows holds rows of costs for vertices: those from each landmark, negated,
// and then those to each. With turns, the first are of the entry and the second of
// the exit.
type LandmarkRows struct {
	Landmarks int
	Costs     format.Array[int32]
	// Skipped is empty if every vertex has a row. Otherwise the interiors of leaves
	// have none, and Skipped counts those vertices before each cell.
	Skipped format.Array[uint32]
}

// rowReader returns the row of any vertex. A row that is not stored follows from
// those of its leaf's borders. If weights have only risen since the rows were computed,
// it still gives lower bounds, and if they have only fallen, upper bounds.
type rowReader struct {
	*LandmarkRows
	t     *tables
	ports bool // there are turns
	// inner is the last inner cell that a row was read in, and skipped its entry of Skipped.
	inner   *cell
	skipped uint32
	// leaf is the last that a row was derived in. borders numbers the rows of its borders, and
	// ranks gives the place among those of each row of a down block.
	leaf             *cell
	borders, index   []uint32
	ranks            [2][]int
	columns          [2][]uint32
	row, tail, table []int32
}

func (r *rowReader) use(t *tables, rows *LandmarkRows) *rowReader {
	r.t, r.LandmarkRows, r.inner, r.leaf, r.ports = t, rows, nil, nil, t.HasTurns()
	return r
}

func (r *rowReader) stored(number uint32) []int32 {
	return r.Costs.Slice(int(number)*2*r.Landmarks, 2*r.Landmarks)
}

// ofVertex may use *buffer to hold the row. With turns, only the half for one direction need be right.
func (r *rowReader) ofVertex(v uint32, half dir, buffer *[]int32) []int32 {
	if r.Skipped.Len() == 0 {
		return r.stored(v)
	}
	if r.inner != nil && r.inner.Owns(v) {
		return r.stored(v - r.skipped)
	}
	if r.leaf == nil || !r.leaf.Owns(v) {
		owner := r.t.OwnerOf(v)
		if !owner.Leaf() {
			r.inner, r.skipped = owner, *r.Skipped.At(owner.ID)
			return r.stored(v - r.skipped)
		}
		r.enterLeaf(owner)
	}
	row, at, stride := array.Sized(buffer, 2*r.Landmarks), int(v-r.leaf.FirstVertex), r.leaf.Interior()
	if !r.ports && len(r.borders) > 0 {
		kernel.DeriveRow(row, r.Costs.Unchecked(), r.borders, r.t.Down(forward, r.leaf)[at:], r.t.Down(reverse, r.leaf)[at:], stride)
		return row
	}
	costs, column := r.t.Down(half, r.leaf), r.columns[half]
	for i, rank := range r.ranks[half] {
		column[rank] = costs[at+i*stride]
	}
	kernel.DeriveRow(row, r.Costs.Unchecked(), r.borders, r.columns[forward], r.columns[reverse], 1)
	return row
}

func (r *rowReader) enterLeaf(leaf *cell) {
	r.leaf, r.borders = leaf, r.borders[:0]
	all := r.t.BordersOf(leaf)
	for _, border := range all {
		number := border - *r.Skipped.At(r.t.Owner.At(border))
		r.stored(number) // checked here, since the kernel takes all rows at once
		r.borders = append(r.borders, number)
	}
	for d := dir(0); d < 2 && r.ports; d++ {
		r.ranks[d], r.columns[d] = r.ranks[d][:0], array.Sized(&r.columns[d], len(all))
		overlay.FillInf(r.columns[d])
		some := r.t.BordersOn(d.Far(), leaf)
		for rank, v := range all {
			if len(some) > 0 && some[0] == v {
				r.ranks[d], some = append(r.ranks[d], rank), some[1:]
			}
		}
	}
}

// of returns the row of a vertex, or with turns of its entry. It lasts until the next call.
func (r *rowReader) of(v uint32) []int32 {
	row := r.ofVertex(v, forward, &r.row)
	if !r.ports {
		return row
	}
	both := array.Sized(&r.row, len(row))
	copy(both[:r.Landmarks], row)
	// The cost from an entry is at least that from the exit before it, minus the arc between them.
	in, to := r.t.EdgeOf(reverse, v), both[r.Landmarks:]
	if in.Arc == noArc {
		clear(to) // no path gets here, so any costs will do
		return both
	}
	weight := int32(min(r.t.Weight(in.Arc), inf))
	for lane, cost := range r.ofVertex(in.To, reverse, &r.tail)[r.Landmarks:][:len(to)] {
		to[lane] = max(cost-weight, (cost+1)>>31&inf) // only Inf+1 is negative, so Inf stays
	}
	return both
}

// gather returns a table with the rows of some vertices, and the number of each in it.
func (r *rowReader) gather(vertices []uint32) (table []int32, index []uint32) {
	if r.Skipped.Len() == 0 && !r.ports {
		for _, v := range vertices {
			r.stored(v) // checked here, since the kernels take all rows at once
		}
		return r.Costs.Unchecked(), vertices
	}
	r.table, r.index = r.table[:0], r.index[:0]
	for i, v := range vertices {
		r.table, r.index = append(r.table, r.of(v)...), append(r.index, uint32(i))
	}
	return r.table, r.index
}

// Bounds returns the landmarks' bounds on the cost between two sets of seeds.
func (s *Searcher) Bounds(t *tables, rows *LandmarkRows, from, to []Seed) (lower, upper uint32) {
	low, high := uint64(inf), uint64(inf)
	vertices := array.Sized(&s.row, len(to))
	for i, b := range to {
		vertices[i] = b.Vertex
	}
	starts, width := s.readers[0].use(t, rows), 2*rows.Landmarks
	goals, index := s.readers[1].use(t, rows).gather(vertices)
	for _, a := range s.entriesOf(t, from) {
		u := starts.of(a.Vertex)
		for i, b := range to {
			v, paid := goals[int(index[i])*width:][:width], uint64(a.Cost)+uint64(b.Cost)
			low = min(low, paid+uint64(kernel.LowerBound(u, v)))
			high = min(high, paid+uint64(kernel.UpperBound(u, v)))
			if a.Vertex == b.Vertex {
				high = min(high, paid)
			}
		}
	}
	return uint32(low), uint32(high)
}

// merge returns one row that gives valid lower bounds for all the seeds at
// which a search in direction d ends.
func (r *rowReader) merge(buffer *[]int32, d dir, seeds []Seed) []int32 {
	merged, sign := array.Sized(buffer, 2*r.Landmarks), int64(1)
	if d == reverse {
		sign = -1
	}
	for i, seed := range seeds {
		for lane, cost := range r.of(seed.Vertex) {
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

// boundToGoal bounds what a search in direction d has left to go from the vertex of a row.
func boundToGoal(d dir, row, goal []int32) uint32 {
	if d == forward {
		return kernel.LowerBound(row, goal)
	}
	return kernel.LowerBound(goal, row)
}
