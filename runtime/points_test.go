package runtime_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/geo"
	salt "salt.example/salt.git/runtime"
)

// oneWayBlock is a block of 4 by 2 whose south side runs only east.
var oneWayBlock = []string{"11,31,51 oneway=yes", "51,53", "53,33,13", "13,11"}

func expectError(t *testing.T, err, kind error, words ...string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) {
		t.Fatalf("the error is %v, want %v with %q", err, kind, words)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q does not say %q", err, word)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func sameLine(a, b []salt.Point) bool {
	return slices.EqualFunc(a, b, func(p, q salt.Point) bool { return math.Hypot(p.Lat-q.Lat, p.Lon-q.Lon) < 1e-7 })
}

func TestPointPaysItsShareOfTheNearestRoad(t *testing.T) {
	// The nearest node to the point is 33, on another road.
	s := draw(t, "11,91", "11,13", "13,33")
	p := s.at(4, 1.9)
	at := must(p.Locate())
	if at.Node != "" || !sameLine([]salt.Point{at.Point}, []salt.Point{blocks(4, 1)}) || !near(at.Distance, 0.9*block) {
		t.Errorf("the place is at %v", at)
	}
	expect(t, "the distance to 11", between(s.distance, p, s.node(11)), 3*block)
	expect(t, "the time from 91", between(s.time, s.node(91), p), 5*block/10)
	if at := must(s.at(9.5, 1).Locate()); at.Node != "91" || !near(at.Distance, block/2) {
		t.Errorf("a point past the end of a road is at %v", at)
	}
}

func TestPointsOnOneRoad(t *testing.T) {
	s := draw(t, oneWayBlock...)
	west, east := s.at(1.5, 1), s.at(4, 1)
	expect(t, "with the one-way", between(s.distance, west, east), 2.5*block)
	expect(t, "against it", between(s.distance, east, west), 9.5*block)
	expect(t, "in reverse", between(s.distance, west, east, salt.Reverse()), 9.5*block)
	expect(t, "back along a two-way road", between(s.distance, s.at(2, 3), s.at(2.5, 3)), block/2)
	expect(t, "from a bend", between(s.distance, s.node(31), east), block)
	for _, p := range []salt.Place{west, s.node(31), s.node(11)} {
		route := must(s.time.Route(p, p))
		if between(s.time, p, p) != 0 || route.Cost() != 0 || len(must(route.Steps())) != 1 {
			t.Errorf("the route from %v to itself is %v", must(p.Locate()), must(route.Steps()))
		}
	}

	route := must(s.time.Route(east, west))
	want := []salt.Point{blocks(4, 1), blocks(5, 1), blocks(5, 3), blocks(3, 3), blocks(1, 3), blocks(1, 1), blocks(1.5, 1)}
	if got := must(route.Line()); !sameLine(got, want) {
		t.Errorf("the line is %v, want %v", got, want)
	}
	names, lengths := []string{"", "51", "53", "33", "13", "11", ""}, []float64{0, 1, 3, 5, 7, 9, 9.5}
	for i, step := range must(route.Steps()) {
		if step.Node != names[i] || !near(step.Cost, lengths[i]*block/10) {
			t.Errorf("step %d is %v", i, step)
		}
	}
	expect(t, "the length of the quickest route", must(route.CostIn(s.distance)), 9.5*block)
}

func TestRouteThroughPlaces(t *testing.T) {
	s := draw(t, append(oneWayBlock, "77,78")...)
	stops := []salt.Place{s.at(2, 3), s.at(4, 3), s.at(2, 1), s.node(31)}
	route := must(s.time.RouteThrough(stops))
	expect(t, "a route that turns round at a stop", must(route.CostIn(s.distance)), 9*block)
	expect(t, "the same stops backwards", must(s.distance.RouteThrough(stops, salt.Reverse())).Cost(), (11+6+2)*block)
	expect(t, "the route where part is closed", must(route.CostIn(with(t, s.time, speed(11, 31, 0)))), inf)
	expectError(t, errorOf(s.time.RouteThrough(append(stops, s.node(77)))), salt.ErrNoRoute, "places 4 and 5")
	expectError(t, errorOf(s.time.RouteThrough(stops[:1])), nil, "two places")
}

