package search

import (
	"context"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/parallel"
	"salt.example/salt.git/simdasm"
)

// maxBlockCosts bounds the memory of a Targets to 1 GiB. Past it, rows are
// swept instead.
const maxBlockCosts = 1 << 28

// lookAhead is how many cells before its turn a sweep asks for one's memory.
const lookAhead = 6

// Targets is a list of vertices, prepared for finding the costs from any number
// of sources. Any number of Searchers may share it.
type Targets struct {
	t      *tables
	dir    dir
	listed []uint32

	// cells are those with a target in or below them, parents first, if rows are
	// swept. Otherwise holders lists them, by number.
	cells       []uint32
	targetCells []targetCell
	// vertices lists the targets so that those of each holder are one run, and
	// column gives the place in it of each target as the caller listed them.
	vertices, column []uint32
	// blocks holds, for each holder, the costs inside it from its borders to
	// its targets. It is nil if rows are swept.
	blocks []uint32
}

type targetCell struct {
	cell                 *cell
	firstChild, children int
	first, own, count    int // its targets, of which it owns the first few
	block                int
}

// Prepare readies vertices, which it keeps, for about so many calls of Row.
func (s *Searcher) Prepare(t *tables, d dir, vertices []uint32, rows, threads int) *Targets {
	g := &Targets{t: t, dir: d, listed: vertices}
	s.marks.reset(t)
	for _, v := range vertices {
		first := len(s.marks.set)
		s.marks.putPath(t, v)
		slices.Reverse(s.marks.set[first:])
	}
	if rows <= 3 || !s.fillBlocks(g, threads) {
		g.cells = slices.Clone(s.marks.set)
	}
	return g
}

// fillBlocks climbs once from each target, unless that takes too much memory.
func (s *Searcher) fillBlocks(g *Targets, threads int) bool {
	slices.Sort(s.marks.set)
	g.targetCells = make([]targetCell, len(s.marks.set))
	index := s.marks.of
	for i, id := range s.marks.set {
		index[id], g.targetCells[i].cell = uint32(i), g.t.Cells.At(id)
	}
	size := g.arrange(g.listed, index)
	if size > maxBlockCosts {
		return false
	}
	g.blocks = make([]uint32, size)
	n := len(g.vertices)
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

func (g *Targets) fillColumn(c *climb, index []uint32, column int) {
	c.start(g.t, g.dir.Opposite(), []Seed{{Vertex: g.vertices[column]}})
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

// arrange gives each holder its run of targets, and returns the size of blocks.
func (g *Targets) arrange(vertices, index []uint32) (size int) {
	g.vertices, g.column = make([]uint32, len(vertices)), make([]uint32, len(vertices))
	for _, v := range vertices {
		g.targetCells[index[*g.t.Owner.At(v)]].count++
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
	for i, v := range vertices {
		at := &next[index[*g.t.Owner.At(v)]]
		g.vertices[*at], g.column[i] = v, uint32(*at)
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
		for i, v := range g.listed {
			out[i] = costs[v]
		}
		return
	}
	row := array.Sized(&s.spare, len(g.vertices))
	if len(row) > 0 {
		s.fillRow(g, &g.targetCells[0], row)
	}
	for i, column := range g.column {
		out[i] = row[column]
	}
}

func (s *Searcher) fillRow(g *Targets, h *targetCell, row []uint32) {
	if s.marks.of[h.cell.ID] == 0 {
		borders := array.Sized(&s.row, int(h.cell.Borders))
		for rank, v := range g.t.BordersOf(h.cell) {
			borders[rank] = s.costs[v]
		}
		simdasm.Step(row[h.first:][:h.count], borders, g.blocks[h.block:], h.count)
		return
	}
	s.sweepCell(h.cell, s.costs)
	for column := h.first; column < h.first+h.own; column++ {
		row[column] = s.costs[g.vertices[column]]
	}
	for child := range h.children {
		s.fillRow(g, &g.targetCells[h.firstChild+child], row)
	}
}
