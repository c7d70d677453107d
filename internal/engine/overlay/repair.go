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

// repair is the state of the repair of one inner cell without turns.
type repair struct {
	cell *Cell
	// rose has the hops that were shortest paths and cost more now, with their old costs.
	// fell has those that are now shorter than the best path was, with their new costs.
	rose, fell []hop
	// old and square are the squares before and after, and out holds the second.
	old, square []uint32
	out         blocks
	// ownsDown says which down blocks of out are copies. The others are still shared.
	ownsDown [2]bool
	// acrossChanged says that a cost between two borders has changed.
	acrossChanged bool

	ranks, ends []uint16
	weights     []uint32
	// into has the cell's arcs by head, and arcs those into the stale slots of one row.
	into, arcs []hop
	// firstArc gives the first arc into each slot, and then the number of arcs.
	firstArc []int32
	// stale lists the entries to recompute, row by row, and firstStale gives each row's first.
	stale      []uint16
	firstStale []int32
	// across[d] has the row of each slot in the across block of its child, once it is looked up.
	across [2][][]uint32
}

// repairCell returns the blocks of c, given those in origin. They are origin's own if
// nothing changes. It reports false if so much changes that solving is quicker.
func (s *solver) repairCell(c *Cell, origin *Tables) (_ *blocks, ok bool) {
	r, n := &s.repair, int(c.Members)
	r.cell, r.old, r.ends = c, origin.Square(c, 0, n), s.EndsOf(c)
	s.findChangedHops(origin)
	switch changed := len(r.rose) + len(r.fell); {
	case changed == 0:
		return origin.cells.Get(c.ID), true
	case changed > n, len(r.rose) > 0 && len(r.fell) > 0: // each repair needs a closed square
		return nil, false
	case len(r.rose) > 0 && !s.findAllStale():
		return nil, false
	case len(r.rose) > 0 && len(r.stale) == 0:
		return origin.cells.Get(c.ID), true
	}
	r.out = blocks{slices.Clone(origin.part(c, 0, c.tableSize(false))), [2][]uint32{origin.Down(Forward, c), origin.Down(Reverse, c)}}
	r.square, r.acrossChanged, r.ownsDown = r.out.table[2*c.upSize():][:n*n], false, [2]bool{}
	r.ranks = s.Slots.Slice(int(c.FirstSlot)+n, n)
	if len(r.rose) == 0 {
		s.repairFalls()
	} else {
		s.repairRises()
	}
	if r.acrossChanged {
		s.reduce(c, r.out, s.SlotsOf(c)[:c.Borders])
	}
	return new(r.out), true
}

func (s *solver) findChangedHops(origin *Tables) {
	r, c := &s.repair, s.repair.cell
	r.rose, r.fell = r.rose[:0], r.fell[:0]
	note := func(from, to int, was, is uint32) {
		if best := r.old[from*int(c.Members)+to]; is < best {
			r.fell = append(r.fell, hop{uint16(from), uint16(to), is})
		} else if is > was && was == best && from != to {
			r.rose = append(r.rose, hop{uint16(from), uint16(to), was})
		}
	}
	before := origin.WeightsFrom(c.FirstArc, int(c.Arcs), &s.work)
	r.weights = s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	for arc, is := range r.weights {
		if is != before[arc] {
			note(int(r.ends[2*arc]), int(r.ends[2*arc+1]), before[arc], is)
		}
	}
	children, childOf := s.Children(c), array.Sized(&s.childOf, int(c.Members))
	for i := range children {
		child := &children[i]
		b, first := int(child.Borders), int(child.Row)
		for rank := range b {
			childOf[first+rank] = child
		}
		if s.cells.Get(child.ID) == origin.cells.Get(child.ID) {
			continue
		}
		// A rise matters on an arc of the old reduced clique, and a fall on one of the new.
		wasArc, isArc := origin.Clique(Forward, child), s.Clique(Forward, child)
		for from := range b {
			was, is := origin.Across(Forward, child, from), s.Across(Forward, child, from)
			if array.Equal(was, is) {
				continue
			}
			for to := range b {
				bit := uint(from*b + to)
				if is[to] > was[to] && wasArc[bit/32]>>(bit%32)&1 != 0 || is[to] < was[to] && isArc[bit/32]>>(bit%32)&1 != 0 {
					note(first+from, first+to, was[to], is[to])
				}
			}
		}
	}
}

