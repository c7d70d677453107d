package httpapi_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/runtime/httpapi"
)

func (a amounts) plus(b amounts) amounts {
	return amounts{a.Distance + b.Distance, a.Duration + b.Duration, a.Weight + b.Weight}
}

func (a amounts) equal(b amounts) bool {
	return near(a.Distance, b.Distance, 1e-6) && near(a.Duration, b.Duration, 1e-6) && near(a.Weight, b.Weight, 1e-6)
}

const everything = "steps=true&annotations=true&overview=full&geometries=geojson"

// checkParts checks that the parts of a route, asked for with everything, make the whole.
func checkParts(t *testing.T, r route) {
	t.Helper()
	var ofLegs amounts
	var whole []position
	for _, l := range r.Legs {
		var ofSteps, ofSegments amounts
		var points []position
		for i, s := range l.Steps {
			checkStep(t, s, i == 0, i == len(l.Steps)-1)
			ofSteps, points = ofSteps.plus(s.amounts), append(points, lineOf(s.Geometry, 0)...)
		}
		a := l.Annotation
		for i := range a.Distance {
			ofSegments = ofSegments.plus(amounts{a.Distance[i], a.Duration[i], a.Weight[i]})
			if a.Duration[i] > 0 && !near(a.Speed[i], a.Distance[i]/a.Duration[i], 0.051) || a.Datasources[i] != 0 {
				t.Errorf("segment %d of %+v", i, a)
			}
		}
		// Segments leave out the delays of turns.
		if !ofSteps.equal(l.amounts) || !near(ofSegments.Distance, l.Distance, 1e-6) || ofSegments.Duration > l.Duration+1e-6 || len(a.Nodes) != len(a.Distance)+1 || slices.Contains(a.Nodes, 0) {
			t.Errorf("a leg of %v has steps of %v, and %d segments of %v between %v", l.amounts, ofSteps, len(a.Distance), ofSegments, a.Nodes)
		}
		ofLegs, whole = ofLegs.plus(l.amounts), append(whole, points...)
	}
	if !ofLegs.equal(r.amounts) || !slices.Equal(slices.Compact(whole), slices.Compact(lineOf(r.Geometry, 0))) {
		t.Errorf("a route of %v has legs of %v, or another line than its steps", r.amounts, ofLegs)
	}
}

func checkStep(t *testing.T, s step, first, last bool) {
	t.Helper()
	m, x, points := s.Maneuver, s.Intersections[0], lineOf(s.Geometry, 0)
	if (m.Type == "depart") != first || (m.Type == "arrive") != last || m.Modifier == "" && !first && !last ||
		len(points) < 2 || points[0] != m.Location || x.Location != m.Location ||
		(x.In == nil) != first || (x.Out == nil) != last ||
		!first && x.Bearings[*x.In] != (m.Before+180)%360 || !last && m.Modifier != "uturn" && x.Bearings[*x.Out] != m.After {
		t.Errorf("the step %+v", s)
	}
	for _, x := range s.Intersections {
		at := slices.Index(points, x.Location)
		if at < 0 || len(x.Entry) != len(x.Bearings) || !slices.IsSorted(x.Bearings) || x.Bearings[0] < 0 || slices.Max(x.Bearings) > 359 || !last && !x.Entry[*x.Out] {
			t.Fatalf("the intersection %+v of the step %+v", x, s)
		}
		points = points[at+1:]
	}
}

