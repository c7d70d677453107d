package search

import "salt.example/salt.git/internal/engine/overlay"

// placeClimb carries the few seeds of one place all the way to the root. It keeps what it
// finds in each cell, so that a matrix can join that to its other side.
type placeClimb struct {
	pairedSteps
	seeds PairedSeeds
	// cells has the root, and those with a seed in or below them. Children come before their parent.
	cells  []climbedCell
	fronts []pairedFront
}

type climbedCell struct {
	*cell
	borders pairedFront
	// A leaf has no fronts.
	firstFront, endFront int
}

// start lists the cells of a climb, and asks for their blocks. Without companions, it will find only costs.
func (c *placeClimb) start(t *tables, companions *overlay.Companions, d dir, lists *SeedLists, place int) {
	c.t, c.companions, c.costsOnly, c.dir = t, companions, companions == nil, d
	c.seeds.Seeds, c.seeds.Along = lists.of(place)
	c.fronts = c.fronts[:0]
	c.keep(0)
	c.listCells(c.seeds.Seeds)
}

func (c *placeClimb) run() {
	for i := range c.cells {
		at := &c.cells[i]
		at.firstFront, at.borders = len(c.fronts), c.bordersUnreached(at.cell)
		for j, seed := range c.seeds.Seeds {
			if !at.Owns(seed.Vertex) {
				continue
			}
			along := c.along(j)
			if at.Leaf() {
				c.liftSeed(at.borders, at.cell, seed, along)
			} else {
				c.fronts = append(c.fronts, c.seedFront(at.cell, seed, along))
			}
		}
		for j := range c.cells[:i] {
			if child := &c.cells[j]; child.Parent == at.ID {
				c.fronts = append(c.fronts, child.borders)
			}
		}
		at.endFront = len(c.fronts)
		if !at.Leaf() && at.ID != 0 {
			c.lift(at.borders, at.cell, c.frontsOf(i))
		}
	}
}

// frontsOf returns the fronts in one of the cells.
func (c *placeClimb) frontsOf(i int) []pairedFront {
	return c.fronts[c.cells[i].firstFront:c.cells[i].endFront]
}

// along returns the companion of a seed, if there is one.
func (c *placeClimb) along(seed int) uint32 {
	if c.costsOnly {
		return 0
	}
	return c.seeds.Along[seed]
}

// listCells sets cells, by falling number.
func (c *placeClimb) listCells(seeds []Seed) {
	c.cells = append(c.cells[:0], climbedCell{cell: c.t.Cells.At(0)})
	for len(seeds) > 0 {
		owner, run, rest := firstRun(c.t, seeds)
		seeds = rest
		if owner.Leaf() {
			c.prefetchColumn(owner, run[0].Vertex)
			// The last seed of a point is at the other end of its road.
			if last := run[len(run)-1].Vertex; last != run[0].Vertex {
				c.prefetchColumn(owner, last)
			}
		}
		for at := owner; c.find(at) < 0; at = c.t.Parent(at) {
			if at.Cold() {
				c.t.PrefetchLift(c.dir, at)
				if c.companions != nil {
					c.companions.PrefetchLift(c.dir, at)
				}
			}
			i := len(c.cells)
			c.cells = append(c.cells, climbedCell{})
			for ; i > 0 && c.cells[i-1].ID < at.ID; i-- {
				c.cells[i].cell = c.cells[i-1].cell
			}
			c.cells[i].cell = at
		}
	}
}

func (c *placeClimb) prefetchColumn(leaf *cell, v uint32) {
	c.t.PrefetchColumn(c.dir.Opposite(), leaf, v)
	if c.companions != nil {
		c.companions.PrefetchColumn(c.dir.Opposite(), leaf, v)
	}
}

// find returns the position of a cell in cells, or -1.
func (c *placeClimb) find(at *cell) int {
	for i := range c.cells {
		if c.cells[i].cell == at {
			return i
		}
	}
	return -1
}
