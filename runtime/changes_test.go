package runtime_test

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"weak"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/network/opaque"
	salt "salt.example/salt.git/runtime"
)

type edit func(*salt.Changes)

func speed(from, to int, value float64) edit {
	return func(c *salt.Changes) { c.SetSpeed(strconv.Itoa(from), strconv.Itoa(to), value) }
}

func cost(from, to int, value float64) edit {
	return func(c *salt.Changes) { c.SetCost(strconv.Itoa(from), strconv.Itoa(to), value) }
}

func changesOf(edits ...edit) *salt.Changes {
	var changes salt.Changes
	for _, e := range edits {
		e(&changes)
	}
	return &changes
}

func with(t *testing.T, m *salt.Metric, edits ...edit) *salt.Metric {
	return must(m.With(t.Context(), changesOf(edits...)))
}

func TestChangesToOneStreet(t *testing.T) {
	s := draw(t, "11,21,31,41", "41,51")
	const usual, length = block / 10, block
	for name, test := range map[string]struct {
		edits          []edit
		time, distance [4]float64 // of each stretch, going east; 0 for no change
	}{
		"speed between junctions": {edits: []edit{speed(41, 51, 18)}, time: [4]float64{3: 2 * usual}},
		"speed between bends":     {edits: []edit{speed(21, 31, 72)}, time: [4]float64{1: usual / 2}},
		"speeds at either end":    {edits: []edit{speed(11, 21, 9), speed(31, 41, 18)}, time: [4]float64{0: 4 * usual, 2: 2 * usual}},
		"last speed wins":         {edits: []edit{speed(21, 31, 9), speed(21, 31, 18)}, time: [4]float64{1: 2 * usual}},
		"closed":                  {[]edit{speed(21, 31, 0), speed(41, 51, 0)}, [4]float64{1: inf, 3: inf}, [4]float64{1: inf, 3: inf}},
		"reopened":                {edits: []edit{speed(21, 31, 0), speed(41, 51, 0), speed(21, 31, 18), speed(41, 51, 36)}, time: [4]float64{1: 2 * usual}},
		"cost between bends":      {[]edit{cost(21, 31, 7)}, [4]float64{1: 7}, [4]float64{1: 7}},
		"cost of a whole road":    {[]edit{cost(21, 31, inf), cost(11, 41, 9)}, [4]float64{3, 3, 3}, [4]float64{3, 3, 3}},
		"a stretch after a road":  {[]edit{cost(11, 41, 9), cost(31, 41, 5)}, [4]float64{3, 3, 5}, [4]float64{3, 3, 5}},
		"a road closed, and stretches reopened": {
			[]edit{cost(11, 41, inf), cost(41, 51, inf), cost(11, 21, 7), speed(21, 31, 36), speed(41, 51, 36)},
			[4]float64{0: 7, 2: inf}, [4]float64{0: 7, 2: inf},
		},
	} {
		checkQueries := func(m *salt.Metric, built float64, want [4]float64) {
			stepwise := m
			for _, e := range test.edits {
				stepwise = with(t, stepwise, e)
			}
			for _, changed := range []*salt.Metric{with(t, m, test.edits...), stepwise} {
				what, total := name+", in "+m.Name(), 0.0
				for i, cost := range want {
					if cost == 0 {
						cost = built
					}
					total += cost
					west, east := s.node(11+10*i), s.node(21+10*i)
					expect(t, what, between(changed, west, east), cost)
					expect(t, what+", half of it", between(changed, s.at(1.5+float64(i), 1), east), cost/2)
					expect(t, what+", going west", between(changed, east, west), built)
					expect(t, what+", in the old metric", between(m, west, east), built)
				}
				expect(t, what+", end to end", between(changed, s.node(11), s.node(51)), total)
			}
		}
		checkQueries(s.time, usual, test.time)
		checkQueries(s.distance, length, test.distance)
	}
}

func TestChangesReachEveryCopyOfARoad(t *testing.T) {
	s := draw(t, "13,33", "33,43,53", "33,35", "33,31", "ban 1 33 3", "ban 3 33 4")
	if info := must(s.Info()); info.Vertices == info.Nodes {
		t.Fatal("no junction is split")
	}
	for _, from := range []int{13, 35, 31} {
		expect(t, "by speed", between(with(t, s.time, speed(33, 43, 18)), s.node(from), s.node(53)), 5*block/10)
		expect(t, "by cost", between(with(t, s.time, cost(33, 53, 100)), s.node(from), s.node(53)), 2*block/10+100)
		expect(t, "closed", between(with(t, s.distance, speed(43, 53, 0)), s.node(from), s.node(53)), inf)
		expect(t, "between junctions", between(with(t, s.time, speed(33, 13, 18)), s.node(from), s.node(13)), min(float64(from-13), 1)*6*block/10)
	}
}

