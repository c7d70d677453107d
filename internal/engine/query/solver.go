package query

import (
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// Solver is the working memory of one query at a time on one index. The zero
// value is ready. After a panic it must be thrown away.
type Solver struct {
	search.Searcher
	seeds                [2][]search.Seed
	pairedSeeds, reached search.PairedSeeds
	endSeeds             [2]search.PairedSeeds
	row                  rowMemory
	ranking              ranking

	batch     search.Batch
	pairCosts []uint32

	timed        clockSolver
	alternatives *alternativeSearch
}

// Seeds returns the seeds of a search in direction d from a position. They last
// until the next call with that direction.
func (s *Solver) Seeds(m *index.MetricData, at *RoadPosition, d overlay.Dir) []search.Seed {
	s.seeds[d] = appendSeeds(s.seeds[d][:0], m, at, d)
	return s.seeds[d]
}

// nodeSeeds is Seeds for a place whose vertices are known, and reads nothing from the file.
func (s *Solver) nodeSeeds(at *Endpoint, d overlay.Dir) []search.Seed {
	s.seeds[d] = at.appendNodeSeeds(s.seeds[d][:0])
	return s.seeds[d]
}

// Cost returns the least cost from one place to another.
func (s *Solver) Cost(m *index.MetricData, algorithm search.Algorithm, from, to *Endpoint) uint32 {
	if algorithm == search.Auto && differentNodes(from, to) && m.Clock == nil {
		cost, ok := s.BetweenFar(m.Tables, s.nodeSeeds(from, forward), s.nodeSeeds(to, reverse), from.anchor.Cell, to.anchor.Cell)
		if ok {
			return cost
		}
	}
	_, _, cost := s.join(m, algorithm, from, to)
	return cost
}

// join also returns the two positions that the cost is for. The last search was between those.
func (s *Solver) join(m *index.MetricData, algorithm search.Algorithm, from, to *Endpoint) (a, b *RoadPosition, cost uint32) {
	m.PrefetchClimbs(from.anchor, to.anchor)
	if onOneIsland(from, to) {
		if cost := s.between(m, algorithm, &from.Nearest, &to.Nearest); cost < inf {
			return &from.Nearest, &to.Nearest, cost
		}
	}
	return &from.Main, &to.Main, s.between(m, algorithm, &from.Main, &to.Main)
}

func (s *Solver) between(m *index.MetricData, algorithm search.Algorithm, from, to *RoadPosition) uint32 {
	if m.Clock != nil {
		return s.betweenByClock(m, algorithm, from, to)
	}
	var rows *search.LandmarkRows
	if algorithm == search.Uni || algorithm == search.Bi {
		rows = m.Lower()
	}
	return min(directCost(m, from, to), s.Between(m.Tables, algorithm, rows, s.Seeds(m, from, forward), s.Seeds(m, to, reverse)))
}

// Bounds returns what the landmarks say of the cost between two places.
func (s *Solver) Bounds(m *index.MetricData, from, to *Endpoint) (lower, upper uint32) {
	a, b := &from.Main, &to.Main
	if onOneIsland(from, to) {
		a, b, _ = s.join(m, search.Auto, from, to)
	}
	leaving, arriving := s.Seeds(m, a, forward), s.Seeds(m, b, reverse)
	lower, _ = s.Searcher.Bounds(m.Tables, m.Lower(), leaving, arriving)
	_, upper = s.Searcher.Bounds(m.Tables, m.Upper(), leaving, arriving)
	along := directCost(m, a, b)
	return min(lower, along), min(upper, along)
}

// oriented returns the start and the end of a trip in direction d from origin.
func oriented[T any](d overlay.Dir, origin, other T) (from, to T) {
	if d == reverse {
		return other, origin
	}
	return origin, other
}
