package search

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

// leafSearch finds the paths from seeds that stay inside one leaf, each with a companion.
type leafSearch struct {
	overlay.LeafGraph
	t    *tables
	dir  dir
	leaf *cell
	// labels is by row of the graph.
	labels []leafLabel
	// companions, unless nil, has the weights of totals, which has the same steps.
	companions *overlay.Companions
	totals     overlay.LeafGraph
	// queue has the rows to go on from. With companions, lastStep and stepBefore link the steps
	// that leave each row, from 1, and waiting says whether a row is in the queue.
	queue                []uint16
	lastStep, stepBefore []int32
	waiting              []bool
}

// leafLabel is a cost above its companion, so that one comparison orders both.
type leafLabel uint64

func labelOf(cost, along uint32) leafLabel { return leafLabel(cost)<<32 | leafLabel(min(along, inf)) }

func (l leafLabel) cost() uint32  { return uint32(l >> 32) }
func (l leafLabel) along() uint32 { return uint32(l) }

// start readies a search in which nothing is reached. Without companions, a path keeps
// the companion of its seed.
func (l *leafSearch) start(t *tables, companions *overlay.Companions, d dir, leaf *cell) {
	l.t, l.companions, l.dir, l.leaf = t, companions, d, leaf
	l.Load(t, d, leaf)
	l.queue = l.queue[:0]
	l.labels = array.Sized(&l.labels, l.Rows)
	for row := range l.labels {
		l.labels[row] = labelOf(inf, 0)
	}
}

// interior returns the labels of the vertices that the leaf owns.
func (l *leafSearch) interior() []leafLabel { return l.labels[l.Interior:][:l.leaf.Interior()] }

func (l *leafSearch) seed(seed Seed, along uint32) {
	lead, weight := l.t.Lead(l.dir, seed.Vertex)
	if l.companions != nil {
		_, total := l.companions.Lead(l.dir, seed.Vertex)
		along += total
	}
	label := &l.interior()[lead.To-l.leaf.FirstVertex]
	l.queue = append(l.queue, uint16(l.Interior)+uint16(lead.To-l.leaf.FirstVertex))
	*label = min(*label, labelOf(min(seed.Cost+weight, inf), along))
}

// run ends the search. A leaf is so small that passes over all its steps are quicker than a queue,
// unless each step must add up two metrics. Passes in both orders need fewer rounds than passes in one.
func (l *leafSearch) run() {
	if l.companions != nil {
		l.runWithTotals()
		return
	}
	for round := 0; round < l.Rows && relaxForward(l.labels, l.Steps) && relaxBackward(l.labels, l.Steps); round++ {
	}
}

// runWithTotals is Bellman-Ford with a queue.
func (l *leafSearch) runWithTotals() {
	l.totals.Load(l.companions.Tables, l.dir, l.leaf)
	steps, totals, labels, queue := l.Steps, l.totals.Steps[:len(l.Steps)], l.labels, l.queue
	last, before, waiting := array.Sized(&l.lastStep, l.Rows), array.Sized(&l.stepBefore, len(steps)), array.Sized(&l.waiting, l.Rows)
	clear(last)
	clear(waiting)
	for i, step := range steps {
		before[i], last[step.From] = last[step.From], int32(i+1)
	}
	// Only damaged weights can make a row fall more often than there are rows.
	for next, most := 0, len(queue)+l.Rows*l.Rows; next < min(len(queue), most); next++ {
		row := queue[next]
		from := labels[row]
		waiting[row] = false
		for i := last[row]; i != 0; i = before[i-1] {
			step := steps[i-1]
			label := labelOf(from.cost()+step.Cost, from.along()+totals[i-1].Cost)
			if label >= labels[step.To] {
				continue
			}
			labels[step.To] = label
			if !waiting[step.To] {
				queue, waiting[step.To] = append(queue, step.To), true
			}
		}
	}
	l.queue = queue
}

// relaxForward takes each step once, and reports whether a label fell. Whether one falls
// cannot be predicted, so it has no branch for that.
//
//go:noinline
func relaxForward(labels []leafLabel, steps []kernel.Edge) bool {
	var changed leafLabel
	for _, step := range steps {
		old := labels[step.To]
		label := min(old, labels[step.From]+leafLabel(step.Cost)<<32)
		labels[step.To], changed = label, changed|(label^old)
	}
	return changed != 0
}

//go:noinline
func relaxBackward(labels []leafLabel, steps []kernel.Edge) bool {
	var changed leafLabel
	for i := len(steps) - 1; i >= 0; i-- {
		step := steps[i]
		old := labels[step.To]
		label := min(old, labels[step.From]+leafLabel(step.Cost)<<32)
		labels[step.To], changed = label, changed|(label^old)
	}
	return changed != 0
}

// inLeaf returns the label of each vertex that a leaf owns, along paths inside the leaf
// from seeds that it owns.
func (s *Searcher) inLeaf(d dir, leaf *cell, seeds []Seed) []leafLabel {
	s.leaf.start(s.t, nil, d, leaf)
	for _, seed := range seeds {
		s.leaf.seed(seed, 0)
	}
	s.leaf.run()
	return s.leaf.interior()
}
