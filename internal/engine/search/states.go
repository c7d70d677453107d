package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
)

// With turns, the searches on the overlay label entries, in both directions, so that
// two sides can meet and share landmark rows. A step forward is a turn and then an
// arc, and a step in reverse undoes one. Seeds of a reverse search are entries already.

// entryOf moves a forward seed along its arc. It reports false if that cannot be driven.
func entryOf(t *tables, seed Seed) (Seed, bool) {
	e := t.EdgeOf(forward, seed.Vertex)
	if e.Arc == noArc {
		return seed, false
	}
	cost := seed.Cost + min(t.Weight(e.Arc), inf)
	return Seed{e.To, cost}, cost < inf
}

// entriesOf returns forward seeds as entries. They last until the next call.
func (s *Searcher) entriesOf(t *tables, seeds []Seed) []Seed {
	if !t.HasTurns() {
		return seeds
	}
	s.states = s.states[:0]
	for _, seed := range seeds {
		if state, ok := entryOf(t, seed); ok {
			s.states = append(s.states, state)
		}
	}
	return s.states
}

// entriesOfSources is entriesOf in place.
func entriesOfSources(t *tables, sources []Source) []Source {
	if !t.HasTurns() {
		return sources
	}
	kept := sources[:0]
	for _, source := range sources {
		if state, ok := entryOf(t, source.Seed); ok {
			kept = append(kept, Source{state, source.Rank})
		}
	}
	return kept
}

// stepWithTurns relaxes the states next to the entry v.
func (s *Searcher) stepWithTurns(a *side, v, cost, from uint32) {
	t := s.t
	if a.dir == reverse {
		e := t.EdgeOf(reverse, v)
		if e.Arc == noArc {
			return
		}
		if v, cost = e.To, cost+min(t.Weight(e.Arc), inf); cost >= inf {
			return
		}
	}
	reach := func(near, crossing, via uint32) {
		next, ok := Seed{near, min(cost+min(crossing, inf), inf)}, true
		if a.dir == forward {
			next, ok = entryOf(t, next)
		}
		if ok && next.Cost <= a.labels[next.Vertex].cost() {
			a.relax(next.Vertex, next.Cost, from, via)
		}
	}
	if !a.noOverlay {
		if c, rank := s.locate(v); c != nil {
			borders := t.BordersOf(c)
			for to, crossing := range t.Across(a.dir, c, rank) {
				if crossing < inf {
					reach(borders[to], crossing, viaCell|c.ID)
				}
			}
			return
		}
	}
	for near, class := range t.TurnsOf(a.dir, v) {
		reach(near, t.Delays[class], 0)
	}
}

// addTurn adds the pieces between two entries, in the order in which a search in
// direction d is retraced.
func (s *Searcher) addTurn(d dir, first, second, via uint32) {
	added := len(s.pieces)
	exit := s.addArcInto(second)
	if via&viaCell != 0 {
		c := s.t.Cells.At(via &^ viaCell)
		s.addSpan(c, s.t.Slot(c, s.t.Rank(c, first)), s.t.Slot(c, s.t.Rank(c, exit)), entryToExit)
	}
	if d == reverse {
		slices.Reverse(s.pieces[added:])
	}
}

// addArcInto adds the arc that ends at an entry, and returns its tail.
func (s *Searcher) addArcInto(entry uint32) uint32 {
	in := s.t.EdgeOf(reverse, entry)
	s.addArc(overlay.Edge{To: entry, Arc: in.Arc})
	return in.To
}
