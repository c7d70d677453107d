package spatial

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/geo"
)

// area is a square in which a test scatters roads.
type area struct {
	planar bool
	corner geo.Point
	side   float64
}

var areas = map[string]area{
	"on a plane":         {true, geo.Point{X: -5e5, Y: 4e6}, 2000},
	"in the far north":   {false, geo.Point{X: 15, Y: 78}, 0.02},
	"across the 180th":   {false, geo.Point{X: 179.99, Y: -17}, 0.02},
	"around null island": {false, geo.Point{X: -0.01, Y: -0.01}, 0.02},
}

func (a area) at(x, y float64) geo.Point {
	p := geo.Point{X: a.corner.X + x*a.side, Y: a.corner.Y + y*a.side}
	if !a.planar {
		p.X = geo.Wrap(p.X)
	}
	return p
}

// scatter returns a map of short roads with up to three bends. Bend i has the id 7i − 20.
func (a area) scatter(random *rand.Rand, roads int) *Map {
	m := &Map{Frame: FrameFor(a.planar, []geo.Point{a.at(-1, -1), a.at(2, 2)})}
	var positions []XY
	var ends []Ends
	shapes := &Shapes{FirstBend: []uint32{0}}
	for road := range uint32(roads) {
		x, y := random.Float64(), random.Float64()
		next := func() XY { return m.Encode(a.at(x+random.Float64()/10, y+random.Float64()/10)) }
		positions, ends = append(positions, next(), next()), append(ends, Ends{2 * road, 2*road + 1})
		for range random.IntN(4) {
			shapes.Bends, shapes.BendIDs = append(shapes.Bends, next()), append(shapes.BendIDs, int64(7*len(shapes.Bends)-20))
		}
		shapes.FirstBend, shapes.ArcRoad = append(shapes.FirstBend, uint32(len(shapes.Bends))), append(shapes.ArcRoad, road<<1)
	}
	m.Positions = format.Of(positions)
	m.SetRoads(ends, shapes)
	return m
}

func inEachArea(t *testing.T, test func(t *testing.T, a area, m *Map, random *rand.Rand)) {
	for name, a := range areas {
		for _, roads := range []int{1, fanout, fanout + 1, 150} {
			t.Run(name+"/"+strconv.Itoa(roads), func(t *testing.T) {
				random := rand.New(rand.NewPCG(uint64(roads), 1))
				test(t, a, a.scatter(random, roads), random)
			})
		}
	}
}

// distanceTo narrows in on a stretch's nearest point, and so shares no formula with Nearest.
func distanceTo(m *Map, p geo.Point, road Road, stretch int) float64 {
	at := func(share float64) float64 { return m.Distance(p, m.PointAt(road, float64(stretch)+share)) }
	low, high := 0.0, 1.0
	for range 30 {
		if third := (high - low) / 3; at(low+third) < at(high-third) {
			high -= third
		} else {
			low += third
		}
	}
	return at(low)
}

// inEachLayout also tests the maps of older formats, which have no boxes for roads, and straight roads.
func inEachLayout(t *testing.T, test func(t *testing.T, a area, m *Map, random *rand.Rand)) {
	inEachArea(t, func(t *testing.T, a area, m *Map, random *rand.Rand) {
		test(t, a, m, random)
		m.RoadBoxes = format.Array[RoadBox]{}
		test(t, a, m, random)
		straight := &Map{Frame: m.Frame, Positions: m.Positions}
		straight.SetRoads(m.Roads.All(), nil)
		test(t, a, straight, random)
	})
}

func TestNearestAgreesWithLookingAtEveryStretch(t *testing.T) {
	inEachLayout(t, func(t *testing.T, a area, m *Map, random *rand.Rand) {
		for round := range 10 {
			p, want := a.at(random.Float64(), random.Float64()), math.Inf(1)
			usable := func(road uint32, stretch int) bool { return round%2 == 0 || (int(road)+stretch)%3 == 1 }
			for number := range uint32(m.Roads.Len()) {
				for stretch := range m.Stretches(m.Road(number)) {
					if usable(number, stretch) {
						want = min(want, distanceTo(m, p, m.Road(number), stretch))
					}
				}
			}
			hit, found := m.Nearest(p, want, usable)
			if found != (want < math.Inf(1)) {
				t.Fatalf("Nearest(%v) found a road: %v; the nearest is %v away", p, found, want)
			}
			if !found {
				continue
			}
			// Nearest measures on a plane, which is a little off far from the point.
			if got := m.Distance(p, m.PointAt(m.Road(hit.Road), hit.At)); math.Abs(got-want) > 0.02+want/1000 || !usable(hit.Road, hit.Stretch) {
				t.Fatalf("Nearest(%v) = %+v, which is %v away; want %v", p, hit, got, want)
			}
		}
	})
}

