package httpapi_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/dev/oracle"
)

func TestAnswersAreDijkstras(t *testing.T) {
	const nodes = 150
	seeds := uint64(12)
	if testing.Short() {
		seeds = 2
	}
	for seed := range seeds {
		arcs, side := oracle.Rough(rand.New(rand.NewPCG(seed, 16)), nodes)
		s, graph := serve(t, indexOf(gridNetwork(nodes, side, arcs, "s", "m"))), oracle.New(nodes, arcs, false)
		chosen, points := junctions(s, nodes, side)
		chosen, points = chosen[:min(len(chosen), 25)], points[:min(len(points), 25)]
		if len(chosen) < 5 {
			t.Fatalf("seed %d has only %d nodes to test", seed, len(chosen))
		}
		table := s.ok("/table/v1/x/" + inURL(points...) + "?annotations=duration,distance")
		for i, from := range chosen {
			costs := graph.Costs(from)
			for k, to := range chosen {
				want := costs[to]
				if got := cell(table.Durations[i][k]); !near(got, want, 1e-3) || !near(cell(table.Distances[i][k]), 2*want, 1e-3) {
					t.Fatalf("seed %d, %d to %d: the table has %v, want %v", seed, from, to, got, want)
				}
				if k > 4 {
					continue
				}
				a := s.get("/route/v1/x/" + inURL(points[i], points[k]) + []string{"?steps=true&annotations=true", "?overview=false"}[(i+k)%2])
				if math.IsInf(want, 1) {
					a.refused(t, 400, "NoRoute", "No route")
				} else if a.Code != "Ok" || !near(a.Routes[0].Duration, want, 1e-3) || !near(a.Routes[0].Distance, 2*want, 1e-3) {
					t.Fatalf("seed %d, %d to %d: %s, want %v", seed, from, to, a.text, want)
				}
			}
		}
	}
}

// junctions returns the nodes of a grid whose points snap to themselves, and those points.
// The others lie on a longer road as well, or have no open road, or move off an island.
func junctions(s server, nodes, side int) (chosen []int, points []position) {
	for node := range nodes {
		p := gridPoint(node, side)
		own := s.ok("/table/v1/x/" + inURL(p)).Sources[0].Distance < 0.01
		for _, w := range s.ok("/nearest/v1/x/" + inURL(p) + "?number=40").Waypoints {
			own = own && (w.Distance > 0.01 || slices.Contains(w.Nodes, uint64(node)))
		}
		if own {
			chosen, points = append(chosen, node), append(points, p)
		}
	}
	return chosen, points
}

func TestTableOptions(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	url := "/table/v1/x/" + west + ";" + east + ";0.001,-0.051?"
	all, r := s.ok(url+"annotations=duration,distance&sources=all"), s.route(west+";"+east)
	if cell(all.Durations[0][1]) != r.Duration || cell(all.Distances[0][1]) != r.Distance || all.Durations[0][2] != nil || all.Distances[2][1] != nil ||
		cell(all.Durations[2][2]) != 0 || all.Estimated != nil || all.Destinations[2].Name != "Island Lane" {
		t.Error(all.text)
	}
	some := s.ok(url + "sources=1&destinations=2;0;0")
	if len(some.Durations) != 1 || len(some.Destinations) != 3 || some.Sources[0].Name != "East Street" || some.Distances != nil ||
		some.Durations[0][0] != nil || cell(some.Durations[0][2]) != cell(all.Durations[1][0]) {
		t.Error(some.text)
	}
	if a := s.ok(url + "annotations=distance&exclude=toll&skip_waypoints=true"); a.Durations != nil || a.Sources != nil || a.Destinations != nil ||
		cell(a.Distances[0][1]) != s.route(west+";"+east+"?exclude=toll").Distance {
		t.Error(a.text)
	}
	for coordinate, end := range map[string]position{"input": {0.001, -0.051}, "snapped": {0.001, -0.05}} {
		a := s.ok(url + "annotations=duration,distance&sources=0&fallback_speed=10&scale_factor=2&fallback_coordinate=" + coordinate)
		metres := end.metresTo(position{-0.001, 0})
		if !near(cell(a.Distances[0][2]), metres, 0.01) || !near(cell(a.Durations[0][2]), metres/10*2, 0.01) || !slices.Equal(a.Estimated, [][2]int{{0, 2}}) ||
			!near(cell(a.Durations[0][1]), 2*r.Duration, 1e-6) || cell(a.Distances[0][1]) != r.Distance {
			t.Errorf("%s: %s", coordinate, a.text)
		}
	}
}

