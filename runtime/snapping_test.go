package runtime_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	salt "salt.example/salt.git/runtime"
)

func TestAddressesKeepOffMotorways(t *testing.T) {
	x := &osmXML{}
	for _, id := range []int{10, 40, 11, 41} {
		x.node(id, degreesFrom(0, 0)(float64(id/10), float64(id%10)), "")
	}
	x.way(1, []int{11, 10, 40, 41}, "highway=residential")
	x.way(2, []int{11, 41}, "highway=motorway_link")
	s := must(open(t, build(t, x.read(t, osm.Options{}), builder.Options{})).Metric(""))
	for _, c := range []struct {
		opts     []salt.Option
		y        float64
		motorway bool
	}{
		{nil, 1, true},
		{[]salt.Option{salt.Addresses()}, 0, false},
		{[]salt.Option{salt.Addresses(), salt.Heading(90)}, 0, false},
		{[]salt.Option{salt.Addresses(), salt.MaxSnap(50)}, 1, true},
	} {
		for _, p := range []salt.Place{must(s.Snap(blocks(2.5, 0.8), c.opts...)), must(s.NearestRoads(blocks(2.5, 0.8), 1, c.opts...))[0]} {
			if y := must(p.Locate()).Point.Lat * 1000; !near(y, c.y) || (must(p.Street()).Class == salt.Motorway) != c.motorway {
				t.Errorf("with %d options it goes to y = %v", len(c.opts), y)
			}
		}
	}
}

// crossAndClose is a crossroads at 22, and a dead end from 32 to 52. Each is drawn both ways round.
func crossAndClose(t *testing.T, test func(t *testing.T, ix *salt.Index, m *salt.Metric)) {
	for i := range 8 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			x := &osmXML{}
			for _, id := range []int{12, 22, 32, 52, 21, 23, 31, 33} {
				x.node(id, degreesFrom(0, 0)(float64(id/10), float64(id%10)), "")
			}
			for id, way := range [][]int{{12, 22, 32}, {21, 22, 23}, {31, 32, 33}, {32, 52}} {
				if i&1 != 0 {
					slices.Reverse(way)
				}
				x.way(id+1, way, "highway=residential")
			}
			ix := open(t, build(t, x.read(t, osm.Options{NoTurnDelays: i&2 != 0}), builder.Options{}))
			m := must(ix.Metric("time"))
			if i&4 != 0 {
				var usual salt.Changes
				check(usual.SetPattern(salt.Change{WayID: 2}, append(slices.Repeat([]float64{20}, 23), 10)))
				m = must(must(m.With(t.Context(), &usual)).Departing(t.Context(), must(salt.ParseTime("Mon 08:00"))))
			}
			test(t, ix, m)
		})
	}
}

func TestAVehicleAtAJunctionIsThere(t *testing.T) {
	crossAndClose(t, func(t *testing.T, ix *salt.Index, m *salt.Metric) {
		junction := must(ix.Node("22"))
		for heading := 0.0; heading < 360; heading += 90 {
			van := must(m.Snap(blocks(2, 2), salt.Heading(heading)))
			vans, junctions := ix.NewObjects(), ix.NewObjects()
			check(vans.Put("van", van))
			check(junctions.Put("junction", junction))
			costs := map[string]float64{
				"Cost":            between(m, van, junction),
				"Route":           must(m.Route(van, junction)).Cost(),
				"Pairs":           must(m.Pairs([]salt.Place{van}, []salt.Place{junction}))[0],
				"Many":            must(m.Many(van, []salt.Place{junction}))[0],
				"Many back":       must(m.Many(junction, []salt.Place{van}, salt.Reverse()))[0],
				"All":             must(must(m.All(van)).At(junction)),
				"Nearest":         must(m.Nearest(van, junctions, 1))[0].Cost,
				"Nearest vehicle": must(m.Nearest(junction, vans, 1, salt.Reverse()))[0].Cost,
			}
			check(m.Matrix(t.Context(), []salt.Place{van, van}, []salt.Place{junction}, func(_ int, row []float64) error {
				costs["Matrix"] += row[0]
				return nil
			}))
			for name, cost := range costs {
				if cost != 0 {
					t.Errorf("heading %v: %s gives %v", heading, name, cost)
				}
			}
			if between(m, van, must(m.Snap(blocks(2, 2), salt.Heading(heading+90)))) == 0 {
				t.Errorf("heading %v: turning to another heading is free", heading)
			}
		}
	})
}