func TestPointsHeedTurnBans(t *testing.T) {
	s := draw(t, "13,33", "33,53", "33,35", "53,55", "55,35", "ban 1 33 3")
	expect(t, "round the ban", between(s.distance, s.at(2, 3), s.at(3, 4)), 8*block)
	expect(t, "the other way", between(s.distance, s.at(3, 4), s.at(2, 3)), 2*block)
	expect(t, "to the junction", between(s.distance, s.at(2, 3), s.node(33)), block)
	expect(t, "from the junction", between(s.distance, s.node(33), s.at(3, 4)), block)
}

func TestPointsAvoidClosedRoads(t *testing.T) {
	s := draw(t, oneWayBlock...)
	closed := with(t, s.distance, speed(11, 31, 0))
	if at := must(must(closed.Snap(blocks(2.2, 1.1))).Locate()); at.Node != "31" {
		t.Errorf("a point by a closed stretch is at %v, want the open one's end", at)
	}
	expect(t, "from a place on what has closed since", between(closed, s.at(2, 1), s.node(51)), inf)

	lone := draw(t, "11,21")
	expectError(t, errorOf(with(t, lone.time, speed(11, 21, 0), speed(21, 11, 0)).Snap(blocks(1, 1))), salt.ErrTooFar, "every road is closed")
}

func TestPointsPreferTheMainNetwork(t *testing.T) {
	s := draw(t, "11,21", "21,31", "31,41", "41,51", "51,61", "61,71", "23,33,43", "63,73")
	at := func(x, y float64) salt.Place { return must(s.Snap(blocks(x, y), salt.MaxMove(3*block))) }
	west, east, other := at(2.5, 2.9), at(3.5, 2.9), at(6.5, 3)
	expect(t, "from an island to the main network", between(s.distance, west, s.node(11)), 1.5*block)
	expect(t, "to another island", between(s.distance, west, other), 4*block)
	expect(t, "across an island", between(s.distance, west, east), block)
	expect(t, "to a node of the island", between(s.distance, west, s.node(43)), 1.5*block)
	expect(t, "between nodes, which never move", between(s.distance, s.node(23), s.node(11)), inf)
	if line := must(must(s.distance.Route(west, east)).Line()); !sameLine(line, []salt.Point{blocks(2.5, 3), blocks(3, 3), blocks(3.5, 3)}) {
		t.Errorf("the line across the island is %v", line)
	}
	if at := must(must(s.Snap(blocks(2.5, 2.9), salt.MaxSnap(block))).Locate()); !near(at.Distance, block/10) {
		t.Errorf("with no other road in reach, the place is at %v", at)
	}
}

func TestPointTooFar(t *testing.T) {
	s := draw(t, "19,29")
	expectError(t, errorOf(s.Snap(blocks(1, 19))), salt.ErrTooFar, "@0.019,0.001", "1112 m away", "limit is 1000 m", "runtime.MaxSnap")
	expectError(t, errorOf(s.Snap(blocks(9, 1.5), salt.MaxSnap(50))), salt.ErrTooFar, "limit is 50 m", "swapping")
	for _, p := range []salt.Point{{Lat: 91}, {Lon: -181}, {Lat: nan}, {Lon: inf}} {
		expectError(t, errorOf(s.Snap(p)), salt.ErrTooFar, "not a latitude and a longitude")
	}
	for _, limit := range []float64{-1, nan} {
		expectError(t, errorOf(s.Snap(blocks(1, 9), salt.MaxSnap(limit))), nil, "cannot be")
	}
	for _, p := range []salt.Point{{Lat: 90}, {Lat: -90, Lon: 180}, {Lon: 180}} {
		must(s.Snap(p, salt.MaxSnap(inf)))
	}
	must(s.Snap(blocks(1, 19), salt.MaxSnap(1112)))
	must(s.Snap(blocks(1, 9), salt.MaxSnap(0)))
	must(s.Snap(blocks(1.3, 9), salt.MaxSnap(0)))

	// Swapped, a point east of 90° is no position at all.
	x := &osmXML{}
	x.node(1, geo.Point{X: 151, Y: -33}, "")
	x.node(2, geo.Point{X: 151.001, Y: -33}, "")
	x.way(1, []int{1, 2}, "highway=primary")
	expectError(t, errorOf(open(t, build(t, x.read(t, osm.Options{}), builder.Options{})).Snap(salt.Point{Lat: 151, Lon: -33})), salt.ErrTooFar, "swapping")
}

