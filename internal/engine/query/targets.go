package query

import (
	"math"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/engine/spatial"
)

// Targets is a list of places, prepared for finding the costs from any number
// of sources, or in reverse to them. Any number of Solvers may share it.
type Targets struct {
	m      *index.MetricData
	dir    overlay.Dir
	places []*Endpoint

	prepared *search.Targets
	seeds    []search.Seed
	ends     []int // of each place's seeds
	plain    bool  // each place has one seed, at no cost

	onRoad   map[spatial.Road][]int
	onIsland map[uint32][]int
}

// Prepare readies places, which it keeps, for about so many calls of Row.
func (s *Solver) Prepare(m *index.MetricData, d overlay.Dir, places []*Endpoint, rows, threads int) *Targets {
	g := &Targets{
		m: m, dir: d, places: places, plain: true, seeds: make([]search.Seed, 0, len(places)), ends: make([]int, len(places)),
		onRoad: map[spatial.Road][]int{}, onIsland: map[uint32][]int{},
	}
	for i, p := range places {
		g.seeds = appendSeeds(g.seeds, m, &p.Main, d.Opposite())
		g.ends[i] = len(g.seeds)
		g.plain = g.plain && len(g.seeds) == i+1 && g.seeds[i].Cost == 0
		if _, isNode := p.Main.Node(); !isNode {
			g.onRoad[p.Main.Road] = append(g.onRoad[p.Main.Road], i)
		}
		if p.Island != 0 {
			g.onIsland[p.Island] = append(g.onIsland[p.Island], i)
		}
	}
	vertices := make([]uint32, len(g.seeds))
	for i, seed := range g.seeds {
		vertices[i] = seed.Vertex
	}
	g.prepared = s.Searcher.Prepare(m.Tables, d, vertices, rows, threads)
	return g
}

// Row sets out[i] to the cost between source and target i, in the user's unit.
func (s *Solver) Row(g *Targets, source *Endpoint, out []float64) {
	m := g.m
	row := array.Sized(&s.row, len(g.seeds)+len(out))
	bySeed, costs := row[:len(g.seeds)], row[len(g.seeds):]
	s.Searcher.Row(g.prepared, s.Seeds(m, &source.Main, g.dir), bySeed)
	if g.plain {
		costs = bySeed
	} else {
		at := 0
		for i, end := range g.ends {
			for costs[i] = inf; at < end; at++ {
				costs[i] = min(costs[i], bySeed[at]+g.seeds[at].Cost)
			}
		}
	}
	for _, i := range g.onRoad[source.Main.Road] {
		from, to := oriented(g.dir, &source.Main, &g.places[i].Main)
		_, cost := direct(m, from, to)
		costs[i] = min(costs[i], cost)
	}
	for _, i := range g.onIsland[source.Island] {
		if from, to := oriented(g.dir, source, g.places[i]); onOneIsland(from, to) {
			costs[i] = s.Cost(m, search.Auto, from, to)
		}
	}
	toUnit(&m.Info, costs, out)
}

// toUnit is MetricInfo.Show for a whole row.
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
