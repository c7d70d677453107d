// Package traffic turns changes as a user states them into changes of a
// metric's arcs and stretches. It must run inside the index's Guard.
package traffic

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network/change"
)

// ErrNoSuchArc means that a change names two nodes that no arc joins.
var ErrNoSuchArc = errors.New("no such arc")

// Resolve returns what a set changes in m, with arcs in order and nothing that
// stays the same. It also returns the rows that match no arc. If no row
// matches, that is an error.
//
// A speed sets the cost of a stretch in a metric of seconds. In any other it
// only closes the stretch, or reopens it.
func Resolve(m *index.MetricData, set *change.Set) (delta change.Delta, unmatched []change.Row, err error) {
	r := &resolver{m: m, ix: m.Index, arcs: map[uint32]uint32{}, stretches: map[uint32][]uint32{}}
	if set.Exact != nil {
		if err := r.restore(set.Exact); err != nil {
			return delta, nil, err
		}
	}
	if set.Graph != nil {
		if err := r.replaceAll(set.Graph); err != nil {
			return delta, nil, err
		}
	}
	for _, row := range set.Rows {
		if err := r.check(row); err != nil {
			return delta, nil, fmt.Errorf("line %d, %s to %s: %w", row.Line, row.From, row.To, err)
		}
		if !r.apply(row) {
			unmatched = append(unmatched, row)
		}
	}
	if len(unmatched) > 0 && len(unmatched) == len(set.Rows) && set.Graph == nil && set.Exact == nil {
		return delta, unmatched, fmt.Errorf("no change matches the network, so none was made; %w", Unmatched(unmatched[0]))
	}
	return r.delta(), unmatched, nil
}

// Unmatched returns the error for a row that matches no arc.
func Unmatched(row change.Row) error {
	return fmt.Errorf("line %d: %w from %q to %q", row.Line, ErrNoSuchArc, row.From, row.To)
}

type resolver struct {
	m  *index.MetricData
	ix *index.Index
	// What has been set so far. all, unless nil, lies below arcs.
	all       []uint32
	arcs      map[uint32]uint32
	stretches map[uint32][]uint32
}

func (r *resolver) check(row change.Row) error {
	switch {
	case math.IsNaN(row.Value) || row.Value < 0 || row.Speed && math.IsInf(row.Value, 1):
		return fmt.Errorf("%v cannot be a cost or a speed", row.Value)
	case row.Speed && !r.takesSpeeds():
		return errors.New("speeds apply only to an OpenStreetMap network; for costs, give the file the header source,target,cost")
	}
	return nil
}

// apply reports whether the row matched.
func (r *resolver) apply(row change.Row) (matched bool) {
	from, okFrom := r.locate(row.From)
	to, okTo := r.locate(row.To)
	if !okFrom || !okTo {
		return false
	}
	if from.isBend() || to.isBend() {
		return r.applyAtBend(row, from, to)
	}
	for _, tail := range r.ix.VerticesOf(from.number) {
		for _, e := range r.ix.Topology.EdgesOf(overlay.Forward, tail) {
			if r.ix.NodeOf(e.To) != to.number {
				continue
			}
			way := r.ix.RoadOfArc(e.Arc, tail, e.To)
			if !row.Speed {
				r.setArc(way, e.Arc, r.m.Info.FromUnit(row.Value))
				matched = true
			} else if way.Shape != 0 && r.ix.Map.Stretches(way.Road) == 1 {
				matched = r.setStretch(row, way, 0)
			}
		}
	}
	return matched
}

// setArc sets a weight, to be shared out by length.
func (r *resolver) setArc(way index.DirectedRoad, arc, weight uint32) {
	var costs []uint32
	if weight == overlay.Inf && r.takesSpeeds() {
		// A speed may reopen any stretch, which must then have its cost back.
		costs = r.costsOf(way, arc)
		for i := range costs {
			costs[i] |= index.ClosedStretch
		}
	}
	if r.arcs[arc] = weight; way.Shape != 0 {
		r.stretches[way.Key()] = costs
	}
}

func (r *resolver) takesSpeeds() bool { return r.ix.Meta.Input == "osm" }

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
	delta.Stretches = r.stretches
	return delta
}
