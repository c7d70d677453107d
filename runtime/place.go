package runtime

import (
	"fmt"
	"math"

	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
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
	ix   *Index
	data query.Endpoint
	// road is the number, from 1, of the road that Snap chose.
	road    uint32
	onFerry bool
	// enclosed says that the roads which Snap's metric avoids cut the place off.
	enclosed bool
	moved    float64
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

// Nodes is [Index.Node] for many ids, and takes less time for each. It appends their
// places to dst. An unknown id gets the zero Place, which every query refuses.
func (ix *Index) Nodes(dst []Place, ids []string) ([]Place, error) {
	all := append(dst, make([]Place, len(ids))...)
	err := ix.run(func(*worker) error {
		query.FindAll(ix.data, ids, func(i int, e query.Endpoint) {
			p := &all[len(dst)+i]
			p.ix, p.data = ix, e
		})
		return nil
	})
	if err != nil {
		return dst, err
	}
	return all, nil
}

// Snap is [Metric.Snap] in the default metric.
func (ix *Index) Snap(at Point, opts ...Option) (Place, error) {
	if err := ix.usable(); err != nil {
		return Place{}, err
	}
	return ix.metrics[0].Snap(at, opts...)
}

// Snap returns the nearest point on a road that is open in m, with three
// exceptions. It avoids ferries and tunnels, unless the point is on their very
// line. It prefers the main network to an island close by, such as a cut-off car
// park, except for a trip between two places on that island. And it prefers a road
// that fits the [Heading], if one lies within 50 m of the nearest.
//
// If m avoids roads, a point also leaves a road that this cuts off, such as a ramp
// that leads only to an avoided motorway.
//
// It also accepts [MaxSnap], [MaxMove] and [HeadingRange].
func (m *Metric) Snap(at Point, opts ...Option) (Place, error) {
	var p Place
	snap, err := applyOptions(opts).snapOptions()
	if err != nil {
		return p, err
	}
	err = m.ix.run(func(*worker) error {
		found, err := query.Snap(m.data, at.geo(), snap)
		if err == nil {
			p = m.placeOf(found)
		}
		return err
	})
	return p, err
}

// NearestRoads returns the nearest point of each of the n nearest open roads
// within [MaxSnap], nearest first, or [ErrTooFar] if there is none. Unlike Snap it
// treats all roads alike, and leaves out every road that does not fit a [Heading].
func (m *Metric) NearestRoads(at Point, n int, opts ...Option) (places []Place, err error) {
	snap, err := applyOptions(opts).snapOptions()
	if err != nil {
		return nil, err
	} else if n < 0 {
		return nil, fmt.Errorf("n is %d; it must be 0 or more", n)
	}
	err = m.ix.run(func(*worker) error {
		found, err := query.NearestRoads(m.data, at.geo(), n, snap)
		for _, f := range found {
			places = append(places, m.placeOf(f))
		}
		return err
	})
	return places, err
}

func (m *Metric) placeOf(found query.Snapped) Place {
	return Place{
		ix: m.ix, data: found.Endpoint, road: found.Road + 1, moved: found.Distance, enclosed: found.Enclosed,
		onFerry: m.data.Index.ClassOfRoad(m.data.Index.Map.Road(found.Road))&network.Ferry != 0,
	}
}

func (s settings) snapOptions() (o query.SnapOptions, err error) {
	switch o = s.snap; {
	case !(o.Within >= 0):
		err = fmt.Errorf("%v cannot be the farthest distance to a road", o.Within)
	case !(o.MaxMove >= 0):
		err = fmt.Errorf("%v cannot be the farthest move off an island", o.MaxMove)
	case math.IsNaN(o.Heading) || math.IsInf(o.Heading, 0):
		err = fmt.Errorf("%v is not a heading in degrees", o.Heading)
	case !(o.HeadingRange >= 0):
		err = fmt.Errorf("the range of a heading is %v; it must be 0 or more", o.HeadingRange)
	}
	return o, err
}

// Moved returns how far Snap moved the point that it was given: in metres, or in
// a planar network's own unit. It is 0 for a node.
func (p Place) Moved() float64 { return p.moved }

// OnFerry reports whether Snap put p on a ferry or a car train.
func (p Place) OnFerry() bool { return p.onFerry }

// HasHeading reports whether trips leave and reach p in one direction only. It is
// false if Snap found no road that fits the [Heading].
func (p Place) HasHeading() bool { return p.data.Main.HasHeading() }

// CutOff reports whether trips between p and the main network are impossible in one
// direction or both. That is so on an island, and behind roads that are avoided in the
// metric which snapped p. It is false for a junction that Node returned.
func (p Place) CutOff() (cutOff bool, err error) {
	if p.ix == nil {
		return false, errForeign
	}
	err = p.ix.run(func(*worker) error {
		if p.road != 0 {
			cutOff = p.enclosed || spatial.IslandOf(&p.ix.data.Map.RoadIslands, p.road-1) != 0
		} else {
			_, isNode := p.data.Main.Node()
			cutOff = !isNode && p.data.Island != 0
		}
		return nil
	})
	return cutOff, err
}

// Location says where a Place lies on the network.
type Location struct {
	// Node is the id of the node there, or empty between two.
	Node  string
	Point Point
	// Distance is what [Place.Moved] returns.
	Distance float64
}

// Locate says where p lies on the network.
func (p Place) Locate() (at Location, err error) {
	if p.ix == nil {
		return at, errForeign
	}
	err = p.ix.run(func(*worker) error {
		at = Location{p.data.Main.Name(p.ix.data), pointOf(p.data.Main.Point(&p.ix.data.Map)), p.moved}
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
