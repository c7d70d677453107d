package edgelist

import (
	"cmp"
	"math"
	"slices"

	"salt.example/salt.git/internal/reader/text"
)

// The two arcs that a row may make.
const (
	forward = iota
	backward
)

// weights holds one metric's weight each way. A negative one is no arc.
type weights [2]float64

const noArc = -1

// readWeights fills e.values from the current row.
func (e *edges) readWeights() error {
	r := e.table
	gate := weights{0, noArc}
	if e.Undirected {
		gate[backward] = 0
	}
	var err error
	if e.gate >= 0 {
		if gate, err = e.readBoth(e.gate, e.backGate); err != nil {
			return err
		}
	}
	for i, m := range e.metrics {
		if m.back >= 0 {
			if e.values[i], err = e.readBoth(m.column, m.back); err != nil {
				return err
			}
			continue
		}
		w, err := r.Weight(m.column)
		if err != nil {
			return err
		}
		if w < 0 {
			return r.Errorf(m.column, "the weight %s is negative; write inf to close the arc (a negative cost means no arc only beside a reverse_cost column)", text.Quote(r.Cell(m.column)))
		}
		for way := range gate {
			if e.values[i][way] = w; gate[way] < 0 {
				e.values[i][way] = noArc
			}
		}
	}
	return nil
}

func (e *edges) readBoth(column, back int) (weights, error) {
	there, errThere := e.table.Weight(column)
	home, errHome := e.table.Weight(back)
	return weights{there, home}, cmp.Or(errThere, errHome)
}

// addArc adds one of the current row's arcs, if some metric has it. It is closed
// in the others.
func (e *edges) addArc(tail, head, line uint32, way int) {
	if !slices.ContainsFunc(e.values, func(w weights) bool { return w[way] >= 0 }) {
		return
	}
	e.Tail, e.Head = append(e.Tail, tail), append(e.Head, head)
	if e.geometry >= 0 {
		e.arcLine = append(e.arcLine, line<<1|uint32(way))
	}
	for i, w := range e.values {
		if w[way] < 0 {
			w[way] = math.Inf(1)
		}
		e.Metrics[i].Weights = append(e.Metrics[i].Weights, w[way])
	}
	if slices.ContainsFunc(e.values, func(w weights) bool { return math.IsInf(w[way], 1) }) {
		e.closed.Add(e.table.Line())
	}
}
