package runtime

import (
	"slices"

	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/geo"
)

// Road is one direction of the road between two junctions.
type Road struct {
	// From and To are the ids of its ends, in order of travel.
	From, To string
	Street   Street
	// Line runs in order of travel. An end that has no position is unknown.
	Line []Point
	// Metres is in a planar network's own unit, and is NaN if an end has no position.
	Metres float64
	// Cost leaves out turns. It is +Inf if any part of the road is closed.
	Cost float64
}

// EachRoad calls visit for each direction in which a road can ever be travelled, in order of
// From, until that returns an error. A road has no one cost by the clock, so after Departing
// or Arriving it returns [ErrNoClock].
func (m *Metric) EachRoad(visit func(Road) error) error {
	if visit == nil {
		return errNoFunc
	} else if m.data != nil && m.data.Clock != nil {
		return errNoClock("the list of roads")
	}
	return m.eachRoad(nil, func(road Road, _ float64) error { return visit(road) })
}

// eachRoad describes roads a batch at a time, and visits them outside of run. If there are
// loads, which are by arc, it leaves out the roads that have none.
func (m *Metric) eachRoad(loads []float64, visit func(Road, float64) error) error {
	const nodesPerBatch = 256
	if err := m.ix.usable(); err != nil {
		return err
	}
	var found []query.RoadTotals
	var roads []Road
	for first, nodes := 0, m.ix.data.Count(); first < nodes; first += nodesPerBatch {
		found, roads = found[:0], roads[:0]
		err := m.ix.run(func(*worker) error {
			for node := first; node < min(first+nodesPerBatch, nodes); node++ {
				found = query.AppendRoadsFrom(found, m.data, uint32(node), loads)
			}
			found = slices.DeleteFunc(found, func(r query.RoadTotals) bool { return loads != nil && r.Load == 0 })
			for i := range found {
				roads = append(roads, m.roadOf(&found[i]))
			}
			return nil
		})
		for i := 0; err == nil && i < len(roads); i++ {
			err = visit(roads[i], found[i].Load)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *Metric) roadOf(found *query.RoadTotals) Road {
	ix := m.ix.data
	var buffer [64]geo.Point
	var lengths [64]float64
	points := ix.Map.Points(buffer[:0], found.Road)
	road := Road{
		From: ix.Name(found.From), To: ix.Name(found.To), Street: streetOf(ix, ix.StreetOfArc(found.Arc)),
		Line: geo.LatLons[Point](points), Cost: m.data.Info.ToUnit(found.Cost),
	}
	for _, length := range ix.Map.Lengths(lengths[:0], points) {
		road.Metres += length
	}
	if found.Against {
		road.From, road.To = road.To, road.From
		slices.Reverse(road.Line)
	}
	return road
}