func TestUnmatchedChanges(t *testing.T) {
	s := draw(t, "11,21,31,41 oneway=yes", "41,51", "77,78")
	good, bad := speed(41, 51, 18), []edit{
		speed(99, 11, 5), speed(11, 99, 5), speed(11, 31, 5), speed(11, 41, 5), speed(21, 11, 5), speed(31, 21, 5), speed(21, 21, 5),
		speed(21, 77, 5), cost(41, 11, 5), cost(11, 51, 5), cost(11, 11, 5),
	}
	for _, e := range bad {
		expectError(t, errorOf(s.time.With(t.Context(), changesOf(good, e))), salt.ErrNoSuchArc, "line 2")
	}
	var skipped []error
	skip := salt.SkipUnmatched(func(err error) { skipped = append(skipped, err) })
	m := must(s.time.With(t.Context(), changesOf(append(bad, good)...), skip))
	expect(t, "the time", between(m, s.node(11), s.node(51)), 5*block/10)
	if len(skipped) != len(bad) {
		t.Fatalf("these were skipped: %v", skipped)
	}
	expectError(t, skipped[2], salt.ErrNoSuchArc, "line 3", `from "11" to "31"`)
	expectError(t, errorOf(s.time.With(t.Context(), changesOf(bad...), salt.SkipUnmatched(nil))), salt.ErrNoSuchArc, "no change matches")
	for _, none := range []*salt.Changes{nil, {}} {
		expect(t, "the time after no changes", between(must(m.With(t.Context(), none)), s.node(11), s.node(51)), 5*block/10)
	}
}

func TestRefusedChanges(t *testing.T) {
	s := draw(t, "11,21,31,41")
	refusal := func(m *salt.Metric, edits ...edit) error { return errorOf(m.With(t.Context(), changesOf(edits...))) }
	for _, e := range []edit{cost(11, 21, -1), cost(11, 21, nan), speed(11, 21, -inf), speed(11, 21, inf), speed(11, 21, nan)} {
		expectError(t, refusal(s.time, e), nil, "line 1, 11 to 21", "cannot be")
	}
	for _, e := range []edit{cost(11, 41, 1e15), cost(21, 31, 1e300), speed(21, 31, 1e-320)} {
		expectError(t, refusal(s.time, e), salt.ErrOverflow, `"time"`, "11 to 41", "Options.Resolution")
		expectError(t, refusal(s.time, speed(11, 21, 0), e), salt.ErrOverflow)
	}
	plain := newTestGraph(t, 4, []oracle.Arc{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 1}, {From: 2, To: 3, Weight: 1}}, 0, builder.Options{})
	expectError(t, refusal(plain.metric, speed(0, 1, 30)), nil, "OpenStreetMap")
	expectError(t, refusal(plain.metric, cost(0, 1, 8e8), cost(1, 2, 9e8), cost(2, 3, 7e8)), salt.ErrOverflow, "1 to 2 (900000000), 0 to 1")

	expectError(t, errorOf(s.time.With(t.Context(), graphOf(nil))), salt.ErrNoSuchArc, "shapes")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	expectError(t, errorOf(s.time.With(ctx, changesOf(speed(11, 21, 5)))), context.Canceled)
}

// No table knows of the open stretches of a closed road, yet a route may use them.
func TestHeavyStretchesOfClosedRoads(t *testing.T) {
	s := draw(t, "11,21,31", "31,41", "41,51,61")
	from, to, most := s.node(21), s.node(51), (1<<30-1)*s.time.Resolution()
	m := with(t, s.time, speed(11, 21, 0), speed(51, 61, 0), cost(21, 31, 1e5))
	expect(t, "the cost", between(m, from, to), 1e5+2*block/10)
	if lower, _, _ := m.Bounds(from, to); lower > between(m, from, to) {
		t.Errorf("the lower bound is %v", lower)
	}
	expectError(t, errorOf(m.With(t.Context(), changesOf(cost(21, 31, 0.9*most), cost(31, 41, 0.3*most), cost(41, 51, 0.9*most)))), salt.ErrOverflow, "partly closed road")
}

func graphOf(arcs []oracle.Arc) *salt.Changes {
	g := &change.Graph{}
	for _, a := range arcs {
		g.Tail, g.Head, g.Weights = append(g.Tail, uint32(a.From)), append(g.Head, uint32(a.To)), append(g.Weights, a.Weight)
	}
	return (*salt.Changes)(opaque.Of(change.Set{Graph: g}))
}

