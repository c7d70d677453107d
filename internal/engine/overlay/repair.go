package overlay

import (
	"encoding/binary"
	"math/bits"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// A few changed arcs change about one entry in a hundred of an inner cell's square. So
// With copies the cell's blocks and repairs those entries, which is quicker than solving
// it. The square holds the shortest paths in the cell's graph of hops; see cellGraph. Of the
// hops across children, only those of their reduced cliques matter.

// hop is an edge between two columns.
type hop struct {
	from, to uint16
	cost     uint32
}

// changedHop is a hop with the cost that it had before.
type changedHop struct {
	hop
	was uint32
}

// repair is the state of the repair of one inner cell.
type repair struct {
	cell *Cell
	// rose has the hops that were shortest paths and cost more now, with their old costs.
	// fell has those that are now shorter than the best path was, with their new costs.
	rose, fell []hop
	// old is the table of all costs before the change, and square the new one. Without
	// turns, that is a part of out.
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

	// ranks gives the rank of each row and of each column: the borders' terminals come first,
	// and then the interior. widths counts the first.
	ranks  [2][]uint16
	widths [2]int
}

// from returns the costs from a column in a square, each with the column's lead added.
func (g *cellGraph) from(square []uint32, column uint16) (costs []uint32, lead uint32) {
	row, n := int(g.rowOf[column]), len(g.rowOf)
	return square[row*n:][:n], g.lead[row]
}

// leastRepairedSize is that of the smallest cell with turns that is repaired. Its table of all costs
// must first be put together from its blocks, and a smaller cell is solved in that time. Tests lower it.
var leastRepairedSize = 128

// repairs reports whether With tries to repair c.
func (s *solver) repairs(c *Cell) bool {
	return !c.Leaf() && (!s.HasTurns() || s.Size(c) >= leastRepairedSize)
}

// repairCell returns the blocks of c, given those in origin. They are origin's own if
// nothing changes. It reports false if so much changes that solving is quicker.
func (s *solver) repairCell(dirty *dirtyCell, origin *Tables) (_ *blocks, ok bool) {
	r, c, n := &s.repair, dirty.Cell, s.Size(dirty.Cell)
	s.graph.load(s.Tables, c)
	r.cell, r.old = c, s.loadWhole(origin, c, &s.wholeBefore)
	if !s.sortChangedHops(origin, dirty.hops) || len(r.rose)+len(r.fell) > n {
		return nil, false
	}
	if len(r.rose)+len(r.fell) == 0 {
		return origin.cells.Get(c.ID), true
	}
	r.out = blocks{array.Clone(origin.wholeTable(c)), [2][]uint32{origin.Down(Forward, c), origin.Down(Reverse, c)}}
	r.square, r.changed, r.ownsDown = r.out.table[s.layout(c).square:], false, [2]bool{}
	if s.graph.folded {
		r.square = array.Sized(&s.whole, n*n)
		copy(r.square, r.old)
	}
	r.acrossChanged = r.acrossChanged[:0]
	s.findRanks()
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
	s.storeSquare(c, r.out, r.square)
	if len(r.acrossChanged) > 0 {
		s.reduce(c, r.out)
	}
	return new(r.out), true
}

// findRanks fills ranks and widths.
func (s *solver) findRanks() {
	r, c := &s.repair, s.repair.cell
	for d := range Dir(2) {
		ranks, terminals := array.Sized(&r.ranks[d], s.Size(c)), s.Terminals(d.Far(), c)
		for rank, slot := range terminals {
			ranks[slot] = uint16(rank)
		}
		for i, slot := range s.InteriorSlots(d.Near(), c) {
			ranks[slot] = uint16(len(terminals) + i)
		}
		r.ranks[d], r.widths[d] = ranks, len(terminals)
	}
}

// sortChangedHops fills rose and fell from the cell's own arcs and its children's hops. It
// reports false if a lead has changed, which moves a whole row and a whole column.
func (s *solver) sortChangedHops(origin *Tables, ofChildren []changedHop) bool {
	r, g, c := &s.repair, &s.graph, s.repair.cell
	r.rose, r.fell = r.rose[:0], r.fell[:0]
	note := func(h changedHop) {
		costs, lead := g.from(r.old, h.from)
		if lead+h.cost < costs[h.to] {
			r.fell = append(r.fell, h.hop)
		} else if h.cost > h.was && lead+h.was == costs[h.to] && h.from != h.to {
			r.rose = append(r.rose, hop{h.from, h.to, h.was})
		}
	}
	before := origin.WeightsFrom(c.FirstArc, int(c.Arcs), &s.work)
	for arc, weight := range g.weights {
		if weight == before[arc] {
			continue
		}
		if g.folded {
			return false
		}
		note(changedHop{hop{g.links[2*arc], g.links[2*arc+1], weight}, before[arc]})
	}
	for _, h := range ofChildren {
		lead := g.lead[h.to]
		note(changedHop{hop{h.from, g.columnOf[h.to], min(h.cost+lead, Inf)}, min(h.was+lead, Inf)})
	}
	return true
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
	r, n := &s.repair, len(s.graph.rowOf)
	r.lowered = array.Sized(&r.lowered, n)
	clear(r.lowered)
	for _, h := range r.fell {
		onward, lead := s.graph.from(r.square, h.to)
		for from := range n {
			row := r.square[from*n:][:n]
			if row[h.from]+h.cost < row[h.to] {
				kernel.StepInto(row, []uint32{row[h.from] + h.cost - lead}, onward, n)
				r.lowered[from] = true
			}
		}
	}
}

// publish copies the changed ones of some entries in a row of the square to the up and
// down blocks that repeat them.
func (s *solver) publish(from int, slots []uint16) {
	r, ranks := &s.repair, s.repair.ranks[Reverse]
	n, interior, in, out := len(ranks), r.cell.Interior(), r.widths[Forward], r.widths[Reverse]
	old, row, start := r.old[from*n:][:n], r.square[from*n:][:n], int(r.ranks[Forward][from])
	up, upReverse, highest := r.out.table[from*out:][:out], r.out.table[n*out:][:n*in], uint32(0)
	for _, to := range slots {
		cost, end := row[to], int(ranks[to])
		if cost == old[to] {
			continue
		}
		r.changed = true
		if cost < Inf {
			highest = max(highest, cost)
		}
		if end < out {
			up[end] = cost
			if start < in {
				r.acrossChanged = append(r.acrossChanged, changedHop{hop{uint16(start), uint16(end), cost}, old[to]})
			} else {
				r.setDown(Reverse, end*interior+start-in, cost)
			}
		}
		if start < in {
			upReverse[int(to)*in+start] = cost
			if end >= out {
				r.setDown(Forward, start*interior+end-out, cost)
			}
		}
	}
	s.raise(r.cell, highest)
}

func (r *repair) setDown(d Dir, at int, cost uint32) {
	if !r.ownsDown[d] {
		r.out.down[d], r.ownsDown[d] = array.Clone(r.out.down[d]), true
	}
	r.out.down[d][at] = cost
}