func TestAStopIsMadeWhenItIsFirstPassed(t *testing.T) {
	crossAndClose(t, func(t *testing.T, ix *salt.Index, m *salt.Metric) {
		for x := 3.1; x < 5; x += 0.13 {
			door, start := must(m.Snap(blocks(x, 2))), must(ix.Node("31"))
			route := must(m.RouteThrough([]salt.Place{start, door, must(ix.Node("33"))}, salt.NoUTurn()))
			expect(t, fmt.Sprint("the first leg to ", x), route.Legs()[0].Cost(), between(m, start, door))
		}
	})
}

func TestStopsOnAnIslandHaveOnePosition(t *testing.T) {
	s := draw(t, "10,20,30,40,50,60", "20,21", "50,51", "11,10", "60,61", "31,41")
	a, b, town := s.at(3.2, 0.9), s.at(3.8, 0.9), s.at(5.5, 0)
	for _, c := range []struct {
		places []salt.Place
		y      []float64
	}{
		{[]salt.Place{a, b}, []float64{1, 1}},
		{[]salt.Place{a, b, a}, []float64{1, 1, 1}},
		{[]salt.Place{a, b, town}, []float64{0, 0, 0}},
		{[]salt.Place{town, a, b}, []float64{0, 0, 0}},
	} {
		legs := must(s.distance.RouteThrough(c.places)).Legs()
		check(s.distance.Settle(c.places))
		for i, leg := range legs {
			line := must(leg.Line())
			for end, point := range []salt.Point{line[0], line[len(line)-1]} {
				at := must(c.places[i+end].Locate())
				if at.Point != point || !near(point.Lat*1000, c.y[i+end]) || at.Distance > 0 && !near(at.Distance/block, math.Abs(0.9-c.y[i+end])) {
					t.Errorf("%v: stop %d is said to be at %+v, and the line has it at %v", c.y, i+end, at, point)
				}
			}
		}
	}
}

func TestAvoidingClosesOnlyWhatIsTouched(t *testing.T) {
	s := draw(t, "11,21,31,41,51")
	for name, avoid := range map[string]func(*salt.Changes){
		"an area":       func(c *salt.Changes) { c.AvoidArea([]salt.Point{blocks(3.4, 0.9), blocks(3.6, 0.9), blocks(3.5, 1.1)}) },
		"a line across": func(c *salt.Changes) { c.AvoidLine([]salt.Point{blocks(3.5, 0), blocks(3.5, 2)}) },
		"a line along":  func(c *salt.Changes) { c.AvoidLine([]salt.Point{blocks(3.2, 1.00001), blocks(3.8, 1.00001)}) },
	} {
		var changes salt.Changes
		avoid(&changes)
		changes.AvoidLine([]salt.Point{blocks(2.5, 2), blocks(0, 2), blocks(0, 0), blocks(2.5, 0)}) // which is no polygon
		var missed []error
		m := must(s.distance.With(t.Context(), &changes, salt.SkipUnmatched(func(err error) { missed = append(missed, err) })))
		expect(t, name+", before it", between(m, s.node(11), s.node(31))/block, 2)
		expect(t, name+", after it", between(m, s.node(51), s.node(41))/block, 1)
		expect(t, name+", through it", between(m, s.node(41), s.node(31)), inf)
		if len(missed) != 1 {
			t.Errorf("%s: %v", name, missed)
		}
	}
}

func TestAHeadingDoesNotMoveAVehicleOffItsJunction(t *testing.T) {
	x := &osmXML{}
	for id, at := range [][2]float64{{0, 0}, {1, 0}, {1.2, 0}, {1.2, 1}} {
		x.node(id+1, degreesFrom(0, 0)(at[0], at[1]), "")
	}
	x.way(1, []int{1, 2}, "highway=residential")
	x.way(2, []int{2, 3}, "highway=tertiary")
	x.way(3, []int{3, 4}, "highway=residential") // which runs north, 22 m from node 2
	ix := open(t, build(t, x.read(t, osm.Options{}), builder.Options{}))
	if at := must(ix.Snap(blocks(1, 0), salt.Heading(0))); at.Moved() > 0.01 || at.HasHeading() {
		t.Errorf("the vehicle at the junction moved %v m", at.Moved())
	}
	if beside := must(ix.Snap(blocks(1, 0.05), salt.Heading(0))); !beside.HasHeading() {
		t.Error("the vehicle beside the junction lost its heading")
	}
}
