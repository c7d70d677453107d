// Package geometry holds the points, lines and polygons that the readers of
// GeoJSON, Shapefiles and WKT return. It knows no file format, and assumes that
// every coordinate is finite.
package geometry

import (
	"iter"
	"math"
	"slices"

	"salt.example/salt.git/internal/geo"
)

// Kind is a kind of geometry. Each includes its form with several parts.
type Kind uint8

// The kinds, with their codes in well-known binary.
const (
	Empty Kind = iota
	Point
	Line
	Polygon
)

func (k Kind) String() string { return [...]string{"empty geometry", "point", "line", "polygon"}[k] }

// Geometry is some points, some lines or some polygons, without heights.
type Geometry struct {
	Kind   Kind
	Points []geo.Point
	// PartEnds says where each line or ring ends in Points.
	PartEnds []int
	// PolygonEnds says where each polygon ends in PartEnds. A polygon's first ring
	// is its outline, and the others are holes.
	PolygonEnds []int
}

// Reset empties g and keeps its memory.
func (g *Geometry) Reset() {
	*g = Geometry{Empty, g.Points[:0], g.PartEnds[:0], g.PolygonEnds[:0]}
}

// EndPart makes a line or ring of the points since the last one, if there are any.
func (g *Geometry) EndPart() { g.PartEnds = appendEnd(g.PartEnds, len(g.Points)) }

// EndPolygon makes a polygon of the rings since the last one, if there are any.
func (g *Geometry) EndPolygon() { g.PolygonEnds = appendEnd(g.PolygonEnds, len(g.PartEnds)) }

func appendEnd(ends []int, end int) []int {
	if end > startOf(ends, len(ends)) {
		return append(ends, end)
	}
	return ends
}

func startOf(ends []int, i int) int {
	if i == 0 {
		return 0
	}
	return ends[i-1]
}

// Parts yields each line or ring.
func (g *Geometry) Parts() iter.Seq[[]geo.Point] {
	return func(yield func([]geo.Point) bool) {
		for i := range g.PartEnds {
			if !yield(g.part(i)) {
				return
			}
		}
	}
}

func (g *Geometry) part(i int) []geo.Point { return g.Points[startOf(g.PartEnds, i):g.PartEnds[i]] }

// Polygons yields the rings of each polygon. They share the memory of Points.
func (g *Geometry) Polygons() iter.Seq[[][]geo.Point] {
	return func(yield func([][]geo.Point) bool) {
		for i, end := range g.PolygonEnds {
			var rings [][]geo.Point
			for ring := startOf(g.PolygonEnds, i); ring < end; ring++ {
				rings = append(rings, g.part(ring))
			}
			if !yield(rings) {
				return
			}
		}
	}
}

// Add appends the parts of other, which is of g's kind unless g is empty.
func (g *Geometry) Add(other *Geometry) {
	for _, end := range other.PolygonEnds {
		g.PolygonEnds = append(g.PolygonEnds, len(g.PartEnds)+end)
	}
	for _, end := range other.PartEnds {
		g.PartEnds = append(g.PartEnds, len(g.Points)+end)
	}
	g.Kind, g.Points = other.Kind, append(g.Points, other.Points...)
}

// Clone returns a copy that shares no memory with g.
func (g *Geometry) Clone() Geometry {
	return Geometry{g.Kind, slices.Clone(g.Points), slices.Clone(g.PartEnds), slices.Clone(g.PolygonEnds)}
}

// Finite reports whether every coordinate is a finite number.
func (g *Geometry) Finite() bool {
	return !slices.ContainsFunc(g.Points, func(p geo.Point) bool { return !p.Known() || math.IsInf(p.X, 0) || math.IsInf(p.Y, 0) })
}

// Position returns the one position that stands for g: its only point, or a point
// inside its largest polygon. An empty geometry has an unknown position. Lines
// and several points have none, and ok is false.
func (g *Geometry) Position() (p geo.Point, ok bool) {
	switch {
	case g.Kind == Empty:
		return geo.Unknown(), true
	case g.Kind == Point && len(g.Points) == 1:
		return g.Points[0], true
	case g.Kind != Polygon:
		return geo.Unknown(), false
	}
	var largest [][]geo.Point
	var most float64
	for rings := range g.Polygons() {
		size := area(rings[0])
		for _, hole := range rings[1:] {
			size -= area(hole)
		}
		if largest == nil || size > most {
			largest, most = rings, size
		}
	}
	return inside(largest), true
}

func area(ring []geo.Point) float64 { return math.Abs(SignedArea(ring)) }

// SignedArea returns the area of a ring, which is negative if it runs clockwise.
func SignedArea(ring []geo.Point) float64 {
	sum, origin := 0.0, ring[0]
	for i, b := range ring[1:] {
		a := ring[i]
		sum += (a.X-origin.X)*(b.Y-origin.Y) - (b.X-origin.X)*(a.Y-origin.Y)
	}
	return sum / 2
}

// inside cuts a polygon by a horizontal line near its middle, and returns the
// middle of the longest piece. The centroid would not do: that of a U-shaped
// block lies outside it. The line runs between two corners, so it touches none.
func inside(rings [][]geo.Point) geo.Point {
	below, above := rings[0][0].Y, rings[0][0].Y
	for _, p := range rings[0] {
		below, above = min(below, p.Y), max(above, p.Y)
	}
	middle := below/2 + above/2
	for _, ring := range rings {
		for _, p := range ring {
			if p.Y <= middle {
				below = max(below, p.Y)
			} else {
				above = min(above, p.Y)
			}
		}
	}
	y := below/2 + above/2
	var crossings []float64
	for _, ring := range rings {
		a := ring[len(ring)-1]
		for _, b := range ring {
			if a.Y > y != (b.Y > y) {
				crossings = append(crossings, a.X+(y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
			}
			a = b
		}
	}
	slices.Sort(crossings)
	best, longest := rings[0][0], 0.0 // a polygon with no area gets a corner
	for i := 0; i+1 < len(crossings); i += 2 {
		if length := crossings[i+1] - crossings[i]; length > longest && !math.IsInf(length, 0) {
			best, longest = geo.Point{X: crossings[i] + length/2, Y: y}, length
		}
	}
	return best
}
