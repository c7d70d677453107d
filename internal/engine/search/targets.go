package search

import (
	"context"
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/parallel"
)

// maxBlockCosts bounds the memory of a Targets to 1 GiB. Past it, rows are
// swept instead.
const maxBlockCosts = 1 << 28

// maxSweptRows is the most rows for which sweeps are quicker than filling blocks.
const maxSweptRows = 3

// SeedLists has the seeds of several places. Those of place i end at Ends[i]. Along may be empty.
type SeedLists struct {
	PairedSeeds
	Ends []int
}

func (l *SeedLists) of(place int) (seeds []Seed, along []uint32) {
	first, end := 0, l.Ends[place]
	if place > 0 {
		first = l.Ends[place-1]
	}
	if len(l.Along) == 0 {
		return l.Seeds[first:end], nil
	}
	return l.Seeds[first:end], l.Along[first:end]
}

// Targets is a list of targets, prepared for finding the costs from any number
// of sources. Any number of Searchers may share it.
type Targets struct {
	t *tables
	// companions is nil unless rows have the totals of a second metric.
	companions *overlay.Companions
	dir        dir
	seeds      SeedLists

	// cells has those with a seed in or below them, by number. targetCells says more
	// about each, and is nil for a few rows without companions.
	cells       []uint32
	targetCells []targetCell
	// Each cell but the root has a column for each target with a seed in or below it. columns
	// gives their targets, cell by cell.
	columns []uint32
	// owned lists the seeds by owner.
	owned []ownedSeed
	// blocks holds, for each targetCell, the costs inside it from its borders to
	// its columns. It is empty if rows are swept.
	blocks paired
	// firstColumn gives a column of each target among those of the root's children, or else the
	// number after their last. otherColumns lists the rest of those.
	firstColumn, otherColumns []uint32
}

type ownedSeed struct {
	Seed
	along, target uint32
}

type targetCell struct {
	cell                 *cell
	firstChild, children int32 // in targetCells
	firstOwned, owned    int32
	first, count         int // its columns
	block                int
	// The parent's square has so many of its borders, from slot on. They are the last.
	slot, inSquare, skipped int32
}

// PrepareTargets readies targets for about so many rows, which also have totals unless
// companions is nil. It keeps the seeds.
func (s *Searcher) PrepareTargets(t *tables, companions *overlay.Companions, d dir, seeds SeedLists, rows, threads int) *Targets {
	g, marks := &Targets{t: t, companions: companions, dir: d, seeds: seeds}, &s.targetCellOf
	marks.reset(t)
	for _, seed := range seeds.Seeds {
		marks.putPath(t, seed.Vertex)
	}
	g.cells = marks.sorted()
	if rows <= maxSweptRows && companions == nil {
		return g
	}
	g.linkCells(marks.of)
	g.listSeeds(marks.of)
	if rows > maxSweptRows && len(g.cells) > 0 {
		g.fillBlocks(g.listColumns(marks.of), threads)
	}
	return g
}

// hasTargetIn reports whether a target lies in c.
func (g *Targets) hasTargetIn(c *cell) bool {
	_, found := slices.BinarySearch(g.cells, c.ID)
	return found
}

func (g *Targets) childrenOf(h *targetCell) []targetCell {
	return g.targetCells[h.firstChild:][:h.children]
}

func (g *Targets) ownedBy(h *targetCell) []ownedSeed { return g.owned[h.firstOwned:][:h.owned] }

// linkCells makes targetCells, and sets index to the position there of each cell.
func (g *Targets) linkCells(index []uint32) {
	g.targetCells = make([]targetCell, len(g.cells))
	for i, id := range g.cells {
		index[id], g.targetCells[i].cell = uint32(i), g.t.Cells.At(id)
	}
	for i, last := len(g.targetCells)-1, len(g.targetCells); i > 0; i-- {
		at := int(index[g.targetCells[i].cell.Parent])
		if at >= i || at > last { // not a breadth-first tree: a descent might never return
			panic(errNoPath)
		}
		last = at
		g.targetCells[at].firstChild = int32(i)
		g.targetCells[at].children++
	}
}

