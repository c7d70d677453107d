package isochrone

import (
	"slices"
	"testing"

	"salt.example/salt.git/internal/geo"
)

func TestCrossings(t *testing.T) {
	// north runs along the meridian 0 in equal steps. A degree is 111 km.
	north := func(from, to float64, stretches int) (line []geo.Point) {
		for i := range stretches {
			line = append(line, geo.Point{Y: from + (to-from)*float64(i)/float64(stretches)})
		}
		return append(line, geo.Point{Y: to})
	}
	street := func(block float64) [][]geo.Point {
		return [][]geo.Point{{{X: 0}, {X: block}}, {{X: block}, {X: 2 * block}}, {{X: 2 * block}, {X: 3 * block}}}
	}
	for _, c := range []struct {
		name      string
		block     float64
		way, rest []geo.Point
		top       float64
	}{
		{"a ferry, partway", 0.001, north(0, 0.4, 2), north(0.4, 1, 2), 0},
		{"a ferry out of a long harbour", 0.001, append(north(0, 0.05, 80), geo.Point{Y: 0.4}), north(0.4, 1, 2), 0},
		{"a ferry, all the way", 0.001, north(0, 1, 4), nil, 1},
		{"a long road with bends", 0.001, north(0, 0.4, 40), north(0.4, 1, 60), 0.4},
		{"a straight road of 11 km", 0.0005, north(0, 0.04, 1), north(0.04, 0.1, 1), 0.04},
		{"a link among towns", 0.2, north(0, 0.4, 1), north(0.4, 1, 1), 0.4},
	} {
		top := -1.0
		for _, polygon := range areaOf(append(street(c.block), c.way), [][]geo.Point{c.rest}, false) {
			for _, p := range slices.Concat(polygon...) {
				top = max(top, p.Y)
			}
		}
		if top < c.top || top > c.top+0.02 {
			t.Errorf("%s: the area reaches latitude %v, want just past %v", c.name, top, c.top)
		}
	}
}
