package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
)

// leafTree is a tree of shortest paths inside a leaf. Its arrays are as long as a
// masked slot can index, which spares the inner loop its bounds checks.
type leafTree struct {
	costs [overlay.MaxMembers]uint32
	_     [512]byte // avoids 4K aliasing between a slot's cost and its arc
	// arcTo has the last arc to each slot, and then room for arcs of no use.
	arcTo [2 * overlay.MaxMembers]int32
}

const slotMask = overlay.MaxMembers - 1

// splitLeaf appends the arcs of a span of a leaf to s.edges, last first.
func (s *Searcher) splitLeaf(c *cell, from, to int) {
	t, d, borders := s.t, forward, s.t.BordersOf(c)
	if from >= len(borders) && to < len(borders) {
		d, from, to = reverse, to, from
	}
	row := s.tree.costs[:c.Members]
	if from < len(borders) {
		copy(row, t.Up(d, c, from, 1))
		copy(row[len(borders):], t.Down(d, c)[from*c.Interior():])
	} else {
		copy(row, s.inLeaf(forward, c, []Seed{{Vertex: t.Member(c, from)}}))
	}
	ends, weights := t.EndsOf(c), t.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	s.tree.mark(d, ends, weights)
	edges, first, careful := s.edges, len(s.edges), false
	for slot := to; slot != from; {
		arc := int(s.tree.arcTo[slot&slotMask])
		if weights[arc] == 0 && !careful { // it may lie on a cycle: start again
			s.tree.grow(d, ends, weights, from, len(row))
			edges, slot, careful, s.zeros = edges[:first], to, true, true
			continue
		}
		if len(edges)-first > len(row) {
			panic(errNoPath)
		}
		head := uint32(ends[2*arc+1])
		if int(head) < len(borders) {
			head = borders[head]
		} else {
			head += c.FirstVertex - uint32(len(borders))
		}
		edges = append(edges, overlay.Edge{To: head, Arc: c.FirstArc + uint32(arc)})
		slot = int(ends[2*arc+int(d)])
	}
	if s.edges = edges; d == reverse {
		slices.Reverse(edges[first:])
	}
}

// mark sets arcTo from costs in one pass, with no branch to mispredict.
func (l *leafTree) mark(d dir, ends []uint16, weights []uint32) {
	if d == reverse {
		for arc, weight := range weights {
			l.offer(ends[2*arc+1], ends[2*arc], weight, arc)
		}
		return
	}
	arc := 0
	for ; arc+4 <= len(weights); arc += 4 {
		e, w := (*[8]uint16)(ends[2*arc:]), (*[4]uint32)(weights[arc:])
		l.offer(e[0], e[1], w[0], arc)
		l.offer(e[2], e[3], w[1], arc+1)
		l.offer(e[4], e[5], w[2], arc+2)
		l.offer(e[6], e[7], w[3], arc+3)
	}
	for ; arc < len(weights); arc++ {
		l.offer(ends[2*arc], ends[2*arc+1], weights[arc], arc)
	}
}

func (l *leafTree) offer(near, far uint16, weight uint32, arc int) {
	slot := uint64(far) & slotMask
	slack := uint64(l.costs[uint64(near)&slotMask] + weight ^ l.costs[slot])
	l.arcTo[slot|-slack>>32&overlay.MaxMembers] = int32(arc)
}

// grow is mark for a leaf with arcs that cost nothing: it adds only arcs from slots
// that are in the tree already.
func (l *leafTree) grow(d dir, ends []uint16, weights []uint32, root, members int) {
	arcTo := l.arcTo[:members]
	for slot := range arcTo {
		arcTo[slot] = -1
	}
	for grown := true; grown; {
		grown = false
		for arc, weight := range weights {
			u, v := int(ends[2*arc+int(d)]), int(ends[2*arc+int(d.Opposite())])
			if l.costs[u]+weight == l.costs[v] && arcTo[v] < 0 && v != root && (u == root || arcTo[u] >= 0) {
				arcTo[v], grown = int32(arc), true
			}
		}
	}
}
