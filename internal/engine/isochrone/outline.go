package isochrone

import (
	"math"

	"salt.example/salt.git/internal/geo"
)

// beyond is the field on the rim of a cropped grid. An outline that meets it
// runs through the last samples before it.
const beyond float32 = -math.MaxFloat32

// clearance keeps an outline off the samples, and so off itself.
const clearance = 0.05

// A corner is a point of an outline, on the grid edge from an inside sample to
// an outside one.
type corner struct {
	geo.Point
	cut     bool // it lies where the grid was cropped
	removed bool
}

// outline traces the zero contour of a cropped field by marching squares. It
// returns the rings of each connected area, the outer one first, not closed.
func outline(field grid[float32], core grid[bool]) [][][]geo.Point {
	inside, w := positive(field), field.w
	var areas [][][]corner
	traced := make([]bool, len(inside.at))
	regions(inside, true, func(samples []int32, _ bool) {
		// Every ring passes below some sample. A region starts with its
		// lowest, which only the outer ring can pass below.
		var rings [][]corner
		for _, i := range samples {
			if !inside.at[int(i)-w] && !traced[i] {
				rings = append(rings, trace(field, int(i), traced))
			}
		}
		areas = append(areas, rings)
	})
	return simplify(areas, core)
}

// trace follows the ring that passes below start, keeping the inside on its
// left, and marks the samples that it passes below.
func trace(field grid[float32], start int, traced []bool) []corner {
	const south = 0
	w := field.w
	steps := [4]int{-w, 1, w, -1} // anticlockwise from south
	var ring []corner
	for i, out := start, south; ; {
		if out == south {
			if traced[i] {
				return ring
			}
			traced[i] = true
		}
		if c := crossing(field, i, i+steps[out]); len(ring) == 0 || c != ring[len(ring)-1] && c != ring[0] {
			ring = append(ring, c)
		}
		ahead := (out + 1) % 4
		switch {
		case field.at[i+steps[ahead]+steps[out]] > 0:
			i, out = i+steps[ahead]+steps[out], (out+3)%4
		case field.at[i+steps[ahead]] > 0:
			i += steps[ahead]
		default:
			out = ahead
		}
	}
}

func crossing(field grid[float32], in, out int) corner {
	t := 0.0
	if a, b := field.at[in], field.at[out]; b != beyond {
		t = min(max(float64(a/(a-b)), clearance), 1-clearance)
	}
	x, y := in%field.w, in/field.w
	p := geo.Point{
		X: float64(x) + float64(t*float64(out%field.w-x)),
		Y: float64(y) + float64(t*float64(out/field.w-y)),
	}
	return corner{Point: p, cut: p.X == 1 || p.Y == 1 || p.X == float64(field.w-2) || p.Y == float64(field.h-2)}
}
