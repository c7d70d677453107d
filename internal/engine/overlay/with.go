package overlay

import (
	"context"
	"iter"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/parallel"
)

// With returns the tables for changed weights. They share with t every block
// that stays the same. The last change to an arc wins.
func (t *Tables) With(ctx context.Context, changes []change.Arc, run Run) (*Tables, error) {
	if t.sparesCells(changes) {
		next := &Tables{Topology: t.Topology, Stored: t.Stored, Delays: t.Delays, MaxCosts: MaxCosts{t.MaxCosts.Arc, slices.Clone(t.MaxCosts.Depth)}}
		next.setWeights(t, changes)
		if next.MaxCosts.Arc < Limit {
			if err := next.recustomize(ctx, t, changes, run); err != nil {
				return nil, err
			}
		}
		if next.MaxCosts.fit(t.StartsInsideArcs) {
			return next, nil
		}
		// MaxCosts only rise here, so they may be too high. Only a full customization proves an overflow.
	}
	weights := slices.Clone(t.AllWeights())
	for _, to := range changes {
		weights[to.Arc] = to.Weight
	}
	return Customize(ctx, t.Topology, Weighting{Weights: weights, Delays: t.Delays}, nil, run)
}

// sparesCells reports whether changes leave so many cells alone that sharing their blocks pays.
func (t *Tables) sparesCells(changes []change.Arc) bool {
	cells := t.Cells.Len()
	if len(changes) <= max(cells/2, chunkSize) {
		return true
	}
	touched, left := make([]bool, cells), 2*cells/3
	for c := range t.cellsOf(changes, func(uint32) bool { return true }) {
		if !touched[c.ID] {
			touched[c.ID], left = true, left-1
		}
		if left < 0 {
			return false
		}
	}
	return true
}

// cellsOf yields the cells of the changed arcs that count. Arcs that follow each other mostly share one.
func (t *Topology) cellsOf(changes []change.Arc, counts func(arc uint32) bool) iter.Seq[*Cell] {
	return func(yield func(*Cell) bool) {
		var last *Cell
		for _, to := range changes {
			if last != nil && to.Arc-last.FirstArc < last.Arcs || !counts(to.Arc) {
				continue
			}
			last = t.cellOfArc(to.Arc)
			if !yield(last) {
				return
			}
		}
	}
}

func (t *Tables) setWeights(origin *Tables, changes []change.Arc) {
	t.weights = origin.weights.Fork(t.Arcs()/chunkSize + 1)
	stored := func(id uint32) []uint32 {
		first := int(id) * chunkSize
		return t.Weights.Slice(first, min(chunkSize, t.Arcs()-first))
	}
	delay := t.LongestDelay()
	for _, to := range changes {
		id := to.Arc / chunkSize
		chunk := t.weights.Get(id)
		if chunk == nil {
			chunk = new([chunkSize]uint32)
			copy(chunk[:], stored(id))
		} else if chunk == origin.weights.Get(id) {
			chunk = new(*chunk)
		}
		chunk[to.Arc%chunkSize] = to.Weight
		if was := stored(id); array.Equal(was, chunk[:len(was)]) {
			chunk = nil
		}
		t.weights.Set(&origin.weights, id, chunk)
		if to.Weight != Inf {
			t.MaxCosts.Arc = max(t.MaxCosts.Arc, to.Weight+delay)
		}
	}
}

// dirtyCell is a cell that With must look at.
type dirtyCell struct {
	*Cell
	// hops has the changed arcs of its children's reduced cliques.
	hops []changedHop

	// fresh is its new blocks, or nil if the stored ones are right.
	fresh *blocks
	// acrossChanged says that a cost between two borders has changed, and forParent which.
	acrossChanged bool
	forParent     []changedHop
}

