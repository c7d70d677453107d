package search

import (
	"math/bits"
)

// side is one direction of a search on the overlay: it crosses a cell that is
// not opened by the cell's reduced clique, and never enters it.
type side struct {
	dir     dir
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
	via       uint32 // an arc, viaCell plus a cell, or viaSeed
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
	*a = side{dir: d, labels: a.labels, touched: a.touched[:0], queue: a.queue[:0], goalBuffer: a.goalBuffer, reader: a.reader, maxSettled: 2 * len(a.labels), best: inf}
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

func (a *side) seed(seed Seed, from uint32) {
	if seed.Cost <= a.labels[seed.Vertex].cost() {
		a.relax(seed.Vertex, seed.Cost, from, viaSeed)
	}
}

// step settles the next vertex. It reports false for a stale queue entry.
func (s *Searcher) step(a *side) (uint32, bool) {
	key, v := a.queue.pop()
	l := &a.labels[v]
	if key != a.key(l) {
		return v, false
	}
	if s.Settled++; s.Settled > a.maxSettled {
		panic(errNoPath)
	}
	t, cost, from, outside := s.t, l.cost(), v, uint32(viaSeed)
	if a.tracksSources {
		from = l.from
	}
	if t.HasTurns() {
		s.stepWithTurns(a, v, cost, from)
		return v, true
	}
	if !a.noOverlay {
		if c, rank := s.locate(v); c != nil {
			a.crossCell(t, c, rank, cost, from)
			outside = c.FirstArc
		}
	}
	for _, e := range t.EdgesOf(a.dir, v) {
		if e.Arc >= outside {
			break
		}
		if next := cost + min(t.Weight(e.Arc), inf); next <= a.labels[e.To].cost() {
			a.relax(e.To, next, from, e.Arc)
		}
	}
	return v, true
}

// locate returns the highest unopened cell that holds v, and its rank there.
func (s *Searcher) locate(v uint32) (*cell, int) {
	c := s.t.OwnerOf(v)
	rank := int(c.Borders) + int(v-c.FirstVertex)
	for s.opened.of[c.ID] != 0 {
		if c.Leaf() {
			return nil, 0
		}
		slot := s.t.Slot(c, rank)
		c = s.t.ChildAt(c, slot)
		rank = slot - int(c.Row)
	}
	return c, rank
}

func (a *side) crossCell(t *tables, c *cell, rank int, cost, from uint32) {
	borders, row, clique := t.BordersOf(c), t.Across(a.dir, c, rank), t.Clique(a.dir, c)
	first := rank * len(row)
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
			if next := cost + min(row[to], inf); next <= a.labels[borders[to]].cost() {
				a.relax(borders[to], next, from, viaCell|c.ID)
			}
		}
	}
}