func TestLargeTable(t *testing.T) {
	s, points := serve(t, town()), inTown(260)
	a := s.post("/table/v1/x", fmt.Sprintf(`{"coordinates": [[%s]], "annotations": ["duration", "distance"]}`, strings.ReplaceAll(inURL(points...), ";", "],[")))
	for i := range points {
		k := (i*7 + 3) % len(points)
		if r := s.route(inURL(points[i], points[k]) + []string{"", "?overview=false"}[i%2]); cell(a.Durations[i][k]) != r.Duration || !near(cell(a.Distances[i][k]), r.Distance, 1e-6) {
			t.Fatalf("cell %d, %d has %v s and %v m, and its route %v", i, k, cell(a.Durations[i][k]), cell(a.Distances[i][k]), r.amounts)
		}
	}
}

func TestNearest(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	for options, want := range map[string]string{
		"":                       "[2 7]",
		"number=2":               "[2 7][2 5]",
		"number=9&radiuses=100":  "[2 7]",
		"bearings=0,10":          "[2 5]",
		"exclude=toll&number=01": "[2 5]",
	} {
		got := ""
		for _, w := range s.ok("/nearest/v1/x/0.001,0.0002?" + options).Waypoints {
			if got += fmt.Sprint(slices.Sorted(slices.Values(w.Nodes))); !near(w.Distance, w.Location.metresTo(position{0.001, 0.0002}), 0.2) {
				t.Errorf("%s: %+v", options, w)
			}
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", options, got, want)
		}
	}
}

// inside counts the rings that a ray from a point crosses.
func inside(p position, polygons [][][]position) (in bool) {
	for _, ring := range slices.Concat(polygons...) {
		for i, b := range ring[1:] {
			if a := ring[i]; a[1] > p[1] != (b[1] > p[1]) && p[0] < a[0]+(p[1]-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
				in = !in
			}
		}
	}
	return in
}

func TestIsochrone(t *testing.T) {
	s, points := serve(t, town()), inTown(30)
	table := s.ok("/table/v1/x/" + inURL(points...) + "?sources=0")
	a := s.ok("/isochrone/v1/x/" + inURL(points[0]) + "?limits=240,120,240")
	if a.Type != "FeatureCollection" || len(a.Features) != 2 || a.Features[0].Properties.Limit != 120 || a.Features[0].Geometry.Type != "MultiPolygon" {
		t.Fatalf("%.300s", a.text)
	}
	for _, f := range a.Features {
		for i, w := range table.Destinations {
			seconds, in := cell(table.Durations[0][i]), inside(w.Location, f.Geometry.Coordinates)
			if seconds < f.Properties.Limit && !in || seconds > f.Properties.Limit+60 && in {
				t.Errorf("a point %g s away is inside the area of %g s: %v", seconds, f.Properties.Limit, in)
			}
		}
	}

	s = serve(t, ladder(osm.Options{}))
	for reverse, wantsEast := range map[string]bool{"false": true, "true": false} {
		area := s.ok("/isochrone/v1/x/" + island + "?limits=600&reverse=" + reverse).Features[0].Geometry.Coordinates
		if inside(position{0.0019, -0.05}, area) != wantsEast || inside(position{0.0001, -0.05}, area) == wantsEast {
			t.Errorf("on a one-way street with reverse=%s: %v", reverse, area)
		}
	}
}
