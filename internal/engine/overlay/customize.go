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
	t := &Tables{Topology: top, Delays: m.Delays}
	t.MaxCosts = MaxCosts{Arc: kernel.MaxFinite(m.Weights) + t.LongestDelay(), Depth: make([]uint32, top.Levels())}
	if t.MaxCosts.Arc >= Limit {
		return nil, ErrOverflow
	}
	if err := top.CheckCells(); err != nil {
		return nil, err
	}
	if spare != nil {
		t.Stored = spare.Stored
	} else {
		table, down := top.Sizes()
		if err := memory.Check("computing the tables", 4*(int64(table)+2*int64(down))); err != nil {
			return nil, err
		}
		t.Table = format.Of(make([]uint32, table))
		t.Downs = [2]format.Array[uint32]{format.Of(make([]uint32, down)), format.Of(make([]uint32, down))}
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
	return blocks{t.Table.Slice(int(c.Table), c.tableSize(t.HasTurns())), [2][]uint32{
		t.Downs[Forward].Slice(int(c.Down), c.downSize()),
		t.Downs[Reverse].Slice(int(c.Down), c.downSize()),
	}}
}

// CheckCells makes sure that the cells form a tree of possible sizes whose
// blocks follow each other, so that their sizes can be trusted for allocating.
func (t *Topology) CheckCells() error {
	var table, down uint64
	cells, vertices := t.Cells.All(), 0
	for id := range cells {
		c := &cells[id]
		if int(c.ID) != id || c.Table != table || c.Down != down || int(c.FirstVertex) != vertices ||
			c.Borders > c.Members || c.Members > MaxMembers ||
			id > 0 && (c.Parent >= c.ID || c.Depth != cells[c.Parent].Depth+1 || c.Depth < cells[id-1].Depth) {
			return corruptCell(c)
		}
		table, down, vertices = table+uint64(c.tableSize(t.HasTurns())), down+uint64(c.downSize()), vertices+c.Interior()
	}
	if vertices != t.Vertices() || cells[0].Depth != 0 {
		return corruptCell(&cells[0])
	}
	return nil
}

func corruptCell(c *Cell) error { return format.Corrupt("the record of cell %d is impossible", c.ID) }
