package search_test

// An idea that only saves work can break and leave every answer right. These tests
// count the work. Each limit is two or three times today's count, and far below that without the idea.

import (
	"cmp"
	"slices"
	"testing"

	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

const queries = 20

func expectAtMost(t *testing.T, what string, count, percent, of int) {
	t.Helper()
	t.Logf("%s: %d of %d, or %d %%", what, count, of, 100*count/of)
	if count == 0 || 100*count > percent*of {
		t.Errorf("%s: want more than none, and at most %d %%", what, percent)
	}
}

func TestOverlayAndLandmarksSaveVertices(t *testing.T) {
	eachGrid(t, func(t *testing.T, g *grid) {
		var s search.Searcher
		settled := map[search.Algorithm]int{}
		unguided := 0
		for range queries {
			from, to := g.randomSeed(), g.randomSeed()
			want := g.costs(overlay.Forward, from)[to[0].Vertex]
			for _, algorithm := range []search.Algorithm{search.Auto, search.Uni, search.Bi, search.CRP, search.Dijkstra} {
				if got := s.Between(g.Tables, algorithm, g.rows, from, to); got != want {
					t.Fatalf("algorithm %d gives %d from %v to %v, want %d", algorithm, got, from, to, want)
				}
				settled[algorithm] += s.Settled
			}
			s.Between(g.Tables, search.Uni, nil, from, to)
			unguided += s.Settled
		}
		if settled[search.Auto] != 0 {
			t.Errorf("the climb through the tables takes %d vertices from a queue", settled[search.Auto])
		}
		expectAtMost(t, "settled on the overlay, of those on the graph", unguided, 40, settled[search.Dijkstra])
		expectAtMost(t, "settled by Uni, of those without landmarks", settled[search.Uni], 40, unguided)
		expectAtMost(t, "settled by Bi, of those by CRP", settled[search.Bi], 40, settled[search.CRP])
	})
}

// randomObjects returns n objects, each at one vertex.
func (g *grid) randomObjects(n int) (objects []search.Source) {
	for rank := range uint32(n) {
		objects = append(objects, search.Source{Seed: g.randomSeed()[0], Rank: rank})
	}
	return objects
}

// nearest returns the k nearest objects, each with its cost.
func nearest(objects []search.Source, costs []uint32, k int) []search.Source {
	objects = slices.Clone(objects)
	for i := range objects {
		objects[i].Cost = costs[objects[i].Vertex]
	}
	slices.SortStableFunc(objects, func(a, b search.Source) int { return cmp.Compare(a.Cost, b.Cost) })
	return objects[:k]
}

func TestSALTKNNPrunesObjects(t *testing.T) {
	eachGrid(t, func(t *testing.T, g *grid) {
		const k = 3
		var s search.Searcher
		objects, kept := g.randomObjects(200), 0
		for i := range queries {
			d, seeds := overlay.Dir(i%2), g.randomSeed()
			var got []search.Source
			s.NearestSALT(g.Tables, d, g.rows, g.rows, seeds, slices.Clone(objects), k, func(rank, cost uint32) {
				got = append(got, search.Source{Seed: search.Seed{Vertex: objects[rank].Vertex, Cost: cost}, Rank: rank})
			})
			if want := nearest(objects, g.costs(d, seeds), k); !slices.Equal(got, want) {
				t.Fatalf("the nearest to %v are %v, want %v", seeds, got, want)
			}
			kept += len(objects) - s.Pruned
		}
		expectAtMost(t, "objects kept, of all", kept, 50, queries*len(objects))
	})
}

// With one object there is nothing to prune, so only the landmarks' guidance saves work.
func TestSALTKNNIsGuided(t *testing.T) {
	eachGrid(t, func(t *testing.T, g *grid) {
		var s search.Searcher
		var guided, unguided int
		for range queries {
			object, seeds := g.randomObjects(1), g.randomSeed()
			s.Between(g.Tables, search.Uni, nil, []search.Seed{object[0].Seed}, seeds)
			unguided += s.Settled
			s.NearestSALT(g.Tables, overlay.Reverse, g.rows, g.rows, seeds, object, 1, func(_, _ uint32) {})
			guided += s.Settled
		}
		expectAtMost(t, "settled, of those without landmarks", guided, 40, unguided)
	})
}

func TestRangeSkipsCells(t *testing.T) {
	eachGrid(t, func(t *testing.T, g *grid) {
		const limit = 1500
		var s search.Searcher
		swept := 0
		for i := range queries {
			d, seeds := overlay.Dir(i%2), g.randomSeed()
			var want []search.Seed
			for v, cost := range g.costs(d, seeds) {
				if cost <= limit {
					want = append(want, search.Seed{Vertex: uint32(v), Cost: cost})
				}
			}
			got := s.Range(g.Tables, d, seeds, limit, nil)
			if slices.SortFunc(got, func(a, b search.Seed) int { return cmp.Compare(a.Vertex, b.Vertex) }); !slices.Equal(got, want) {
				t.Fatalf("%v reaches %v, want %v", seeds, got, want)
			}
			swept += s.Swept
		}
		expectAtMost(t, "cells swept, of all", swept, 25, queries*g.Cells.Len())
	})
}

// lowest is a Collector of the one nearest object's cost.
type lowest uint32

func (l *lowest) Offer(_, _, cost uint32) uint32 { *l = min(*l, lowest(cost)); return l.Limit() }
func (l *lowest) Limit() uint32                  { return uint32(*l) }

func TestNearestSkipsCells(t *testing.T) {
	eachGrid(t, func(t *testing.T, g *grid) {
		var s search.Searcher
		// So few objects that Nearest uses the tables, not a plain search.
		objects, counts, swept := g.randomObjects(12), search.NewObjectCounts(g.Topology), 0
		for _, object := range objects {
			counts.Add(object.Vertex, object.Rank)
		}
		for i := range queries {
			d, seeds, got := overlay.Dir(i%2), g.randomSeed(), lowest(overlay.Inf-1)
			s.Nearest(g.Tables, d, seeds, counts, 1, &got)
			if want := nearest(objects, g.costs(d, seeds), 1)[0].Cost; got.Limit() != want {
				t.Fatalf("the nearest to %v costs %d, want %d", seeds, got, want)
			}
			swept += s.Swept
		}
		expectAtMost(t, "cells swept, of all", swept, 6, queries*g.Cells.Len())
	})
}
