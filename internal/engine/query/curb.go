package query

import (
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// Approach says on which side of a vehicle a point must lie.
type Approach uint8

// The approaches.
const (
	Unrestricted Approach = iota
	Curb                  // the side to which traffic keeps
	Opposite
)

// Approaching limits a place that was found for p to the direction that has p on the side
// of an approach. It leaves alone a place on a one-way road, and one
// whose point has no side because it lies on the road's line.
func (s *Snapped) Approaching(m *index.MetricData, p geo.Point, approach Approach) {
	const onTheCentreLine = 0.1 // metres
	ix := m.Index
	if approach == Unrestricted || s.Distance < onTheCentreLine && !ix.Map.Planar {
		return
	}
	road, at := ix.Map.Road(s.Road), s.Main.At
	if node, isNode := s.Main.Node(); isNode && node != road.From {
		at = float64(ix.Map.Stretches(road))
	}
	stretch := min(int(at), ix.Map.Stretches(road)-1)
	traits := ix.StreetOfRoad(road).Traits
	open := (&RoadPosition{Road: road}).openDirections(m, stretch)
	for i, directed := range index.Directions(road) {
		if !open[i] || traits.Opposes(directed.Against) && traits.Pushed(directed.Against) {
			return
		}
	}
	right, hasSide := liesRight(&ix.Map, road, at, p)
	if !hasSide {
		return
	}
	wantRight := ix.Meta.DriveOnLeft == (approach == Opposite)
	limited := pointOnRoad(&ix.Map, road, at)
	limited.Only = ArcFilter{directed: true, against: right != wantRight}
	directed := endpointAt(ix, limited, s.Island)
	if s.Nearest != s.Main { // the point has left an island, which stays as it is
		directed.Nearest = s.Nearest
	}
	s.Endpoint = directed
}

// liesRight reports whether p lies to the right of one who goes along a road, at the
// point of it that is nearest to p. A point straight beyond the road's end has no side.
func liesRight(roads *spatial.Map, road spatial.Road, at float64, p geo.Point) (right, hasSide bool) {
	here := roads.PointAt(road, at)
	towards, ok := roads.Bearing(here, p)
	// At a bend, both stretches count.
	var sum float64
	for _, stretch := range [2]float64{math.Ceil(at) - 1, math.Floor(at)} {
		if stretch < 0 || stretch >= float64(roads.Stretches(road)) {
			continue
		}
		if along, known := roads.Bearing(roads.PointAt(road, stretch), roads.PointAt(road, stretch+1)); known {
			sum += math.Sin((towards - along) * math.Pi / 180)
		}
	}
	return sum > 0, ok && math.Abs(sum) > 0.2
}

// DirectedRoad returns the direction to which s is limited, if it has a heading.
func (s *RoadPosition) DirectedRoad() (index.DirectedRoad, bool) {
	return index.DirectedRoad{Road: s.Road, Against: s.Only.against}, s.Only.directed
}