func TestRouteIsThatOfTheLibrary(t *testing.T) {
	s, time, distance := serve(t, town()), must(town().Metric("time")), must(town().Metric("distance"))
	points := inTown(40)
	for i := range len(points) - 4 {
		stops := points[i : i+2+i%3]
		var places []salt.Place
		for _, p := range stops {
			places = append(places, must(time.Snap(salt.Point{Lon: p[0], Lat: p[1]})))
		}
		want := must(time.RouteThrough(places))
		a := s.ok("/route/v1/driving/" + inURL(stops...) + "?" + everything)
		r := a.Routes[0]
		if !r.equal(amounts{must(want.CostIn(distance)), want.Cost(), want.Cost()}) || r.WeightName != "duration" || len(r.Legs) != len(stops)-1 {
			t.Errorf("got %v by %s in %d legs, want %v s", r.amounts, r.WeightName, len(r.Legs), want.Cost())
		}
		checkParts(t, r)
		var driven float64
		for _, l := range r.Legs {
			for _, seconds := range l.Annotation.Duration {
				driven += seconds
			}
		}
		if line := must(want.Points()); !near(driven+line[len(line)-1].Delay, r.Duration, 1e-6) {
			t.Errorf("segments of %g s and turns of %g s make a route of %g s", driven, line[len(line)-1].Delay, r.Duration)
		}
		for k, w := range a.Waypoints {
			if !near(w.Distance, w.Location.metresTo(stops[k]), 0.2) || w.Name != must(places[k].Street()).Name {
				t.Errorf("%v has the waypoint %+v", stops[k], w)
			}
		}
		passing := s.route(fmt.Sprintf("%s?waypoints=0;%d&%s", inURL(stops...), len(stops)-1, everything))
		if checkParts(t, passing); len(passing.Legs) != 1 || !passing.equal(r.amounts) {
			t.Errorf("passing through gives %d legs and %v, and stopping %v", len(passing.Legs), passing.amounts, r.amounts)
		}
	}
}

func TestGeometries(t *testing.T) {
	s, request := serve(t, town()), inURL(inTown(3)...)+"?"
	full := lineOf(s.route(request+"overview=full&geometries=geojson").Geometry, 0)
	for format, decimals := range map[string]int{"polyline": 5, "polyline6": 6} {
		got := lineOf(s.route(request+"overview=full&geometries="+format).Geometry, decimals)
		if !slices.EqualFunc(got, full, func(p, q position) bool { return p.metresTo(q) < 1e5/math.Pow10(decimals) }) {
			t.Errorf("%s gives %v, want %v", format, got, full)
		}
	}
	if r := s.route(request + "overview=false"); r.Geometry != nil || *r.Legs[0].Summary != "" || r.Legs[0].Steps == nil || r.Legs[0].Annotation != nil {
		t.Errorf("with nothing asked for: %+v", r)
	}
	r := s.route(request + "overview=by_legs&geometries=geojson")
	if r.Geometry != nil || !slices.Equal(append(lineOf(r.Legs[0].Geometry, 0), lineOf(r.Legs[1].Geometry, 0)[1:]...), full) {
		t.Errorf("by legs: %+v", r)
	}

	a := s.ok("/route/v1/driving/" + request + "geometries=geojson")
	simple := lineOf(a.Routes[0].Geometry, 0)
	length := func(line []position) (metres float64) {
		for i := 1; i < len(line); i++ {
			metres += line[i-1].metresTo(line[i])
		}
		return metres
	}
	if len(simple) > len(full)/2 || length(simple) < 0.99*length(full) || !slices.Contains(simple, a.Waypoints[1].Location) {
		t.Errorf("%d points and %g m are simplified to %d and %g m", len(full), length(full), len(simple), length(simple))
	}
}

// words returns the manoeuvres of a route.
func (r route) words() string {
	var all []string
	for _, l := range r.Legs {
		for _, s := range l.Steps {
			all = append(all, strings.TrimSpace(s.Maneuver.Type+" "+s.Maneuver.Modifier))
		}
	}
	return strings.Join(all, ", ")
}

