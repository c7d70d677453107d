package isochrone

import (
	"cmp"
	"math"
	"slices"

	"salt.example/salt.git/internal/geo"
)

// A Group is reached lines that are drawn on one grid, with the inner polygons that
// their area must hold.
type Group struct {
	Reached [][]geo.Point
	Inner   []Polygon
	// samples is the most along the diagonal of the grid, or 0 for samplesAcross.
	samples float64
}

// The grids of all groups together have about as many samples as fullGrids, but none is
// coarser than leastSamplesAcross.
const fullGrids, leastSamplesAcross = 8, 200

// Groups splits lines and inner polygons into groups whose areas cannot meet. On one
// grid, small areas that lie far apart would lose their detail and swell.
func Groups(reached [][]geo.Point, inner []Polygon, planar bool) []Group {
	whole, boxes := []Group{{Reached: reached, Inner: inner}}, []box{}
	f := frame{planar: planar}
	add := func(line []geo.Point) {
		lo, hi := f.bounds([][]geo.Point{line})
		boxes = append(boxes, box{lo: lo, hi: hi, items: []int{len(boxes)}})
	}
	for _, line := range reached {
		add(line)
	}
	for _, polygon := range inner {
		add(polygon[0])
	}
	lo, hi := f.bounds(reached)
	if lo.X > hi.X || !planar && hi.X-lo.X > 180 { // boxes do not wrap round the earth
		return whole
	}
	least := float64(leastGap)
	if planar {
		least = length(hi.X-lo.X, hi.Y-lo.Y) / samplesAcross
	}
	for before := 0; len(boxes) != before; {
		before, boxes = len(boxes), mergeBoxes(boxes, planar, least)
	}

	groups := make([]Group, len(boxes))
	for i, b := range boxes {
		g := &groups[i]
		g.samples = min(max(samplesAcross*math.Sqrt(fullGrids/float64(len(boxes))), leastSamplesAcross), samplesAcross)
		slices.Sort(b.items)
		for _, item := range b.items {
			if item < len(reached) {
				g.Reached = append(g.Reached, reached[item])
			} else {
				g.Inner = append(g.Inner, inner[item-len(reached)])
			}
		}
	}
	return groups
}

// A box lies round some lines and polygons. Their area stays within margin of it.
type box struct {
	lo, hi, margin geo.Point
	items          []int
}

func (b *box) setMargin(planar bool, least float64) {
	unit := unitAt((b.lo.Y+b.hi.Y)/2, planar)
	margin := max(length((b.hi.X-b.lo.X)*unit.X, (b.hi.Y-b.lo.Y)*unit.Y)/gapsAcross, least)
	b.margin = geo.Point{X: margin / unit.X, Y: margin / unit.Y}
}

func (b *box) meets(other *box) bool {
	x, y := b.margin.X+other.margin.X, b.margin.Y+other.margin.Y
	return b.lo.X-x <= other.hi.X && other.lo.X-x <= b.hi.X && b.lo.Y-y <= other.hi.Y && other.lo.Y-y <= b.hi.Y
}

// mergeBoxes sweeps from west to east, and merges each box into one that it meets. That
// one grows, so it may take another sweep to merge all.
func mergeBoxes(boxes []box, planar bool, least float64) (done []box) {
	for i := range boxes {
		boxes[i].setMargin(planar, least)
	}
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(a.lo.X-a.margin.X, b.lo.X-b.margin.X) })
	var open []box
	for _, b := range boxes {
		if i := slices.IndexFunc(open, func(other box) bool { return other.meets(&b) }); i >= 0 {
			into := &open[i]
			into.lo = geo.Point{X: min(into.lo.X, b.lo.X), Y: min(into.lo.Y, b.lo.Y)}
			into.hi = geo.Point{X: max(into.hi.X, b.hi.X), Y: max(into.hi.Y, b.hi.Y)}
			into.items = append(into.items, b.items...)
			into.setMargin(planar, least)
			continue
		}
		kept := open[:0]
		for _, other := range open {
			if other.hi.X+other.margin.X < b.lo.X-b.margin.X {
				done = append(done, other)
			} else {
				kept = append(kept, other)
			}
		}
		open = append(kept, b)
	}
	return append(done, open...)
}
