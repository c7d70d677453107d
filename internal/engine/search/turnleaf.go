package search

import (
	"math/bits"

	"salt.example/salt.git/internal/engine/array"
)

// turnLeafSearch finds the paths inside a leaf with turns, each with a companion. It
// corrects costs in the order in which they fall. Whether one falls cannot be
// predicted, so arithmetic stands in for that branch.
type turnLeafSearch struct {
	// labels has the far side of each slot. One more, which is 0 and so never falls,
	// takes the steps that lead nowhere.
	labels []leafLabel
	// arcs has the arc from the near side of each slot.
	arcs []leafArc
	// queue is a ring, and queued is 1 for each slot in it.
	queue  []uint16
	queued []uint8
	seeded uint // how many slots the queue starts with
}

// leafLabel is a cost above the 31 bits of its companion, so that one comparison orders
// both. The cost has room for the sum of three.
type leafLabel uint64

func labelOf(cost uint64, along uint32) leafLabel {
	return leafLabel(cost<<31 | uint64(min(along, inf)))
}

func (l leafLabel) cost() uint64  { return uint64(l >> 31) }
func (l leafLabel) along() uint32 { return uint32(l & inf) }

type leafArc struct{ to, weight, total uint32 }

// start readies a search in direction d, in which no slot is reached and only costs up
// to limit count. weights and totals are those of the leaf's arcs. totals may be nil.
func (l *turnLeafSearch) start(t *tables, d dir, leaf *cell, weights, totals []uint32, limit uint32) {
	n, borders := int(leaf.Members), uint32(leaf.Borders)
	l.labels, l.arcs, l.queued = array.Sized(&l.labels, n+1), array.Sized(&l.arcs, n), array.Sized(&l.queued, n+1)
	l.queue, l.seeded = array.Sized(&l.queue, 1<<bits.Len(uint(n))), 0
	clear(l.queued)
	for slot := range n {
		l.labels[slot], l.arcs[slot] = labelOf(uint64(limit)+1, 0), leafArc{to: uint32(n)}
	}
	l.labels[n] = 0
	for i, e := range t.Edges[d].Slice(int(leaf.FirstVertex), leaf.Interior()) {
		if e.Arc != noArc {
			arc := leafArc{to: e.To - leaf.FirstVertex + borders, weight: min(weights[e.Arc-leaf.FirstArc], inf)}
			if totals != nil {
				arc.total = min(totals[e.Arc-leaf.FirstArc], inf)
			}
			l.arcs[int(borders)+i] = arc
		}
	}
}

// seed takes the arc from the near side of a slot.
func (l *turnLeafSearch) seed(slot int, cost, along uint32) {
	arc := l.arcs[slot]
	if label := labelOf(uint64(cost)+uint64(arc.weight), along+arc.total); label < l.labels[arc.to] {
		if l.labels[arc.to] = label; l.queued[arc.to] == 0 {
			l.queue[l.seeded], l.queued[arc.to], l.seeded = uint16(arc.to), 1, l.seeded+1
		}
	}
}

// run ends the search. delayTotals has the companion of each delay.
func (l *turnLeafSearch) run(t *tables, d dir, leaf *cell, delayTotals []uint32) {
	turns, borders, delays := t.LeafTurns(leaf), int(leaf.Borders), t.Delays
	labels, arcs, queue, queued := l.labels, l.arcs, l.queue, l.queued
	for head, tail, mask := uint(0), l.seeded, uint(len(queue)-1); head != tail; head++ {
		slot := queue[head&mask]
		queued[slot] = 0
		slots, classes := turns.Junction(int(slot) - borders)
		port := 0
		for i, other := range slots {
			port += i * less(uint64(other^slot), 1)
		}
		at, stride := port*len(slots), 1
		if d == reverse {
			at, stride = port, len(slots)
		}
		cost, along := labels[slot].cost(), labels[slot].along()
		for _, near := range slots {
			class, arc := classes[at], arcs[near]
			old := labels[arc.to]
			label := labelOf(cost+uint64(delays[class])+uint64(arc.weight), min(along+delayTotals[class], inf)+arc.total)
			push := uint8(less(uint64(label), uint64(old))) &^ queued[arc.to]
			labels[arc.to], queue[tail&mask] = min(old, label), uint16(arc.to)
			queued[arc.to] |= push
			at, tail = at+stride, tail+uint(push)
		}
	}
}

// inTurnLeaf is inLeaf with turns.
func (s *Searcher) inTurnLeaf(d dir, leaf *cell, seeds []Seed, weights, costs []uint32) {
	l := &s.turnLeaf
	l.start(s.t, d, leaf, weights, nil, inf-1)
	for _, seed := range seeds {
		l.seed(int(seed.Vertex-leaf.FirstVertex)+int(leaf.Borders), seed.Cost, 0)
	}
	l.run(s.t, d, leaf, array.Sized(&s.zeroTotals, len(s.t.Delays)))
	for slot := range costs {
		costs[slot] = uint32(l.labels[slot].cost())
	}
}