func TestRouteOptions(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	const unit = 111.195 // metres in a thousandth of a degree
	for _, c := range []struct {
		request string
		units   float64
		words   string
		nodes   []uint64 // of the first leg
	}{
		{west + ";" + east + "?", 6, "depart, new name straight, new name straight, arrive", []uint64{1, 2, 7, 3, 4}},
		{east + ";" + west + "?exclude=none&alternatives=3&hints=a+b/=;&generate_hints=false&snapping=any&approaches=;unrestricted", 6, "", []uint64{4, 3, 7, 2, 1}},
		{west + ";" + east + "?exclude=ferry,toll", 10, "", []uint64{1, 2, 5, 6, 3, 4}},
		{"0.002,0.0005;" + east + "?exclude=toll", 5, "", []uint64{5, 6, 3, 4}},
		{"0.0005,0;0.0015,0?", 1, "depart, arrive", []uint64{2, 7}},
		{"0.0015,0;0.0005,0?", 1, "depart, arrive", []uint64{7, 2}},
		{west + ";" + west + "?", 0, "depart, arrive", nil},
		{west + ";" + east + "?bearings=270,10;", 8, "", []uint64{2, 1, 2, 7, 3, 4}},
		{west + ";" + east + "?bearings=90,0;270,180&radiuses=1;unlimited", 6, "", nil},
		// The nearest road that runs north is too far for a heading, but not for a bearing.
		{"0.001,0.0001;0,0.0011?bearings=0,20;", 1, "depart right, arrive", nil},
		{west + ";0.001,0;-0.0015,0?continue_straight=false", 4.5, "", nil},
		{west + ";0.001,0;-0.0015,0?waypoints=0;2", 4.5, "depart, new name straight, continue uturn, new name straight, arrive", []uint64{1, 2, 7, 2, 1}},
		{west + ";" + west + ";0.001,0;0.001,0;" + east + ";" + east + "?waypoints=0;5", 6, "depart, new name straight, new name straight, arrive", nil},
		{west + ";0,0;0,0.001?waypoints=0;2", 2, "depart, turn left, arrive", []uint64{1, 2, 5}},
	} {
		t.Run(c.request, func(t *testing.T) {
			r := server{s.Handler, t}.route(c.request + "&" + everything)
			checkParts(t, r)
			if !near(r.Distance, c.units*unit, 0.5) || c.words != "" && r.words() != c.words || c.nodes != nil && !slices.Equal(r.Legs[0].Annotation.Nodes, c.nodes) {
				t.Errorf("%g units by %v: %s", r.Distance/unit, r.Legs[0].Annotation.Nodes, r.words())
			}
		})
	}
	onward := s.route(west + ";0.001,0;-0.0015,0?continue_straight=true&steps=true")
	if bearing := onward.Legs[1].Steps[0].Maneuver.After; bearing != 90 {
		t.Errorf("with continue_straight the second leg sets out at %d degrees", bearing)
	}
	if a := s.ok("/route/v1/driving/" + west + ";" + east + ".json?skip_waypoints=true&annotations=speed,nodes"); a.Waypoints != nil ||
		a.Routes[0].Legs[0].Annotation.Distance != nil || len(a.Routes[0].Legs[0].Annotation.Speed) != 4 {
		t.Error(a.text)
	}
}

func TestSteps(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	l := s.route(west + ";0.0045,0?steps=true").Legs[0]
	if toll := l.Steps[1]; *l.Summary != "West Street, Toll Road" || toll.Name != "Toll Road" || toll.Ref != "T 1" || toll.Mode != "driving" ||
		toll.Side != "right" || !slices.Equal(toll.Intersections[0].Classes, []string{"toll"}) || toll.Maneuver.Instruction != "Continue onto Toll Road (T 1)" {
		t.Errorf("%q, %+v", *l.Summary, toll)
	}
	if x := l.Steps[1].Intersections[0]; !slices.Equal(x.Bearings, []int{0, 90, 270}) || slices.Contains(x.Entry, false) {
		t.Errorf("where a car may go any way, even back: %+v", x)
	}
	if name := s.ok("/nearest/v1/driving/0.002,0.002").Waypoints[0].Name; name != streetName {
		t.Errorf("the name is %q", name)
	}
	first := serve(t, ladder(osm.Options{Profile: "bike", DriveOn: "left"})).route(west + ";" + east + "?steps=true").Legs[0].Steps[0]
	if first.Mode != "cycling" || first.Side != "left" {
		t.Errorf("%s on the %s", first.Mode, first.Side)
	}

	// The shortest route still has its own durations.
	r := serve(t, ladder(osm.Options{Metrics: []string{"distance", "time"}})).route(west + ";" + east + "?exclude=toll&" + everything)
	if checkParts(t, r); r.WeightName != "distance" || r.Weight != r.Distance || r.Duration != s.route(west+";"+east+"?exclude=toll").Duration {
		t.Errorf("by %s: %v", r.WeightName, r.amounts)
	}
}

