package bench

import (
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
	salt "salt.example/salt.git/runtime"
)

// manySources returns the sources that all-1000 and dijkstra-1000 share, and the plain
// search from them.
func (s *Suite) manySources() (sources []uint32, grow func() tree) {
	sources = s.draw(seeded("sources"), 1000)
	t := tree{sources[0], make([]uint32, s.inner.Vertices())}
	var seeds []search.Seed
	for _, source := range sources {
		seeds = append(seeds, s.seeds(source)...)
	}
	return sources, func() tree {
		overlay.FillInf(t.costs)
		s.searcher.Dijkstra(s.inner.Tables, overlay.Forward, seeds, func(v, cost uint32) bool {
			t.costs[v] = cost
			return true
		})
		for _, seed := range seeds {
			t.costs[seed.Vertex] = 0 // with turns, a search finds only paths with an arc
		}
		return t
	}
}

func (s *Suite) dijkstraFromMany() benchmark {
	sources, grow := s.manySources()
	costs := get(s.metric.AllFrom(s.places(sources)))
	var plain tree
	return benchmark{
		samples: 1,
		run:     func(int) { plain = grow() },
		check: func(int) {
			target := s.draw(s.random, 1)[0]
			expect("a cost", s.costIn(plain, target), get(costs.At(s.place(target))))
		},
	}
}

func (s *Suite) allFromMany() benchmark {
	sources, grow := s.manySources()
	from, plain := s.places(sources), grow()
	var costs *salt.Costs
	return benchmark{
		samples: 1,
		run:     func(int) { costs = get(s.metric.AllFrom(from, salt.Reuse(costs))) },
		check: func(int) {
			for _, target := range s.draw(s.random, 100) {
				source, cost, err := costs.NearestSource(s.place(target))
				if expect("a cost", get(cost, err), s.costIn(plain, target)); source >= 0 {
					expect("the cost from the nearest source", get(s.metric.Cost(from[source], s.place(target))), cost)
				}
			}
		},
	}
}
