package bench

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"salt.example/salt.git/cmd/internal/algorithm"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/search"
)

// Finding is the result of one of the paper's experiments.
type Finding struct {
	Name   string
	Micros float64
	// Settled is the mean number of vertices taken from a queue, and Pruned the mean
	// share of the objects that bounds ruled out. Either is NaN where it has no meaning.
	Settled, Pruned float64
}

// Paper repeats the experiments of the SALT paper, on one thread.
func (s *Suite) Paper(ctx context.Context, report func(Finding) error) error {
	s.Threads = 1
	return s.guard(ctx, "paper", func() {
		var solver query.Solver
		s.compareSearches(&solver, report)
		for _, clustered := range []bool{false, true} {
			for n := 16; n <= 16384; n *= 4 {
				s.compareNearest(&solver, n, clustered, report)
			}
		}
	})
}

func (s *Suite) innerPlaces(nodes []uint32) (places []query.Endpoint) {
	for _, node := range nodes {
		places = append(places, get(query.Find(s.inner.Index, s.name(node))))
	}
	return places
}

func mean(counts []int) float64 {
	sum := 0
	for _, n := range counts {
		sum += n
	}
	return float64(sum) / float64(len(counts))
}

func (s *Suite) compareSearches(solver *query.Solver, report func(Finding) error) {
	pairs := s.randomPairs()
	var ends [][]query.Endpoint
	for _, p := range pairs {
		ends = append(ends, s.innerPlaces(p.nodes[:]))
	}
	for _, name := range algorithm.ForPaths {
		method := search.Algorithm(algorithm.ByName(name))
		n := len(pairs)
		if method == search.Dijkstra {
			n = s.sample(0, 1, true)
		}
		got, settled := make([]uint32, n), make([]int, n)
		micros := s.measure(s.batch(n, func(i int) {
			got[i] = solver.Cost(s.inner, method, &ends[i][0], &ends[i][1])
			settled[i] = solver.Settled
		}, func(i int) { expect("a cost", s.inner.Info.ToUnit(got[i]), pairs[i].cost) }))
		try(report(Finding{"pair/" + name, micros, mean(settled), math.NaN()}))
	}
}

func (s *Suite) compareNearest(solver *query.Solver, n int, clustered bool, report func(Finding) error) {
	objects, spread := query.NewObjects(s.inner.Index), "uniform"
	if clustered {
		spread = "clustered"
	}
	for i, p := range s.innerPlaces(s.scatter(n, clustered)) {
		objects.Put(strconv.Itoa(i), p)
	}
	for _, k := range []int{1, 2, 4, 8, 16} {
		from := s.innerPlaces(s.draw(s.random, min(s.sample(n, k, clustered), 500)))
		got, want := make([][]string, len(from)), make([][]string, len(from))
		settled, pruned := make([]int, len(from)), make([]int, len(from))
		for _, name := range slices.Backward(algorithm.ForNearest) { // Dijkstra's answers come first, to check the others
			strategy := search.Algorithm(algorithm.ByName(name))
			micros := s.measure(s.batch(len(from), func(i int) {
				got[i] = got[i][:0]
				solver.Nearest(s.inner, strategy, overlay.Forward, &from[i], objects, k, func(id string, _ uint32) { got[i] = append(got[i], id) })
				settled[i], pruned[i] = solver.Settled, solver.Pruned
			}, func(i int) {
				if strategy == search.Dijkstra {
					want[i] = slices.Clone(got[i])
				}
				expect("whether the nearest are Dijkstra's", slices.Equal(got[i], want[i]), true)
			}))
			f := Finding{fmt.Sprintf("knn/%s/%d/k%d/%s", spread, n, k, name), micros, mean(settled), math.NaN()}
			switch strategy {
			case search.SALT:
				f.Pruned = mean(pruned) / float64(n)
			case search.Auto:
				f.Settled = math.NaN()
			}
			try(report(f))
		}
	}
}