func TestSideOfEachEnd(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	for request, want := range map[string]string{
		"0.0005,0.0001;0.0015,-0.0001": "depart left, arrive right",
		"0.0015,0.0001;0.0005,-0.0001": "depart right, arrive left",
		"0.0005,0.00002;0.0015,-0.003": "depart, arrive", // 2 m and 334 m from the road
		"-0.0022,0;-0.001,0":           "depart straight, arrive",
		"-0.001,0;-0.0022,0":           "depart, arrive straight",
		"0.0005,0.0001;0.0005,-0.0001": "depart, arrive", // no travel, so no side
	} {
		if got := s.route(request + "?steps=true").words(); got != want {
			t.Errorf("%s: got %q, want %q", request, got, want)
		}
	}
}

func TestSpeedsLeaveOutTurns(t *testing.T) {
	s := serve(t, ladder(osm.Options{}))
	for _, request := range []string{west + ";" + east + "?", west + ";0,0;0,0.001;0.004,0.002;" + east + "?waypoints=0;4&"} {
		l := s.route(request + "exclude=toll&annotations=true").Legs[0]
		a := l.Annotation
		if speeds := slices.Compact(slices.Clone(a.Speed)); len(speeds) != 1 || l.Duration < l.Distance/speeds[0]+1 || !slices.Equal(a.Weight, a.Duration) {
			t.Errorf("streets of one speed with four turns take %g s, and have %+v", l.Duration, a)
		}
	}
}

func TestIntersections(t *testing.T) {
	// Main Street runs east from 1 to 4. At 2 a left turn is banned and a right turn is
	// allowed. At 3 a one-way street comes in from the north, and a tunnel begins. So near a
	// ban, a car may not turn round.
	text := "<osm>"
	for id, p := range []position{{-0.002, 0}, {0, 0}, {0.002, 0}, {0.004, 0}, {0, 0.002}, {0, -0.002}, {0.002, 0.002}} {
		text += fmt.Sprintf(`<node id="%d" lon="%v" lat="%v"/>`, id+1, p[0], p[1])
	}
	const main, oneWay = `<tag k="name" v="Main Street"/>`, `<tag k="oneway" v="yes"/>`
	for id, way := range [][2]string{{"12", main}, {"23", main}, {"34", main + `<tag k="tunnel" v="yes"/>`}, {"25", ""}, {"26", ""}, {"57", ""}, {"73", oneWay}} {
		text += fmt.Sprintf(`<way id="%d"><nd ref="%c"/><nd ref="%c"/><tag k="highway" v="residential"/>%s</way>`, id+1, way[0][0], way[0][1], way[1])
	}
	text += `<relation id="1"><member type="way" ref="1" role="from"/><member type="node" ref="2" role="via"/><member type="way" ref="4" role="to"/>
		<tag k="type" v="restriction"/><tag k="restriction" v="no_left_turn"/></relation></osm>`
	s := serve(t, indexOf(readOSM([]byte(text), osm.Options{})))
	for request, want := range map[string]string{
		west + ";0.003,0?":                       "depart: 90+out | 0 90+out 180+ 270in | 0 90+out 270in [tunnel]; arrive: 270+in",
		west + ";0.001,0;0.003,0?waypoints=0;2&": "depart: 90+out | 0 90+out 180+ 270in | 0 90+out 270in [tunnel]; arrive: 270+in",
		"0.001,0;0,0.001?":                       "depart: 270+out; turn: 0+out 90in 180+ 270+; arrive: 180+in",
		"0.002,0.001;0.001,0?exclude=tunnel&":    "depart: 180+out; turn: 0in 90 270+out; arrive: 90+in",
	} {
		r := s.route(request + everything)
		checkParts(t, r)
		var steps []string
		for _, step := range r.Legs[0].Steps {
			var all []string
			for _, x := range step.Intersections {
				var words []string
				for i, bearing := range x.Bearings {
					word := fmt.Sprint(bearing)
					for k, holds := range []bool{x.Entry[i], x.In != nil && *x.In == i, x.Out != nil && *x.Out == i} {
						if holds {
							word += []string{"+", "in", "out"}[k]
						}
					}
					words = append(words, word)
				}
				if x.Classes != nil {
					words = append(words, fmt.Sprint(x.Classes))
				}
				all = append(all, strings.Join(words, " "))
			}
			steps = append(steps, step.Maneuver.Type+": "+strings.Join(all, " | "))
		}
		if got := strings.Join(steps, "; "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", request, got, want)
		}
	}
}

