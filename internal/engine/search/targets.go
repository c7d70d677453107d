package search

import (
	"cmp"
	"context"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/kernel"
	"salt.example/salt.git/internal/parallel"
)

// maxBlockCosts bounds the memory of a Targets to 1 GiB. Past it, rows are
// swept instead.
const maxBlockCosts = 1 << 28

// lookAhead is how many cells before its turn a sweep asks for one's memory.
const lookAhead = 6

// Targets is a list of targets, prepared for finding the costs from any number
// of sources. Any number of Searchers may share it.
type Targets struct {
	t   *tables
	dir dir
	// The seeds of target i end at ends[i]. Those with one owner are a run.
	seeds []Seed
	ends  []int

	// cells are those with a seed in or below them, parents first, if rows are
	// swept. Otherwise targetCells lists them, by number.
	cells       []uint32
	targetCells []targetCell
	// A column is the seeds of one target that have one owner. Those of each
	// targetCell are one run. columnOf lists the columns target by target, and those
	// of target i end at columnEnds[i].
	columns    [][]Seed
	columnOf   []uint32
	columnEnds []int
	// blocks holds, for each targetCell, the costs inside it from its borders to
	// its columns. It is nil if rows are swept.
	blocks []uint32
}

type targetCell struct {
	cell                 *cell
	firstChild, children int
	first, own, count    int // its columns, of which it owns the first few
	block                int
}

// Prepare readies targets for about so many calls of Row. The seeds of target i end
// at ends[i]. It keeps both slices, and reorders the seeds of each target.
func (s *Searcher) Prepare(t *tables, d dir, seeds []Seed, ends []int, rows, threads int) *Targets {
	g, marks := &Targets{t: t, dir: d, seeds: seeds, ends: ends}, &s.targetCellOf
	marks.reset(t)
	for _, seed := range seeds {
		first := len(marks.set)
		marks.putPath(t, seed.Vertex)
		slices.Reverse(marks.set[first:])
	}
	if rows <= 3 || !s.fillBlocks(g, threads) {
		g.cells = slices.Clone(marks.set)
	}
	return g
}

// fillBlocks climbs once from each column, unless that takes too much memory.
func (s *Searcher) fillBlocks(g *Targets, threads int) bool {
	ids, index := s.targetCellOf.set, s.targetCellOf.of
	slices.Sort(ids)
	g.targetCells = make([]targetCell, len(ids))
	for i, id := range ids {
		index[id], g.targetCells[i].cell = uint32(i), g.t.Cells.At(id)
	}
	size := g.arrange(g.splitByOwner(), index)
	if size > maxBlockCosts {
		return false
	}
	g.blocks = make([]uint32, size)
	n := len(g.columns)
	shares := min(threads, n/64+1)
	// Each fails only once its context has ended.
	parallel.Each(context.Background(), threads, shares, func(_, share int) {
		var c climb
		for column := share * n / shares; column < (share+1)*n/shares; column++ {
			g.fillColumn(&c, index, column)
		}
	})
	return true
}

// splitByOwner returns the columns, target by target.
func (g *Targets) splitByOwner() [][]Seed {
	columns, first := make([][]Seed, 0, len(g.ends)), 0
	g.columnEnds = make([]int, len(g.ends))
	for i, end := range g.ends {
		rest := g.seeds[first:end]
		slices.SortFunc(rest, func(a, b Seed) int { return cmp.Compare(a.Vertex, b.Vertex) })
		for len(rest) > 0 {
			var column []Seed
			_, column, rest = firstRun(g.t, rest)
			columns = append(columns, column)
		}
		g.columnEnds[i], first = len(columns), end
	}
	return columns
}

func (g *Targets) fillColumn(c *climb, index []uint32, column int) {
	c.start(g.t, g.dir.Opposite(), g.columns[column])
	for len(c.waiting()) > 0 {
		f := &c.waiting()[0]
		if f.child != nil {
			h := &g.targetCells[index[f.child.ID]]
			for rank, cost := range f.costs {
				g.blocks[h.block+rank*h.count+column-h.first] = cost
			}
		}
		c.lift(g.t, c.take(f.cell))
	}
}

