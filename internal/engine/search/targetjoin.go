package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

// Every path has a lowest cell that holds all of it. That is a leaf, or else the path crosses
// the cell's square, from a front of the source to a border of a child. So a row is the least
// of a few products: in each cell of the source's climb, one through the square, and then one
// through the block of each child that has targets. The root gives every target a first cost.
//
// Reading a block from the second-level cache takes longer than the arithmetic. So several rows
// go through each part of a block together, while that is in the first-level cache.
const (
	// JoinedRows is how many rows are filled together.
	JoinedRows    = 16
	joinedColumns = 64
)

// sharedCell is one that holds both a target and a seed of a source.
// It packs three numbers, so that a list sorts by cell from the root down.
type sharedCell uint64

func sharedCellOf(targetCell, source, climbed int) sharedCell {
	return sharedCell(targetCell)<<32 | sharedCell(source)<<24 | sharedCell(climbed)
}

func (c sharedCell) targetCell() int { return int(c >> 32) }
func (c sharedCell) source() int     { return int(c >> 24 & 0xff) }

// climbed returns the position among the cells of the source's climb.
func (c sharedCell) climbed() int { return int(c & 0xffffff) }

// joinRows fills the rows of n sources, from number first on.
func (s *Searcher) joinRows(g *Targets, sources *SeedLists, first, n int, out paired) {
	const ahead = 2 // sources whose blocks are on their way
	m, width := &s.matrixRow, len(g.seeds.Ends)
	m.climbs, m.shared = array.Sized(&m.climbs, JoinedRows), m.shared[:0]
	for i := -ahead; i < n; i++ {
		if next := i + ahead; next < n {
			m.climbs[next].start(g.t, g.companions, g.dir, sources, first+next)
		}
		if i >= 0 {
			m.climbs[i].run()
			m.shared = g.appendShared(m.shared, i, &m.climbs[i])
		}
	}
	if g.targetCells[0].cell.Leaf() {
		overlay.FillInf(out.Cost[:n*width])
	}
	slices.Sort(m.shared)
	for rest := m.shared; len(rest) > 0; {
		h, rows := &g.targetCells[rest[0].targetCell()], 1
		if h.cell.Leaf() {
			s.joinInLeaf(g, h, &m.climbs[rest[0].source()], &out, rest[0].source()*width)
		} else {
			for rows < len(rest) && rest[rows].targetCell() == rest[0].targetCell() {
				rows++
			}
			s.joinInCell(g, h, rest[:rows], &out)
		}
		rest = rest[rows:]
	}
}

// appendShared appends the cells of a climb that have targets, and always the root. It asks
// for what the joins there will read.
func (g *Targets) appendShared(shared []sharedCell, source int, c *placeClimb) []sharedCell {
	next := len(shared)
	shared = append(shared, sharedCellOf(0, source, len(c.cells)-1))
	for i := len(c.cells) - 2; i >= 0; i-- {
		// Cells come in order of number, and so do their parents.
		at := &c.cells[i]
		for next < len(shared) && g.cells[shared[next].targetCell()] < at.Parent {
			next++
		}
		if next == len(shared) {
			break
		}
		parent := &g.targetCells[shared[next].targetCell()]
		child := slices.Index(g.cells[parent.firstChild:][:parent.children], at.ID)
		if child < 0 {
			continue
		}
		child += int(parent.firstChild)
		shared = append(shared, sharedCellOf(child, source, i))
		if !at.Cold() {
			continue
		}
		g.prefetchJoin(g.t, g.blocks.Cost, &g.targetCells[child], c.frontsOf(i))
		if g.companions != nil {
			g.prefetchJoin(g.companions.Tables, g.blocks.Along, &g.targetCells[child], c.frontsOf(i))
		}
	}
	return shared
}

func (g *Targets) prefetchJoin(t *tables, blocks []uint32, h *targetCell, fronts []pairedFront) {
	if h.cell.Leaf() {
		t.PrefetchLeafGraph(g.dir, h.cell)
		return
	}
	for i := range fronts {
		t.PrefetchCross(g.dir, h.cell, fronts[i].row, fronts[i].n)
	}
	if children := g.childrenOf(h); len(children) > 0 {
		last := &children[len(children)-1]
		overlay.Prefetch(blocks[children[0].block : last.block+int(last.skipped+last.inSquare)*last.count])
	}
}

// joinInCell lowers some rows by the paths that cross the square of one cell.
func (s *Searcher) joinInCell(g *Targets, h *targetCell, group []sharedCell, out *paired) {
	m := &s.matrixRow
	s.crossGroup(g, h.cell, group)
	children, first, count := g.childrenOf(h), 0, 0
	if len(children) > 0 {
		last := &children[len(children)-1]
		first, count = children[0].first, last.first+last.count-children[0].first
	}
	// The last column of each row is for targets that have none.
	m.columns.reset(len(group), count+1)
	for i := range children {
		g.multiply(&m.columns, children[i].first-first, &m.slots, &children[i])
	}

	width := len(g.seeds.Ends)
	for i, c := range group {
		row, at := c.source()*width, i*m.columns.width
		costs, totals := m.columns.costs[at:], m.columns.totals[at:]
		if h.cell.ID == 0 {
			g.setRow(out, row, costs, totals)
		} else {
			g.lowerRow(out, row, g.columns[first:][:count], costs, totals)
		}
		for _, seed := range g.ownedBy(h) {
			slot := i*m.slots.width + g.t.SquareIndexOf(g.dir.Far(), h.cell, seed.Vertex)
			lower(out, row+int(seed.target), m.slots.costs[slot]+seed.Cost, m.slots.totals[slot]+seed.along)
		}
	}
}

