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

// Nearest returns the nearest point to p on a stretch that usable accepts. It
// need not look much farther than within, a distance that may be infinite.
func (m *Map) Nearest(p geo.Point, within float64, usable func(road uint32, stretch int) bool) (Hit, bool) {
	f := finder{Map: m, levels: levelsFor(m.Roads.Len()), xScale: 1}
	f.x, f.y = m.steps(p)
	if !m.Planar {
		f.xScale, within = geo.Cos(p.Y), within/geo.MetresPerDegree
	}
	reach := decimal.Shift(2*within, m.Digits) + 1
	if f.best = reach * reach; f.top > 0 {
		f.visit(f.top, 0, nil)
	}
	// Asking costs more than measuring, and the nearest stretch is nearly always usable.
	if f.found && !usable(f.hit.Road, f.hit.Stretch) {
		f.best, f.found = reach*reach, false
		f.visit(f.top, 0, usable)
	}
	return f.hit, f.found
}

// finder measures in steps, on a plane that is true to scale at the query.
type finder struct {
	*Map
	levels
	x, y, xScale float64
	best         float64 // squared
	hit          Hit
	found        bool
}

func (f *finder) visit(level, i int, usable func(uint32, int) bool) {
	first, n := f.below(level, i)
	if level == 1 {
		// Fetching all the ends first lets their cache misses overlap.
		var ends [fanout][2]XY
		for j, road := range f.Roads.Slice(first, n) {
			ends[j] = [2]XY{*f.Positions.At(road.From), *f.Positions.At(road.To)}
		}
		for j := range n {
			f.measure(uint32(first+j), ends[j][0], ends[j][1], usable)
		}
		return
	}
	var gaps [fanout]float64
	for j, box := range f.Boxes.Slice(f.first[level-1]+first, n) {
		gaps[j] = f.gap(box)
	}
	for range n {
		next := 0
		for j := range n {
			if gaps[j] < gaps[next] {
				next = j
			}
		}
		if !(gaps[next] < f.best) {
			return
		}
		gaps[next] = math.Inf(1)
		f.visit(level-1, first+next, usable)
	}
}

// gap returns the squared distance to a box.
func (f *finder) gap(b Box) float64 {
	if b.MinX > b.MaxX {
		return math.Inf(1)
	}
	x := max(float64(b.MinX)-f.x, f.x-float64(b.MaxX), 0)
	y := max(float64(b.MinY)-f.y, f.y-float64(b.MaxY), 0)
	if !f.Planar {
		x = min(x, max(2*halfTurn-x-(float64(b.MaxX)-float64(b.MinX)), 0)) * f.xScale
	}
	return x*x + y*y
}

func (f *finder) wrap(x float64) float64 {
	if !f.Planar && math.Abs(x) > halfTurn {
		return x - math.Copysign(2*halfTurn, x)
	}
	return x
}

func (f *finder) measure(number uint32, a, end XY, usable func(uint32, int) bool) {
	if a == Nowhere || end == Nowhere {
		return
	}
	bends, _ := f.bendsOf(f.Road(number))
	for stretch := 0; stretch <= len(bends); stretch++ {
		b := end
		if stretch < len(bends) {
			b = bends[stretch]
		}
		if north, south := float64(min(a.Y, b.Y))-f.y, f.y-float64(max(a.Y, b.Y)); north > 0 && north*north >= f.best || south > 0 && south*south >= f.best {
			a = b
			continue
		}
		x, y := f.wrap(f.x-float64(a.X))*f.xScale, f.y-float64(a.Y)
		dx, dy := f.wrap(float64(b.X)-float64(a.X))*f.xScale, float64(b.Y)-float64(a.Y)
		along, length := 0.0, dx*dx+dy*dy
		// Less than half a step from an end is that end.
		if ahead := x*dx + y*dy; ahead > 0 && ahead*ahead > length/4 {
			if along = 1; ahead < length && (length-ahead)*(length-ahead) > length/4 {
				along = ahead / length
			}
		}
		x, y = x-along*dx, y-along*dy
		if gap := x*x + y*y; gap < f.best && (usable == nil || usable(number, stretch)) {
			f.best, f.hit, f.found = gap, Hit{number, float64(stretch) + along, stretch}, true
		}
		a = b
	}
}
