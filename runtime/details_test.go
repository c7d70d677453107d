package runtime_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	salt "salt.example/salt.git/runtime"
)

// threeInARow has the nodes a, b and c, and a toll on the first of its two arcs. The second
// is closed to lorries.
func threeInARow(t *testing.T) *salt.Index {
	return open(t, build(t, must(builder.NewNetwork(
		[]builder.Node{{ID: "a", Lat: 45, Lon: 7}, {ID: "b", Lat: 45, Lon: 7.002}, {ID: "c", Lat: 45, Lon: 7.004}},
		[]builder.Arc{{From: "a", To: "b"}, {From: "b", To: "c"}},
		builder.Metric{Name: "time", Weights: []float64{10, 20}},
		builder.Metric{Name: "toll", Weights: []float64{4, 0}},
		builder.Metric{Name: "lorry", Weights: []float64{12, math.Inf(1)}},
	)), builder.Options{}))
}

func TestNodesAroundAPlace(t *testing.T) {
	ix := threeInARow(t)
	for want, place := range map[string]salt.Place{
		"ab": must(ix.Snap(salt.Point{Lat: 45, Lon: 7.001})),
		"bc": must(ix.Snap(salt.Point{Lat: 45, Lon: 7.005})),
		"bb": must(ix.Node("b")),
	} {
		if a, b, err := place.Between(); a+b != want || err != nil {
			t.Errorf("got %s and %s, %v; want %s", a, b, err, want)
		}
	}
}

func TestPointsInAnotherMetric(t *testing.T) {
	ix := threeInARow(t)
	stops := []salt.Place{must(ix.Snap(salt.Point{Lat: 45, Lon: 7.001})), must(ix.Node("b")), must(ix.Node("c"))}
	route := must(must(ix.Metric("time")).RouteThrough(stops))
	var tolls []float64
	for _, p := range must(route.PointsIn(must(ix.Metric("toll")))) {
		tolls = append(tolls, p.Cost)
	}
	if !slices.Equal(tolls, []float64{0, 2, 2, 2}) {
		t.Errorf("the running tolls are %v", tolls)
	}
	if _, err := route.PointsIn(must(ix.Metric("lorry"))); !errors.Is(err, salt.ErrNoRoute) {
		t.Errorf("where the path is closed: %v", err)
	}
}

func TestAreasCanBeCancelled(t *testing.T) {
	ix := threeInARow(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := must(must(ix.Metric("")).Range(must(ix.Node("a")), 30)).AreasContext(ctx, 10, 30); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestIntersectionsOfEachLeg(t *testing.T) {
	// A street runs east from a to c. At b, one road leads north, a closed one south, and one
	// to a node without a position.
	ix := open(t, build(t, must(builder.NewNetwork(
		[]builder.Node{
			{ID: "a", Lon: 7}, {ID: "b", Lon: 7.002}, {ID: "c", Lon: 7.004},
			{ID: "n", Lat: 0.002, Lon: 7.002}, {ID: "s", Lat: -0.002, Lon: 7.002}, {ID: "x", Lat: math.NaN(), Lon: math.NaN()},
		},
		[]builder.Arc{{From: "a", To: "b"}, {From: "b", To: "c"}, {From: "c", To: "b"}, {From: "b", To: "n"}, {From: "b", To: "s"}, {From: "b", To: "x"}},
		builder.Metric{Name: "time", Weights: []float64{1, 1, 1, 1, math.Inf(1), 1}},
	)), builder.Options{}))
	route := must(must(ix.Metric("")).RouteThrough([]salt.Place{must(ix.Node("a")), must(ix.Node("c")), must(ix.Node("n"))}))
	points, all := must(route.Points()), must(route.Intersections())
	want := []struct {
		in, out float64
		open    map[float64]bool
	}{
		{270, 90, map[float64]bool{0: true, 90: true, 180: false, 270: false}},
		{90, 0, map[float64]bool{0: true, 90: true, 180: false, 270: false}},
	}
	if len(all) != len(want) {
		t.Fatalf("got %+v", all)
	}
	for i, x := range all {
		open := map[float64]bool{}
		for _, b := range x.Branches {
			open[math.Round(b.Bearing)] = b.Open
		}
		if points[x.At].Node != "b" || len(x.Branches) != 4 || !maps.Equal(open, want[i].open) ||
			math.Round(x.Branches[0].Bearing) != want[i].in || math.Round(x.Branches[x.Out].Bearing) != want[i].out {
			t.Errorf("leg %d has %+v", i, x)
		}
	}
}
