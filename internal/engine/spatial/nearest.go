package spatial

import (
	"math"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/geo"
)

// Hit is a point on a road.
type Hit struct {
	Road uint32
	// At counts stretches from the road's start: 1.5 is halfway along the second.
	At float64
	// Stretch is the one that was found. At a bend, At does not tell.
	Stretch int
}

// Nearest returns the nearest point to p on a stretch that usable, unless nil,
// accepts. It need not look much farther than within, which may be infinite.
func (m *Map) Nearest(p geo.Point, within float64, usable func(road uint32, stretch int) bool) (Hit, bool) {
	f := finder{Map: m, levels: levelsFor(m.Roads.Len()), xScale: 1}
	if f.top == 0 {
		return Hit{}, false
	}
	f.x, f.y = m.steps(p)
	if !m.Planar {
		f.xScale, within = geo.Cos(p.Y), within/geo.MetresPerDegree
		all := m.Boxes.At(uint32(f.first[f.top]))
		f.wraps = max(float64(all.MaxX), f.x)-min(float64(all.MinX), f.x) > halfTurn
	}
	reach := decimal.Shift(2*within, m.Digits) + 1
	f.setBest(reach * reach)
	f.visit(f.top, 0, usable)
	return f.hit, f.found
}

// finder measures in steps, on a plane that is true to scale at the query.
type finder struct {
	*Map
	levels
	x, y, xScale float64
	// wraps says that the short way to some road may cross the 180th meridian.
	wraps bool

	best float64 // squared
	// window holds every point that is nearer than best.
	window Box
	hit    Hit
	found  bool
}

func (f *finder) setBest(squared float64) {
	reach := math.Sqrt(squared) + 1
	f.best, f.window = squared, Box{math.MinInt32, clamp(f.y - reach), math.MaxInt32, clamp(f.y + reach)}
	if !f.wraps && f.xScale > 0 {
		f.window.MinX, f.window.MaxX = clamp(f.x-reach/f.xScale), clamp(f.x+reach/f.xScale)
	}
}

// visit searches box i of a level, and the boxes in it from the nearest on.
func (f *finder) visit(level, i int, usable func(uint32, int) bool) {
	first, n := f.below(level, i)
	if level == 1 {
		f.visitRoads(first, n, usable)
		return
	}
	// Gaps are not negative, so their bits sort as they do. Integers compare without branches.
	var gaps [fanout]uint64
	for j, box := range f.Boxes.Slice(f.first[level-1]+first, n) {
		gaps[j] = math.Float64bits(f.gap(box))
	}
	for range n {
		next, least := 0, gaps[0]
		for j, gap := range gaps[:n] {
			if gap < least {
				next, least = j, gap
			}
		}
		if least >= math.Float64bits(f.best) {
			return
		}
		gaps[next] = math.MaxUint64
		f.visit(level-1, first+next, usable)
	}
}

// gap returns the squared distance to a box.
func (f *finder) gap(b Box) float64 {
	if b.MinX > b.MaxX {
		return math.Inf(1)
	}
	x, y := outside(f.x, b.MinX, b.MaxX), outside(f.y, b.MinY, b.MaxY)
	if f.wraps {
		x = min(x, max(2*halfTurn-x-(float64(b.MaxX)-float64(b.MinX)), 0))
	}
	x *= f.xScale
	return x*x + y*y
}

// outside returns how far v lies outside an interval.
func outside(v float64, low, high int32) float64 {
	// A negative number has negative bits, so this is the largest of both differences and 0.
	below, above := int64(math.Float64bits(float64(low)-v)), int64(math.Float64bits(v-float64(high)))
	return math.Float64frombits(uint64(max(below, above, 0)))
}

// visitRoads measures those stretches of n roads whose boxes meet the window.
func (f *finder) visitRoads(first, n int, usable func(uint32, int) bool) {
	// Fetching all the ends first lets their cache misses overlap.
	var ends [fanout][2]XY
	for j, road := range f.Roads.Slice(first, n) {
		ends[j] = [2]XY{*f.Positions.At(road.From), *f.Positions.At(road.To)}
	}
	var firstBend []uint32
	var allBends []XY
	if f.Shaped() {
		firstBend = f.FirstBend.Slice(first, n+1)
		allBends = f.Bends.Slice(int(firstBend[0]), int(firstBend[n]-firstBend[0]))
	}
	for j := range n {
		a, end := ends[j][0], ends[j][1]
		if a == Nowhere || end == Nowhere {
			continue
		}
		var bends []XY
		if firstBend != nil {
			bends = allBends[firstBend[j]-firstBend[0] : firstBend[j+1]-firstBend[0]]
		}
		for stretch := 0; stretch <= len(bends); stretch++ {
			b := end
			if stretch < len(bends) {
				b = bends[stretch]
			}
			if f.window.meets(boxAround(a, b)) {
				f.measure(uint32(first+j), stretch, a, b, usable)
			}
			a = b
		}
	}
}

func (f *finder) wrap(x float64) float64 {
	if f.wraps && math.Abs(x) > halfTurn {
		return x - math.Copysign(2*halfTurn, x)
	}
	return x
}

// measure keeps the nearest point of the stretch from a to b, if that is the best so far.
func (f *finder) measure(road uint32, stretch int, a, b XY, usable func(uint32, int) bool) {
	x, y := f.wrap(f.x-float64(a.X))*f.xScale, f.y-float64(a.Y)
	dx, dy := f.wrap(float64(b.X)-float64(a.X))*f.xScale, float64(b.Y)-float64(a.Y)
	along, length := 0.0, dx*dx+dy*dy
	// Positions are rounded, so half a step in each axis from an end is still that end.
	if ahead, slack := x*dx+y*dy, (math.Abs(dx)+math.Abs(dy))/2; ahead > slack {
		if along = 1; length-ahead > slack {
			along = ahead / length
		}
	}
	x, y = x-along*dx, y-along*dy
	if gap := x*x + y*y; gap < f.best && (usable == nil || usable(road, stretch)) {
		f.setBest(gap)
		f.hit, f.found = Hit{road, float64(stretch) + along, stretch}, true
	}
}
