package search_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/dev/overlaytest"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/landmark"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// rough is a random network whose answers come from the oracle.
type rough struct {
	*testing.T
	n      *overlaytest.Network
	tables *overlay.Tables
	graphs [2]oracle.Graph
	random *rand.Rand
	s      search.Searcher
}

// eachRough runs a test on many networks, half of them with turns.
func eachRough(t *testing.T, test func(*rough)) {
	for seed := range uint64(80) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := &rough{T: t, random: rand.New(rand.NewPCG(seed, 3))}
			r.n = overlaytest.New(t, oracle.RoughRoads(r.random, 6+r.random.IntN(90), seed%2 == 1))
			r.tables, r.graphs = r.n.Customize(t), [2]oracle.Graph{r.n.Expand(0, false), r.n.Expand(0, true)}
			test(r)
		})
	}
}

// seeds returns a few, which often share a cell.
func (r *rough) seeds() (seeds []search.Seed) {
	n := uint32(r.tables.Vertices())
	first := r.random.Uint32N(n)
	for range 1 + r.random.IntN(3) {
		seeds = append(seeds, search.Seed{Vertex: (first + r.random.Uint32N([]uint32{3, n}[r.random.IntN(2)])) % n, Cost: r.random.Uint32N(4)})
	}
	return seeds
}

func (r *rough) costs(d overlay.Dir, seeds ...search.Seed) []uint32 {
	costs := slices.Repeat([]uint32{overlay.Inf}, r.tables.Vertices())
	for _, seed := range seeds {
		cost := r.n.From(r.graphs[d], d.Near(), seed.Vertex)
		for v := range costs {
			costs[v] = min(costs[v], seed.Cost+cost(d.Far(), uint32(v)))
		}
	}
	return costs
}

// follow adds up a path in some metric, with the cheapest seed at each end.
func (r *rough) follow(t *overlay.Tables, path search.Path, from, to []search.Seed) (total uint64) {
	paid := func(seeds []search.Seed, v uint32) uint64 {
		least := uint32(overlay.Inf)
		for _, seed := range seeds {
			if seed.Vertex == v {
				least = min(least, seed.Cost)
			}
		}
		return uint64(least)
	}
	for i, e := range path.Edges {
		tail, head := t.EndsOfArc(e.Arc)
		if head != e.To || i == 0 && tail != path.Start {
			r.Fatalf("arc %d does not fit the path %v", i, path)
		}
		total += uint64(t.Weight(e.Arc))
		if i > 0 {
			total += uint64(t.Delay(path.Edges[i-1].To, tail))
		}
	}
	return total + paid(from, path.Start) + paid(to, path.End())
}

func TestEveryAlgorithmFindsABestPath(t *testing.T) {
	eachRough(t, func(r *rough) {
		set := landmark.Set{Vertices: format.Of([]uint32{0, uint32(r.tables.Vertices() / 2)})}
		rows := must(landmark.Compute(r.Context(), r.tables, set, overlay.Run{Threads: 1}))
		for range 40 { // enough to start the cache of paths
			from, to := r.seeds(), r.seeds()
			want := search.CostAt(r.costs(overlay.Forward, from...), to)
			for _, algorithm := range []search.Algorithm{search.Auto, search.Uni, search.Bi, search.CRP, search.Dijkstra} {
				got := r.s.Between(r.tables, algorithm, rows, from, to)
				if got != want || got < overlay.Inf && r.follow(r.tables, r.s.Path(), from, to) != uint64(want) {
					r.Fatalf("algorithm %d from %v to %v: cost %d or its path is not %d", algorithm, from, to, got, want)
				}
			}
			got, ok := r.s.BetweenFar(r.tables, from, to, r.tables.OwnerOf(from[0].Vertex).ID, r.tables.OwnerOf(to[0].Vertex).ID)
			if ok && got != want {
				r.Fatalf("the far pair from %v to %v costs %d, want %d", from, to, got, want)
			}
		}
	})
}

func TestDescentsFindEveryCost(t *testing.T) {
	eachRough(t, func(r *rough) {
		var potential search.Potential
		for round := range 10 {
			d, seeds := overlay.Dir(round%2), r.seeds()
			want, got := r.costs(d, seeds...), make([]uint32, r.tables.Vertices())
			must(0, r.s.All(r.Context(), r.tables, d, seeds, got, 1))
			if !slices.Equal(got, want) {
				r.Fatalf("All from %v gives %v, want %v", seeds, got, want)
			}
			potential.Reset(r.tables, d, seeds)
			limit := min(want[r.random.IntN(len(want))], overlay.Inf-1)
			var within []search.Seed
			for v, cost := range slices.Backward(want) {
				if potential.At(uint32(v)) != cost {
					r.Fatalf("the potential of %d from %v is not %d", v, seeds, cost)
				}
				if cost <= limit {
					within = slices.Insert(within, 0, search.Seed{Vertex: uint32(v), Cost: cost})
				}
			}
			if !slices.Equal(r.s.Range(r.tables, d, seeds, limit, nil), within) {
				r.Fatalf("the range of %d from %v is not %v", limit, seeds, within)
			}
		}
	})
}

