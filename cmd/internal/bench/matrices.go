package bench

import (
	"math"
	"slices"

	salt "salt.example/salt.git/runtime"
)

// matrixAlong adds up the file's next metric, or the same if it has only one.
func (s *Suite) matrixAlong() benchmark {
	metrics := s.inner.Index.Metrics
	other := get(s.ix.Metric(metrics[(s.inner.Number+1)%len(metrics)].Info.Name))
	along := get(s.metric.Along(other))
	try(along.Prepare(s.ctx, salt.Threads(s.Threads)))
	sources, targets, check := s.table(1000)
	from, to := s.places(sources), s.places(targets)
	costs, totals := make([]float64, len(from)*len(to)), make([]float64, len(from)*len(to))
	return benchmark{
		samples: 1,
		run: func(int) {
			try(along.Matrix(s.ctx, from, to, func(source int, rowCosts, rowTotals []float64) error {
				copy(costs[source*len(to):], rowCosts)
				copy(totals[source*len(to):], rowTotals)
				return nil
			}, salt.Threads(s.Threads)))
		},
		check: func(int) {
			for source := range from {
				check(source, costs[source*len(to):])
				// Paths may tie, so a total is only held to its bounds.
				i := s.random.IntN(len(to))
				least, total := get(other.Cost(from[source], to[i])), totals[source*len(to)+i]
				if len(metrics) == 1 || total < least {
					expect("a total", total, least)
				}
			}
		},
	}
}

// largeTable returns the places that matrix-10000 and matrix-within share.
func (s *Suite) largeTable() (from, to []salt.Place) {
	random, n := seeded("large table"), min(10000, s.nodes())
	return s.places(s.draw(random, n)), s.places(s.draw(random, n))
}

// checkedRows is how many rows of a large matrix are kept, to check them.
const checkedRows = 100

func (s *Suite) largeMatrix() benchmark {
	from, to := s.largeTable()
	kept := make([]float64, min(checkedRows, len(from)))
	return benchmark{
		samples: 1,
		run: func(int) {
			try(s.metric.Matrix(s.ctx, from, to, func(source int, costs []float64) error {
				if source < len(kept) {
					kept[source] = costs[source]
				}
				return nil
			}, salt.Threads(s.Threads)))
		},
		check: func(int) {
			for i, cost := range kept {
				expect("a cost", cost, get(s.metric.Cost(from[i], to[i])))
			}
		},
	}
}

func (s *Suite) matrixWithin() benchmark {
	from, to := s.largeTable()
	var whole []float64
	try(s.metric.Matrix(s.ctx, from[:min(checkedRows, len(from))], to, func(_ int, costs []float64) error {
		whole = append(whole, costs...)
		return nil
	}))
	limit := min(slices.Sorted(slices.Values(whole))[len(whole)/100], math.MaxFloat64)
	kept := slices.Repeat([]float64{math.Inf(1)}, len(whole))
	return benchmark{
		samples: 1,
		run: func(int) {
			try(s.metric.MatrixWithin(s.ctx, from, to, limit, func(source int, near []int, costs []float64) error {
				for i := 0; source < checkedRows && i < len(near); i++ {
					kept[source*len(to)+near[i]] = costs[i]
				}
				return nil
			}, salt.Threads(s.Threads)))
		},
		check: func(int) {
			for i, cost := range whole {
				if cost > limit {
					cost = math.Inf(1)
				}
				expect("a cost within the limit", kept[i], cost)
				kept[i] = math.Inf(1)
			}
		},
	}
}