func TestPointsOnAPlane(t *testing.T) {
	ix := open(t, build(t, must(builder.NewNetwork(
		[]builder.Node{{ID: "a", Lat: 5000, Lon: 200}, {ID: "b", Lat: 5300, Lon: 600}},
		[]builder.Arc{{From: "a", To: "b"}}, builder.Metric{Name: "feet", Weights: []float64{500}},
	)), builder.Options{}))
	p := must(ix.Snap(salt.Point{Lat: 5100, Lon: 250}))
	if at := must(p.Locate()); !sameLine([]salt.Point{at.Point}, []salt.Point{{Lat: 5060, Lon: 280}}) || !near(at.Distance, 50) {
		t.Errorf("the place is at %v", at)
	}
	expect(t, "the cost", between(must(ix.Metric("")), p, must(ix.Node("b"))), 400)
	expectError(t, errorOf(ix.Snap(salt.Point{Lat: 3000, Lon: 200})), salt.ErrTooFar, "is 2000 away, and the limit is 1000;")
	expectError(t, errorOf(ix.Snap(salt.Point{Lat: 200, Lon: 5000})), salt.ErrTooFar, "swapping")
}

func TestRoadAcrossThe180thMeridian(t *testing.T) {
	x := &osmXML{}
	for i, p := range []geo.Point{{X: 179.998}, {X: -179.998}, {X: -179.997}, {X: -179.997, Y: 0.001}} {
		x.node(i+1, p, "")
	}
	x.way(1, []int{1, 2}, "highway=primary")
	x.way(2, []int{2, 3, 4}, "highway=primary")
	ix := open(t, build(t, x.read(t, osm.Options{}), builder.Options{}))
	m, start := must(ix.Metric("distance")), must(ix.Node("1"))
	for lon, want := range map[float64]float64{179.999: 1, 180: 2, -180: 2, -179.999: 3, -179.9975: 4.5} {
		expect(t, "the distance", between(m, start, must(ix.Snap(salt.Point{Lat: -0.0001, Lon: lon}))), want*block)
	}
	for want, lons := range [][2]float64{{-1, 1}, {179, 179.999}, {179, -179}} {
		if got := must(ix.Roads(salt.Point{Lat: -1, Lon: lons[0]}, salt.Point{Lat: 1, Lon: lons[1]}, 9)); len(got) != want {
			t.Errorf("the roads between %v are %v", lons, got)
		}
	}
}

func TestRangeReachesPartway(t *testing.T) {
	s := draw(t, oneWayBlock...)
	from := s.at(2, 1)
	lines := must(must(s.distance.Range(from, 1.5*block)).Lines())
	if len(lines) != 1 || !sameLine(lines[0], []salt.Point{blocks(2, 1), blocks(3, 1), blocks(3.5, 1)}) {
		t.Errorf("the lines are %v", lines)
	}
	reach := must(s.distance.Range(from, 2.5*block, salt.Reverse()))
	lines = must(reach.Lines())
	if len(lines) != 2 || !sameLine(lines[0], []salt.Point{blocks(1, 1), blocks(2, 1)}) || !sameLine(lines[1], []salt.Point{blocks(1, 2.5), blocks(1, 1)}) {
		t.Errorf("the lines in reverse are %v", lines)
	}
	areas := must(reach.Areas(0, block, 2.5*block))
	for i, p := range []salt.Point{blocks(2, 1), blocks(1.1, 1), blocks(1, 2.4), blocks(5, 3)} {
		for j, area := range areas {
			if inside(area, p) != (i <= j) {
				t.Errorf("area %d is wrong about %v", j, p)
			}
		}
	}
	for _, limits := range [][]float64{{2, 1}, {-1}, {3 * block}, {nan}, {1, nan}} {
		expectError(t, errorOf(reach.Areas(limits...)), nil, "must rise")
	}
	for _, limit := range []float64{-1, nan} {
		expectError(t, errorOf(s.time.Range(from, limit)), nil, "0 or more")
	}
}

