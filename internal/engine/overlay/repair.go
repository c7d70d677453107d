package overlay

import (
	"encoding/binary"
	"math/bits"
	"slices"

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
	// changed says that an entry has changed, and acrossChanged that one between two borders has.
	changed, acrossChanged bool

	// lowered says which rows a fall has changed, and cheaper which slots of one such row.
	lowered []bool
	cheaper []uint16

	ranks, ends []uint16
	weights     []uint32
	// into has the cell's arcs by head, and arcs those into the stale slots of one row.
	into, arcs []hop
	// firstArc gives the first arc into each slot, and then the number of arcs.
	firstArc []int32
	// stale lists the entries to recompute, row by row, and firstStale gives each row's first.
	stale      []uint16
	firstStale []int32
	// isStale says which slots are stale in any row.
	isStale []bool
	// across has the rows of a stale slot in the across blocks of its child.
	across [][2][]uint32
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
	r.out = blocks{slices.Clone(origin.wholeTable(c)), [2][]uint32{origin.Down(Forward, c), origin.Down(Reverse, c)}}
	r.square, r.changed, r.acrossChanged, r.ownsDown = r.out.table[2*c.upSize():][:n*n], false, false, [2]bool{}
	r.ranks = s.Slots.Slice(int(c.FirstSlot)+n, n)
	// Falls go first. They need nothing but the square, and leave it closed. The repair of
	// rises reads the children, which have both kinds of change already.
	s.repairFalls()
	if len(r.rose) > 0 {
		if !s.findAllStale() {
			return nil, false
		}
		s.repairRises()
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
	if r.acrossChanged {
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

// repairRises recomputes the stale entries.
func (s *solver) repairRises() {
	r, n := &s.repair, int(s.repair.cell.Members)
	s.findAcrossRows()
	r.firstArc = array.Sized(&r.firstArc, n+1)
	clear(r.firstArc)
	r.into = array.Sized(&r.into, len(r.weights)+1) // recompute may read one past the end
	for arc, weight := range r.weights {
		r.into[arc] = hop{r.ends[2*arc], r.ends[2*arc+1], weight}
		r.firstArc[int(r.ends[2*arc+1])+1]++
	}
	for slot := range n {
		r.firstArc[slot+1] += r.firstArc[slot]
	}
	for from := range n {
		if stale := r.stale[r.firstStale[from]:r.firstStale[from+1]]; len(stale) > 0 {
			s.recompute(from, stale)
		}
	}
}

// findAllStale lists each entry whose path may have used a hop that rose. It gives
// up, and reports false, once those are too many.
func (s *solver) findAllStale() bool {
	r, n := &s.repair, int(s.repair.cell.Members)
	r.stale, r.firstStale = r.stale[:0], append(r.firstStale[:0], 0)
	for from := range n {
		// An entry takes about as long to repair as eight take to solve.
		if s.findStale(from); len(r.stale) > n*n/8 {
			return false
		}
		r.firstStale = append(r.firstStale, int32(len(r.stale)))
	}
	return true
}

// findStale adds the slots to which a best path from one slot led through a hop that rose.
func (s *solver) findStale(from int) {
	r, n := &s.repair, int(s.repair.cell.Members)
	row := r.square[from*n:][:n]
	var through []uint32 // the cost of each slot by way of such a hop
	for _, h := range r.rose {
		if cost := row[h.to]; row[h.from]+h.cost == cost && cost < Inf {
			if onward := r.square[int(h.to)*n:][:n]; through == nil {
				through = array.Sized(&s.via, n)
				kernel.Step(through, row[h.to:][:1], onward, n)
			} else {
				kernel.StepInto(through, row[h.to:][:1], onward, n)
			}
		}
	}
	if through == nil {
		return
	}
	first := len(r.stale)
	stale := s.appendSlots(r.stale, row, through, false)
	r.stale = stale[:first]
	for _, to := range stale[first:] {
		if int(to) != from && row[to] < Inf {
			r.stale = append(r.stale, to)
		}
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

// recompute finds the costs from one slot to some others, given the rest of its row.
func (s *solver) recompute(from int, stale []uint16) {
	r, n := &s.repair, int(s.repair.cell.Members)
	row, childOf := r.square[from*n:][:n], s.childOf[:n]
	for _, to := range stale {
		row[to] = Inf
	}
	for rest := stale; len(rest) > 0; {
		child, count := childOf[rest[0]], 1
		if b := int(child.Borders); b > 0 && b <= len(rest) && rest[b-1] < child.Row+child.Borders {
			count = b // nothing in this child has a cost yet
		} else {
			for count < len(rest) && rest[count] < child.Row+child.Borders {
				count++
			}
			for _, to := range rest[:count] {
				row[to] = kernel.Dot(r.across[to][Reverse], row[child.Row:])
			}
		}
		rest = rest[count:]
	}
	arcs, count := array.Sized(&r.arcs, len(r.into)+1), 0
	for _, to := range stale {
		// Nearly every slot has one arc or none, so the first is copied without a branch.
		first, end := int(r.firstArc[to]), int(r.firstArc[to+1])
		if arcs[count] = r.into[first]; end-first > 1 {
			copy(arcs[count:], r.into[first:end])
		}
		count += end - first
	}
	arcs = arcs[:count]
	// A child's clique is closed, so only an arc can start another improvement.
	for round, improved := 0, true; improved && round < n; round++ {
		improved = false
		for _, a := range arcs {
			if cost := row[a.from] + a.cost; cost < row[a.to] {
				child := childOf[a.to]
				kernel.StepInto(row[child.Row:][:child.Borders], []uint32{cost}, r.across[a.to][Forward], 0)
				improved = true
			}
		}
	}
	s.publish(from, stale)
}

// findAcrossRows fills childOf and across for the slots of stale entries. It asks for all
// those rows at once, so that their cache misses overlap.
func (s *solver) findAcrossRows() {
	r, n := &s.repair, int(s.repair.cell.Members)
	isStale, childOf := array.Sized(&r.isStale, n), array.Sized(&s.childOf, n)
	clear(isStale)
	for _, slot := range r.stale {
		isStale[slot] = true
	}
	r.across = array.Sized(&r.across, n)
	children := s.Children(r.cell)
	for i := range children {
		child := &children[i]
		b, first := int(child.Borders), int(child.Row)
		if !slices.Contains(isStale[first:][:b], true) {
			continue
		}
		up, slots := s.part(child, 0, 2*child.upSize()), s.firstSlots(b)
		if !child.Leaf() {
			slots = s.SlotsOf(child)
		}
		for rank, slot := range slots[:b] {
			if isStale[first+rank] {
				rows := [2][]uint32{up[int(slot)*b:][:b], up[child.upSize()+int(slot)*b:][:b]}
				childOf[first+rank], r.across[first+rank] = child, rows
				kernel.Prefetch(rows[Forward])
				kernel.Prefetch(rows[Reverse])
			}
		}
	}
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
				r.acrossChanged = true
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
		r.out.down[d], r.ownsDown[d] = slices.Clone(r.out.down[d]), true
	}
	r.out.down[d][at] = cost
}
