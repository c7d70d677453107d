package query

import (
	"math"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// Targets is a list of places, prepared for finding the costs from any number
// of sources, or in reverse to them. Any number of Solvers may share it.
type Targets struct {
	m      *index.MetricData
	dir    overlay.Dir
	places []*Endpoint

	prepared *search.Targets

	// atNode lists the places that a direct way may join to a source, under each of their ends.
	atNode   map[uint32][]int
	onIsland map[uint32][]int
}

// Prepare readies places, which it keeps, for about so many calls of Row.
func (s *Solver) Prepare(m *index.MetricData, d overlay.Dir, places []*Endpoint, rows, threads int) *Targets {
	g := &Targets{m: m, dir: d, places: places, atNode: map[uint32][]int{}, onIsland: map[uint32][]int{}}
	seeds, ends := make([]search.Seed, 0, len(places)), make([]int, len(places))
	for i, p := range places {
		seeds = appendSeeds(seeds, m, &p.Main, d.Opposite())
		ends[i] = len(seeds)
		for node := range directEnds(m, &p.Main) {
			g.atNode[node] = append(g.atNode[node], i)
		}
		if p.Island != 0 {
			g.onIsland[p.Island] = append(g.onIsland[p.Island], i)
		}
	}
	g.prepared = s.Searcher.Prepare(m.Tables, d, seeds, ends, rows, threads)
	return g
}

// Row sets out[i] to the cost between source and target i, in the user's unit.
func (s *Solver) Row(g *Targets, source *Endpoint, out []float64) {
	m := g.m
	costs := array.Sized(&s.row, len(out))
	s.Searcher.Row(g.prepared, s.Seeds(m, &source.Main, g.dir), costs)
	for node := range directEnds(m, &source.Main) {
		for _, i := range g.atNode[node] {
			from, to := oriented(g.dir, &source.Main, &g.places[i].Main)
			costs[i] = min(costs[i], directCost(m, from, to))
		}
	}
	for _, i := range g.onIsland[source.Island] {
		if from, to := oriented(g.dir, source, g.places[i]); onOneIsland(from, to) {
			costs[i] = s.Cost(m, search.Auto, from, to)
		}
	}
	toUnit(&m.Info, costs, out)
}

// toUnit is MetricInfo.ToUnit for a whole row.
func toUnit(info *index.MetricInfo, costs []uint32, out []float64) {
	times, over := math.Pow10(max(-info.Digits, 0)), math.Pow10(max(info.Digits, 0))
	for i, cost := range costs[:len(out)] {
		shown := float64(cost) * times
		if cost >= inf {
			shown = math.Inf(1)
		} else if over != 1 {
			shown /= over
		}
		out[i] = shown
	}
}
