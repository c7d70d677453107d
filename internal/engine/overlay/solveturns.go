package overlay

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// solveTurnInner fills the blocks of an inner cell with turns.
//
// It closes a table whose columns are exits. The row of an interior slot starts at
// its exit, and that of a border at its entry. The cost of an entry then follows from
// that of the exit at the other end of its arc.
func (s *solver) solveTurnInner(c *Cell, out blocks) {
	n, b, size := int(c.Members), int(c.Borders), c.upSize()
	stride, slots := (n+7)&^7, s.SlotsOf(c)
	ends, weights := s.EndsOf(c), s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	work := array.Sized(&s.work, n*stride)
	FillInf(work)
	for _, slot := range slots[:b] {
		s.enterChild(c, work[int(slot)*stride:], int(slot), 0)
	}
	pivots := array.Sized(&s.pivots, len(weights))[:0]
	for arc, weight := range weights {
		if tail := ends[2*arc]; weight < Inf {
			s.enterChild(c, work[int(tail)*stride:], int(ends[2*arc+1]), weight)
			work[int(tail)*(stride+1)], pivots = 0, append(pivots, tail)
		}
	}
	kernel.FloydWarshall(work, n, stride, pivots)
	s.raise(c, kernel.MaxFinite(work))

	square := out.table[2*size:][:n*n]
	FillInf(square)
	for slot := range n {
		exits, entries := work[slot*stride:][:n], square[slot*n:][:n]
		for arc, weight := range weights {
			entries[ends[2*arc+1]] = min(exits[ends[2*arc]]+weight, Inf)
		}
	}
	s.raise(c, kernel.MaxFinite(square))
	if b == 0 {
		return
	}

	up := [2][]uint32{out.table[:size], out.table[size : 2*size]}
	gatherColumns(up[Forward], work, n, stride, slots[:b])
	kernel.Transpose(up[Reverse], square, n, slots[:b], n)
	kernel.Transpose(out.down[Forward], up[Reverse], b, slots[b:], b)
	kernel.Transpose(out.down[Reverse], up[Forward], b, slots[b:], b)
	across := out.table[c.acrossAt():]
	kernel.Transpose(across[b*b:][:b*b], up[Forward], b, slots[:b], b)
	// A search that is at the near side of a border has left the cell already.
	for rank, slot := range slots[:b] {
		copy(across[rank*b:][:b], up[Forward][int(slot)*b:])
		FillInf(square[int(slot)*n:][:n])
		for _, block := range up {
			FillInf(block[int(slot)*b:][:b])
			block[int(slot)*b+rank] = 0
		}
	}
}

// enterChild sets row to the costs of the exits of a child of c, for a path that has
// paid so much to reach one of that child's entries.
func (s *solver) enterChild(c *Cell, row []uint32, slot int, paid uint32) {
	child := s.ChildAt(c, slot)
	costs := s.Across(Forward, child, slot-int(child.Row))
	row = row[child.Row:][:len(costs)]
	for i, cost := range costs {
		row[i] = min(cost+paid, Inf)
	}
}

// keepFinite marks every clique arc that is a path. With turns, a border's entry and
// exit are apart, so no third border splits an arc.
func (s *solver) keepFinite(c *Cell, out blocks) {
	area, size := int(c.Borders)*int(c.Borders), c.cliqueSize()
	across, cliques := out.table, out.table[c.cliqueAt():]
	if !c.Leaf() {
		across = out.table[c.acrossAt():]
	}
	none := array.Sized(&s.via, area)
	FillInf(none)
	for d := range 2 {
		s.mark(cliques[d*size:][:size], across[d*area:][:area], none)
	}
}
