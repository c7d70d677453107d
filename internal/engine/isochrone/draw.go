package isochrone

import (
	"math"
	"slices"

	"salt.example/salt.git/internal/geo"
)

// draw sets the four corners of every grid square that a line touches.
func (f *frame) draw(lines [][]geo.Point) grid[bool] {
	mask := newGrid[bool](f.w, f.h)
	turn := 360 / f.step.X
	for _, line := range lines {
		a := geo.Unknown()
		for _, p := range line {
			if !p.Known() {
				continue
			}
			b := f.locate(p)
			switch {
			case !a.Known():
				drawSegment(mask, b, b)
			case !f.planar && math.Abs(b.X-a.X) > turn/2: // out by one side of the world and in by the other
				shift := math.Copysign(turn, b.X-a.X)
				drawSegment(mask, a, geo.Point{X: b.X - shift, Y: b.Y})
				drawSegment(mask, geo.Point{X: a.X + shift, Y: a.Y}, b)
			default:
				drawSegment(mask, a, b)
			}
			a = b
		}
	}
	return mask
}

func drawSegment(mask grid[bool], a, b geo.Point) {
	if a.X > b.X {
		a, b = b, a
	}
	for x := max(math.Floor(a.X), 0); x <= b.X && x < float64(mask.w-1); x++ {
		y0, y1 := a.Y, b.Y
		if x > a.X {
			y0 = a.Y + float64((b.Y-a.Y)*((x-a.X)/(b.X-a.X)))
		}
		if x+1 < b.X {
			y1 = a.Y + float64((b.Y-a.Y)*((x+1-a.X)/(b.X-a.X)))
		}
		top := min(max(y0, y1), float64(mask.h-2))
		for y := max(math.Floor(min(y0, y1)), 0); y <= top; y++ {
			i := int(y)*mask.w + int(x)
			mask.at[i], mask.at[i+1], mask.at[i+mask.w], mask.at[i+mask.w+1] = true, true, true, true
		}
	}
}

// fill sets the samples inside the rings of polygons that do not overlap.
func (f *frame) fill(mask grid[bool], rings [][]geo.Point) {
	crossings := make([][]float64, f.h)
	for _, ring := range rings {
		for i := 1; i < len(ring); i++ {
			a, b := f.locate(ring[i-1]), f.locate(ring[i])
			for y := math.Ceil(min(a.Y, b.Y)); y < max(a.Y, b.Y); y++ {
				crossings[int(y)] = append(crossings[int(y)], a.X+float64((b.X-a.X)*((y-a.Y)/(b.Y-a.Y))))
			}
		}
	}
	for y, xs := range crossings {
		slices.Sort(xs)
		for ; len(xs) >= 2; xs = xs[2:] {
			for x := int(xs[0]) + 1; x <= int(xs[1]); x++ {
				mask.at[y*f.w+x] = true
			}
		}
	}
}
