package query

import (
	"errors"
	"fmt"
	"math"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// ErrTooFar means that no open road lies near a point.
var ErrTooFar = errors.New("too far from a road")

// Snap returns the place on the nearest open road within a distance of p. If
// that road is on an island, Main is on the nearest road that is not.
func Snap(m *index.MetricData, p geo.Point, within float64) (Endpoint, error) {
	roads := &m.Index.Map
	if roads.Roads.Len() == 0 {
		return Endpoint{}, errors.New("the network has no coordinates, so a place must be a node id; build it with Options.Coords to use points")
	}
	open := func(road uint32, stretch int) bool { return isOpen(m, roads.Road(road), stretch) }
	hit, near, ok := nearest(roads, p, within, open)
	if !ok {
		return Endpoint{}, tooFar(roads, p, within, open)
	}
	place := Endpoint{near, near, spatial.IslandOf(&roads.RoadIslands, hit.Road)}
	if place.Island != 0 {
		if _, main, ok := nearest(roads, p, within, func(road uint32, stretch int) bool {
			return spatial.IslandOf(&roads.RoadIslands, road) == 0 && open(road, stretch)
		}); ok {
			place.Main = main
		}
	} else if node, ok := near.Node(); ok {
		place.Island = spatial.IslandOf(&roads.NodeIslands, node)
	}
	return place, nil
}

func possible(m *spatial.Map, p geo.Point) bool {
	return p.InDegrees() || m.Planar && math.Abs(p.X) < 1e100 && math.Abs(p.Y) < 1e100
}

func nearest(m *spatial.Map, p geo.Point, within float64, usable func(uint32, int) bool) (spatial.Hit, RoadPosition, bool) {
	if !possible(m, p) {
		return spatial.Hit{}, RoadPosition{}, false
	}
	hit, ok := m.Nearest(p, within, usable)
	if !ok {
		return hit, RoadPosition{}, false
	}
	spot := positionOf(m, hit)
	return hit, spot, m.Distance(p, spot.Point(m)) <= within
}

func isOpen(m *index.MetricData, road spatial.Road, stretch int) (open bool) {
	for _, way := range index.Directions(road) {
		if costs := m.Stretches(way); costs != nil {
			open = costs[stretch]&index.ClosedStretch == 0
		} else {
			m.Index.ArcsAlong(way, func(_ uint32, e overlay.Edge) { open = open || m.Weight(e.Arc) < overlay.Inf })
		}
		if open {
			break
		}
	}
	return open
}

func tooFar(m *spatial.Map, p geo.Point, within float64, open func(uint32, int) bool) error {
	unit, advice := " m", "; raise runtime.MaxSnap if that is meant"
	if m.Planar {
		unit = ""
	}
	why := "every road is closed"
	if _, spot, ok := nearest(m, p, math.Inf(1), open); ok {
		away := math.Ceil(m.Distance(p, spot.Point(m))*10) / 10
		why = fmt.Sprintf("the nearest is %s%s away, and the limit is %s%[2]s", decimal.String(away), unit, decimal.String(within))
	} else if advice = ""; !possible(m, p) {
		why = "that is not a latitude and a longitude"
	}
	if _, _, ok := nearest(m, geo.Point{X: p.Y, Y: p.X}, within, open); ok {
		advice = "; swapping latitude and longitude would fit (latitude comes first)"
	}
	return fmt.Errorf("@%s,%s is %w: %s%s", decimal.String(p.Y), decimal.String(p.X), ErrTooFar, why, advice)
}