func TestMetricsAndUnits(t *testing.T) {
	for _, c := range []struct {
		units      []string
		want       amounts
		weightName string
	}{
		{[]string{"min", "km"}, amounts{4000, 120, 120}, "duration"},
		{[]string{"mi", "ms"}, amounts{3218.688, 0.004, 3218.688}, "distance"},
		{[]string{"EUR", "h", "m"}, amounts{6, 14400, 2}, "in_EUR"},
	} {
		s := serve(t, indexOf(line(1, c.units...)))
		r, table := s.route(alongLine+"?steps=true"), s.ok("/table/v1/x/"+alongLine+"?annotations=distance,duration")
		if r.amounts != c.want || r.Legs[0].Steps[0].amounts != c.want || r.WeightName != c.weightName ||
			cell(table.Durations[0][1]) != c.want.Duration || cell(table.Distances[0][1]) != c.want.Distance {
			t.Errorf("%v: %v by %s, and %s", c.units, r.amounts, r.WeightName, table.text)
		}
	}

	s := serve(t, indexOf(line(1, "s")))
	if got, want := s.route(alongLine).Distance, gridPoint(0, 3).metresTo(gridPoint(2, 3)); !near(got, want, 0.01) {
		t.Errorf("the line is %g m long, want %g", got, want)
	}
	s.get("/table/v1/x/"+alongLine+"?annotations=distance").refused(t, 400, "DisabledDataset", "metric of length, and the file has only in_s")
	s.get("/route/v1/x/"+alongLine+"?exclude=toll").refused(t, 400, "InvalidValue", "classes of the roads")
	s = serve(t, indexOf(line(1, "m")))
	s.ok("/table/v1/x/" + alongLine + "?annotations=distance")
	for _, url := range []string{"/route/v1/x/" + alongLine, "/table/v1/x/" + alongLine, "/isochrone/v1/x/7,45?limits=1"} {
		s.get(url).refused(t, 400, "DisabledDataset", "metric of time")
	}
}

func TestNetworkWithoutPositions(t *testing.T) {
	arcs, time := []builder.Arc{{From: "a", To: "b"}, {From: "b", To: "c"}, {From: "c", To: "d"}, {From: "d", To: "e"}}, builder.Metric{Name: "t", Unit: "s", Weights: []float64{1, 1, 1, 1}}
	_, err := httpapi.New(httpapi.Options{}, httpapi.Profile{Index: indexOf(must(builder.NewNetwork(nil, arcs, time)))})
	if err == nil || !strings.Contains(err.Error(), "no latitudes and longitudes") {
		t.Errorf("got %v", err)
	}
	nodes := []builder.Node{{ID: "a", Lon: 1, Lat: 1}, {ID: "b", Lon: 1.001, Lat: 1}, {ID: "c", Lon: math.NaN(), Lat: math.NaN()}, {ID: "d", Lon: 1.003, Lat: 1}, {ID: "e", Lon: 1.004, Lat: 1}}
	s := serve(t, indexOf(must(builder.NewNetwork(nodes, arcs, time))))
	s.get("/route/v1/x/1,1;1.004,1?steps=true").refused(t, 400, "DisabledDataset", `has no position: "c"`)
	if nodes := s.ok("/nearest/v1/x/1,1").Waypoints[0].Nodes; !slices.Equal(nodes, []uint64{0, 0}) {
		t.Errorf("ids that are not numbers became %v", nodes)
	}
}
