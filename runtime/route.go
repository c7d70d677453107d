package runtime

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
)

// Route is a best path.
type Route struct {
	m    Metric
	legs []query.Leg
}

// Step is a node or point, with the cost of getting there.
type Step struct {
	// Node is empty only at a place between two nodes.
	Node  string
	Point Point
	Cost  float64
}

// Route returns the best path from one place to another, or [ErrNoRoute]. It
// accepts [Using].
func (m *Metric) Route(from, to Place, opts ...Option) (*Route, error) {
	return m.RouteThrough([]Place{from, to}, opts...)
}

// RouteThrough returns the best path through two or more places in order, or
// [ErrNoRoute]. It may turn round at a stop for free, but turn bans still bind
// there, so a leg may be longer than the best path between its two places. It accepts
// [Using] and [NoUTurn].
func (m *Metric) RouteThrough(places []Place, opts ...Option) (*Route, error) {
	s := applyOptions(opts)
	algorithm, err := s.pairAlgorithm()
	if err != nil {
		return nil, err
	}
	if len(places) < 2 {
		return nil, errors.New("a route needs at least two places")
	}
	stops := make([]*query.Endpoint, len(places))
	for i := range places {
		if stops[i] = &places[i].data; places[i].ix != m.ix {
			return nil, errForeign
		}
	}
	if s.dir == overlay.Reverse {
		slices.Reverse(stops)
	}
	r := &Route{m: *m}
	err = m.ix.run(func(w *worker) error {
		var failed int
		switch r.legs, failed = w.Trip(m.data, algorithm, stops, s.noUTurn); {
		case r.legs != nil:
			return nil
		case len(places) == 2:
			return ErrNoRoute
		case s.dir == overlay.Reverse:
			failed = len(places) - 2 - failed
		}
		return fmt.Errorf("%w between places %d and %d", ErrNoRoute, failed+1, failed+2)
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

// sumToUnit is ToUnit for a sum of costs, which is finite even past Inf.
func (m *Metric) sumToUnit(cost uint64) float64 {
	return decimal.Shift(float64(cost), -m.data.Info.Digits)
}

// Cost returns the route's cost in the metric that found it.
func (r *Route) Cost() float64 {
	if r.legs == nil {
		return 0
	}
	var total uint64
	for i := range r.legs {
		total += uint64(r.legs[i].Cost)
	}
	return r.m.sumToUnit(total)
}

// CostIn returns the cost of the same path in another metric of its Index, such
// as the length of the quickest route. It is +Inf if the path is closed there.
func (r *Route) CostIn(m *Metric) (cost float64, err error) {
	if m == nil || m.ix != r.m.ix {
		return 0, errForeign
	}
	err = m.ix.run(func(*worker) error {
		var total uint64
		for i := range r.legs {
			part, open := r.legs[i].CostIn(m.data)
			if !open {
				cost = math.Inf(1)
				return nil
			}
			total += part
		}
		cost = m.sumToUnit(total)
		return nil
	})
	return cost, err
}

// Steps lists the route's places and every node between them, in order of
// travel, with the running cost.
func (r *Route) Steps() (steps []Step, err error) {
	err = r.trace(func(s Step, isPlace bool, left int) {
		if isPlace || s.Node != "" {
			steps = append(slices.Grow(steps, left), s)
		}
	})
	return steps, err
}

// Line returns the route's geometry, with every bend. It leaves out nodes that
// have no position.
func (r *Route) Line() (line []Point, err error) {
	err = r.trace(func(s Step, _ bool, left int) {
		if s.Point.Known() {
			line = append(slices.Grow(line, left), s.Point)
		}
	})
	return line, err
}

// trace calls add for each point, and tells it how many are left in that leg.
func (r *Route) trace(add func(s Step, isPlace bool, left int)) error {
	return r.m.ix.run(func(*worker) error {
		var paid uint64
		for i := range r.legs {
			stops := r.legs[i].Points(r.m.data)
			for j, stop := range stops {
				// A place by an island may be reached on one road and left on another.
				if i == 0 || j > 0 || !r.legs[i].Follows(r.m.data, &r.legs[i-1]) {
					add(Step{stop.Name, pointOf(stop.Point), r.m.sumToUnit(paid + uint64(stop.Cost))}, j == 0 || j == len(stops)-1, len(stops)-j)
				}
			}
			paid += uint64(r.legs[i].Cost)
		}
		return nil
	})
}
