package overlay

import (
	"encoding/binary"
	"math/bits"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// A few changed arcs change about one entry in a hundred of an inner cell's square. So
// With copies the cell's blocks and repairs those entries, which is quicker than solving
// it. The square holds the shortest paths in a graph of hops: the cell's own arcs, and
// the arcs of its children's reduced cliques.

// hop is one of those arcs, between two slots.
type hop struct {
	from, to uint16
	cost     uint32
}

// changedHop is a hop with the cost that it had before.
type changedHop struct {
	hop
	was uint32
}

// repair is the state of the repair of one inner cell without turns.
type repair struct {
	cell *Cell
	// rose has the hops that were shortest paths and cost more now, with their old costs.
	// fell has those that are now shorter than the best path was, with their new costs.
	rose, fell []hop
	// old is the square before the change. square is the new one, and is a part of out.
	old, square []uint32
	out         blocks
	// ownsDown says which down blocks of out are copies. The others are still shared.
	ownsDown [2]bool
	// changed says that an entry has changed. acrossChanged lists those between two
	// borders that have, by rank.
	changed       bool
	acrossChanged []changedHop

	// lowered says which rows a fall has changed, and cheaper which slots of one such row.
	lowered []bool
	cheaper []uint16

	ranks, ends []uint16
	weights     []uint32
}

// repairCell returns the blocks of c, given those in origin. They are origin's own if
// nothing changes. It reports false if so much changes that solving is quicker.
func (s *solver) repairCell(dirty *dirtyCell, origin *Tables) (_ *blocks, ok bool) {
	r, c, n := &s.repair, dirty.Cell, int(dirty.Members)
	r.cell, r.old, r.ends = c, origin.Square(c, 0, n), s.EndsOf(c)
	s.sortChangedHops(origin, dirty.hops)
	if changed := len(r.rose) + len(r.fell); changed == 0 {
		return origin.cells.Get(c.ID), true
	} else if changed > n {
		return nil, false
	}
	r.out = blocks{array.Clone(origin.wholeTable(c)), [2][]uint32{origin.Down(Forward, c), origin.Down(Reverse, c)}}
	r.square, r.changed, r.ownsDown = r.out.table[2*c.upSize():][:n*n], false, [2]bool{}
	r.acrossChanged = r.acrossChanged[:0]
	r.ranks = s.Slots.Slice(int(c.FirstSlot)+n, n)
	// Falls go first. They need nothing but the square, and leave it closed. The repair of
	// rises reads the children, which have both kinds of change already.
	s.repairFalls()
	if len(r.rose) > 0 {
		if !s.findStale() {
			return nil, false
		}
		s.recomputeStale()
	}
	for from, lowered := range r.lowered {
		if lowered {
			r.cheaper = s.appendSlots(r.cheaper[:0], r.square[from*n:][:n], r.old[from*n:][:n], true)
			s.publish(from, r.cheaper)
		}
	}
	if !r.changed { // other paths cost the same as those that rose
		return origin.cells.Get(c.ID), true
	}
	if len(r.acrossChanged) > 0 {
		s.reduce(c, r.out, s.SlotsOf(c)[:c.Borders])
	}
	return new(r.out), true
}

// sortChangedHops fills rose and fell from the cell's own arcs and its children's hops.
func (s *solver) sortChangedHops(origin *Tables, ofChildren []changedHop) {
	r, c := &s.repair, s.repair.cell
	r.rose, r.fell = r.rose[:0], r.fell[:0]
	note := func(h changedHop) {
		if best := r.old[int(h.from)*int(c.Members)+int(h.to)]; h.cost < best {
			r.fell = append(r.fell, h.hop)
		} else if h.cost > h.was && h.was == best && h.from != h.to {
			r.rose = append(r.rose, hop{h.from, h.to, h.was})
		}
	}
	before := origin.WeightsFrom(c.FirstArc, int(c.Arcs), &s.work)
	r.weights = s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	for arc, weight := range r.weights {
		if weight != before[arc] {
			note(changedHop{hop{r.ends[2*arc], r.ends[2*arc+1], weight}, before[arc]})
		}
	}
	for _, h := range ofChildren {
		note(h)
	}
}

// appendSlots appends the slots at which a is less than b, or without less, all others.
func (s *solver) appendSlots(slots []uint16, a, b []uint32, less bool) []uint16 {
	mask := array.Sized(&s.bits, (len(a)+63)/64*8)
	kernel.LessMask(mask, a, b)
	for first := 0; first < len(a); first += 64 {
		rest := binary.LittleEndian.Uint64(mask[first/8:])
		if !less {
			rest = ^rest
		}
		if left := len(a) - first; left < 64 {
			rest &= 1<<left - 1
		}
		for ; rest != 0; rest &= rest - 1 {
			slots = append(slots, uint16(first+bits.TrailingZeros64(rest)))
		}
	}
	return slots
}

// repairFalls lowers every path that a hop that fell makes shorter.
func (s *solver) repairFalls() {
	r, n := &s.repair, int(s.repair.cell.Members)
	r.lowered = array.Sized(&r.lowered, n)
	clear(r.lowered)
	for _, h := range r.fell {
		for from := range n {
			if row := r.square[from*n:][:n]; row[h.from]+h.cost < row[h.to] {
				kernel.StepInto(row, []uint32{row[h.from] + h.cost}, r.square[int(h.to)*n:][:n], n)
				r.lowered[from] = true
			}
		}
	}
}

// publish copies the changed ones of some entries in a row of the square to the up and
// down blocks that repeat them.
func (s *solver) publish(from int, slots []uint16) {
	r, c := &s.repair, s.repair.cell
	n, b, start := int(c.Members), int(c.Borders), int(r.ranks[from])
	old, row := r.old[from*n:][:n], r.square[from*n:][:n]
	up, upReverse, highest := r.out.table[from*b:][:b], r.out.table[n*b:][:n*b], uint32(0)
	for _, to := range slots {
		cost, end := row[to], int(r.ranks[to])
		if cost == old[to] {
			continue
		}
		if r.changed = true; cost < Inf {
			highest = max(highest, cost)
		}
		if end < b {
			if up[end] = cost; start < b {
				r.acrossChanged = append(r.acrossChanged, changedHop{hop{uint16(start), uint16(end), cost}, old[to]})
			} else {
				r.setDown(Reverse, end*(n-b)+start-b, cost)
			}
		}
		if start < b {
			if upReverse[int(to)*b+start] = cost; end >= b {
				r.setDown(Forward, start*(n-b)+end-b, cost)
			}
		}
	}
	s.raise(c, highest)
}

func (r *repair) setDown(d Dir, at int, cost uint32) {
	if !r.ownsDown[d] {
		r.out.down[d], r.ownsDown[d] = array.Clone(r.out.down[d]), true
	}
	r.out.down[d][at] = cost
}
