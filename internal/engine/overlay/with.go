package overlay

import (
	"context"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/parallel"
)

// With returns the tables for changed weights. They share with t every block
// that stays the same. The last change to an arc wins.
func (t *Tables) With(ctx context.Context, changes []change.Arc, run Run) (*Tables, error) {
	next := &Tables{Topology: t.Topology, Stored: t.Stored, Delays: t.Delays, MaxCosts: MaxCosts{t.MaxCosts.Arc, slices.Clone(t.MaxCosts.Depth)}}
	next.setWeights(t, changes)
	// With more changes than cells, hardly any block could be shared.
	if len(changes) <= max(t.Cells.Len(), chunkSize) && next.MaxCosts.Arc < Limit {
		if err := next.recustomize(ctx, t, changes, run); err != nil {
			return nil, err
		}
		if next.MaxCosts.fit(t.StartsInsideArcs) {
			return next, nil
		}
		// MaxCosts only rise here, so they may be too high. Only a full customization proves an overflow.
	}
	return Customize(ctx, t.Topology, Weighting{Weights: slices.Clone(next.AllWeights()), Delays: t.Delays}, nil, run)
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

// recustomize recomputes the cells of changed arcs, and those above as far as the
// costs between borders change.
func (t *Tables) recustomize(ctx context.Context, origin *Tables, changes []change.Arc, run Run) error {
	t.cells = origin.cells.Fork(t.Cells.Len())
	dirty := make([][]uint32, t.Levels())
	for _, to := range changes {
		if t.Weight(to.Arc) != origin.Weight(to.Arc) {
			c := t.cellOfArc(to.Arc)
			dirty[c.Depth] = append(dirty[c.Depth], c.ID)
		}
	}
	if !t.HasTurns() {
		t.contractions.noteCustomization(t.Cells.Len())
	}
	solvers := newSolvers(t, run.Threads, false)
	for depth := len(dirty) - 1; depth >= 0; depth-- {
		slices.Sort(dirty[depth])
		ids := slices.Compact(dirty[depth])
		fresh := make([]*blocks, len(ids))
		err := parallel.Each(ctx, run.Threads, len(ids), func(worker, i int) {
			fresh[i] = solvers[worker].update(t.Cells.At(ids[i]), origin)
		})
		if err != nil {
			return err
		}
		for i, id := range ids {
			t.cells.Set(&origin.cells, id, fresh[i])
			if c := t.Cells.At(id); depth > 0 && !sameAcross(origin, t, c) {
				dirty[depth-1] = append(dirty[depth-1], c.Parent)
			}
		}
		if run.Progress != nil {
			run.Progress(len(dirty)-depth, len(dirty))
		}
	}
	for i := range solvers {
		t.MaxCosts.raise(solvers[i].maxCosts)
	}
	return nil
}

// update returns the blocks of c after a change, or nil if the stored ones are right.
func (s *solver) update(c *Cell, origin *Tables) *blocks {
	s.checkSize(c)
	var fresh *blocks
	stored, repaired := s.storedBlocks(c), false
	if !c.Leaf() && !s.HasTurns() {
		fresh, repaired = s.repairCell(c, origin)
	}
	if !repaired {
		table, down := len(stored.table), len(stored.down[Forward])
		all := make([]uint32, table+2*down)
		fresh = &blocks{all[:table], [2][]uint32{all[table:][:down], all[table+down:]}}
		s.solve(c, *fresh)
	}
	if fresh == nil || array.Equal(fresh.table, stored.table) &&
		array.Equal(fresh.down[Forward], stored.down[Forward]) && array.Equal(fresh.down[Reverse], stored.down[Reverse]) {
		return nil
	}
	return fresh
}

func sameAcross(a, b *Tables, c *Cell) bool {
	for rank := range int(c.Borders) {
		if !array.Equal(a.Across(Forward, c, rank), b.Across(Forward, c, rank)) {
			return false
		}
	}
	return true
}
