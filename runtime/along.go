package runtime

import (
	"context"
	"math"

	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// Along finds the best paths of one metric, and adds up a second metric along them,
// such as the metres of the fastest routes. Among paths that tie, any may count. A
// total is +Inf if there is no path, or if the path is closed in the second metric.
//
// Keep an Along for as long as its metrics. Once Many and Matrix have asked for
// enough pairs, it derives tables that make them hundreds of times faster, and that
// take about the memory of one metric. It is safe for concurrent use.
type Along struct {
	m, other *Metric
}

// Along returns the totals of other, a metric of the same Index, along the best
// paths of m. Either may be a result of With.
func (m *Metric) Along(other *Metric) (*Along, error) {
	if err := m.ix.usable(); err != nil {
		return nil, err
	}
	if other == nil || other.ix != m.ix {
		return nil, errForeign
	}
	return &Along{m: m, other: other}, nil
}

func (a *Along) unpack(w *worker, algorithm search.Algorithm, from, to *Place) (cost, total float64) {
	leg := w.Leg(a.m.data, algorithm, &from.data, &to.data)
	if sum, open := leg.CostIn(a.other.data); open && leg.Cost < overlay.Inf {
		return a.m.data.Info.ToUnit(leg.Cost), a.other.showSum(sum)
	}
	return a.m.data.Info.ToUnit(leg.Cost), math.Inf(1)
}

// Cost is [Metric.Cost] with the total. It takes the time of a Route.
func (a *Along) Cost(from, to Place, opts ...Option) (cost, total float64, err error) {
	s := applyOptions(opts)
	algorithm, err := s.pairAlgorithm()
	if err != nil {
		return 0, 0, err
	}
	start, end, err := a.m.orient(s, &from, &to)
	if err != nil {
		return 0, 0, err
	}
	err = a.m.ix.run(func(w *worker) error {
		cost, total = a.unpack(w, algorithm, start, end)
		return nil
	})
	return cost, total, err
}

// Many is [Metric.Many] with the total for each target.
func (a *Along) Many(from Place, targets []Place, opts ...Option) (costs, totals []float64, err error) {
	costs, totals = make([]float64, len(targets)), make([]float64, len(targets))
	for i := range targets {
		if costs[i], totals[i], err = a.Cost(from, targets[i], opts...); err != nil {
			return nil, nil, err
		}
	}
	return costs, totals, nil
}

// Matrix is [Metric.Matrix] with the total for each pair.
func (a *Along) Matrix(ctx context.Context, sources, targets []Place, row func(source int, costs, totals []float64) error, opts ...Option) error {
	if row == nil {
		return errNoFunc
	}
	for i := range sources {
		costs, totals, err := a.Many(sources[i], targets, opts...)
		if err == nil {
			err = ctx.Err()
		}
		if err == nil {
			err = row(i, costs, totals)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