func TestRoads(t *testing.T) {
	s := draw(t, oneWayBlock...)
	info := must(s.Info())
	if !sameLine([]salt.Point{info.Low, info.High}, []salt.Point{blocks(1, 1), blocks(5, 3)}) {
		t.Errorf("the roads lie from %v to %v", info.Low, info.High)
	}
	for most, want := range map[int]int{-1: 0, 0: 0, 3: 3, math.MaxInt: 4} {
		if got := must(s.Roads(info.Low, info.High, most)); len(got) != want {
			t.Errorf("at most %d roads are %v", most, got)
		}
	}
	if got := must(s.Roads(blocks(2, 0), blocks(4, 2), 9)); len(got) != 1 || !sameLine(got[0], []salt.Point{blocks(1, 1), blocks(3, 1), blocks(5, 1)}) {
		t.Errorf("the roads in the south are %v", got)
	}
	for _, high := range []salt.Point{blocks(4, 2.9), blocks(9, 1.5), {Lat: nan, Lon: nan}, {Lat: 1, Lon: nan}} {
		if got := must(s.Roads(blocks(2, 2), high, 9)); got != nil {
			t.Errorf("the roads up to %v are %v", high, got)
		}
	}
}

func TestNetworkWithoutPositions(t *testing.T) {
	w := newTestGraph(t, 2, []oracle.Arc{{From: 0, To: 1, Weight: 4}}, 0, builder.Options{})
	reach := must(w.metric.Range(w.place(0), 9))
	for _, err := range []error{
		errorOf(w.ix.Snap(salt.Point{})), errorOf(w.ix.Roads(salt.Point{}, salt.Point{}, 1)), errorOf(reach.Lines()), errorOf(reach.Areas(1)),
	} {
		expectError(t, err, nil, "no coordinates", "Options.Coords")
	}
	if at := must(w.place(1).Locate()); at.Node != "1" || at.Point.Known() || at.Distance != 0 {
		t.Errorf("the node is at %v", at)
	}
	if line := must(must(w.metric.Route(w.place(0), w.place(1))).Line()); line != nil {
		t.Errorf("the line is %v", line)
	}
}

func TestNodeWithoutAPosition(t *testing.T) {
	ix := open(t, build(t, must(builder.NewNetwork(
		[]builder.Node{{ID: "a"}, {ID: "b", Lon: 0.001}, {ID: "d", Lon: 0.003}},
		[]builder.Arc{{From: "a", To: "b"}, {From: "b", To: "c"}, {From: "c", To: "d"}},
		builder.Metric{Name: "cost", Weights: []float64{10, 10, 10}},
	)), builder.Options{}))
	m, from := must(ix.Metric("")), must(ix.Snap(blocks(0.5, 0)))
	route := must(m.Route(from, must(ix.Node("d"))))
	if line := must(route.Line()); route.Cost() != 25 || !sameLine(line, []salt.Point{blocks(0.5, 0), blocks(1, 0), blocks(3, 0)}) {
		t.Errorf("the route costs %v along %v", route.Cost(), line)
	}
	reach := must(m.Range(from, 20))
	if lines := must(reach.Lines()); len(lines) != 1 || !inside(must(reach.Areas(20))[0], blocks(0.9, 0)) {
		t.Errorf("the lines are %v", lines)
	}
	if areas := must(must(m.Range(must(ix.Node("c")), 1)).Areas(1)); areas[0] != nil {
		t.Errorf("the area around nowhere is %v", areas)
	}
}
