package overlay

import (
	"encoding/binary"
	"sync"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// solver computes the blocks of one cell at a time from those of its children.
type solver struct {
	*Tables
	maxCosts     []uint32
	longestDelay uint32
	// exact solves leaves without turns by Floyd-Warshall, which finds their longest paths.
	exact bool

	edges, after                        [2][]kernel.Edge
	repair                              repair
	stale                               staleEntries
	planner                             *planner
	linkCosts                           *[maxLinkCosts]uint32
	work, via, direct, flipped, weights []uint32
	pivots, identity                    []uint16
	bits                                []uint8
	childOf                             []*Cell // by slot
	isPivot                             []bool
	_                                   [64]byte // keeps workers off each other's cache lines
}

// spareSolvers keeps their working memory from one customization to the next.
var spareSolvers = sync.Pool{New: func() any { return new(solver) }}

func newSolvers(t *Tables, n int, exact bool) []*solver {
	if !exact && !t.HasTurns() {
		t.contractions.noteCustomization(t.Cells.Len())
	}
	solvers := make([]*solver, n)
	for i := range solvers {
		s := spareSolvers.Get().(*solver)
		s.Tables, s.maxCosts, s.longestDelay, s.exact = t, make([]uint32, t.Levels(), t.Levels()+16), t.LongestDelay(), exact
		solvers[i] = s
	}
	return solvers
}

// finishSolvers raises t.MaxCosts by what the solvers have found, and puts them back.
func finishSolvers(t *Tables, solvers []*solver) {
	for _, s := range solvers {
		t.MaxCosts.raise(s.maxCosts)
		// Only plain numbers stay, since the rest may point into a file that is then closed.
		s.Tables, s.childOf, s.stale.across = nil, nil, nil
		s.repair = repair{rose: s.repair.rose, acrossChanged: s.repair.acrossChanged}
		spareSolvers.Put(s)
	}
}

var infs = func() (a [256]uint32) {
	for i := range a {
		a[i] = Inf
	}
	return a
}()

// FillInf sets every cost to Inf.
func FillInf(costs []uint32) {
	for len(costs) > 0 {
		costs = costs[copy(costs, infs[:]):]
	}
}

// checkSize refuses a cell that claims too many members, before memory is set aside for them.
func (s *solver) checkSize(c *Cell) {
	if int(c.Members) > min(MaxMembers, s.Vertices()) {
		panic(corruptCell(c))
	}
}

// firstSlots returns the numbers from 0 to n-1, and keeps them in identity.
func (s *solver) firstSlots(n int) []uint16 {
	for len(s.identity) < n {
		s.identity = append(s.identity, uint16(len(s.identity)))
	}
	return s.identity[:n]
}

func (s *solver) solve(c *Cell, out blocks) {
	s.checkSize(c)
	s.firstSlots(int(c.Members) + int(c.Borders))
	// The blocks are written last, so their misses can overlap with the arithmetic.
	Prefetch(out.table)
	Prefetch(out.down[Forward])
	Prefetch(out.down[Reverse])
	switch turns := s.HasTurns(); {
	case turns && c.Leaf():
		s.solveTurnLeaf(c, out)
	case turns:
		s.solveTurnInner(c, out)
	case c.Leaf() && !s.exact:
		s.solveLeaf(c, out)
	default:
		s.solveTable(c, out)
	}
	switch {
	case c.Borders == 0:
	case s.HasTurns():
		s.keepFinite(c, out)
	case c.Leaf():
		s.reduce(c, out, s.identity[:c.Borders])
	default:
		s.reduce(c, out, s.SlotsOf(c)[:c.Borders])
	}
}

// raise records the cost of a path inside c.
func (s *solver) raise(c *Cell, cost uint32) { s.maxCosts[c.Depth] = max(s.maxCosts[c.Depth], cost) }

// solveTable solves a cell without turns by closing the table of all its members.
func (s *solver) solveTable(c *Cell, out blocks) {
	n := int(c.Members)
	stride := (n + 7) &^ 7
	work := array.Sized(&s.work, n*stride)
	FillInf(work)
	slots := s.identity[:n]
	if !c.Leaf() {
		slots = s.SlotsOf(c)
		s.copyChildren(c, work, stride)
	}
	kernel.FloydWarshall(work, n, stride, s.addArcs(c, work, stride))
	s.raise(c, kernel.MaxFinite(work))
	s.store(c, out, work, stride, slots)
}

func (s *solver) copyChildren(c *Cell, work []uint32, stride int) {
	children, childOf := s.Children(c), array.Sized(&s.childOf, int(c.Members))
	for i := range children {
		child := &children[i]
		b, corner := int(child.Borders), int(child.Row)*(stride+1)
		slots, rows := s.identity, b
		if !child.Leaf() {
			slots, rows = s.SlotsOf(child), int(child.Members)
		}
		up := s.Up(Forward, child, 0, rows)
		for rank, slot := range slots[:b] {
			copy(work[corner+rank*stride:], up[int(slot)*b:][:b])
			childOf[int(child.Row)+rank] = child
		}
	}
}

// addArcs enters the cell's own arcs, and returns the pivots that close the table.
//
// The children's blocks are closed already, so only the ends of arcs matter, and in
// an inner cell one end of each will do: the arc is joined at once to the paths in
// the child at its other end.
func (s *solver) addArcs(c *Cell, work []uint32, stride int) []uint16 {
	n, ends := int(c.Members), s.EndsOf(c)
	weights := s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	isPivot := array.Sized(&s.isPivot, n)
	clear(isPivot)
	for arc := range weights {
		if tail, head := ends[2*arc], ends[2*arc+1]; c.Leaf() {
			isPivot[tail], isPivot[head] = true, true
		} else if !isPivot[tail] {
			isPivot[head] = true
		}
	}
	pivots := array.Sized(&s.pivots, n)[:0]
	for slot, is := range isPivot {
		work[slot*(stride+1)] = 0
		if is {
			pivots = append(pivots, uint16(slot))
		}
	}
	rows := s.edges[Forward][:0]
	for arc, weight := range weights {
		switch tail, head := int(ends[2*arc]), int(ends[2*arc+1]); {
		case !isPivot[head]:
			rows = append(rows, kernel.Edge{To: uint16(tail), From: uint16(head), Cost: weight})
		case !isPivot[tail]:
			child := s.childOf[:n][tail]
			for at := int(child.Row) * stride; at < int(child.Row+child.Borders)*stride; at += stride {
				work[at+head] = min(work[at+head], work[at+tail]+weight)
			}
		default:
			work[tail*stride+head] = min(work[tail*stride+head], weight)
		}
	}
	kernel.Relax(work, stride, rows)
	s.edges[Forward] = rows
	return pivots
}

func (s *solver) store(c *Cell, out blocks, work []uint32, stride int, slots []uint16) {
	n, b, size := int(c.Members), int(c.Borders), c.upSize()
	if !c.Leaf() {
		for slot := range n {
			copy(out.table[2*size+slot*n:][:n], work[slot*stride:])
		}
	}
	if b == 0 {
		return
	}
	up := [2][]uint32{out.table[:size], out.table[size : 2*size]}
	if c.Leaf() {
		for rank := range b {
			row := work[rank*stride:]
			copy(up[Forward][rank*b:], row[:b])
			copy(out.down[Forward][rank*(n-b):], row[b:n])
		}
		kernel.Transpose(up[Reverse], work, stride, slots[:b], b)
		kernel.Transpose(out.down[Reverse], work, stride, slots[b:], b)
		return
	}
	gatherColumns(up[Forward], work, n, stride, slots[:b])
	kernel.Transpose(up[Reverse], work, stride, slots[:b], n)
	kernel.Transpose(out.down[Forward], up[Reverse], b, slots[b:], b)
	kernel.Transpose(out.down[Reverse], up[Forward], b, slots[b:], b)
}

// gatherColumns copies some columns of a table of n rows.
func gatherColumns(dst, table []uint32, n, stride int, columns []uint16) {
	width, row := len(columns), 0
	for ; row+1 < n; row += 2 { // two rows share the work of finding each column
		from, next := table[row*stride:][:n], table[(row+1)*stride:][:n]
		to, after := dst[row*width:][:width], dst[(row+1)*width:][:width]
		for i, column := range columns {
			to[i], after[i] = from[column], next[column]
		}
	}
	if row < n {
		for i, column := range columns {
			dst[row*width+i] = table[row*stride+int(column)]
		}
	}
}

// reduce marks the clique arcs that no third border splits into two legs. Both
// legs must be positive, or two arcs could each be dropped for the other.
func (s *solver) reduce(c *Cell, out blocks, slots []uint16) {
	b := len(slots)
	direct, via, flipped := array.Sized(&s.direct, b*b), array.Sized(&s.via, b*b), array.Sized(&s.flipped, b*b)
	for rank, slot := range slots {
		copy(direct[rank*b:], out.table[int(slot)*b:][:b])
		direct[rank*(b+1)] = Inf
	}
	legs := direct
	if kernel.Min(direct) == 0 {
		legs = flipped
		for i, cost := range direct {
			if legs[i] = cost; cost == 0 {
				legs[i] = Inf
			}
		}
	}
	FillInf(via)
	kernel.Product(via, b, legs, b, legs, b, b, b, b)
	cliques, size := out.table[c.cliqueAt():], c.cliqueSize()
	s.mark(cliques[:size], direct, via)
	kernel.TransposeBlock(flipped, b, direct, b, b, b)
	kernel.TransposeBlock(direct, b, via, b, b, b)
	s.mark(cliques[size:], flipped, direct)
}

func (s *solver) mark(words, direct, via []uint32) {
	bits := array.Sized(&s.bits, 4*len(words))
	clear(bits[len(bits)-4:])
	kernel.LessMask(bits, direct, via)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(bits[4*i:])
	}
}
