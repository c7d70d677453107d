package query

import (
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// Targets is a list of places, prepared for finding the costs from any number
// of sources, or in reverse to them. Any number of Solvers may share it.
type Targets struct {
	m *index.MetricData
	// along is zero if rows have no totals.
	along  Along
	dir    overlay.Dir
	places []*Endpoint

	prepared *search.Targets

	// atNode lists the places that a direct path may join to a source, under each of their
	// ends. It is nil for one row, which looks at every place.
	atNode   map[uint32][]int
	onIsland map[uint32][]int
}

// Prepare readies places, which it keeps, for about so many rows.
func (s *Solver) Prepare(m *index.MetricData, along Along, d overlay.Dir, places []*Endpoint, rows, threads int) *Targets {
	g := &Targets{m: m, along: along, dir: d, places: places, onIsland: map[uint32][]int{}}
	if m.Clock != nil {
		return g
	}
	if rows > 1 {
		g.atNode = map[uint32][]int{}
		for i, p := range places {
			for node := range directEnds(m, &p.Main, d.Opposite()) {
				g.atNode[node] = append(g.atNode[node], i)
			}
		}
	}
	seeds := search.SeedLists{Ends: make([]int, 0, len(places))}
	seeds.Seeds = make([]search.Seed, 0, len(places))
	g.addSeeds(&seeds, places, d.Opposite())
	for i, p := range places {
		if p.Island != 0 {
			g.onIsland[p.Island] = append(g.onIsland[p.Island], i)
		}
	}
	g.prepared = s.PrepareTargets(m.Tables, along.Companions, d, seeds, rows, threads)
	return g
}

// addSeeds adds a list with the seeds of each place.
func (g *Targets) addSeeds(lists *search.SeedLists, places []*Endpoint, d overlay.Dir) {
	for some := range slices.Chunk(places, 16) {
		// The cache misses of these short loops overlap. Only a point on a road has any.
		for _, p := range some {
			if p.vertices == 0 {
				p.Main.prefetchArcs(g.m, g.along.Other, d)
			}
		}
		for _, p := range some {
			if p.vertices == 0 {
				p.Main.prefetchJunctions(g.m, d)
			}
		}
		for _, p := range some {
			switch {
			case g.along.Companions != nil:
				addSeedsAlong(&lists.PairedSeeds, g.m, g.along.Other, &p.Main, d)
			case p.vertices > 0:
				lists.Seeds = p.appendNodeSeeds(lists.Seeds)
			default:
				lists.Seeds = appendSeeds(lists.Seeds, g.m, &p.Main, d)
			}
			lists.Ends = append(lists.Ends, len(lists.Seeds))
		}
	}
}

// endingAt lists the targets that have a node among their directEnds.
func (g *Targets) endingAt(node uint32) (targets []int) {
	if g.atNode != nil {
		return g.atNode[node]
	}
	for i, p := range g.places {
		for end := range directEnds(g.m, &p.Main, g.dir.Opposite()) {
			if end == node {
				targets = append(targets, i)
			}
		}
	}
	return targets
}

// directPaths yields the targets that a direct path joins to a source.
func (g *Targets) directPaths(source *Endpoint, yield func(target int, cost, total uint32)) {
	for node := range directEnds(g.m, &source.Main, g.dir) {
		for _, i := range g.endingAt(node) {
			from, to := oriented(g.dir, &source.Main, &g.places[i].Main)
			cost, total := directCost(g.m, from, to), uint64(noTotal)
			if cost == inf {
				continue
			}
			if g.along.Other != nil {
				leg := Leg{Cost: cost, from: *from, to: *to}
				leg.setDirect(g.m)
				total = leg.totalIn(g.along.Other)
			}
			yield(i, cost, uint32(min(total, inf)))
		}
	}
}

// islandPaths yields the targets for which a search between Main positions may be wrong.
func (s *Solver) islandPaths(g *Targets, source *Endpoint, yield func(target int, cost uint32)) {
	if source.Island == 0 {
		return
	}
	for _, i := range g.onIsland[source.Island] {
		if from, to := oriented(g.dir, source, g.places[i]); onOneIsland(from, to) {
			yield(i, s.Cost(g.m, search.Auto, from, to))
		}
	}
}
