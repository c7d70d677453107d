package builder_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

func TestResolution(t *testing.T) {
	for _, c := range []struct {
		weights      []float64
		asked        float64
		chosen, cost float64
		note         string
	}{
		{[]float64{1, 123456789, 7}, 0, 1, 123456797, "resolution of 1, since its weights are whole numbers"},
		{[]float64{1e9}, 0, 1, 1e9, "whole numbers"},
		{[]float64{0.1, 0.2}, 0, 0.001, 0.3, "resolution of 0.001"},
		{[]float64{0.0001, 0.0001, 0.0003}, 0, 0.0001, 0.0005, "resolution of 0.0001"},
		{[]float64{1e-12, 2.5e-12}, 0, 1e-13, 3.5e-12, "resolution of 0.0000000000001"},
		{[]float64{1.0 / 3, 1.0 / 3}, 0, 1e-6, 0.666666, "2 weights were rounded"},
		{[]float64{500000.25, 500000.25}, 0, 0.1, 1000000.6, "leaves room for traffic; 2 weights were rounded"},
		{[]float64{1.26, 2.5}, 0.1, 0.1, 3.8, "as asked; 1 weight was rounded"},
		{[]float64{1e9, 1e9, 3e9}, 100, 100, 5e9, "resolution of 100, as asked"},
		{[]float64{0.0001, 1e9}, 10, 10, 1e9, "1 of them to 0 (see Options.Resolution)"},
	} {
		t.Run(fmt.Sprint(c.weights), func(t *testing.T) {
			p := mustBuild(t, chainOf(c.weights...).network(t), builder.Options{Resolution: c.asked})
			m := p.metric("")
			if cost := p.cost(m, 0, len(c.weights)); m.Resolution() != c.chosen || cost != c.cost {
				t.Errorf("got %v at a resolution of %v, want %v at %v", cost, m.Resolution(), c.cost, c.chosen)
			}
			wantWords(t, p.notes, c.note)
		})
	}
}

func TestChosenResolutionLeavesRoomForTraffic(t *testing.T) {
	weights := slices.Repeat([]float64{123.456789}, 500)
	p := mustBuild(t, chainOf(weights...).network(t), builder.Options{})
	var jam salt.Changes
	for v := range weights {
		jam.SetCost(fmt.Sprint(v), fmt.Sprint(v+1), 1900)
	}
	m, err := p.metric("").With(t.Context(), &jam)
	if err != nil || p.cost(m, 0, 500) != 500*1900 {
		t.Errorf("15 times the cost: %v", err)
	}
}

func TestOverflowNamesTheHeaviestArcs(t *testing.T) {
	for words, weights := range map[string][]float64{
		"1 to 2 (9999999999), 4 to 5 (2000000000), 0 to 1 (5)": {5, 9999999999, 1, math.Inf(1), 2e9},
		"0 to 1 (1000000000), 1 to 2 (900000000)":              {1e9, 9e8},
		"2 to 3 (1000000000)":                                  {0.0001, 0.0001, 1e9},
		"0 to 1 (1e+300)":                                      {1e300},
	} {
		_, err := tryBuild(t, chainOf(weights...).network(t), builder.Options{})
		if wantWords(t, err, words, "Options.Resolution", `"cost"`); !errors.Is(err, salt.ErrOverflow) {
			t.Errorf("%v: got %v", weights, err)
		}
	}
}

// heaviestAccepted finds the greatest weight at which try does not overflow.
func heaviestAccepted(t *testing.T, try func(weight float64) error) float64 {
	t.Helper()
	low, high := 1, 1<<31
	for high-low > 1 {
		if middle := (low + high) / 2; try(float64(middle)) == nil {
			low = middle
		} else {
			high = middle
		}
	}
	if err := try(float64(high)); !errors.Is(err, salt.ErrOverflow) {
		t.Fatalf("at %d: got %v", high, err)
	}
	return float64(low)
}

