package runtime_test

import (
	"context"
	"errors"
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
