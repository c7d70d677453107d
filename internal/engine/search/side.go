package search

import (
	"math/bits"

	"salt.example/salt.git/internal/engine/overlay"
)

// side is one direction of a search on the overlay: it crosses a cell that is
// not opened by the cell's reduced clique, and never enters it.
//
// It labels entries in both directions, so that two sides can meet and share landmark
// rows. The seeds of a reverse search are entries already.
type side struct {
	dir     dir
	ports   bool    // there are turns
	labels  []label // by vertex
	touched []uint32
	queue   heap

	// rows, unless nil, guides the search to goal. With a second side, other,
	// it also guides it away from source: the two use average potentials, and
	// keys are doubled to keep those whole.
	rows         *rowReader
	reader       rowReader
	goal, source []int32
	goalBuffer   []int32
	other        *side
	shift        uint8

	// tracksSources makes labels carry the rank of the source that they came from in
	// place of their predecessor. The lower rank wins a tie.
	tracksSources bool
	// noOverlay makes the search follow every arc.
	noOverlay bool
	// maxSettled bounds Settled. With sound landmark rows a vertex is settled once, or once
	// for each tied source. Damaged rows could make a search endless.
	maxSettled int

	best, bestAt uint32 // where this side met the other
}

type label struct {
	belowInf  uint32 // Inf minus the cost, so that new memory reads as unreached
	potential int32
	from      uint32
	via       uint32 // viaCell plus a cell, viaSeed, or without turns an arc
}

const (
	viaCell = 1 << 31
	viaSeed = 1<<32 - 1
)

func (l *label) cost() uint32 { return inf - l.belowInf }

func (a *side) reset(t *tables, d dir) {
	if a.labels == nil {
		a.labels = make([]label, t.Vertices())
	}
	for _, v := range a.touched {
		a.labels[v].belowInf = 0
	}
	*a = side{dir: d, ports: t.HasTurns(), labels: a.labels, touched: a.touched[:0], queue: a.queue[:0], goalBuffer: a.goalBuffer, reader: a.reader, maxSettled: 2 * len(a.labels), best: inf}
}

func (a *side) setTarget(t *tables, rows *LandmarkRows, goal []Seed) {
	if rows != nil {
		a.rows = a.reader.use(t, rows)
		a.goal = a.rows.merge(&a.goalBuffer, a.dir, goal)
	}
}

func (a *side) key(l *label) uint64 { return uint64(int64(l.cost())<<a.shift + int64(l.potential)) }

// relax offers v a cost, which the caller has seen to be at most its own.
func (a *side) relax(v, cost, from, via uint32) {
	l := &a.labels[v]
	if cost == l.cost() && (!a.tracksSources || cost == inf || from >= l.from) {
		return
	}
	if l.belowInf == 0 {
		a.touched, l.potential = append(a.touched, v), 0
		if a.rows != nil {
			row := a.rows.of(v)
			l.potential = int32(boundToGoal(a.dir, row, a.goal))
			if a.other != nil {
				l.potential -= int32(boundToGoal(a.dir.Opposite(), row, a.source))
			}
		}
	}
	l.belowInf, l.from, l.via = inf-cost, from, via
	a.queue.push(a.key(l), v)
	if a.other != nil {
		if total := cost + a.other.labels[v].cost(); total < a.best {
			a.best, a.bestAt = total, v
		}
	}
}

func (a *side) offer(v, cost, from, via uint32) {
	if cost <= inf-a.labels[v].belowInf {
		a.relax(v, cost, from, via)
	}
}

func (a *side) seed(seed Seed, from uint32) { a.offer(seed.Vertex, seed.Cost, from, viaSeed) }

// step settles the next vertex. It reports false for a stale queue entry.
func (s *Searcher) step(a *side) (uint32, bool) {
	key, v := a.queue.pop()
	l := &a.labels[v]
	if key != a.key(l) {
		return v, false
	}
	s.Settled++
	if s.Settled > a.maxSettled {
		panic(errNoPath)
	}
	from := v
	if a.tracksSources {
		from = l.from
	}
	s.relaxFrom(a, v, l.cost(), from)
	return v, true
}

// relaxFrom relaxes the entries next to that of v. With turns, a step forward is a turn or
// a crossing, and then an arc. A step in reverse undoes one.
func (s *Searcher) relaxFrom(a *side, v, cost, from uint32) {
	t, outside := s.t, uint32(viaSeed)
	if a.ports && a.dir == reverse {
		lead, weight := t.Lead(reverse, v)
		v, cost = lead.To, cost+weight
		if cost >= inf {
			return
		}
	}
	if !a.noOverlay {
		c, rank := s.locate(a.dir.Far(), v)
		if c != nil {
			a.crossCell(t, c, rank, cost, from)
			outside = c.FirstArc
		}
	}
	if !a.ports {
		for _, e := range t.EdgesOf(a.dir, v) {
			if e.Arc >= outside {
				break
			}
			a.offer(e.To, cost+min(t.Weight(e.Arc), inf), from, e.Arc)
		}
	} else if outside == viaSeed {
		for near, class := range t.TurnsOf(a.dir, v) {
			a.leave(t, near, cost+t.Delays[class], from, 0)
		}
	}
}

// leave offers the entry that follows from the near side of a port.
func (a *side) leave(t *tables, near, cost, from, via uint32) {
	if a.dir == forward {
		e := t.EdgeOf(forward, near)
		near, cost = e.To, min(cost, inf)+min(t.Weight(e.Arc), inf)
	}
	a.offer(near, cost, from, via)
}

// locate returns the highest unopened cell that holds v, and the rank of one side of v there.
func (s *Searcher) locate(side overlay.Side, v uint32) (*cell, int) {
	c := s.t.OwnerOf(v)
	if c.Leaf() {
		return nil, 0
	}
	for slot := s.t.SlotOf(side, c, v); ; {
		child, rank := s.t.ChildAt(side, c, slot)
		if s.opened.of[child.ID] == 0 {
			return child, rank
		}
		if child.Leaf() {
			return nil, 0
		}
		_, inChild := s.t.BorderSlots(side, child, rank)
		c, slot = child, int(inChild)
	}
}

func (a *side) crossCell(t *tables, c *cell, rank int, cost, from uint32) {
	borders, row, clique := t.BordersOn(a.dir.Near(), c), t.Across(a.dir, c, rank), t.Clique(a.dir, c)
	first, followsArc := rank*len(row), a.ports && a.dir == forward
	for word := first / 32; word*32 < first+len(row); word++ {
		kept, base := clique[word], word*32-first
		if base < 0 {
			kept, base = kept>>-base, 0
		}
		for ; kept != 0; kept &= kept - 1 {
			to := base + bits.TrailingZeros32(kept)
			if to >= len(row) {
				break
			}
			v, total := borders[to], cost+min(row[to], inf)
			if followsArc { // this is leave, without the call
				e := t.EdgeOf(forward, v)
				v, total = e.To, min(total, inf)+min(t.Weight(e.Arc), inf)
			}
			a.offer(v, total, from, viaCell|c.ID)
		}
	}
}