// recustomize recomputes the cells of changed arcs, and those above as far as the
// costs between borders change.
func (t *Tables) recustomize(ctx context.Context, origin *Tables, changes []change.Arc, run Run) error {
	t.cells = origin.cells.Fork(t.Cells.Len())
	byDepth, byID := make([][]*dirtyCell, t.Levels()), map[uint32]*dirtyCell{}
	mark := func(c *Cell) *dirtyCell {
		if byID[c.ID] == nil {
			byID[c.ID] = &dirtyCell{Cell: c}
			byDepth[c.Depth] = append(byDepth[c.Depth], byID[c.ID])
		}
		return byID[c.ID]
	}
	for c := range t.cellsOf(changes, func(arc uint32) bool { return t.Weight(arc) != origin.Weight(arc) }) {
		mark(c)
	}
	solvers := newSolvers(t, run.Threads, false)
	for depth := len(byDepth) - 1; depth >= 0; depth-- {
		dirty := byDepth[depth]
		err := parallel.Each(ctx, run.Threads, len(dirty), func(worker, i int) {
			if next := i + run.Threads; next < len(dirty) {
				t.prefetchUpdate(dirty[next].Cell)
			}
			solvers[worker].update(dirty[i], origin)
		})
		if err != nil {
			return err
		}
		for _, c := range dirty {
			t.cells.Set(&origin.cells, c.ID, c.fresh)
			if depth > 0 && c.acrossChanged {
				parent := mark(t.Cells.At(c.Parent))
				parent.hops = append(parent.hops, c.forParent...)
			}
		}
		if run.Progress != nil {
			run.Progress(len(byDepth)-depth, len(byDepth))
		}
	}
	finishSolvers(t, solvers)
	return nil
}

// update finds the blocks of c after a change.
func (s *solver) update(c *dirtyCell, origin *Tables) {
	if !s.sizePossible(c.Cell) {
		panic(corruptCell(c.Cell))
	}
	before, stored, repaired := origin.cells.Get(c.ID), s.storedBlocks(c.Cell), false
	if s.repairs(c.Cell) {
		c.fresh, repaired = s.repairCell(c, origin)
	}
	wantsHops := c.ID != 0 && s.repairs(s.Parent(c.Cell))
	if !repaired {
		table, down := len(stored.table), len(stored.down[Forward])
		all := make([]uint32, table+down+len(stored.down[Reverse]))
		c.fresh = &blocks{all[:table], [2][]uint32{all[table:][:down], all[table+down:]}}
		s.solve(c.Cell, *c.fresh)
		s.compareAcross(c.Cell, origin.wholeTable(c.Cell), c.fresh.table, wantsHops)
	} else if c.fresh == before {
		return
	}
	c.acrossChanged = len(s.repair.acrossChanged) > 0
	if c.acrossChanged && wantsHops {
		c.forParent = s.hopsForParent(c.Cell, origin.Clique(Forward, c.Cell), s.layout(c.Cell).clique(Forward, c.fresh.table))
	}
	// The blocks may equal the stored ones again, unless those are what was just repaired.
	if (!repaired || before != nil) && c.fresh.equal(&stored) {
		c.fresh = nil
	}
}

func (b *blocks) equal(other *blocks) bool {
	return array.Equal(b.table, other.table) && array.Equal(b.down[Forward], other.down[Forward]) && array.Equal(b.down[Reverse], other.down[Reverse])
}

// compareAcross lists the costs between the borders of c that differ in two of its tables.
// Unless all are wanted, it stops after the first row that has one.
func (s *solver) compareAcross(c *Cell, before, after []uint32, all bool) {
	b, changed := s.Width(Exit, c), s.repair.acrossChanged[:0]
	for from, row := range s.acrossRows(Forward, c) {
		was, is := before[int(row)*b:][:b], after[int(row)*b:][:b]
		if array.Equal(was, is) {
			continue
		}
		for to, cost := range is {
			if cost != was[to] {
				changed = append(changed, changedHop{hop{uint16(from), uint16(to), cost}, was[to]})
			}
		}
		if !all {
			break
		}
	}
	s.repair.acrossChanged = changed
}

// hopsForParent picks the changed costs across c that matter to its parent, and gives them
// the parent's slots. A rise matters on an arc of the old reduced clique, and a fall on one
// of the new. It overwrites repair.acrossChanged.
func (s *solver) hopsForParent(c *Cell, oldClique, newClique []uint32) []changedHop {
	hops, entries, exits := s.repair.acrossChanged[:0], s.On(Entry, c), s.On(Exit, c)
	for _, h := range s.repair.acrossChanged {
		clique := oldClique
		if h.cost < h.was {
			clique = newClique
		}
		bit := int(h.from)*int(exits.Borders) + int(h.to)
		if clique[bit/32]>>(bit%32)&1 != 0 {
			hops = append(hops, changedHop{hop{entries.Row + h.from, exits.Row + h.to, h.cost}, h.was})
		}
	}
	return array.Clone(hops)
}
