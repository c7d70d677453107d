// Package traffic turns changes as a user states them, by node id, way id, class
// or area and in any unit, into new weights for a metric's arcs and stretches. It
// changes no metric itself, and must run inside the index's Guard.
//
// On an OpenStreetMap network a speed concerns every metric: it sets the cost in a
// time, and closes or reopens the stretch in any other. On other networks it is
// one more way to give the cost in a time.
package traffic

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network/change"
)

// ErrNoSuchArc means that a change names two nodes that no arc joins, or a way
// that the network lacks.
var ErrNoSuchArc = errors.New("no such arc")

// Options says which rows Resolve may skip.
type Options struct {
	// SkipInvalid skips a row whose value is impossible, and does not mind if no
	// row is left.
	SkipInvalid bool
	// TooHeavy, unless 0, is the least cost in the metric's steps that makes a row
	// invalid.
	TooHeavy uint32
}

// Result is what a set of changes does to a metric.
type Result struct {
	// Delta has its arcs in order, and nothing that stays the same.
	Delta change.Delta
	// Skipped lists the rows that match no arc or are invalid, in order.
	Skipped []Skipped
	// Heaviest is the largest finite cost that a row has set.
	Heaviest uint32
	// Untouched numbers, from 1, the areas to avoid that touch no road.
	Untouched []int
}

// Skipped is a row that was left out.
type Skipped struct {
	// Index is the row's position in the set's Rows from 0, or -1 for a row of usual speeds.
	Index int
	row   *change.Row
	cause error
}

// Err says why the row was left out. A feed may have millions of such rows, so
// the message is put together only here.
func (s Skipped) Err() error {
	row := s.row
	where := fmt.Sprint("line ", row.Line)
	if row.Column != nil && (row.Part != 0 || s.Index < 0) { // there may be several files
		where = row.Column.File + ": " + where
	}
	switch {
	case s.cause == ErrNoSuchArc && row.ByWay():
		return fmt.Errorf("%s: %w on way %d%s", where, s.cause, row.Way, [...]string{"", " forward", " backward"}[row.Direction])
	case s.cause == ErrNoSuchArc:
		return fmt.Errorf("%s: %w from %.64q to %.64q", where, s.cause, row.From, row.To)
	case row.ByWay():
		return fmt.Errorf("%s, way %d: %w", where, row.Way, s.cause)
	default:
		return fmt.Errorf("%s, %.64s to %.64s: %w", where, row.From, row.To, s.cause)
	}
}

// Resolve returns what a set changes in m. It skips the rows that match no arc,
// but fails if no row of a part matches.
func Resolve(m *index.MetricData, set *change.Set, opts Options) (Result, error) {
	r := newResolver(m, opts)
	r.arcs = make(map[uint32]uint32, min(len(set.Rows), m.Arcs()))
	if set.Exact != nil {
		if err := r.restore(set.Exact); err != nil {
			return Result{}, err
		}
	}
	if set.Graph != nil {
		if err := r.replaceAll(set.Graph); err != nil {
			return Result{}, err
		}
	}
	skipped, err := r.applyRows(set.Rows)
	if err != nil {
		return Result{}, err
	}
	untouched, err := r.avoid(set.Avoid)
	if err != nil {
		return Result{}, err
	}
	unmatched, err := r.setPatterns(set.Usual)
	if err != nil {
		return Result{}, err
	}
	return Result{r.delta(), append(skipped, unmatched...), r.heaviest, untouched}, nil
}

func newResolver(m *index.MetricData, opts Options) *resolver {
	return &resolver{Options: opts, m: m, ix: m.Index, followsSpeed: m.FollowsSpeed(), arcs: map[uint32]uint32{}, stretches: map[uint32][]uint32{}}
}

// ForOtherMetrics returns the part of a set that also applies to the metrics of
// ix that it was not made for. It leaves out the rows that were skipped.
func ForOtherMetrics(ix *index.Index, set *change.Set, skipped []Skipped) *change.Set {
	shared := &change.Set{Exact: set.Exact, Avoid: set.Avoid}
	for i, row := range set.Rows {
		if len(skipped) > 0 && skipped[0].Index == i {
			skipped = skipped[1:]
		} else if row.IsSpeed() && isOSM(ix) {
			shared.Rows = append(shared.Rows, row)
		}
	}
	return shared
}

func isOSM(ix *index.Index) bool { return ix.Meta.Input == "osm" }

type resolver struct {
	Options
	m            *index.MetricData
	ix           *index.Index
	followsSpeed bool

	// What has been set so far. all, unless nil, has the weights that arcs lacks.
	all       []uint32
	arcs      map[uint32]uint32
	stretches map[uint32][]uint32
	heaviest  uint32
	timed     change.Timed

	// edits is what the current row will set, once all of it has proved valid.
	edits    []edit
	measured measures
	closures
}

// edit gives an arc a new weight, and its road new stretch costs. With nil for
// those, the stretches share the weight by length.
type edit struct {
	road        index.DirectedRoad
	arc, weight uint32
	costs       []uint32
	// given is the cost that the row itself adds.
	given uint32
	// The row has set the stretches from first up to end.
	first, end int
}

func (r *resolver) commit(e edit) {
	r.arcs[e.arc] = e.weight
	switch {
	case e.road.Shape == 0:
	case e.costs == nil && r.m.Stretches(e.road) == nil: // most roads, so this keeps the map small
		delete(r.stretches, e.road.Key())
	default:
		r.stretches[e.road.Key()] = e.costs
	}
}

// wholeArc returns the edit that sets an arc's weight.
func (r *resolver) wholeArc(road index.DirectedRoad, arc, weight uint32) edit {
	e := edit{road: road, arc: arc, weight: weight, end: r.ix.Map.Stretches(road.Road)}
	if weight < overlay.Inf {
		e.given = weight
	} else if isOSM(r.ix) {
		// A speed may reopen any stretch, which must then have its cost back.
		e.costs = r.appendCosts(nil, road, arc)
		for i := range e.costs {
			e.costs[i] |= index.ClosedStretch
		}
	}
	return e
}

func (r *resolver) weight(arc uint32) uint32 {
	if weight, ok := r.arcs[arc]; ok {
		return weight
	} else if r.all != nil {
		return r.all[arc]
	}
	return r.m.Weight(arc)
}

func (r *resolver) delta() (delta change.Delta) {
	add := func(arc uint32) {
		if weight := r.weight(arc); weight != r.m.Weight(arc) {
			delta.Arcs = append(delta.Arcs, change.Arc{Arc: arc, Weight: weight})
		}
	}
	if r.all == nil {
		for _, arc := range slices.Sorted(maps.Keys(r.arcs)) {
			add(arc)
		}
	}
	for arc := range r.all {
		add(uint32(arc))
	}
	maps.DeleteFunc(r.stretches, func(key uint32, costs []uint32) bool {
		return slices.Equal(costs, r.m.Stretches(index.DirectedRoad{Road: r.ix.Map.Road(key >> 1), Against: key&1 != 0}))
	})
	delta.Stretches, delta.Timed = r.stretches, r.timed
	return delta
}
