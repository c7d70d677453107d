package partition

import (
	"cmp"
	"slices"
	"sync"
)

// maxCut is the most edges that a flow may cut. A cell's table is
// quadratic in this, and the time to fill it cubic.
const maxCut = 4000

// A cut is a bisection as a flow found it.
type cut struct {
	edges int
	count int // vertices on side 0
	side  []uint8
}

func (c *cut) smaller() int { return min(c.count, len(c.side)-c.count) }

// compare orders cuts by their edges per vertex of the smaller side.
func (c *cut) compare(d *cut) int { return cmp.Compare(c.edges*d.smaller(), d.edges*c.smaller()) }

// candidates gathers the cuts of a subgraph, two for each axis. The result does
// not depend on the order in which they are added.
type candidates struct {
	cuts [2 * 2 * len(axes{})]cut // by position, then by hops

	mu   sync.Mutex
	best *cut
}

func (c *candidates) reset() {
	c.best = nil
	for i := range c.cuts {
		c.cuts[i].count = 0
	}
}

// add records the cut that has on side s the vertices that a search reached.
func (c *candidates) add(slot, edges int, label []uint32, s uint8) {
	entry := &c.cuts[slot]
	side, second := resize(&entry.side, len(label)), 0
	for v, l := range label {
		side[v] = s ^ bit(l >= otherEnd)
		second += int(side[v])
	}
	entry.edges, entry.count = edges, len(side)-second

	c.mu.Lock()
	defer c.mu.Unlock()
	if c.best == nil || entry.compare(c.best) < 0 {
		c.best = entry
	}
}

// limit returns the most edges that a useful cut with so many vertices on its
// smaller side may have. It only ever falls. The slack is for refinement, which
// may turn a second-best cut into the best.
func (c *candidates) limit(smaller int) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.best == nil {
		return maxCut
	}
	return min(maxCut, 1+5*c.best.edges*smaller/(4*c.best.smaller()))
}

// bestIsPoor reports whether there is no cut, or the best has, for its balance, over
// √2 times the edges that halve a square grid.
func (c *candidates) bestIsPoor() bool {
	if c.best == nil {
		return true
	}
	n := len(c.best.side)
	edges := c.best.edges * n / (2 * c.best.smaller())
	return edges*edges > 2*n
}

// worthRefining appends the distinct cuts that are worth refining.
func (c *candidates) worthRefining(list []*cut) []*cut {
	for i := range c.cuts {
		entry := &c.cuts[i]
		same := func(other *cut) bool { return other.edges == entry.edges && other.smaller() == entry.smaller() }
		if entry.count > 0 && entry.edges <= c.limit(entry.smaller()) && !slices.ContainsFunc(list, same) {
			list = append(list, entry)
		}
	}
	return list
}