// listSeeds fills owned.
func (g *Targets) listSeeds(index []uint32) {
	owners := make([]uint32, len(g.seeds.Seeds))
	for i, seed := range g.seeds.Seeds {
		owners[i] = index[g.t.Owner.At(seed.Vertex)]
		g.targetCells[owners[i]].owned++
	}
	var first int32
	for i := range g.targetCells {
		h := &g.targetCells[i]
		h.firstOwned, h.owned, first = first, 0, first+h.owned
	}
	g.owned = make([]ownedSeed, len(owners))
	target := 0
	for i, owner := range owners {
		for g.seeds.Ends[target] <= i {
			target++
		}
		h := &g.targetCells[owner]
		seed := &g.owned[h.firstOwned+h.owned]
		seed.Seed, seed.target = g.seeds.Seeds[i], uint32(target)
		if g.companions != nil {
			seed.along = g.seeds.Along[i]
		}
		h.owned++
	}
}

// column is that of a target in a targetCell. Its number counts in that cell.
type column struct{ target, cell, number uint32 }

// listColumns fills columns, firstColumn and otherColumns. It returns all columns, target by target.
// Those come in order of cell, so that the climb from one finds the blocks of the last in the cache.
func (g *Targets) listColumns(index []uint32) []column {
	found := make([]column, 0, len(g.seeds.Ends)*g.t.Levels())
	listed, lastIn := make([]bool, len(g.seeds.Ends)), make([]uint32, len(g.targetCells))
	for _, owned := range slices.Backward(g.owned) {
		target := owned.target
		if listed[target] {
			continue
		}
		listed[target] = true
		seeds, _ := g.seeds.of(int(target))
		for _, seed := range seeds {
			for at := index[g.t.Owner.At(seed.Vertex)]; at != 0 && lastIn[at] != target+1; at = index[g.targetCells[at].cell.Parent] {
				found, lastIn[at] = append(found, column{target, at, uint32(g.targetCells[at].count)}), target+1
				g.targetCells[at].count++
			}
		}
	}
	first, top := 0, 0
	for i := range g.targetCells {
		h := &g.targetCells[i]
		h.first, first = first, first+h.count
		if h.cell.Depth <= 1 {
			top = first
		}
	}
	g.columns, g.firstColumn = make([]uint32, len(found)), slices.Repeat([]uint32{uint32(top)}, len(g.seeds.Ends))
	for _, c := range found {
		at := g.targetCells[c.cell].first + int(c.number)
		g.columns[at] = c.target
		switch {
		case at >= top:
		case g.firstColumn[c.target] == uint32(top):
			g.firstColumn[c.target] = uint32(at)
		default:
			g.otherColumns = append(g.otherColumns, uint32(at))
		}
	}
	return found
}

// fillBlocks climbs once from each target, unless the blocks would be too large.
func (g *Targets) fillBlocks(columns []column, threads int) {
	size := 0
	for i := range g.targetCells {
		h := &g.targetCells[i]
		shape := g.t.On(g.dir.Far(), h.cell)
		h.block, size = size, size+int(shape.Borders)*h.count
		if i > 0 {
			slot, skipped := g.t.InSquare(g.dir.Far(), g.t.Parent(h.cell), int(shape.Row), int(shape.Borders))
			h.slot, h.inSquare, h.skipped = int32(slot), int32(int(shape.Borders)-skipped), int32(skipped)
		}
	}
	if size > maxBlockCosts || g.companions != nil && size > maxBlockCosts/2 {
		return
	}
	g.blocks.Cost = make([]uint32, size)
	if g.companions != nil {
		g.blocks.Along = make([]uint32, size)
	}
	shares := min(threads, len(g.seeds.Ends)/64+1)
	// parallel.Each fails only once its context has ended.
	parallel.Each(context.Background(), threads, shares, func(_, share int) {
		var c placeClimb
		part := columns[share*len(columns)/shares : (share+1)*len(columns)/shares]
		for i, column := range part {
			if i == 0 || column.target != part[i-1].target {
				c.start(g.t, g.companions, g.dir.Opposite(), &g.seeds, int(column.target))
				c.run()
			}
			h := &g.targetCells[column.cell]
			costs, totals := c.costsOf(c.cells[c.find(h.cell)].borders)
			spread(g.blocks.Cost, h.block+int(column.number), h.count, costs)
			if g.companions != nil {
				spread(g.blocks.Along, h.block+int(column.number), h.count, totals)
			}
		}
	})
}

func spread(table []uint32, at, stride int, values []uint32) {
	for _, value := range values {
		table[at], at = value, at+stride
	}
}