func TestTheLowestLabelWinsATie(t *testing.T) {
	eachRough(t, func(r *rough) {
		for d := range overlay.Dir(2) {
			seeds, n := search.PairedSeeds{}, r.tables.Vertices()
			want := kernel.Paired{Cost: slices.Repeat([]uint32{overlay.Inf}, n), Along: make([]uint32, n)}
			for label, seed := range append(r.seeds(), r.seeds()...) {
				seeds.Add(seed, uint32(label))
				for v, cost := range r.costs(d, seed) {
					if cost < want.Cost[v] {
						want.Cost[v], want.Along[v] = cost, uint32(label)
					}
				}
			}
			got := kernel.Paired{Cost: make([]uint32, n), Along: make([]uint32, n)}
			r.s.AllLabelled(r.tables, d, seeds, got)
			for v, cost := range want.Cost {
				if got.Cost[v] != cost || cost < overlay.Inf && got.Along[v] != want.Along[v] {
					r.Fatalf("vertex %d has cost %d and label %d, want %d and %d", v, got.Cost[v], got.Along[v], cost, want.Along[v])
				}
			}
		}
	})
}

// The second metric is three times the first, so that its totals do not depend on ties.
func TestRowsHaveTheirCostsAndTotals(t *testing.T) {
	eachRough(t, func(r *rough) {
		triple := func(costs []uint32) (out []uint32) {
			for _, cost := range costs {
				out = append(out, uint32(min(3*uint64(cost), overlay.Inf)))
			}
			return out
		}
		other := overlay.NewTables(r.n.Topology, triple(r.tables.Delays))
		other.Weights = format.Of(triple(r.tables.AllWeights()))
		companions := must(overlay.NewCompanions(r.Context(), r.tables, other, overlay.Run{Threads: 2}))
		paired := func(list *search.PairedSeeds, seeds []search.Seed) {
			for _, seed := range seeds {
				list.Add(seed, 3*seed.Cost)
			}
		}
		for round := range 8 {
			d, rows, along := overlay.Dir(round%2), []int{1, 100}[round/2%2], []*overlay.Companions{nil, companions}[round/4]
			var source, all search.PairedSeeds
			paired(&source, r.seeds())
			costs := r.costs(d, source.Seeds...)
			var want []uint32
			var ends []int
			for range 20 {
				target := r.seeds()
				paired(&all, target)
				want, ends = append(want, search.CostAt(costs, target)), append(ends, len(all.Seeds))
			}
			targets := r.s.PrepareTargets(r.tables, along, d, search.SeedLists{PairedSeeds: all, Ends: ends}, rows, 1)
			got := kernel.Paired{Cost: make([]uint32, len(want)), Along: triple(want)}
			r.s.Rows(targets, &search.SeedLists{PairedSeeds: source, Ends: []int{len(source.Seeds)}}, got)
			for i, cost := range want {
				if got.Cost[i] != cost || along != nil && cost < overlay.Inf && got.Along[i] != 3*cost {
					r.Fatalf("round %d: target %d has cost %d and total %d, want %d", round, i, got.Cost[i], got.Along[i], cost)
				}
			}
		}
	})
}

func TestNearestFindsTheNearestObject(t *testing.T) {
	eachRough(t, func(r *rough) {
		for round := range 10 {
			d, seeds, objects := overlay.Dir(round%2), r.seeds(), search.NewObjectCounts(r.n.Topology)
			costs, want := r.costs(d, seeds...), lowest(overlay.Inf-1)
			for i, object := range r.seeds() {
				objects.Add(object.Vertex, uint32(i))
				want = min(want, lowest(costs[object.Vertex]))
			}
			// Asking for many objects keeps the plain search from answering.
			got := lowest(overlay.Inf - 1)
			r.s.Nearest(r.tables, d, seeds, objects, []int{1, 1000}[round/2%2], &got)
			if got != want {
				r.Fatalf("the nearest object from %v costs %d, want %d", seeds, got, want)
			}
		}
	})
}
