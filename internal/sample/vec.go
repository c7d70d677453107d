package sample

import (
	"math"

	"salt.example/salt.git/internal/geo"
)

// A vec is metres east and north of the market. Products are converted so that
// no machine fuses them with a sum.
type vec struct{ x, y float64 }

func (a vec) plus(b vec) vec      { return vec{a.x + b.x, a.y + b.y} }
func (a vec) minus(b vec) vec     { return vec{a.x - b.x, a.y - b.y} }
func (a vec) times(k float64) vec { return vec{float64(a.x * k), float64(a.y * k)} }
func (a vec) dot(b vec) float64   { return float64(a.x*b.x) + float64(a.y*b.y) }
func (a vec) length() float64     { return math.Sqrt(a.dot(a)) }
func (a vec) unit() vec           { return a.times(1 / a.length()) }
func (a vec) left() vec           { return vec{-a.y, a.x} }

// toward returns the point a share of the way to b.
func (a vec) toward(b vec, share float64) vec { return a.plus(b.minus(a).times(share)) }

func cos(degrees float64) float64 { return geo.Cos(math.Remainder(degrees, 360)) }

// heading returns the unit vector at an angle anticlockwise from east.
func heading(degrees float64) vec { return vec{cos(degrees), cos(degrees - 90)} }

// curve rounds the corners of a line by Chaikin's method.
func curve(line ...vec) []vec {
	for range 4 {
		next := []vec{line[0]}
		for i, b := range line[1:] {
			next = append(next, line[i].toward(b, 0.25), line[i].toward(b, 0.75))
		}
		line = append(next, line[len(line)-1])
	}
	return line
}

// oval returns a closed, anticlockwise line that swells in three lobes.
func oval(centre, radii vec, swell float64) []vec {
	var line []vec
	for angle := 0.0; angle <= 360; angle += 3 {
		v := heading(angle).times(1 + float64(swell*cos(float64(3*angle)+40)))
		line = append(line, centre.plus(vec{float64(v.x * radii.x), float64(v.y * radii.y)}))
	}
	return line
}

// resample returns points a step apart along a line, and its ends.
func resample(line []vec) []vec {
	points, due := []vec{line[0]}, step
	for i, b := range line[1:] {
		length := b.minus(line[i]).length()
		for ; due < length; due += step {
			points = append(points, line[i].toward(b, due/length))
		}
		due -= length
	}
	if due > step/2 {
		points = points[:len(points)-1]
	}
	return append(points, line[len(line)-1])
}
