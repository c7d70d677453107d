package edgelist

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/text"
)

// makeArcs adds an arc for each direction in which some metric has an edge open. It
// is closed in the others.
func (e *importer) makeArcs(ctx context.Context) error {
	if e.hasIDs() && slices.ContainsFunc(e.metrics, func(m *metric) bool { return m.column < 0 }) {
		if err := e.measure(); err != nil {
			return err
		}
	}
	for _, m := range e.metrics {
		m.unit = cmp.Or(m.unit, e.unitByLength(m))
		e.Metrics = append(e.Metrics, network.Weighting{Name: m.name, Unit: m.unit, Weights: make([]float64, 0, len(e.edges))})
		e.note("%s", e.describe(m))
	}
	var listed map[arcKey]bool // arcs that a two-way row need not add
	if e.reverseCost < 0 && !e.Undirected && slices.Contains(e.open, bothWays) {
		listed = e.ownArcs()
	}
	var closed, unusable, paired text.Tally
	weights := make([]float64, len(e.metrics))
	for i, edge := range e.edges {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		open, before := e.open[edge.row], len(e.Tail)
		if open == bothWays && listed != nil && listed[e.keyOf(edge, backward)] {
			open = forward
			e.count(&paired, edge.row)
		}
		for against := range 2 {
			for k, m := range e.metrics {
				weights[k] = m.weight(edge, e.lengths, i, against, open&(forward<<against) != 0)
			}
			if slices.Max(weights) >= 0 && !e.addArc(i, against, weights) {
				e.count(&closed, edge.row)
			}
		}
		if len(e.Tail) == before {
			e.count(&unusable, edge.row)
		}
	}
	switch {
	case len(e.Tail) == 0:
		return fmt.Errorf("%s: the table has no arcs", e.table.Name())
	case len(e.Tail) > network.MaxArcs:
		return fmt.Errorf("%s: more than the limit of %s", e.table.Name(), text.Count(network.MaxArcs, "arc"))
	}
	e.noteTally(&paired, "added no opposite arc for %s, because another "+e.rowNoun()+" is that arc", "two-way edge")
	e.noteTally(&unusable, "no arc comes from %s with a negative cost both ways", "row")
	e.noteTally(&closed, "%s closed by an infinite weight", "arc")
	return nil
}

// noArc is the weight of a direction that an edge does not have.
const noArc = -1

// weight returns the weight of the i-th edge, with it or (if against is 1) against it.
func (m *metric) weight(edge edge, l lengths, i, against int, open bool) float64 {
	switch {
	case !open && !m.signed:
		return noArc
	case m.column < 0:
		return l.edges[i]
	case m.back < 0:
		against = 0
	}
	w := m.values[against][edge.row]
	if l.rows != nil && w > 0 && !math.IsInf(w, 1) && l.edges[i] < l.rows[edge.row] {
		w *= l.edges[i] / l.rows[edge.row]
	}
	return w
}

// addArc reports whether the new arc is open in every metric.
func (e *importer) addArc(edge, against int, weights []float64) (open bool) {
	tail, head := e.edges[edge].from, e.edges[edge].to
	if against == 1 {
		tail, head = head, tail
	}
	e.Tail, e.Head, e.arcEdge = append(e.Tail, tail), append(e.Head, head), append(e.arcEdge, uint32(edge<<1|against))
	open = true
	for i, w := range weights {
		if w < 0 {
			w = math.Inf(1)
		}
		e.Metrics[i].Weights, open = append(e.Metrics[i].Weights, w), open && !math.IsInf(w, 1)
	}
	return open
}