// arrange gives each targetCell its run of columns, and returns the size of blocks.
func (g *Targets) arrange(columns [][]Seed, index []uint32) (size int) {
	g.columns, g.columnOf = make([][]Seed, len(columns)), make([]uint32, len(columns))
	for _, column := range columns {
		g.targetCells[index[*g.t.Owner.At(column[0].Vertex)]].count++
	}
	next := make([]int, len(g.targetCells))
	for i := range g.targetCells {
		g.targetCells[i].own = g.targetCells[i].count
	}
	for i, last := len(g.targetCells)-1, len(g.targetCells); i > 0; i-- {
		at := int(index[g.targetCells[i].cell.Parent])
		if at >= i || at > last { // not a breadth-first tree: fillRow might never return
			panic(errNoPath)
		}
		last = at
		parent := &g.targetCells[at]
		parent.count, parent.firstChild = parent.count+g.targetCells[i].count, i
		parent.children++
	}
	for i := range g.targetCells {
		h := &g.targetCells[i]
		next[i], h.block = h.first, size
		size += int(h.cell.Borders) * h.count
		first := h.first + h.own
		for child := h.firstChild; child < h.firstChild+h.children; child++ {
			g.targetCells[child].first, first = first, first+g.targetCells[child].count
		}
	}
	for i, column := range columns {
		at := &next[index[*g.t.Owner.At(column[0].Vertex)]]
		g.columns[*at], g.columnOf[i] = column, uint32(*at)
		*at++
	}
	return size
}

// Row sets out[i] to the cost between seeds and target i.
//
// Without blocks this is reGRASP: a sweep of only the cells that hold a target.
// With them it settles just the cells that hold a seed, and takes one step for
// each of their other children.
func (s *Searcher) Row(g *Targets, seeds []Seed, out []uint32) {
	s.Locals(g.t, g.dir, seeds)
	costs := s.vertexCosts()
	if g.blocks == nil {
		for i, id := range g.cells {
			if ahead := i + lookAhead; ahead < len(g.cells) {
				g.t.PrefetchDown(g.dir, g.t.Cells.At(g.cells[ahead]))
			}
			s.sweepCell(g.t.Cells.At(id), costs)
		}
		first := 0
		for i, end := range g.ends {
			out[i], first = CostAt(costs, g.seeds[first:end]), end
		}
		return
	}
	row := array.Sized(&s.spare, len(g.columns))
	if len(row) > 0 {
		s.fillRow(g, &g.targetCells[0], row)
	}
	at := 0
	for i, end := range g.columnEnds {
		best := uint32(inf)
		for ; at < end; at++ {
			best = min(best, row[g.columnOf[at]])
		}
		out[i] = best
	}
}

// CostAt returns the cost of a target with some seeds, given that of each vertex.
func CostAt(costs []uint32, seeds []Seed) uint32 {
	best := uint32(inf)
	for _, seed := range seeds {
		best = min(best, costs[seed.Vertex]+seed.Cost)
	}
	return best
}

func (s *Searcher) fillRow(g *Targets, h *targetCell, row []uint32) {
	if s.localOf.of[h.cell.ID] == 0 {
		borders := array.Sized(&s.row, int(h.cell.Borders))
		for rank, v := range g.t.BordersOf(h.cell) {
			borders[rank] = s.costs[v]
		}
		kernel.Step(row[h.first:][:h.count], borders, g.blocks[h.block:], h.count)
		return
	}
	s.sweepCell(h.cell, s.costs)
	for column := h.first; column < h.first+h.own; column++ {
		row[column] = CostAt(s.costs, g.columns[column])
	}
	for child := range h.children {
		s.fillRow(g, &g.targetCells[h.firstChild+child], row)
	}
}
