package traffic

import (
	"math"
	"math/rand/v2"
	"testing"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network/change"
)

func square(west, south, side float64) []geo.Point {
	return []geo.Point{{X: west, Y: south}, {X: west + side, Y: south}, {X: west + side, Y: south + side}, {X: west, Y: south + side}}
}

func TestLinesThatMeetAnArea(t *testing.T) {
	frame, dateLine := change.Polygon{square(0, 0, 9), square(3, 3, 3)}, change.Polygon{square(179, 0, 2)}
	for name, test := range map[string]struct {
		polygon        change.Polygon
		x0, y0, x1, y1 float64
		want           bool
	}{
		"inside":                 {frame, 1, 1, 2, 2, true},
		"right through":          {frame, -1, 1, 10, 1, true},
		"in the hole":            {frame, 4, 4, 5, 5, false},
		"out of the hole":        {frame, 4, 4, 7, 4, true},
		"past a corner":          {frame, -2, 1, 1, -2, false},
		"touching a corner":      {frame, -1, 1, 1, -1, true},
		"along an edge":          {frame, 1, 9, 2, 9, true},
		"in line with an edge":   {frame, 10, 9, 12, 9, false},
		"unknown":                {frame, math.NaN(), math.NaN(), -1, 1, false},
		"west of 180":            {dateLine, -179.5, 1, -179.4, 1, true},
		"across 180":             {dateLine, 178, 1, -178, 1, true},
		"across 180, not around": {frame, 179, 1, -179, 1, false},
	} {
		a, err := newArea(test.polygon, false)
		if err != nil || a.meets([]geo.Point{{X: test.x0, Y: test.y0}, {X: test.x1, Y: test.y1}}) != test.want {
			t.Errorf("%s: want %v, with the error %v", name, test.want, err)
		}
	}
}

// In a star around the origin, a point is inside if it is nearer than the edge in
// its direction. That test shares nothing with the one under test.
func TestPointsInStars(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	polar := func(radius, angle float64) geo.Point {
		return geo.Point{X: radius * math.Cos(angle), Y: radius * math.Sin(angle)}
	}
	for range 50 {
		radii := make([]float64, 4+random.IntN(300))
		step, ring := 2*math.Pi/float64(len(radii)), []geo.Point(nil)
		for i := range radii {
			radii[i] = 1 + 9*random.Float64()
			ring = append(ring, polar(radii[i], float64(i)*step))
		}
		a, _ := newArea(change.Polygon{ring}, true)
		for range 200 {
			i, turn, radius := random.IntN(len(radii)), step*random.Float64(), 11*random.Float64()
			r0, r1 := radii[i], radii[(i+1)%len(radii)]
			edge := r0 * r1 * math.Sin(step) / (r0*math.Sin(turn) + r1*math.Sin(step-turn))
			p, far := polar(radius, float64(i)*step+turn), polar(12, float64(i)*step+turn)
			if a.meets([]geo.Point{p, p}) != (radius < edge) || a.meets([]geo.Point{far, p}) != (radius < edge) {
				t.Fatalf("%v is %v from the centre, and the edge %v", p, radius, edge)
			}
		}
	}
}
