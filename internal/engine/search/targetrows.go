package search

import (
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

// lookAhead is how many cells ahead a sweep prefetches.
const lookAhead = 6

// matrixRow is the memory of the row that a Searcher is filling.
type matrixRow struct {
	climbs         []placeClimb
	shared         []sharedCell
	slots, columns groupTable
	byColumn       paired
}

// An offer is a way to a target. Totals mean nothing without companions.
type offer func(target int, cost, total uint32)

// Rows sets out to a row for each source, with the cost between it and each target. The totals
// are set if there are companions.
func (s *Searcher) Rows(g *Targets, sources *SeedLists, out paired) {
	width, n := len(g.seeds.Ends), len(sources.Ends)
	if g.blocks.Cost == nil {
		for i := range n {
			seeds, along := sources.of(i)
			s.sweepRow(g, PairedSeeds{seeds, along}, out.Slice(i*width, width))
		}
		return
	}
	for first := 0; first < n; first += JoinedRows {
		s.joinRows(g, sources, first, min(JoinedRows, n-first), out.From(first*width))
	}
}

// sweepRow is reGRASP: a sweep of only the cells that hold a target.
func (s *Searcher) sweepRow(g *Targets, seeds PairedSeeds, out paired) {
	if g.targetCells != nil {
		overlay.FillInf(out.Cost)
		s.offerTargets(g, seeds, inf, func(target int, cost, total uint32) { lower(&out, target, cost, total) })
		return
	}
	s.sweepTargetCells(g, seeds.Seeds)
	first := 0
	for i, end := range g.seeds.Ends {
		out.Cost[i], first = CostAt(s.costs, g.seeds.Seeds[first:end]), end
	}
}

// RowWithin offers the targets that cost at most limit, which is below Inf. It may
// offer one several times, and the least cost is right. It enters only the cells that
// have a border within the limit.
func (s *Searcher) RowWithin(g *Targets, seeds PairedSeeds, limit uint32, offer offer) {
	if g.targetCells != nil {
		s.offerTargets(g, seeds, limit, offer)
		return
	}
	row := sizedPair(&s.matrixRow.byColumn, len(g.seeds.Ends))
	s.sweepRow(g, seeds, row)
	for target, cost := range row.Cost {
		if cost <= limit {
			offer(target, cost, 0)
		}
	}
}

func (s *Searcher) sweepTargetCells(g *Targets, seeds []Seed) {
	s.Locals(g.t, g.dir, seeds)
	costs := s.vertexCosts()
	for i, id := range g.cells {
		if ahead := i + 2*lookAhead; ahead < len(g.cells) {
			g.t.PrefetchCell(g.cells[ahead])
		}
		if ahead := i + lookAhead; ahead < len(g.cells) {
			g.t.PrefetchDown(g.dir, g.t.Cells.At(g.cells[ahead]))
		}
		s.sweepCell(g.t.Cells.At(id), costs)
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

// offerTargets offers the targets that cost at most limit.
func (s *Searcher) offerTargets(g *Targets, seeds PairedSeeds, limit uint32, offer offer) {
	if g.companions == nil {
		s.begin(g.t, g.dir, seeds.Seeds, g.hasTargetIn)
		for s.limit = limit; s.climbCell(g.hasTargetIn); {
		}
		s.vertexCosts()
	} else {
		s.t, s.dir, s.limit = g.t, g.dir, limit
		s.paired.climb(g.t, g.companions, g.dir, seeds, limit, s.vertexPairs())
	}
	if len(g.targetCells) > 0 {
		s.offerCell(g, &g.targetCells[0], offer)
	}
}

// offerCell offers the targets in and below a cell whose borders are settled.
func (s *Searcher) offerCell(g *Targets, h *targetCell, offer offer) {
	holdsSeed := g.companions == nil && s.localOf.of[h.cell.ID] != 0 || g.companions != nil && s.paired.holdsSeed(h.cell)
	if !holdsSeed && s.nearestBorder(h.cell) > min(s.limit, inf-1) {
		return
	}
	if !holdsSeed && g.blocks.Cost != nil && s.worthOneStep(h) {
		s.offerColumns(g, h, offer)
		return
	}
	children := g.childrenOf(h)
	if h.cell.Cold() {
		g.t.PrefetchChildren(h.cell)
	}
	s.offerOwned(g, h, offer)
	for i := range children {
		g.t.PrefetchBorders(g.dir.Far(), children[i].cell)
	}
	for i := range children {
		s.offerCell(g, &children[i], offer)
	}
}

// worthOneStep reports whether a step to all of a cell's columns is likely to be quicker
// than a descent that skips the children beyond the limit. It is if there are few
// columns, or if most borders lie within the limit.
func (s *Searcher) worthOneStep(h *targetCell) bool {
	if h.children == 0 || h.count <= 2*h.cell.Interior() {
		return true
	}
	lead := 0
	borders := s.t.BordersOn(s.dir.Far(), h.cell)
	for _, v := range borders {
		if s.costs[v] <= s.limit {
			lead++
		} else if s.costs[v] < inf {
			lead--
		}
	}
	return 4*lead > len(borders)
}

// offerColumns takes one step through the block of a cell.
func (s *Searcher) offerColumns(g *Targets, h *targetCell, offer offer) {
	row := sizedPair(&s.matrixRow.byColumn, h.count)
	if g.companions != nil {
		f := s.paired.bordersOf(h.cell)
		paid, along := s.paired.costsOf(f)
		at := h.block + f.row*h.count
		overlay.FillInf(row.Cost)
		kernel.StepIntoAlong(row.Cost, row.Along, paid, along, g.blocks.Cost[at:], g.blocks.Along[at:], h.count)
	} else {
		borders, skipped := s.bordersInLimit(h.cell, s.costs)
		kernel.StepAt(row.Cost, s.costs, borders, g.blocks.Cost[h.block+skipped*h.count:])
	}
	for i, target := range g.columns[h.first:][:h.count] {
		if row.Cost[i] <= s.limit {
			offer(int(target), row.Cost[i], row.Along[i])
		}
	}
}

// offerOwned settles a cell's interior, and offers the seeds there.
func (s *Searcher) offerOwned(g *Targets, h *targetCell, offer offer) {
	if g.companions == nil {
		s.sweepCell(h.cell, s.costs)
	} else {
		s.paired.sweepCell(h.cell)
	}
	for _, seed := range g.ownedBy(h) {
		cost := s.costs[seed.Vertex] + seed.Cost
		if cost > s.limit {
			continue
		}
		if g.companions != nil {
			seed.along = min(seed.along+s.along[seed.Vertex], inf)
		}
		offer(int(seed.target), cost, seed.along)
	}
}
