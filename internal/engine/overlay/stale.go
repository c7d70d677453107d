package overlay

import (
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// An entry of a square is stale if a best path for it led through a hop that rose. The
// repair sets each stale entry to Inf, and then finds it again from the rest of its row.

// staleEntries is the working memory for that, in one cell.
type staleEntries struct {
	// onward has, hop by hop, the slots to which a best path from the hop's tail began with
	// the hop. firstOnward gives each hop's first.
	onward      []onwardSlot
	firstOnward []int32
	// tied has the slots that cost no more through one hop than by the best path.
	tied []uint16
	// used has the hops on the best paths from one slot.
	used []usedHop
	// slots lists the columns of the stale entries, and rows says which belong to each row.
	slots []uint16
	rows  []staleRow

	// inAnyRow says which slots may be stale. across has their rows in the across blocks
	// of their children.
	inAnyRow []bool
	across   [][2][]uint32
	// into has the cell's arcs by head, and firstInto each slot's first. arcs has those
	// into the stale slots of one row.
	into, arcs []hop
	firstInto  []int32
}

// onwardSlot is a slot with its cost from the head of a hop.
type onwardSlot struct{ slot, cost uint32 }

// usedHop is a position in repair.rose, with the cost of reaching that hop's head.
type usedHop struct{ hop, cost uint32 }

// staleRow is a row of the square, and the end of its part of staleEntries.slots.
type staleRow struct{ from, end int32 }

// findStale lists the stale entries and sets them to Inf. It gives up, and reports
// false, once it has had to look at so many that solving the cell is quicker.
func (s *solver) findStale() bool {
	r, st, n := &s.repair, &s.stale, int(s.repair.cell.Members)
	budget := n * n / 2
	if !s.findOnward(budget) {
		return false
	}
	slots, count := array.Sized(&st.slots, budget), 0
	st.rows = st.rows[:0]
	for from := range n {
		row := r.square[from*n:][:n]
		if st.used = appendUsed(st.used[:0], r.rose, row); len(st.used) == 0 {
			continue
		}
		row[from] = Inf // so that a cycle of cost 0 cannot make it stale
		for _, h := range st.used {
			onward := st.onward[st.firstOnward[h.hop]:st.firstOnward[h.hop+1]]
			if budget -= len(onward); budget < 0 {
				return false
			}
			count += invalidate(slots[count:], row, h.cost, onward)
		}
		row[from] = 0
		st.rows = append(st.rows, staleRow{int32(from), int32(count)})
	}
	return true
}

// appendUsed appends the hops that are on best paths in a row of the square. Inlined,
// its loop and that of invalidate would spill registers.
//
//go:noinline
func appendUsed(used []usedHop, hops []hop, row []uint32) []usedHop {
	for i, h := range hops {
		if cost := row[h.to]; row[h.from]+h.cost == cost && cost < Inf {
			used = append(used, usedHop{uint32(i), cost})
		}
	}
	return used
}

// invalidate sets to Inf each entry of a row that a path through one hop gives, where
// cost leads to the hop's head. It lists and counts their slots.
//
//go:noinline
func invalidate(stale []uint16, row []uint32, cost uint32, onward []onwardSlot) (count int) {
	for _, to := range onward {
		if row[to.slot] == cost+to.cost {
			stale[count], row[to.slot] = uint16(to.slot), Inf
			count++
		}
	}
	return count
}

// findOnward fills onward and inAnyRow. A best path through a hop goes on as a best
// path from the hop's tail does, so no other slot can be stale. It reports false if
// it finds more than limit.
func (s *solver) findOnward(limit int) bool {
	r, st, n := &s.repair, &s.stale, int(s.repair.cell.Members)
	through := array.Sized(&s.via, n)
	st.inAnyRow = array.Sized(&st.inAnyRow, n)
	clear(st.inAnyRow)
	st.onward, st.firstOnward = st.onward[:0], append(st.firstOnward[:0], 0)
	for _, h := range r.rose {
		fromTail, fromHead := r.square[int(h.from)*n:][:n], r.square[int(h.to)*n:][:n]
		kernel.Step(through, []uint32{h.cost}, fromHead, n)
		st.tied = s.appendSlots(st.tied[:0], fromTail, through, false)
		for _, slot := range st.tied {
			if cost := fromHead[slot]; cost < Inf {
				st.onward, st.inAnyRow[slot] = append(st.onward, onwardSlot{uint32(slot), cost}), true
			}
		}
		if len(st.onward) > limit {
			return false
		}
		st.firstOnward = append(st.firstOnward, int32(len(st.onward)))
	}
	return true
}

// recomputeStale finds the stale entries again, and publishes them.
func (s *solver) recomputeStale() {
	r, st, n := &s.repair, &s.stale, int(s.repair.cell.Members)
	s.findAcrossRows()
	st.firstInto = array.Sized(&st.firstInto, n+1)
	first := st.firstInto
	clear(first)
	st.into = array.Sized(&st.into, len(r.weights)+1) // recompute may read one past the end
	for arc, weight := range r.weights {
		st.into[arc] = hop{r.ends[2*arc], r.ends[2*arc+1], weight}
		first[int(r.ends[2*arc+1])+1]++
	}
	for slot := range n {
		first[slot+1] += first[slot]
	}
	var start int32
	for _, row := range st.rows {
		stale := st.slots[start:row.end]
		s.recompute(r.square[int(row.from)*n:][:n], stale)
		s.publish(int(row.from), stale)
		start = row.end
	}
}

// recompute finds some entries of a row of the square, given the rest.
func (s *solver) recompute(row []uint32, stale []uint16) {
	st, childOf := &s.stale, s.childOf[:len(row)]
	// The row is written only afterwards, since a vector load waits long for a narrower store.
	costs := array.Sized(&s.via, len(stale))
	for i, to := range stale {
		costs[i] = kernel.Dot(st.across[to][Reverse], row[childOf[to].Row:])
	}
	arcs, count := array.Sized(&st.arcs, len(st.into)+1), 0
	for i, to := range stale {
		row[to] = costs[i]
		// Nearly every slot has one arc or none, so the first is copied without a branch.
		first, end := int(st.firstInto[to]), int(st.firstInto[to+1])
		if arcs[count] = st.into[first]; end-first > 1 {
			copy(arcs[count:], st.into[first:end])
		}
		count += end - first
	}
	// A child's clique is closed, so only an arc can start another improvement.
	for round, improved := 0, true; improved && round < len(row); round++ {
		improved = false
		for _, a := range arcs[:count] {
			if cost := row[a.from] + a.cost; cost < row[a.to] {
				child := childOf[a.to]
				kernel.StepInto(row[child.Row:][:child.Borders], []uint32{cost}, st.across[a.to][Forward], 0)
				improved = true
			}
		}
	}
}

// findAcrossRows fills childOf and across for the slots that may be stale. It asks for all
// those rows at once, so that their cache misses overlap.
func (s *solver) findAcrossRows() {
	st, n := &s.stale, int(s.repair.cell.Members)
	childOf := array.Sized(&s.childOf, n)
	st.across = array.Sized(&st.across, n)
	children := s.Children(s.repair.cell)
	for i := range children {
		child := &children[i]
		b, first := int(child.Borders), int(child.Row)
		if !slices.Contains(st.inAnyRow[first:][:b], true) {
			continue
		}
		up, slots := s.part(child, 0, 2*child.upSize()), s.firstSlots(b)
		if !child.Leaf() {
			slots = s.SlotsOf(child)
		}
		for rank, slot := range slots[:b] {
			if st.inAnyRow[first+rank] {
				rows := [2][]uint32{up[int(slot)*b:][:b], up[child.upSize()+int(slot)*b:][:b]}
				childOf[first+rank], st.across[first+rank] = child, rows
				kernel.Prefetch(rows[Forward])
				kernel.Prefetch(rows[Reverse])
			}
		}
	}
}
