package overlay

import (
	"context"
	"sync/atomic"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/memory"
	"salt.example/salt.git/internal/parallel"
)

// Run says how to carry out long work.
type Run struct {
	// Threads is at least 1.
	Threads int
	// Progress may be nil. It may be called from several goroutines at once.
	Progress func(done, total int)
}

// Weighting is what the tables of one metric are computed from.
type Weighting struct {
	// Weights is by arc, and Delays by class of turn.
	Weights, Delays []uint32
	// ExactMaxCosts asks for the true longest path in each leaf without turns.
	// Otherwise the sum of a leaf's costs may stand in for it, which is far quicker to find.
	ExactMaxCosts bool
}

// Customize computes every cell's blocks for a metric, whose slices it keeps. It
// takes over the memory of spare, an earlier result that nothing reads any more,
// unless that is nil.
func Customize(ctx context.Context, top *Topology, m Weighting, spare *Tables, run Run) (*Tables, error) {
	t := NewTables(top, m.Delays)
	t.MaxCosts = MaxCosts{Arc: kernel.MaxFinite(m.Weights) + t.LongestDelay(), Depth: make([]uint32, top.Levels())}
	if t.MaxCosts.Arc >= Limit {
		return nil, ErrOverflow
	}
	if spare != nil {
		t.Stored = spare.Stored
	} else if err := t.allocate(); err != nil {
		return nil, err
	}
	t.Weights = format.Of(m.Weights)

	solvers := newSolvers(t, run.Threads, m.ExactMaxCosts)
	cells, depths := top.Cells.All(), top.depthStarts()
	// Below a depth with enough cells to share out, each worker goes depth
	// first, which finds the children's blocks in its cache.
	fork := 0
	for fork < len(depths)-2 && depths[fork+1]-depths[fork] < 32*run.Threads {
		fork++
	}
	var done atomic.Int64
	for depth := fork; depth >= 0; depth-- {
		level := cells[depths[depth]:depths[depth+1]]
		err := parallel.Each(ctx, run.Threads, len(level), func(worker, i int) {
			solved := done.Add(int64(solvers[worker].solveInPlace(ctx, &level[i], depth == fork)))
			if run.Progress != nil {
				run.Progress(int(solved), len(cells))
			}
		})
		if err != nil {
			return nil, err
		}
	}
	finishSolvers(t, solvers)
	switch {
	case t.MaxCosts.fit(top.StartsInsideArcs):
		return t, nil
	case m.ExactMaxCosts || top.HasTurns():
		return nil, ErrOverflow
	}
	m.ExactMaxCosts = true
	return Customize(ctx, top, m, t, run)
}

// allocate sets aside memory for every block.
func (t *Tables) allocate() error {
	if err := t.CheckCells(); err != nil {
		return err
	}
	table, downs := t.Sizes()
	if err := memory.Check("computing the tables", 4*(int64(table)+int64(downs[Forward])+int64(downs[Reverse]))); err != nil {
		return err
	}
	t.Table = format.Of(make([]uint32, table))
	for d, size := range downs {
		t.Downs[d] = format.Of(make([]uint32, size))
	}
	return nil
}

// solveInPlace solves c. With deep, it first solves every cell below c. It returns
// how many cells it has solved.
func (s *solver) solveInPlace(ctx context.Context, c *Cell, deep bool) int {
	solved := 1
	if deep && !c.Leaf() && ctx.Err() == nil {
		children := s.Children(c)
		for i := range children {
			solved += s.solveInPlace(ctx, &children[i], true)
		}
	}
	s.solve(c, s.storedBlocks(c))
	return solved
}

func (t *Tables) storedBlocks(c *Cell) blocks {
	return blocks{t.Table.Slice(int(c.Table), t.layout(c).end), [2][]uint32{
		t.Downs[Forward].Slice(t.DownAt(Forward, c), t.downSize(Forward, c)),
		t.Downs[Reverse].Slice(t.DownAt(Reverse, c), t.downSize(Reverse, c)),
	}}
}

// CheckCells makes sure that the cells form a tree of possible sizes whose
// blocks follow each other, so that their sizes can be trusted for allocating.
func (t *Topology) CheckCells() error {
	var table, down, reverse int
	cells, vertices := t.Cells.All(), 0
	for id := range cells {
		c := &cells[id]
		if int(c.ID) != id || int(c.Table) != table || t.DownAt(Forward, c) != down || t.DownAt(Reverse, c) != reverse ||
			int(c.FirstVertex) != vertices || !t.sizePossible(c) ||
			id > 0 && (c.Parent >= c.ID || c.Depth != cells[c.Parent].Depth+1 || c.Depth < cells[id-1].Depth) {
			return corruptCell(c)
		}
		table, vertices = table+t.layout(c).end, vertices+c.Interior()
		down, reverse = down+t.downSize(Forward, c), reverse+t.downSize(Reverse, c)
	}
	if vertices != t.Vertices() || cells[0].Depth != 0 {
		return corruptCell(&cells[0])
	}
	return nil
}

// sizePossible refuses a cell that claims too many members, before memory is set aside for them.
func (t *Topology) sizePossible(c *Cell) bool {
	n := int(c.Members)
	return n <= min(MaxMembers, t.Vertices()) && int(c.Borders) <= n && t.Size(c) <= 2*n+1 && (c.Leaf() || t.SquareSize(c) <= n) &&
		max(t.Width(Exit, c), t.Width(Entry, c)) <= int(c.Borders)
}

func corruptCell(c *Cell) error { return format.Corrupt("the record of cell %d is impossible", c.ID) }