// crossGroup sets the slots of each source of a group. The last is for ports that lack the far side.
func (s *Searcher) crossGroup(g *Targets, c *cell, group []sharedCell) {
	m, n := &s.matrixRow, g.t.SquareSize(c)
	m.slots.reset(len(group), n+1)
	frontsOf := func(i int) []pairedFront { return m.climbs[group[i].source()].frontsOf(group[i].climbed()) }
	for i := 0; i < len(group); {
		// Sources that come from the same child share the rows of the square.
		fronts, rows, at := frontsOf(i), 1, i*m.slots.width
		for g.companions == nil && g.dir == forward && i+rows < len(group) && sameRows(fronts, frontsOf(i+rows)) {
			rows++
		}
		if rows == 1 {
			m.climbs[group[i].source()].cross(m.slots.costs[at:], m.slots.totals[at:], c, fronts)
			i++
			continue
		}
		first, skipped := g.t.InSquare(exit, c, fronts[0].row, fronts[0].n)
		height, paid := fronts[0].n-skipped, s.row[:0]
		for range rows {
			costs, _ := m.climbs[group[i].source()].costsOf(frontsOf(i)[0])
			paid = append(paid, costs[skipped:]...)
			i++
		}
		s.row = paid
		kernel.Product(m.slots.costs[at:], m.slots.width, paid, height, g.t.Square(c, first, height), n, rows, height, n)
	}
}

// sameRows reports whether two lists have one front each, of the same rows.
func sameRows(a, b []pairedFront) bool {
	return len(a) == 1 && len(b) == 1 && a[0].row == b[0].row && a[0].n == b[0].n
}

// groupTable has a row of costs for each source of a group.
type groupTable struct {
	costs, totals []uint32
	rows, width   int
}

// reset makes all costs Inf.
func (t *groupTable) reset(rows, width int) {
	t.rows, t.width = rows, width
	t.costs, t.totals = array.Sized(&t.costs, rows*width), array.Sized(&t.totals, rows*width)
	overlay.FillInf(t.costs)
}

// multiply lowers a child's columns, which begin at one, by the product of its parent's slots with its block.
func (g *Targets) multiply(columns *groupTable, first int, slots *groupTable, child *targetCell) {
	height, block := int(child.inSquare), child.block+int(child.skipped)*child.count
	for left := child.count; left > 0 && height > 0; {
		n := left
		if n >= 2*joinedColumns {
			n = joinedColumns
		}
		if g.companions == nil {
			kernel.Product(columns.costs[first:], columns.width, slots.costs[child.slot:], slots.width, g.blocks.Cost[block:], child.count, slots.rows, height, n)
		}
		for row := 0; row < slots.rows && g.companions != nil; row++ {
			to, from := row*columns.width+first, row*slots.width+int(child.slot)
			kernel.StepIntoAlong(columns.costs[to:][:n], columns.totals[to:], slots.costs[from:][:height], slots.totals[from:],
				g.blocks.Cost[block:], g.blocks.Along[block:], child.count)
		}
		first, block, left = first+n, block+n, left-n
	}
}

func (s *Searcher) joinInLeaf(g *Targets, h *targetCell, source *placeClimb, out *paired, row int) {
	s.leaf.start(g.t, g.companions, g.dir, h.cell)
	// The paths that leave the leaf are known, so only cheaper ones matter. That spares some rounds.
	var most uint32
	for _, seed := range g.ownedBy(h) {
		most = max(most, out.Cost[row+int(seed.target)])
	}
	bound := labelOf(most, inf)
	for row := range s.leaf.labels {
		s.leaf.labels[row] = bound
	}
	for i, seed := range source.seeds.Seeds {
		if h.cell.Owns(seed.Vertex) {
			s.leaf.seed(seed, source.along(i))
		}
	}
	s.leaf.run()
	labels := s.leaf.interior()
	for _, seed := range g.ownedBy(h) {
		label := labels[seed.Vertex-h.cell.FirstVertex]
		lower(out, row+int(seed.target), label.cost()+seed.Cost, label.along()+seed.along)
	}
}

// setRow sets a row of out from the columns of the root's children.
func (g *Targets) setRow(out *paired, row int, costs, totals []uint32) {
	gather(out.Cost[row:], costs, g.firstColumn)
	if g.companions != nil {
		gather(out.Along[row:], totals, g.firstColumn)
	}
	for _, column := range g.otherColumns {
		lower(out, row+int(g.columns[column]), costs[column], totals[column])
	}
}

// gather is unrolled, since it touches every entry of a matrix.
//
//go:noinline
func gather(dst, src, at []uint32) {
	dst = dst[:len(at)]
	i := 0
	for ; i+4 <= len(at); i += 4 {
		to, from := (*[4]uint32)(dst[i:i+4]), (*[4]uint32)(at[i:i+4])
		to[0], to[1], to[2], to[3] = src[from[0]], src[from[1]], src[from[2]], src[from[3]]
	}
	for ; i < len(at); i++ {
		dst[i] = src[at[i]]
	}
}

// lowerRow lowers the costs of some targets in a row of out, by those of their columns.
func (g *Targets) lowerRow(out *paired, row int, targets, offered, along []uint32) {
	costs := out.Cost[row:]
	totals, offered, along := out.Along[row:][:len(costs)], offered[:len(targets)], along[:len(targets)]
	if g.companions == nil {
		for i, target := range targets {
			costs[target] = min(costs[target], offered[i])
		}
		return
	}
	for i, target := range targets {
		best := min(uint64(costs[target])<<32|uint64(totals[target]), uint64(offered[i])<<32|uint64(along[i]))
		costs[target], totals[target] = uint32(best>>32), uint32(best)
	}
}
