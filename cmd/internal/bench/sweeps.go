package bench

import (
	salt "salt.example/salt.git/runtime"
)

func (s *Suite) dijkstra() benchmark {
	trees, costs := s.plainTrees(), make([]uint32, s.inner.Vertices())
	return benchmark{
		samples: len(trees),
		run:     func(i int) { s.grow(trees[i].source, costs) },
		check: func(i int) {
			target := s.draw(s.random, 1)[0]
			expect("a cost", s.costIn(tree{trees[i].source, costs}, target), get(s.metric.Cost(s.place(trees[i].source), s.place(target))))
		},
	}
}

func (s *Suite) all() benchmark {
	trees, checked := s.plainTrees(), 0
	var costs *salt.Costs
	return benchmark{
		samples: len(trees),
		run: func(i int) {
			costs = get(s.metric.All(s.place(trees[i].source), salt.Threads(s.Threads), salt.Reuse(costs)))
		},
		check: func(i int) {
			target := s.draw(s.random, 1)[0]
			expect("a cost", get(costs.At(s.place(target))), s.costIn(trees[i], target))
			// Reading every cost takes far longer than finding it: do so once a source.
			if checked++; checked <= len(trees) {
				node := uint32(0)
				try(costs.Each(func(step salt.Step) error {
					expect("a cost", step.Cost, s.costIn(trees[i], node))
					node++
					return nil
				}))
			}
		},
	}
}

// table returns n sources, those of the plain searches first, and 1,000 targets.
// check holds a row against those searches, or else one of its costs against Cost.
func (s *Suite) table(n int) (sources, targets []uint32, check func(source int, costs []float64)) {
	trees := s.plainTrees()
	sources, targets = s.draw(s.random, n), s.draw(s.random, 1000)
	for i, t := range trees {
		sources[i] = t.source
	}
	return sources, targets, func(source int, costs []float64) {
		for i := 0; source < len(trees) && i < len(targets); i++ {
			expect("a cost", costs[i], s.costIn(trees[source], targets[i]))
		}
		i := s.random.IntN(len(targets))
		expect("a cost", costs[i], get(s.metric.Cost(s.place(sources[source]), s.place(targets[i]))))
	}
}

func (s *Suite) many() benchmark {
	sources, targets, check := s.table(100)
	from, to := s.places(sources), s.places(targets)
	var costs []float64
	return benchmark{samples: len(from), run: func(i int) { costs = get(s.metric.Many(from[i], to)) }, check: func(i int) { check(i, costs) }}
}

func (s *Suite) matrix() benchmark {
	sources, targets, check := s.table(1000)
	s.record("matrix-sources %s\nmatrix-targets %s", s.names(sources), s.names(targets))
	from, to, costs := s.places(sources), s.places(targets), make([]float64, len(sources)*len(targets))
	return benchmark{
		samples: 1,
		run: func(int) {
			try(s.metric.Matrix(s.ctx, from, to, func(source int, row []float64) error {
				copy(costs[source*len(to):], row)
				return nil
			}, salt.Threads(s.Threads)))
		},
		check: func(int) {
			for source := range from {
				check(source, costs[source*len(to):])
			}
		},
	}
}

func (s *Suite) ranges() benchmark {
	type query struct {
		from  salt.Place
		limit float64
		nodes int
	}
	var queries []query
	for _, source := range s.draw(s.random, min(max(1<<28/s.nodes(), 10), 200)) {
		nodes, radius := s.ball(source, s.nodes()/100+1)
		queries = append(queries, query{s.place(source), radius, len(nodes)})
	}
	var reach *salt.Reach
	return benchmark{
		samples: len(queries),
		run:     func(i int) { reach = get(s.metric.Range(queries[i].from, queries[i].limit)) },
		check: func(i int) {
			nodes := 0
			try(reach.Each(func(salt.Step) error { nodes++; return nil }))
			expect("the number of nodes in range", nodes, queries[i].nodes)
		},
	}
}
