// Package geo measures the earth.
//
// Lengths end up in files that must be the same on every machine. The compiler
// may fuse x*y+z into one instruction on some processors, also inside package
// math, so this package has its own series and rounds each product by an
// explicit conversion.
package geo

import "math"

// Point is a position: longitude and latitude in degrees, or planar x and y.
type Point struct{ X, Y float64 }

// latLon is the form of a point in the public API.
type latLon = struct{ Lat, Lon float64 }

// Line converts a line of the public API.
func Line[P ~latLon](line []P) []Point {
	points := make([]Point, len(line))
	for i, p := range line {
		points[i] = Point{X: latLon(p).Lon, Y: latLon(p).Lat}
	}
	return points
}

// LatLons is the reverse of [Line].
func LatLons[P ~latLon](points []Point) []P {
	line := make([]P, len(points))
	for i, p := range points {
		line[i] = P{Lat: p.Y, Lon: p.X}
	}
	return line
}

// Unknown returns the position of a node that has none.
func Unknown() Point { return Point{math.NaN(), math.NaN()} }

// Known reports whether p is a position.
func (p Point) Known() bool { return !math.IsNaN(p.X) && !math.IsNaN(p.Y) }

// InDegrees reports whether p can be a longitude and a latitude.
func (p Point) InDegrees() bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

const (
	earthRadius = 6371008.8 // mean, in metres
	radians     = math.Pi / 180

	// MetresPerDegree is the length of one degree of latitude.
	MetresPerDegree = earthRadius * radians
)

// Wrap brings a difference of longitudes into [-180, 180].
func Wrap(degrees float64) float64 {
	switch {
	case degrees > 180:
		return degrees - 360
	case degrees < -180:
		return degrees + 360
	}
	return degrees
}

// TurnAngle returns the change from one bearing to another, from -180 to 180.
// Right is positive.
func TurnAngle(from, to float64) float64 {
	if math.Abs(to-from) <= 360 { // as nearly always, and Wrap is many times faster
		return Wrap(to - from)
	}
	return math.Remainder(to-from, 360)
}

// Metres returns the great-circle distance between two points in degrees.
func Metres(a, b Point) float64 {
	north, east := sin(float64((b.Y-a.Y)/2)), sin(float64(Wrap(b.X-a.X)/2))
	h := float64(north*north) + float64(float64(Cos(a.Y)*Cos(b.Y))*float64(east*east))
	return float64(2 * earthRadius * asin(math.Sqrt(min(max(h, 0), 1))))
}

// Cos returns the cosine of a latitude.
func Cos(degrees float64) float64 { return sin(90 - math.Abs(degrees)) }

// sin takes degrees in [-90, 90].
func sin(degrees float64) float64 {
	x := float64(degrees * radians)
	square, sum := float64(x*x), 1.0
	terms := sinTerms[:]
	if square < 1e-6 { // the usual step between two points of a road
		terms = terms[len(terms)-2:]
	}
	for _, t := range terms {
		sum = 1 - float64(float64(square*t)*sum)
	}
	return float64(x * sum)
}

var sinTerms = [...]float64{
	1.0 / (20 * 21), 1.0 / (18 * 19), 1.0 / (16 * 17), 1.0 / (14 * 15), 1.0 / (12 * 13),
	1.0 / (10 * 11), 1.0 / (8 * 9), 1.0 / (6 * 7), 1.0 / (4 * 5), 1.0 / (2 * 3),
}

// asin takes x in [0, 1]. It halves the angle until three terms are enough.
func asin(x float64) float64 {
	scale := 1.0
	for ; x > 1.0/512; scale *= 2 {
		x /= math.Sqrt(2 + float64(2*math.Sqrt(1-float64(x*x))))
	}
	square := float64(x * x)
	return float64(scale * float64(x*(1+float64(square*(1.0/6+float64(square*(3.0/40)))))))
}
