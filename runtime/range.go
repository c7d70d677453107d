package runtime

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/isochrone"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/geo"
)

// Reach is what lies within a cost of one place, or of the nearest of several.
type Reach struct {
	m       Metric
	limit   float64
	sources int
	data    query.Reach
}

// Polygon is an outer ring, anticlockwise, and then its holes. Each ring ends
// with its first point.
type Polygon [][]Point

// Range returns what can be reached from a place for at most limit. From a point
// that Snap moved off an island, that is on both the island and the main network.
func (m *Metric) Range(from Place, limit float64, opts ...Option) (*Reach, error) {
	return m.RangeFrom([]Place{from}, limit, opts...)
}

// RangeFrom is Range from the nearest of some sources, in one search.
func (m *Metric) RangeFrom(sources []Place, limit float64, opts ...Option) (*Reach, error) {
	if err := cmp.Or(m.checkPlaces("sources", sources), checkLimit(limit)); err != nil {
		return nil, err
	}
	r := &Reach{m: *m, limit: limit, sources: len(sources)}
	err := m.run(func(w *worker) error {
		d := applyOptions(opts).dir
		if err := m.checkSweep(d); err != nil {
			return err
		}
		r.data = w.Reach(m.data, d, appendEndpoints(nil, sources), m.within(limit))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

func checkLimit(limit float64) error {
	if !(limit >= 0) {
		return fmt.Errorf("the limit is %v; it must be 0 or more", limit)
	}
	return nil
}

// within returns the highest cost that shows as at most limit.
func (m *Metric) within(limit float64) uint32 {
	cost := uint32(min(decimal.Shift(limit, m.data.Info.Digits)+0.5, overlay.Inf-1))
	if m.data.Info.ToUnit(cost) > limit {
		cost--
	}
	return cost
}

// At returns the cost of one place, or +Inf if it lies beyond the limit.
func (r *Reach) At(p Place) (cost float64, err error) {
	_, cost, err = r.NearestSource(p)
	return cost, err
}

// NearestSource is [Costs.NearestSource]. Beyond the limit it returns -1 and +Inf.
func (r *Reach) NearestSource(p Place) (source int, cost float64, err error) {
	return r.m.arrivalAt(&p, func(w *worker) query.Arrival { return r.data.At(&w.Solver, &p.data) })
}

// Each calls visit for every junction reached, nearest first, until it returns
// an error.
func (r *Reach) Each(visit func(Step) error) error { return r.EachWithSource(withoutSource(visit)) }

// EachWithSource is Each with the source that [Reach.NearestSource] gives.
func (r *Reach) EachWithSource(visit func(node Step, source int) error) error {
	var nodes []query.NodeArrival
	err := r.m.run(func(w *worker) error {
		nodes = r.data.Nodes(&w.Solver)
		return nil
	})
	if err != nil {
		return err
	}
	return r.m.eachNode(len(nodes), visit, func(_ *worker, i int) query.NodeArrival { return nodes[i] })
}

// Lines returns the roads reached, cut where the limit falls.
func (r *Reach) Lines() ([][]Point, error) {
	cover, err := r.cover(r.limit)
	if err != nil {
		return nil, err
	}
	var lines [][]Point
	for _, line := range cover.Lines {
		if line = slices.Compact(line); len(line) > 1 {
			lines = append(lines, geo.LatLons[Point](line))
		}
	}
	return lines, nil
}

func (r *Reach) cover(limit float64) (cover *query.Cover, err error) {
	err = r.m.ix.run(func(*worker) error {
		if r.m.ix.data.Map.Roads.Len() == 0 {
			return errNoPositions
		}
		cover = r.data.Cover(r.m.within(limit))
		return nil
	})
	return cover, err
}

// area returns the polygons for one limit, which hold those of the limit before.
func (r *Reach) area(limit float64, inner []isochrone.Polygon) (area []isochrone.Polygon, err error) {
	cover, err := r.cover(limit)
	if err != nil {
		return nil, err
	}
	roads, groups := &r.m.ix.data.Map, []isochrone.Group{{Reached: cover.Lines, Inner: inner}}
	if r.sources > 1 {
		groups = isochrone.Groups(cover.Lines, inner, roads.Planar)
	}
	for _, group := range groups {
		var unreached [][]geo.Point
		err := r.m.ix.run(func(*worker) error {
			unreached = cover.Unreached(roads, group.Reached)
			return nil
		})
		if err != nil {
			return nil, err
		}
		area = append(area, group.Polygons(unreached, roads.Planar)...)
	}
	return area, nil
}

// Areas returns an isochrone for each limit: the polygons around the roads that
// it reaches. The limits must not decrease, nor pass that of the Range. Each area
// holds the one before.
func (r *Reach) Areas(limits ...float64) ([][]Polygon, error) {
	return r.AreasContext(context.Background(), limits...)
}

// AreasContext is Areas, but starts on no further area once ctx has ended.
func (r *Reach) AreasContext(ctx context.Context, limits ...float64) ([][]Polygon, error) {
	if len(limits) > 0 && !(slices.IsSorted(limits) && limits[0] >= 0 && limits[len(limits)-1] <= r.limit) {
		return nil, fmt.Errorf("the limits %v must rise from 0 or more to at most %v", limits, r.limit)
	}
	if err := r.m.ix.usable(); err != nil {
		return nil, err
	}
	areas := make([][]Polygon, len(limits))
	var inner []isochrone.Polygon
	for i, limit := range limits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var err error
		if inner, err = r.area(limit, inner); err != nil {
			return nil, err
		}
		for _, rings := range inner {
			var polygon Polygon
			for _, ring := range rings {
				polygon = append(polygon, geo.LatLons[Point](ring))
			}
			areas[i] = append(areas[i], polygon)
		}
	}
	return areas, nil
}