// repairRises recomputes the stale entries.
func (s *solver) repairRises() {
	r, n := &s.repair, int(s.repair.cell.Members)
	r.firstArc = array.Sized(&r.firstArc, n+1)
	clear(r.firstArc)
	r.into = array.Sized(&r.into, len(r.weights))
	for arc, weight := range r.weights {
		r.into[arc] = hop{r.ends[2*arc], r.ends[2*arc+1], weight}
		r.firstArc[int(r.ends[2*arc+1])+1]++
	}
	for slot := range n {
		r.firstArc[slot+1] += r.firstArc[slot]
	}
	for d := range r.across {
		r.across[d] = array.Sized(&r.across[d], n)
		clear(r.across[d])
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
		if ahead := from + 1 + 256/n; ahead < n { // or each look at a row waits for memory
			kernel.Prefetch(r.old[ahead*n:][:n])
		}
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
	row := r.old[from*n:][:n]
	var through []uint32 // the cost of each slot by way of such a hop
	for _, h := range r.rose {
		if cost := row[h.to]; row[h.from]+h.cost == cost && cost < Inf {
			if through == nil {
				through = array.Sized(&s.via, n)
				FillInf(through)
			}
			kernel.StepInto(through, row[h.to:][:1], r.old[int(h.to)*n:][:n], n)
		}
	}
	if through == nil {
		return
	}
	shorter := array.Sized(&s.bits, (n+63)/64*8)
	kernel.LessMask(shorter, row, through)
	stale := r.stale
	for first := 0; first < n; first += 64 {
		rest := ^binary.LittleEndian.Uint64(shorter[first/8:])
		if n-first < 64 {
			rest &= 1<<(n-first) - 1
		}
		for ; rest != 0; rest &= rest - 1 {
			if to := first + bits.TrailingZeros64(rest); to != from && row[to] < Inf {
				stale = append(stale, uint16(to))
			}
		}
	}
	r.stale = stale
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
		for count < len(rest) && rest[count] < child.Row+child.Borders {
			count++
		}
		if count < int(child.Borders) { // or else nothing in this child has a cost yet
			for _, to := range rest[:count] {
				row[to] = kernel.Dot(s.acrossOf(Reverse, to), row[child.Row:])
			}
		}
		rest = rest[count:]
	}
	arcs := r.arcs[:0]
	for _, to := range stale {
		for i := r.firstArc[to]; i < r.firstArc[to+1]; i++ { // too few to be worth a call of copy
			arcs = append(arcs, r.into[i])
		}
	}
	r.arcs = arcs
	// A child's clique is closed, so only an arc can start another improvement.
	for round, improved := 0, true; improved && round < n; round++ {
		improved = false
		for _, a := range arcs {
			if cost := row[a.from] + a.cost; cost < row[a.to] {
				child := childOf[a.to]
				kernel.StepInto(row[child.Row:][:child.Borders], []uint32{cost}, s.acrossOf(Forward, a.to), 0)
				improved = true
			}
		}
	}
	old := r.old[from*n:][:n]
	for _, to := range stale {
		if row[to] != old[to] {
			s.publish(from, int(to))
		}
	}
}

func (s *solver) acrossOf(d Dir, slot uint16) []uint32 {
	costs := &s.repair.across[d][slot]
	if *costs == nil {
		child := s.childOf[:s.repair.cell.Members][slot]
		*costs = s.Across(d, child, int(slot-child.Row))
	}
	return *costs
}

// repairFalls lowers every path that a hop that fell makes shorter.
func (s *solver) repairFalls() {
	r, n := &s.repair, int(s.repair.cell.Members)
	lowered := array.Sized(&s.isPivot, n)
	clear(lowered)
	for _, h := range r.fell {
		for from := range n {
			if row := r.square[from*n:][:n]; row[h.from]+h.cost < row[h.to] {
				kernel.StepInto(row, []uint32{row[h.from] + h.cost}, r.square[int(h.to)*n:][:n], n)
				lowered[from] = true
			}
		}
	}
	for from, is := range lowered {
		for to := 0; is && to < n; to++ {
			s.publish(from, to)
		}
	}
}

// publish copies an entry of the square to the up and down blocks that repeat it.
func (s *solver) publish(from, to int) {
	r, c := &s.repair, s.repair.cell
	b, cost := int(c.Borders), r.square[from*int(c.Members)+to]
	if cost < Inf {
		s.raise(c, cost)
	}
	start, end := int(r.ranks[from]), int(r.ranks[to])
	if end < b {
		r.acrossChanged = r.acrossChanged || start < b && r.out.table[from*b+end] != cost
		r.out.table[from*b+end] = cost
		if start >= b {
			r.setDown(Reverse, end*c.Interior()+start-b, cost)
		}
	}
	if start < b {
		r.out.table[c.upSize()+to*b+start] = cost
		if end >= b {
			r.setDown(Forward, start*c.Interior()+end-b, cost)
		}
	}
}

func (r *repair) setDown(d Dir, at int, cost uint32) {
	if !r.ownsDown[d] {
		r.out.down[d], r.ownsDown[d] = slices.Clone(r.out.down[d]), true
	}
	r.out.down[d][at] = cost
}
