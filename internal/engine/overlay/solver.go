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
	// exact finds the longest path in each leaf. Otherwise the sum of its costs stands in for that.
	exact bool

	graph                       cellGraph
	leaf                        LeafGraph
	repair                      repair
	stale                       staleEntries
	planner                     *planner
	linkCosts                   *[maxLinkCosts]uint32
	edges                       [2][]kernel.Edge
	work, via, direct, flipped  []uint32
	weights, whole, wholeBefore []uint32
	pivots                      []uint16
	bits                        []uint8
	childOf                     []*Cell // by entry slot
	isPivot                     []bool
	_                           [64]byte // keeps workers off each other's cache lines
}

// spareSolvers keeps their working memory from one customization to the next.
var spareSolvers = sync.Pool{New: func() any { return new(solver) }}

func newSolvers(t *Tables, n int, exact bool) []*solver {
	t.contractions.customizations.Add(1)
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
		s.Tables, s.childOf, s.stale.columns, s.graph.links, s.graph.weights = nil, nil, nil, nil, nil
		s.repair.old, s.repair.square, s.repair.cell, s.repair.out = nil, nil, nil, blocks{}
		spareSolvers.Put(s)
	}
}

// FillInf sets every cost to Inf.
func FillInf(costs []uint32) { kernel.FillInf(costs) }

// unreached returns a table of Inf in the solver's memory, with whole vectors in each row.
func (s *solver) unreached(rows, columns int) (table []uint32, stride int) {
	stride = (columns + 7) &^ 7
	table = array.Sized(&s.work, rows*stride)
	FillInf(table)
	return table, stride
}

func (s *solver) solve(c *Cell, out blocks) {
	// The blocks are written last, so their misses can overlap with the arithmetic.
	Prefetch(out.table)
	Prefetch(out.down[Forward])
	Prefetch(out.down[Reverse])
	if c.Leaf() {
		s.solveLeaf(c, out)
	} else {
		s.solveInner(c, out)
	}
	s.reduce(c, out)
}

// raise records the cost of a path inside c.
func (s *solver) raise(c *Cell, cost uint32) { s.maxCosts[c.Depth] = max(s.maxCosts[c.Depth], cost) }

// reduce marks the paths across c that a search needs. With turns, those are all that
// exist. Without, a path is left out if a third border splits it into two legs. Both
// legs must be positive, or two paths could each be dropped for the other.
func (s *solver) reduce(c *Cell, out blocks) {
	in, b := s.Width(Entry, c), s.Width(Exit, c)
	if in*b == 0 {
		return
	}
	direct, via, flipped := array.Sized(&s.direct, in*b), array.Sized(&s.via, in*b), array.Sized(&s.flipped, in*b)
	if c.Leaf() {
		copy(direct, out.table)
	} else {
		for rank, row := range s.Terminals(Entry, c) {
			copy(direct[rank*b:], out.table[int(row)*b:][:b])
		}
	}
	FillInf(via)
	if !s.HasTurns() {
		for rank := range b {
			direct[rank*(b+1)] = Inf
		}
		legs := direct
		if kernel.Min(direct) == 0 {
			legs = flipped
			for i, cost := range direct {
				legs[i] = cost
				if cost == 0 {
					legs[i] = Inf
				}
			}
		}
		kernel.Product(via, b, legs, b, legs, b, b, b, b)
	}
	at := s.layout(c)
	s.mark(at.clique(Forward, out.table), direct, via)
	kernel.TransposeBlock(flipped, in, direct, b, in, b)
	kernel.TransposeBlock(direct, in, via, b, in, b)
	s.mark(at.clique(Reverse, out.table), flipped, direct)
}

func (s *solver) mark(words, direct, via []uint32) {
	bits := array.Sized(&s.bits, 4*len(words))
	clear(bits[len(bits)-4:])
	kernel.LessMask(bits, direct, via)
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(bits[4*i:])
	}
}
