package runtime_test

import (
	"context"
	"slices"
	"testing"

	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

func TestChangesAreCountedListedAndMerged(t *testing.T) {
	w := lattice(t, 2)
	first, second := changesOf(cost(0, 1, 5), cost(1, 0, 6)), changesOf(cost(0, 1, 3))
	first.Merge(second)
	first.Merge(nil)
	want := []salt.Change{{From: "0", To: "1", Value: 5, Line: 1}, {From: "1", To: "0", Value: 6, Line: 2}, {From: "0", To: "1", Value: 3, Line: 1}}
	if got := slices.Collect(first.All()); !slices.Equal(got, want) || first.Len() != 3 || second.Len() != 1 {
		t.Errorf("the changes are %v", got)
	}
	expect(t, "the merged cost", between(must(w.metric.With(t.Context(), first)), w.place(0), w.place(1)), 3)

	ones := slices.Clone(w.arcs)
	for i := range ones {
		ones[i].Weight = 1
	}
	first.Merge(graphOf(ones))
	first.Merge(changesOf(cost(1, 0, 2)))
	if got := slices.Collect(first.All()); len(got) != len(ones)+1 || first.Len() != len(got) || got[0] != (salt.Change{From: "0", To: "1", Value: 1, Line: 1}) {
		t.Errorf("with a graph, the changes are %v", got)
	}
	m := must(w.metric.With(t.Context(), first))
	expect(t, "the cost that the graph replaced", between(m, w.place(0), w.place(1)), 1)
	expect(t, "the cost after the graph", between(m, w.place(1), w.place(0)), 2)
}

func TestSkipInvalid(t *testing.T) {
	s := draw(t, "11,21,31,41", "41,51", "51,61", "61,71")
	nearLimit := 0.9 * (1 << 30) * s.time.Resolution()
	bad := []edit{speed(11, 21, nan), cost(21, 31, -1), speed(31, 41, 1e-320), speed(99, 11, 5), cost(51, 61, nearLimit), cost(61, 71, nearLimit)}
	var skipped []error
	skip := salt.SkipInvalid(func(err error) { skipped = append(skipped, err) })
	m := must(s.time.With(t.Context(), changesOf(append(bad, speed(41, 51, 18))...), skip))
	expect(t, "the time", between(m, s.node(11), s.node(71)), between(s.time, s.node(11), s.node(71))+block/10)
	if len(skipped) != len(bad) {
		t.Fatalf("these were skipped: %v", skipped)
	}
	expectError(t, skipped[0], nil, "line 1, 11 to 21", "NaN")
	expectError(t, skipped[2], salt.ErrOverflow, "line 3")
	expectError(t, skipped[3], salt.ErrNoSuchArc, "line 4")
	expectError(t, skipped[5], salt.ErrOverflow, "line 6")
	must(s.time.With(t.Context(), changesOf(bad[0]), salt.SkipInvalid(nil)))
}

func TestAvoidedAreaIsDrivenAround(t *testing.T) {
	const side = 6
	w := lattice(t, side)
	corner := func(row, column float64) salt.Point { return salt.Point{Lat: 45 + row/1000, Lon: 7 + column/1000} }
	var changes salt.Changes
	changes.AvoidArea([]salt.Point{corner(1.5, 1.5), corner(1.5, 3.5), corner(2.5, 3.5), corner(2.5, 1.5)})
	flooded := []int{2*side + 2, 2*side + 3}
	w.metric = must(w.metric.With(t.Context(), &changes))
	w.arcs = slices.DeleteFunc(w.arcs, func(a oracle.Arc) bool { return slices.Contains(flooded, a.From) || slices.Contains(flooded, a.To) })
	for from := range w.nodes {
		for to, want := range oracle.New(w.nodes, w.arcs, false).Costs(from) {
			expect(t, "the cost", between(w.metric, w.place(from), w.place(to)), want)
		}
	}
	if at := must(must(w.metric.Snap(corner(2, 2.5))).Locate()); at.Distance < 100 {
		t.Errorf("a point in the area snaps to %+v", at)
	}
}

func TestRefreshLandmarks(t *testing.T) {
	w := lattice(t, 8)
	m := with(t, w.metric, cost(0, 1, 1), cost(0, 8, 100))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expectError(t, m.RefreshLandmarks(cancelled), context.Canceled)
	for _, wantWork := range []bool{true, false} {
		worked := false
		check(m.RefreshLandmarks(t.Context(), salt.Progress(func(string, int64, int64) { worked = true })))
		if worked != wantWork {
			t.Errorf("it worked: %v", worked)
		}
	}
	if lower, upper, _ := m.Bounds(w.place(0), w.place(63)); !(0 < lower && lower <= between(m, w.place(0), w.place(63)) && upper < inf) {
		t.Errorf("the bounds are %v and %v", lower, upper)
	}
}
