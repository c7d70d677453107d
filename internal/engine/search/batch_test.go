package search_test

import (
	"testing"

	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

func TestBatchAgreesWithDijkstra(t *testing.T) {
	eachGrid(t, func(t *testing.T, g *grid) {
		// Vertices with close numbers mostly share a cell, and a few seeds lie anywhere.
		near := func(v uint32, spread uint32) uint32 { return (v + g.random.Uint32N(spread)) % uint32(g.Vertices()) }
		seedsNear := func(v uint32) (seeds []search.Seed) {
			for range []int{0, 1, 1, 1, 1, 2, 2, 4}[g.random.IntN(8)] {
				seeds = append(seeds, search.Seed{Vertex: near(v, []uint32{4, 4, 60, 1e6}[g.random.IntN(4)]), Cost: g.random.Uint32N(300)})
			}
			return seeds
		}
		var sources [][]search.Seed
		var reached [][]uint32
		for range 40 {
			seeds := seedsNear(near(0, 1e6))
			sources, reached = append(sources, seeds), append(reached, g.costs(overlay.Forward, seeds))
		}
		var s search.Searcher
		var batch search.Batch
		for _, size := range []int{3000, 0, 1, 50, 70_000} { // the last is taken in parts
			got, want := make([]uint32, size), make([]uint32, size)
			for i := range got {
				source, v := g.random.IntN(len(sources)), near(0, 1e6)
				if len(sources[source]) > 0 && i%2 == 0 {
					v = near(sources[source][0].Vertex, 200)
				}
				to := seedsNear(v)
				batch.Add(sources[source], to)
				got[i] = []uint32{overlay.Inf, overlay.Inf, 2000}[i%3]
				want[i] = min(got[i], search.CostAt(reached[source], to))
			}
			s.Pairs(g.Tables, &batch, got)
			for i := range got {
				if got[i] != want[i] {
					t.Fatalf("pair %d of %d costs %d, want %d", i, size, got[i], want[i])
				}
			}
		}
	})
}
