package runtime

import (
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

// Place is where a query starts or ends: a node, or a point on a road. It works
// with every metric of its Index.
type Place struct {
	ix   *Index
	data query.Endpoint
	// road is the number, from 1, of the road that Snap chose.
	road  uint32
	class network.Class
	// onIsland is where Snap found the place before it moved that off an island.
	onIsland query.RoadHit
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

// Through returns p as a place that shapes a route and ends no leg, so that directions
// run through it. The first and the last place of a route always end one.
func (p Place) Through() Place {
	p.data.Through = true
	return p
}

// Moved returns how far Snap moved the point that it was given: in metres, or in
// a planar network's own unit. It is 0 for a node.
func (p Place) Moved() float64 { return p.moved }

// OnFerry reports whether Snap put p on a ferry or a car train.
func (p Place) OnFerry() bool { return p.class&network.Ferry != 0 }

// HasHeading reports whether trips leave and reach p in one direction only. It is
// false if Snap found no road that fits the [Heading].
func (p Place) HasHeading() bool { return p.data.Main.HasHeading() }

// CutOff reports whether trips between p and the main network are impossible in one
// direction or both. That is so on an island, and behind roads that are avoided in the
// metric which snapped p. It is false for a junction that Node returned. For other
// closures, see [Metric.CutsOff].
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
