package spatial

import (
	"math"
	"math/bits"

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

// usualReach is how far Nearest looks at first, in metres or a planar frame's own unit. Most points
// are that near to a road, and a small window rules out most boxes by a cheap test.
const usualReach = 50

// Nearest returns the nearest point to p on a stretch that usable, unless nil,
// accepts. It need not look much farther than within, which may be infinite.
func (m *Map) Nearest(p geo.Point, within float64, usable func(road uint32, stretch int) bool) (Hit, bool) {
	f := finder{tree: m.tree(), xScale: 1}
	if f.top == 0 {
		return Hit{}, false
	}
	f.x, f.y = m.steps(p)
	step := decimal.Shift(1, m.Digits)
	if !m.Planar {
		f.xScale, step = geo.Cos(p.Y), step/geo.MetresPerDegree
		all := m.Boxes.At(uint32(f.first[f.top]))
		f.wraps = max(float64(all.MaxX), f.x)-min(float64(all.MinX), f.x) > halfTurn
	}
	for _, reach := range [2]float64{min(usualReach, 2*within), 2 * within} {
		reach = reach*step + 1
		if !f.found && reach*reach > f.best {
			f.best = reach * reach
			f.setWindow()
			f.visit(f.top, 0, usable)
		}
	}
	return f.hit, f.found
}

// finder measures in steps, on a plane that is true to scale at the query.
type finder struct {
	tree
	x, y, xScale float64
	// wraps says that the short way to some road may cross the 180th meridian.
	wraps bool

	best float64 // squared
	// window holds every point that is nearer than best.
	window Box
	hit    Hit
	found  bool
}

func (f *finder) setWindow() {
	reach := math.Sqrt(f.best) + 1
	f.window = Box{math.MinInt32 + 1, clamp(f.y - reach), math.MaxInt32 - 1, clamp(f.y + reach)}
	if !f.wraps && f.xScale > 0 {
		f.window.MinX, f.window.MaxX = clamp(f.x-reach/f.xScale), clamp(f.x+reach/f.xScale)
	}
}

// visit searches box i of a level, and what is in it from the nearest on.
func (f *finder) visit(level, i int, usable func(uint32, int) bool) {
	var room [fanout]Box
	set, boxes := f.meet(level, i, &f.window, &room)
	// Gaps are not negative, so their bits sort as they do. The lowest bits say whose gap it is.
	var buffer [fanout]uint64
	keys := buffer[:0]
	for ; set != 0; set &= set - 1 {
		j := bits.TrailingZeros32(set)
		f.prefetch(level-1, i*fanout+j)
		keys = append(keys, math.Float64bits(f.gap(boxes[j]))&^(fanout-1)|uint64(j))
	}
	for ; len(keys) > 0; keys = keys[1:] {
		for j := 1; j < len(keys); j++ {
			keys[0], keys[j] = min(keys[0], keys[j]), max(keys[0], keys[j])
		}
		if keys[0]&^(fanout-1) > math.Float64bits(f.best) {
			return
		}
		next := i*fanout + int(keys[0]%fanout)
		if level > 1 {
			f.visit(level-1, next, usable)
		} else {
			f.scan(uint32(next), usable)
		}
	}
}

// gap returns the squared distance to a box.
func (f *finder) gap(b Box) float64 {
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

// scan measures the stretches of a road.
func (f *finder) scan(number uint32, usable func(uint32, int) bool) {
	road := f.Road(number)
	a, end := *f.Positions.At(road.From), *f.Positions.At(road.To)
	bends, _ := f.bendsOf(road)
	if a == Nowhere || end == Nowhere {
		return
	}
	before := f.best
	for stretch, b := range bends {
		if f.window.meets(boxAround(a, b)) {
			f.measure(number, stretch, a, b, usable)
		}
		a = b
	}
	f.measure(number, len(bends), a, end, usable)
	if f.best < before {
		f.setWindow()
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
	gap := x*x + y*y
	// Of the roads that meet at the nearest point, the first in its box wins.
	wins := gap < f.best || gap == f.best && road < f.hit.Road && road/fanout == f.hit.Road/fanout
	if wins && (usable == nil || usable(road, stretch)) {
		f.best, f.hit, f.found = gap, Hit{road, float64(stretch) + along, stretch}, true
	}
}