// wantEndToEnd checks each kind of query from one end of a chain to the other.
func (p builtFile) wantEndToEnd(m *salt.Metric, s testGraph, weight float64) {
	p.t.Helper()
	last := s.nodes - 1
	from, to, want := p.node(0), p.node(last), weight*float64(last)
	check := func(kind any, got float64, err error) {
		if p.t.Helper(); err != nil || got != want {
			p.t.Fatalf("arcs of %.0f, %v: got %.0f (%v), want %.0f", weight, kind, got, err, want)
		}
	}
	for _, a := range []salt.Algorithm{salt.Auto, salt.Uni, salt.Bi, salt.CRP, salt.Dijkstra} {
		check(a, p.cost(m, 0, last, salt.Using(a)), nil)
	}
	route, err := m.Route(from, to)
	if err != nil {
		p.t.Fatal(err)
	}
	check("route", route.Cost(), nil)
	all, err := m.All(to, salt.Reverse())
	if err != nil {
		p.t.Fatal(err)
	}
	cost, err := all.At(from)
	check("all", cost, err)
	err = m.Matrix(p.t.Context(), []salt.Place{from}, []salt.Place{to}, func(_ int, costs []float64) error { cost = costs[0]; return nil })
	check("matrix", cost, err)
	objects := p.NewObjects()
	objects.Put("far", to)
	for _, a := range []salt.Algorithm{salt.Auto, salt.SALT} {
		found, err := m.Nearest(from, objects, 1, salt.Using(a))
		check("nearest", append(found, salt.Neighbour{})[0].Cost, err)
	}
	if lower, upper, err := m.Bounds(from, to); err != nil || lower > want || upper < want {
		p.t.Fatalf("arcs of %.0f: the bounds of %.0f are %.0f and %.0f (%v)", weight, want, lower, upper, err)
	}
	if s.side > 0 { // from the middle of the first arc to that of the last
		middle := func(v int) salt.Place {
			place, err := m.Snap(salt.Point{Lat: s.point(v).Lat, Lon: (s.point(v).Lon + s.point(v+1).Lon) / 2})
			if err != nil {
				p.t.Fatal(err)
			}
			return place
		}
		if got, err := m.Cost(middle(0), middle(last-1)); err != nil || math.Abs(got-(want-weight)) > 2+weight/1000 {
			p.t.Fatalf("arcs of %.0f, between points: got %.0f (%v), want %.0f", weight, got, err, want-weight)
		}
	}
}

func TestNoLongPathTurnsUnreachable(t *testing.T) {
	for _, arcs := range []int{1, 2, 9, 40, 300} {
		for kind := range 4 {
			placed, twoWay := kind&1 == 1, kind&2 == 2
			t.Run(fmt.Sprintf("%d arcs, placed %t, two-way %t", arcs, placed, twoWay), func(t *testing.T) {
				chain := func(weight float64) testGraph {
					s := chainOf(slices.Repeat([]float64{weight}, arcs)...)
					for v := 0; twoWay && v < arcs; v++ {
						s.arcs = append(s.arcs, oracle.Arc{From: v + 1, To: v, Weight: weight})
					}
					if placed {
						s.side = s.nodes
					}
					return s
				}
				opts := builder.Options{CellSizes: []int{3}, Landmarks: 4, Threads: 1}
				built := heaviestAccepted(t, func(weight float64) error {
					p, err := tryBuild(t, chain(weight).network(t), opts)
					if err == nil {
						p.wantEndToEnd(p.metric(""), chain(weight), weight)
					}
					return err
				})
				light := mustBuild(t, chain(1).network(t), opts)
				changed := heaviestAccepted(t, func(weight float64) error {
					var changes salt.Changes
					for _, a := range chain(weight).arcs {
						changes.SetCost(fmt.Sprint(a.From), fmt.Sprint(a.To), weight)
					}
					m, err := light.metric("").With(t.Context(), &changes)
					if err == nil {
						light.wantEndToEnd(m, chain(weight), weight)
					}
					return err
				})
				// The guard errs on the safe side, but not by much.
				if longest := built * float64(arcs); changed != built || longest < 1<<28 {
					t.Errorf("a build takes arcs of %.0f, for a path of %.0f, and With arcs of %.0f", built, longest, changed)
				}
			})
		}
	}
}
