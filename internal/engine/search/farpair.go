package search

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

// ascent is the way from one vertex up to the root, with its blocks already found.
type ascent struct {
	// column holds the costs between the vertex and its leaf's borders, stride apart.
	// It is nil if the vertex is a border.
	column []uint32
	stride int
	steps  []ascentStep
	// The ascent has so many costs at first, at last and at most. The last ones belong
	// to the root's members from slot on.
	first, last, widest, slot int
	vectors                   []uint32
}

// ascentStep is the rows of an up block that belong to one child.
type ascentStep struct {
	rows    []uint32
	columns int
}

// BetweenFar returns the cost between two vertices that only the root has in common,
// as most pairs do. It reports false for any other pair. It finds no path, and keeps no
// fronts, so it takes a third less time than Between.
func (s *Searcher) BetweenFar(t *tables, from, to overlay.Anchor) (uint32, bool) {
	up, down := &s.ascents[forward], &s.ascents[reverse]
	x, y := t.Cells.At(from.Cell), t.Cells.At(to.Cell)
	if x.Borders == 0 || y.Borders == 0 {
		return 0, false
	}
	up.plan(t, forward, x, from.Vertex)
	down.plan(t, reverse, y, to.Vertex)
	if up.slot == down.slot || up.last == 0 {
		return 0, false
	}
	root := t.Cells.At(0)
	t.PrefetchJoin(root, up.slot, up.last, down.slot, down.last)
	leaving, arriving := up.run(), down.run()
	across := array.Sized(&s.row, len(arriving))
	kernel.Step(across, leaving, t.Square(root, up.slot, len(leaving))[down.slot:], int(root.Members))
	return kernel.Dot(across, arriving), true
}

// plan finds the blocks of the ascent from a vertex that c owns, and prefetches those
// that are unlikely to be in the cache.
func (a *ascent) plan(t *tables, d dir, c *cell, v uint32) {
	slot, width := 0, 1
	if a.column = nil; c.Leaf() {
		a.column, a.stride = t.Down(d.Opposite(), c)[v-c.FirstVertex:], c.Interior()
		overlay.Prefetch(a.column)
		c, slot, width = t.Parent(c), int(c.Row), int(c.Borders)
	} else {
		slot = t.Slot(c, t.Rank(c, v))
	}
	a.steps, a.first, a.widest = a.steps[:0], width, width
	for c.ID != 0 {
		rows := t.Up(d, c, slot, width)
		if c.Cold() {
			overlay.Prefetch(rows)
		}
		c, slot, width = t.Parent(c), int(c.Row), int(c.Borders)
		a.steps, a.widest = append(a.steps, ascentStep{rows, width}), max(a.widest, width)
	}
	a.slot, a.last = slot, width
}

// run returns the costs between the vertex and the root's members from a.slot on.
func (a *ascent) run() []uint32 {
	both := array.Sized(&a.vectors, 2*a.widest)
	costs, next := both[:a.first], both[a.widest:]
	if costs[0] = 0; a.column != nil {
		for i := range costs {
			costs[i] = a.column[i*a.stride]
		}
	}
	for _, step := range a.steps {
		next = next[:step.columns]
		kernel.Step(next, costs, step.rows, step.columns)
		costs, next = next, costs
	}
	return costs
}
