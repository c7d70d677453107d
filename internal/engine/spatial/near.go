package spatial

import (
	"math"
	"math/bits"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/geo"
)

// Plane is a flat view of a Frame that is true to scale at one point, its origin.
// It measures in metres, or in a planar frame's own unit.
type Plane struct {
	x, y           float64 // the origin, in steps
	xScale, yScale float64 // the length of a step
	wraps          bool
}

// Holds reports whether p can be a position in the frame.
func (f *Frame) Holds(p geo.Point) bool {
	return p.InDegrees() || f.Planar && math.Abs(p.X) < 1e100 && math.Abs(p.Y) < 1e100
}

// PlaneAt returns the plane whose origin is p.
func (f *Frame) PlaneAt(p geo.Point) Plane {
	x, y := f.steps(p)
	step := decimal.Shift(1, -f.Digits)
	if f.Planar {
		return Plane{x, y, step, step, false}
	}
	step *= geo.MetresPerDegree
	return Plane{x, y, step * geo.Cos(p.Y), step, true}
}

// Vector is a position on a Plane.
type Vector struct{ East, North float64 }

// Length returns the distance from the origin.
func (v Vector) Length() float64 { return math.Sqrt(v.Dot(v)) }

// Dot returns the scalar product.
func (v Vector) Dot(w Vector) float64 { return v.East*w.East + v.North*w.North }

// Minus returns the way from w to v.
func (v Vector) Minus(w Vector) Vector { return Vector{v.East - w.East, v.North - w.North} }

// Unit returns the direction of v, or the zero Vector if it has none.
func (v Vector) Unit() Vector {
	length := v.Length()
	if length == 0 {
		return v
	}
	return Vector{v.East / length, v.North / length}
}

// Locate returns where a position lies on the plane.
func (p *Plane) Locate(at XY) Vector { return p.vector(float64(at.X), float64(at.Y)) }

// Position is the inverse of Locate.
func (p *Plane) Position(v Vector) XY {
	x := p.x + v.East/p.xScale
	if p.wraps && math.Abs(x) > halfTurn {
		x -= math.Copysign(2*halfTurn, x)
	}
	return XY{clamp(x), clamp(p.y + v.North/p.yScale)}
}

// To returns where the origin of another plane lies on this one.
func (p *Plane) To(other *Plane) Vector { return p.vector(other.x, other.y) }

func (p *Plane) vector(x, y float64) Vector {
	east := x - p.x
	if p.wraps && math.Abs(east) > halfTurn {
		east -= math.Copysign(2*halfTurn, east)
	}
	return Vector{east * p.xScale, (y - p.y) * p.yScale}
}

// Foot returns the point of the line from a to b that is nearest to the origin, and
// the share of the line that lies before it.
func Foot(a, b Vector) (foot Vector, share float64) {
	line := b.Minus(a)
	ahead, squared := -a.Dot(line), line.Dot(line)
	switch {
	case ahead <= 0:
		return a, 0
	case ahead >= squared:
		return b, 1
	}
	share = ahead / squared
	return Vector{a.East + share*line.East, a.North + share*line.North}, share
}

// Line appends the positions of a road, its ends included.
func (m *Map) Line(line []XY, r Road) []XY {
	bends, _ := m.bendsOf(r)
	line = append(line, *m.Positions.At(r.From))
	line = append(line, bends...)
	return append(line, *m.Positions.At(r.To))
}

// Approach is a point at which a road comes nearer to some position than it is just
// before and just after. It may be an end of the road.
type Approach struct {
	Hit
	// Foot is that point, on the plane of the position.
	Foot Vector
}

// Approaches appends every approach of a road to the origin of a plane, up to a
// distance. Those of one road follow each other.
func (m *Map) Approaches(found []Approach, plane *Plane, within float64) []Approach {
	s := approachSearch{tree: m.tree(), plane: plane, squared: within * within, found: found}
	east, north := within/plane.xScale+1, within/plane.yScale+1
	s.window = Box{clamp(plane.x - east), clamp(plane.y - north), clamp(plane.x + east), clamp(plane.y + north)}
	if plane.wraps && math.Abs(plane.x)+east > halfTurn {
		s.window.MinX, s.window.MaxX = math.MinInt32+1, math.MaxInt32-1
	}
	if s.top > 0 {
		s.visit(s.top, 0)
	}
	return s.found
}

type approachSearch struct {
	tree
	plane   *Plane
	window  Box
	squared float64
	found   []Approach
}

func (s *approachSearch) visit(level, i int) {
	var buffer [fanout]Box
	for set, _ := s.meet(level, i, &s.window, &buffer); set != 0; set &= set - 1 {
		next := i*fanout + bits.TrailingZeros32(set)
		if level > 1 {
			s.visit(level-1, next)
		} else {
			s.scan(uint32(next))
		}
	}
}

func (s *approachSearch) scan(road uint32) {
	r := s.Road(road)
	a, end := *s.Positions.At(r.From), *s.Positions.At(r.To)
	if a == Nowhere || end == Nowhere {
		return
	}
	bends, _ := s.bendsOf(r)
	nearing := true // whether the road came nearer right up to a
	for stretch := 0; stretch <= len(bends); stretch++ {
		b := end
		if stretch < len(bends) {
			b = bends[stretch]
		}
		crosses180 := s.plane.wraps && math.Abs(float64(b.X)-float64(a.X)) > halfTurn
		if a == b && stretch < len(bends) {
			continue
		} else if crosses180 || s.window.meets(boxAround(a, b)) {
			from := s.plane.Locate(a)
			to := s.plane.Locate(b)
			foot, share := Foot(from, to)
			nearest := share > 0 && share < 1 || share == 0 && nearing || share == 1 && stretch == len(bends)
			// Seen from the far side of the earth, a stretch seems to run right round it.
			farSide := s.plane.wraps && math.Abs(to.East-from.East) > halfTurn*s.plane.xScale
			if nearest && !farSide && foot.Dot(foot) <= s.squared {
				s.found = append(s.found, Approach{Hit{road, float64(stretch) + share, stretch}, foot})
			}
			nearing = share == 1
		}
		a = b
	}
}

// NumberOf is the inverse of Road. Both ends of the road must have positions.
func (m *Map) NumberOf(r Road) uint32 {
	if r.Shape != 0 {
		return r.Shape - 1
	}
	start := m.Position(r.From)
	for _, number := range m.Within(start, start) {
		if *m.Roads.At(number) == r.Ends {
			return number
		}
	}
	panic(format.Corrupt("an arc has no road"))
}