// On a one-way road, a point just past a junction would have to drive round the block.
func TestAPointThatRoundsToAJunctionIsThatJunction(t *testing.T) {
	inEachArea(t, func(t *testing.T, _ area, m *Map, _ *rand.Rand) {
		offset := 0.49 * math.Pow10(-m.Digits)
		for number := range uint32(m.Roads.Len()) {
			road := m.Road(number)
			for _, end := range []float64{0, float64(m.Stretches(road))} {
				for _, sign := range []geo.Point{{X: 1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: -1, Y: -1}} {
					p := m.PointAt(road, end)
					p.X, p.Y = p.X+sign.X*offset, p.Y+sign.Y*offset
					if hit, _ := m.Nearest(p, 1, nil); hit.Road != number || hit.At != end {
						t.Fatalf("Nearest(%v) = %+v; want road %d at %v", p, hit, number, end)
					}
				}
			}
		}
	})
}

func TestWithinHoldsEveryRoadWithAPointInside(t *testing.T) {
	inEachArea(t, func(t *testing.T, a area, m *Map, _ *rand.Rand) {
		low, high := a.at(0.3, 0.2), a.at(0.7, 0.6)
		got := m.Within(low, high)
		for number := range uint32(m.Roads.Len()) {
			var inside, near bool
			for _, p := range m.Points(nil, m.Road(number)) {
				x, y := p.X-low.X, p.Y-low.Y
				if !a.planar {
					x = geo.Wrap(x)
				}
				off := max(math.Abs(x/a.side-0.2), math.Abs(y/a.side-0.2)) // from the middle
				inside, near = inside || off < 0.2, near || off < 0.31
			}
			if listed := slices.Contains(got, number); inside && !listed || listed && !near {
				t.Errorf("road %d is listed: %v, inside: %v, near: %v", number, listed, inside, near)
			}
		}
	})
}

func TestBendsAreFoundByID(t *testing.T) {
	inEachArea(t, func(t *testing.T, _ area, m *Map, _ *rand.Rand) {
		for id := int64(-21); id < int64(7*m.Bends.Len()); id++ {
			road, point, found := m.FindBend(id)
			if want := (id+20)%7 == 0 && int(id+20)/7 < m.Bends.Len(); found != want || found && m.BendName(m.Road(road), point) != strconv.FormatInt(id, 10) {
				t.Fatalf("FindBend(%d) = %d, %d, %v", id, road, point, found)
			}
		}
	})
}

func TestSharesGoByLength(t *testing.T) {
	m := Map{Frame: Frame{Planar: true}}
	if got := m.Shares(nil, []geo.Point{{}, {X: 3, Y: 4}, {X: 3, Y: 19}}); !slices.Equal(got, []float64{0, 0.25, 1}) {
		t.Errorf("the shares of stretches of 5 and 15 are %v", got)
	}
	if got := m.Shares(nil, make([]geo.Point, 3)); !slices.Equal(got, []float64{0, 0.5, 1}) {
		t.Errorf("the shares of a line without length are %v", got)
	}
}

func TestBearing(t *testing.T) {
	for _, c := range []struct {
		planar   bool
		from, to geo.Point
		want     float64
	}{
		{true, geo.Point{}, geo.Point{Y: 1}, 0},
		{true, geo.Point{}, geo.Point{X: -1, Y: -1}, 225},
		{false, geo.Point{X: 179.999}, geo.Point{X: -179.999}, 90},
		{false, geo.Point{Y: 60}, geo.Point{X: -0.002, Y: 60.001}, 315}, // a degree east is half as long there
	} {
		f := Frame{Planar: c.planar}
		if got, ok := f.Bearing(c.from, c.to); !ok || math.Abs(got-c.want) > 0.01 {
			t.Errorf("the bearing from %v to %v is %v, want %v", c.from, c.to, got, c.want)
		}
		if _, ok := f.Bearing(c.to, c.to); ok {
			t.Errorf("%v has a bearing to itself", c.to)
		}
	}
}

func TestFrameHoldsItsPoints(t *testing.T) {
	for _, width := range []float64{1, 1e3, 1e7, 1e15} {
		points := []geo.Point{{X: -width / 3, Y: 12}, {X: width, Y: width / 7}, geo.Unknown()}
		f := FrameFor(true, points)
		for _, p := range points {
			if got := f.Decode(f.Encode(p)); !f.Valid() || got.Known() != p.Known() || f.Distance(got, p) > max(width/1e8, 1e-7) {
				t.Errorf("%v comes back from the frame %+v as %v", p, f, got)
			}
		}
	}
}
