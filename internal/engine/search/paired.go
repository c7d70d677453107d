package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

type paired = kernel.Paired

// PairedSeeds is seeds, each with the companion of its cost.
type PairedSeeds struct {
	Seeds []Seed
	Along []uint32
}

// Add appends a seed.
func (p *PairedSeeds) Add(seed Seed, along uint32) {
	p.Seeds, p.Along = append(p.Seeds, seed), append(p.Along, min(along, inf))
}

// Reset empties p, and keeps its memory.
func (p *PairedSeeds) Reset() { p.Seeds, p.Along = p.Seeds[:0], p.Along[:0] }

// pairedSearch is a climb and a descent in which each cost carries a companion.
//
// With companion tables, that is the total of a second metric. Without them it is a
// label, which a path keeps from its seed. Of two paths that tie, the one with the
// lower label wins.
type pairedSearch struct {
	pairedSteps
	seeds PairedSeeds
	// byVertex is valid where the descent has been.
	byVertex paired

	// seedCells has the cells with a seed in or below them, and seedCellOf their
	// positions, from 1.
	seedCells  []seedCell
	seedCellOf cellNumbers
	// previousSeed links the seeds of each leaf, and previousFront the fronts of each
	// inner cell. Both count from 1.
	previousSeed, previousFront []int32
	allFronts, fronts           []pairedFront

	// climbed is how much of the stock the climb has used.
	climbed int

	local, slots paired
	leaf         leafSearch
}

// seedCell has the last seed of a leaf, or the last front of an inner cell.
type seedCell struct {
	cell *cell
	last int32
}

func sizedPair(buffer *paired, n int) paired {
	return paired{Cost: array.Sized(&buffer.Cost, n), Along: array.Sized(&buffer.Along, n)}
}

// lower replaces an entry by a lower cost, or by the same cost with a lower companion.
func lower(p *paired, i int, cost, along uint32) bool {
	if uint64(cost)<<32|uint64(along) >= uint64(p.Cost[i])<<32|uint64(p.Along[i]) {
		return false
	}
	p.Cost[i], p.Along[i] = cost, min(along, inf)
	return true
}

// climb carries the seeds up to the root. companions is nil for labels. Costs above
// limit need not be right.
func (p *pairedSearch) climb(t *tables, companions *overlay.Companions, d dir, seeds PairedSeeds, limit uint32, byVertex paired) {
	p.t, p.companions, p.dir, p.limit = t, companions, d, min(limit, inf-1)
	p.keep(0)
	p.seeds, p.byVertex = seeds, byVertex
	p.seedCells, p.allFronts, p.previousFront = p.seedCells[:0], p.allFronts[:0], p.previousFront[:0]
	p.seedCellOf.reset(t)
	for _, seed := range seeds.Seeds {
		p.seedCellOf.putPath(t, seed.Vertex)
	}
	slices.Sort(p.seedCellOf.set)
	for _, id := range p.seedCellOf.set {
		p.seedCells = append(p.seedCells, seedCell{cell: t.Cells.At(id)})
		p.seedCellOf.of[id] = uint32(len(p.seedCells))
	}
	p.previousSeed = array.Sized(&p.previousSeed, len(seeds.Seeds))
	for i, seed := range seeds.Seeds {
		if owner := p.seedCell(t.Owner.At(seed.Vertex)); owner.cell.Leaf() {
			p.previousSeed[i], owner.last = owner.last, int32(i+1)
		} else {
			p.addFront(owner, p.seedFront(owner.cell, seed, seeds.Along[i]))
		}
	}
	for i := len(p.seedCells) - 1; i > 0; i-- {
		c := &p.seedCells[i]
		borders := p.bordersUnreached(c.cell)
		if c.cell.Leaf() {
			for at := c.last; at != 0; at = p.previousSeed[at-1] {
				p.liftSeed(borders, c.cell, seeds.Seeds[at-1], seeds.Along[at-1])
			}
		} else {
			p.lift(borders, c.cell, p.frontsOf(c))
		}
		p.addFront(p.seedCell(c.cell.Parent), borders)
	}
	p.climbed = len(p.stock.Cost)
}

func (p *pairedSearch) holdsSeed(c *cell) bool { return p.seedCellOf.of[c.ID] != 0 }

func (p *pairedSearch) seedCell(id uint32) *seedCell { return &p.seedCells[p.seedCellOf.of[id]-1] }

// addFront gives a cell the part of a front that lies within the limit.
func (p *pairedSearch) addFront(c *seedCell, f pairedFront) {
	f = p.withinLimit(f)
	if f.n > 0 {
		p.allFronts = append(p.allFronts, f)
		p.previousFront, c.last = append(p.previousFront, c.last), int32(len(p.allFronts))
	}
}

// frontsOf lists the fronts of an inner cell. They last until the next call.
func (p *pairedSearch) frontsOf(c *seedCell) []pairedFront {
	p.fronts = p.fronts[:0]
	for at := c.last; at != 0; at = p.previousFront[at-1] {
		p.fronts = append(p.fronts, p.allFronts[at-1])
	}
	return p.fronts
}

// bordersOf returns the costs of the borders of a cell whose parent is swept. They
// last until the next call.
func (p *pairedSearch) bordersOf(c *cell) pairedFront {
	vertices := p.t.BordersOn(p.dir.Far(), c)
	p.keep(p.climbed)
	borders := p.newFront(0, len(vertices))
	costs, along := p.costsOf(borders)
	for rank, v := range vertices {
		costs[rank], along[rank] = p.byVertex.Cost[v], p.byVertex.Along[v]
	}
	return p.withinLimit(borders)
}

// sweepCell computes the costs of a cell's interior from those of its borders, and
// from the seeds in it.
func (p *pairedSearch) sweepCell(c *cell) paired {
	interior := p.byVertex.Slice(int(c.FirstVertex), c.Interior())
	var totals []uint32
	if p.companions != nil {
		totals = p.companions.Down(p.dir, c)
	}
	overlay.FillInf(interior.Cost)
	p.stepInto(interior.Cost, interior.Along, []pairedFront{p.bordersOf(c)}, p.t.Down(p.dir, c), totals)
	switch {
	case !p.holdsSeed(c):
	case c.Leaf():
		p.searchLeaf(p.seedCell(c.ID), interior)
	default:
		n := p.t.SquareSize(c)
		slots, local := sizedPair(&p.slots, n+1), sizedPair(&p.local, c.Interior())
		overlay.FillInf(slots.Cost)
		p.cross(slots.Cost, slots.Along, c, p.frontsOf(p.seedCell(c.ID)))
		p.t.GatherInterior(p.dir.Far(), c, local.Cost, slots.Cost)
		p.t.GatherInterior(p.dir.Far(), c, local.Along, slots.Along)
		for i, cost := range local.Cost {
			lower(&interior, i, cost, local.Along[i])
		}
	}
	return interior
}

// searchLeaf lowers the costs of a leaf's interior by the paths from its seeds. The
// interior has the costs from the borders already, which spares the search some rounds.
func (p *pairedSearch) searchLeaf(c *seedCell, interior paired) {
	p.leaf.start(p.t, p.companions, p.dir, c.cell)
	labels := p.leaf.interior()
	for i := range labels {
		labels[i] = labelOf(interior.Cost[i], interior.Along[i])
	}
	for at := c.last; at != 0; at = p.previousSeed[at-1] {
		p.leaf.seed(p.seeds.Seeds[at-1], p.seeds.Along[at-1])
	}
	p.leaf.run()
	for i, label := range labels {
		interior.Cost[i], interior.Along[i] = label.cost(), label.along()
	}
}
