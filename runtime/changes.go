package runtime

import (
	"context"

	"salt.example/salt.git/internal/engine/traffic"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/opaque"
)

// Changes is a list of new weights, by node id. Each changes one direction, and
// the last for an arc wins. The zero value is empty. Package builder/input reads
// one from a file.
type Changes opaque.Box[change.Set]

func (c *Changes) set() *change.Set { return (*opaque.Box[change.Set])(c).Value() }

func (c *Changes) add(row change.Row) {
	row.Line = len(c.set().Rows) + 1
	c.set().Rows = append(c.set().Rows, row)
}

// SetCost sets the cost of every arc from one node to another, in the metric's
// unit and rounded to its resolution. +Inf closes them. If either node is a bend
// of an OpenStreetMap road, it sets the cost of the stretch between the two.
func (c *Changes) SetCost(from, to string, cost float64) {
	c.add(change.Row{From: from, To: to, Value: cost})
}

// SetSpeed sets the speed, in km/h, on the stretch between two neighbouring
// OpenStreetMap nodes. 0 closes it. In a metric that is not a time, any other
// speed just reopens it.
func (c *Changes) SetSpeed(from, to string, speed float64) {
	c.add(change.Row{From: from, To: to, Value: speed, Speed: true})
}

// With returns the metric that changes make of m. It recomputes only the cells
// that they affect and shares the rest with m, which stays as it is. A change
// that matches no arc is an [ErrNoSuchArc]. It heeds [SkipUnmatched], [Threads]
// and [Progress].
//
// The first query that needs a landmark bound that the changes have made wrong
// computes the landmark rows again. Only Bounds, Uni, Bi and SALT use those.
func (m *Metric) With(ctx context.Context, changes *Changes, opts ...Option) (*Metric, error) {
	if changes == nil {
		changes = new(Changes)
	}
	s, next := applyOptions(opts), &Metric{ix: m.ix}
	var unmatched []change.Row
	err := m.ix.run(func(*worker) (err error) {
		var delta change.Delta
		if delta, unmatched, err = traffic.Resolve(m.data, changes.set()); err != nil {
			return err
		}
		if len(unmatched) > 0 && s.unmatched == nil {
			return traffic.Unmatched(unmatched[0])
		}
		next.data, err = m.data.With(ctx, delta, s.job().Stage("applying changes"))
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, row := range unmatched {
		s.unmatched(traffic.Unmatched(row))
	}
	return next, nil
}
