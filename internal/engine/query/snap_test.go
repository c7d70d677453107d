package query_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/internal/dev/sketch"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
)

var defaults = query.SnapOptions{Within: 1000, MaxMove: 150, HeadingRange: 45}

func heading(degrees float64) query.SnapOptions {
	o := defaults
	o.HasHeading, o.Heading = true, degrees
	return o
}

func road(name string, class network.Class, xy ...float64) sketch.Road {
	return sketch.Road{Street: network.Street{Name: name, Class: class}, XY: xy}
}

func oneWay(r sketch.Road) sketch.Road {
	r.OneWay = true
	return r
}

func snap(t *testing.T, m *index.MetricData, x, y float64, opts query.SnapOptions) *query.Snapped {
	t.Helper()
	found, err := query.Snap(m, geo.Point{X: x, Y: y}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return &found
}

func nameOf(m *index.MetricData, found *query.Snapped) string {
	name, _ := m.Index.Streets.Label(m.Index.StreetOfRoad(m.Index.Map.Road(found.Road)))
	return name
}

func cost(m *index.MetricData, from, to *query.Snapped) float64 {
	return m.Info.ToUnit(new(query.Solver).Cost(m, search.Auto, &from.Endpoint, &to.Endpoint))
}

// coast has a ferry south of its shore road, and north of it a tunnel and three islands.
func coast(t *testing.T) *index.MetricData {
	return sketch.Build(t, sketch.Network(
		road("shore", 0, 0, 0, 1000, 0), road("shore", 0, 1000, 0, 2000, 0), road("shore", 0, 2000, 0, 3000, 0), road("shore", 0, 3000, 0, 4000, 0),
		road("ferry", network.Ferry, 0, 0, 100, -200, 900, -200, 900, -3000),
		road("tunnel", network.Tunnel, 0, 0, 100, 300, 900, 300, 1000, 0),
		road("car park", 0, 2000, 100, 2200, 100),
		road("yard", 0, 450, 420, 550, 420),
		road("estate", 0, 3000, 400, 3200, 400),
	))
}

func TestSnapChoosesTheRoad(t *testing.T) {
	m := coast(t)
	with := func(within, maxMove float64) query.SnapOptions {
		return query.SnapOptions{Within: within, MaxMove: maxMove}
	}
	for _, c := range []struct {
		why   string
		x, y  float64
		opts  query.SnapOptions
		road  string
		moved float64
	}{
		{"beside a ferry", 500, -198, defaults, "shore", 198},
		{"on a ferry", 500, -199.5, defaults, "ferry", 0.5},
		{"at sea", 950, -2000, defaults, "ferry", 50},
		{"with land beyond the limit", 500, -190, with(100, 150), "ferry", 10},
		{"with a heading that only a ferry fits", 55, -100, heading(150), "shore", 100},
		{"less than 100 nearer to a tunnel", 500, 199, defaults, "shore", 199},
		{"more than 100 nearer to a tunnel", 500, 201, defaults, "tunnel", 99},
		{"in a tunnel", 10, 30, defaults, "tunnel", 0},
		{"above a tunnel", 20, 50, defaults, "shore", 50},
		{"with the heading of a tunnel", 10, 35, heading(20), "tunnel", 1.58},
		{"on an island close by", 2100, 100, defaults, "shore", 100},
		{"on that island, with no move allowed", 2100, 100, with(1000, 0), "car park", 0},
		{"on that island, with the shore beyond the limit", 2100, 100, with(50, 150), "car park", 0},
		{"on an island by a tunnel", 500, 420, defaults, "yard", 0},
		{"on that island, with a move that covers the tunnel's 100", 500, 420, with(1000, 220), "tunnel", 120},
		{"on a far island", 3100, 400, defaults, "estate", 0},
		{"on that island, with a long move allowed", 3100, 400, with(1000, 400), "shore", 400},
		{"between the shore and a far island", 3100, 270, defaults, "shore", 270},
	} {
		if got := snap(t, m, c.x, c.y, c.opts); nameOf(m, got) != c.road || math.Abs(got.Distance-c.moved) > 0.01 {
			t.Errorf("a point %s moves %v to the %s, want %v to the %s", c.why, got.Distance, nameOf(m, got), c.moved, c.road)
		}
	}
	if _, err := query.Snap(m, geo.Point{X: 9000}, defaults); !errors.Is(err, query.ErrTooFar) {
		t.Errorf("a far point gives %v", err)
	}
}

func TestTripsFromIslands(t *testing.T) {
	m := coast(t)
	at := func(x, y float64) *query.Snapped { return snap(t, m, x, y, defaults) }
	got := []float64{cost(m, at(2010, 100), at(2190, 100)), cost(m, at(2010, 100), at(0, 0)), cost(m, at(3010, 400), at(3050, 400)), cost(m, at(3010, 400), at(0, 0))}
	if want := []float64{180, 2010, 40, math.Inf(1)}; !slices.Equal(got, want) {
		t.Errorf("the trips inside and out of each island cost %v, want %v", got, want)
	}
}

func TestHeadingChoosesTheCarriageway(t *testing.T) {
	m := sketch.Build(t, sketch.Network(
		oneWay(road("east", 0, 0, 0, 1000, 0)), oneWay(road("west", 0, 1000, 40, 0, 40)),
		road("end", 0, 0, 0, 0, 40), road("end", 0, 1000, 0, 1000, 40),
	))
	for _, c := range []struct {
		y, heading float64
		road       string
		fits       bool
	}{
		{5, 90, "east", true}, {5, 134, "east", true}, {5, 270, "west", true}, {5, -90, "west", true},
		{5, 136, "east", false}, {-9, 270, "west", true},
	} {
		if got := snap(t, m, 500, c.y, heading(c.heading)); nameOf(m, got) != c.road || got.Main.HasHeading() != c.fits {
			t.Errorf("y %v with the heading %v takes the %s road, and fits: %v", c.y, c.heading, nameOf(m, got), got.Main.HasHeading())
		}
	}
	if got := snap(t, m, 51, 0, heading(0)); got.Main.HasHeading() {
		t.Errorf("a heading moves a point %v to the %s road", got.Distance, nameOf(m, got))
	}
}

func TestHeadingBindsBothEndsOfATrip(t *testing.T) {
	m := sketch.Build(t, sketch.Network(road("a", 0, 0, 0, 100, 0), road("b", 0, 100, 0, 300, 0)))
	east, west := heading(90), heading(270)
	for _, c := range []struct {
		from, to *query.Snapped
		want     float64
	}{
		{snap(t, m, 20, 0, east), snap(t, m, 50, 0, east), 30},
		{snap(t, m, 20, 0, west), snap(t, m, 50, 0, defaults), 70},
		{snap(t, m, 20, 0, defaults), snap(t, m, 50, 0, west), 130},
		{snap(t, m, 50, 0, east), snap(t, m, 20, 0, east), 170},
		{snap(t, m, 50, 0, east), snap(t, m, 50, 0, west), 100},
		{snap(t, m, 100, 0, east), snap(t, m, 0, 0, defaults), 500}, // at a junction, it is the road ahead
	} {
		if got := cost(m, c.from, c.to); got != c.want {
			t.Errorf("from %+v to %+v costs %v, want %v", c.from.Main, c.to.Main, got, c.want)
		}
	}
}

func TestNearestRoadsTreatsAllAlike(t *testing.T) {
	m := coast(t)
	found, err := query.NearestRoads(m, geo.Point{X: 500, Y: -150}, 3, defaults)
	var names []string
	for i := range found {
		names = append(names, nameOf(m, &found[i]))
	}
	if want := []string{"ferry", "shore", "tunnel"}; err != nil || !slices.Equal(names, want) {
		t.Errorf("the nearest roads are %v, %v; want %v", names, err, want)
	}
}

func TestRangeHoldsTheIslandThatItStartsOn(t *testing.T) {
	m := coast(t)
	reach := new(query.Solver).Reach(m, overlay.Forward, []query.Endpoint{snap(t, m, 2100, 100, defaults).Endpoint}, m.Info.FromUnit(30))
	lines := reach.Cover(m.Info.FromUnit(30)).Lines
	for _, y := range []float64{0, 100} {
		if want := []geo.Point{{X: 2070, Y: y}, {X: 2130, Y: y}}; !slices.ContainsFunc(lines, func(line []geo.Point) bool {
			return len(line) == 2 && m.Index.Map.Distance(line[0], want[0])+m.Index.Map.Distance(line[1], want[1]) < 0.01
		}) {
			t.Errorf("the range has the lines %v, and not %v", lines, want)
		}
	}
}