func bothWays(arcs []oracle.Arc) (both []oracle.Arc) {
	for _, a := range arcs {
		both = append(both, a, oracle.Arc{From: a.To, To: a.From, Weight: a.Weight})
	}
	return both
}

func TestGraphReplacesEveryWeight(t *testing.T) {
	seeded(t, 30, func(t *testing.T, random *rand.Rand) {
		nodes, undirected := 3+random.IntN(60), random.IntN(2) == 0
		rows, side := oracle.Rough(random, nodes)
		rows = append(rows, oracle.Arc{From: 0, To: 1, Weight: 5}, oracle.Arc{From: 0, To: 1, Weight: 3}, oracle.Arc{From: 1, To: 0, Weight: 4})
		arcsOf := slices.Clone[[]oracle.Arc]
		if undirected {
			arcsOf = bothWays
		}
		n := unbox(network(nodes, arcsOf(rows), side))
		n.Undirected = undirected
		ix := open(t, build(t, (*builder.Network)(opaque.Of(*n)), roughOptions(random)))
		old := &testGraph{ix: ix, metric: must(ix.Metric("")), nodes: nodes, arcs: arcsOf(rows)}

		// Parallel arcs keep their order, so twice the weights make twice of any route.
		doubled := slices.Clone(rows)
		for i := range rows {
			doubled[i].Weight, rows[i].Weight = 2*rows[i].Weight, float64(random.IntN(50))
		}
		twice := must(old.metric.With(t.Context(), graphOf(doubled)))
		for node := range nodes {
			if route, err := old.metric.Route(old.place(0), old.place(node)); err == nil {
				expect(t, "a route in twice the weights", must(route.CostIn(twice)), 2*route.Cost())
			}
		}
		fresh := &testGraph{ix: ix, metric: must(old.changed(t, random).metric.With(t.Context(), graphOf(rows))), nodes: nodes, arcs: arcsOf(rows)}
		fresh.checkQueries(t, random, 2, 6)

		expectError(t, errorOf(old.metric.With(t.Context(), graphOf(rows[1:]))), salt.ErrNoSuchArc, "same arcs")
		for _, to := range []int{2, nodes} {
			rows[len(rows)-1].To = to
			expectError(t, errorOf(old.metric.With(t.Context(), graphOf(rows))), salt.ErrNoSuchArc, "arc "+strconv.Itoa(len(rows)))
		}
	})
}

// lattice is a square of two-way streets.
func lattice(tb testing.TB, side int) *testGraph {
	var arcs []oracle.Arc
	for v := range side * side {
		for _, to := range []int{v + 1, v + side} {
			if to < side*side && (to == v+side || to%side > 0) {
				arcs = append(arcs, oracle.Arc{From: v, To: to, Weight: float64(10 + (v*v+to)%7)})
			}
		}
	}
	return newTestGraph(tb, side*side, bothWays(arcs), side, builder.Options{})
}

func TestBoundsFollowChanges(t *testing.T) {
	w, random := lattice(t, 8), rand.New(rand.NewPCG(5, 1))
	built := slices.Clone(w.arcs)
	for _, factors := range [][2]float64{{5, 5}, {1, 2}, {9, 0}, {1, 1}} { // up, down, and both
		var edits []edit
		for i, a := range built {
			w.arcs[i].Weight = a.Weight * factors[i%2]
			edits = append(edits, cost(a.From, a.To, w.arcs[i].Weight))
		}
		w.metric = with(t, w.metric, edits...)
		w.checkQueries(t, random, 5, 20)
		if lower, upper, _ := w.metric.Bounds(w.place(0), w.place(63)); upper == inf || factors[1] > 0 && lower == 0 {
			t.Errorf("the bounds from corner to corner, %v and %v, say nothing", lower, upper)
		}
	}
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // a pool empties in two
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestChainOfChangesFreesItsAncestors(t *testing.T) {
	w := lattice(t, 16)
	m, random := w.metric, rand.New(rand.NewPCG(6, 1))
	chain := func(n int) int {
		for i := range n {
			a := oneOf(random, w.arcs)
			if m = with(t, m, cost(a.From, a.To, float64(1+random.IntN(40)))); i%20 == 0 {
				between(m, w.place(0), w.place(255), salt.Using(salt.Uni)) // makes new landmark rows
			}
		}
		return liveHeap()
	}
	settled, ancestor := chain(200), weak.Make(m)
	if grown := chain(600) - settled; grown > 128<<10 || ancestor.Value() != nil {
		t.Errorf("600 more changes keep %d bytes and the ancestor %p", grown, ancestor.Value())
	}
	runtime.KeepAlive(m)
}
