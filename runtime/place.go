package runtime

import (
	"fmt"

	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/geo"
)

// Point is a position in degrees. In a planar network Lat is y and Lon is x.
type Point struct{ Lat, Lon float64 }

// Known reports whether p is a position. A node without one has NaN for both.
func (p Point) Known() bool { return p.geo().Known() }

func (p Point) geo() geo.Point { return geo.Point{X: p.Lon, Y: p.Lat} }

func pointOf(p geo.Point) Point { return Point{Lat: p.Y, Lon: p.X} }

func lineOf(points []geo.Point) []Point {
	line := make([]Point, len(points))
	for i, p := range points {
		line[i] = pointOf(p)
	}
	return line
}

// Place is where a query starts or ends: a node, or a point on a road. It works
// with every metric of its Index.
type Place struct {
	ix      *Index
	data    query.Endpoint
	snapped bool
	given   geo.Point
}

// Node returns the place with an id of the input. In an OpenStreetMap network
// that may be any node of a road, not only a junction.
func (ix *Index) Node(id string) (p Place, err error) {
	err = ix.run(func(*worker) (err error) {
		p.data, err = query.Find(ix.data, id)
		return err
	})
	if err == nil {
		p.ix = ix
	}
	return p, err
}

// Snap is [Metric.Snap] in the default metric.
func (ix *Index) Snap(at Point, opts ...Option) (Place, error) {
	if err := ix.usable(); err != nil {
		return Place{}, err
	}
	return ix.metrics[0].Snap(at, opts...)
}

// Snap returns the nearest point on a road that is open in m. It prefers the
// main network to a tiny island, such as a cut-off car park, but for a trip
// between two places on that island. It heeds [MaxSnap].
func (m *Metric) Snap(at Point, opts ...Option) (Place, error) {
	p, within := Place{ix: m.ix, snapped: true, given: at.geo()}, applyOptions(opts).maxSnap
	if !(within >= 0) {
		return Place{}, fmt.Errorf("%v cannot be the farthest distance to a road", within)
	}
	err := m.ix.run(func(*worker) (err error) {
		p.data, err = query.Snap(m.data, p.given, within)
		return err
	})
	if err != nil {
		return Place{}, err
	}
	return p, nil
}

// Location says where a Place lies on the network.
type Location struct {
	// Node is the id of the node there, or empty between two.
	Node  string
	Point Point
	// Distance is how far Snap moved the point that it was given: in metres, or
	// in a planar network's own unit.
	Distance float64
}

// Locate says where p lies on the network.
func (p Place) Locate() (at Location, err error) {
	if p.ix == nil {
		return at, errForeign
	}
	err = p.ix.run(func(*worker) error {
		roads := &p.ix.data.Map
		point := p.data.Main.Point(roads)
		if at = (Location{Node: p.data.Main.Name(p.ix.data), Point: pointOf(point)}); p.snapped {
			at.Distance = roads.Distance(p.given, point)
		}
		return nil
	})
	return at, err
}

// Roads returns the whole lines of the roads in and about a rectangle, for
// drawing. If low.Lon is greater than high.Lon, the rectangle lies across the
// 180th meridian. Where there are more roads than most, it returns an even sample
// of that many.
func (ix *Index) Roads(low, high Point, most int) (lines [][]Point, err error) {
	err = ix.run(func(*worker) error {
		m := &ix.data.Map
		if m.Roads.Len() == 0 {
			return errNoPositions
		}
		var points []geo.Point
		roads := m.Within(low.geo(), high.geo())
		n := max(min(most, len(roads)), 0)
		for i := range n {
			points = m.Points(points[:0], m.Road(roads[int64(i)*int64(len(roads))/int64(n)]))
			lines = append(lines, lineOf(points))
		}
		return nil
	})
	return lines, err
}
