package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
)

// spanSides says, with turns, at which side of a port a span starts and ends. One that
// starts at an entry starts at a border, and one that ends at an exit ends at one.
type spanSides uint8

const (
	exitToEntry  spanSides = 0
	entryToEntry spanSides = 1
	exitToExit   spanSides = 2
	entryToExit            = entryToEntry | exitToExit
)

func (s spanSides) fromEntry() bool { return s&entryToEntry != 0 }
func (s spanSides) toExit() bool    { return s&exitToExit != 0 }

// turnUnpacker is the memory for turning spans into arcs where there are turns.
//
// A span is walked from its end to its start, always to a port whose cost explains
// that of the last. Steps that cost nothing can lead in a circle, so the walk is a
// depth-first search. It almost never has to turn back.
type turnUnpacker struct {
	// walks holds the steps of a walk for each cell that is being unpacked.
	walks []walkStep
	// visited has the number of the last walk that was at each slot.
	visited []uint32
	walk    uint32
}

// walkStep is the near side of a port on a walk.
type walkStep struct {
	slot uint16
	// tried counts the ways here that have been looked at. The last was taken.
	tried int32
	cost  uint32
	// edge is the arc from here to the step before.
	edge overlay.Edge
}

// unpackTurns is unpackPieces with turns.
func (s *Searcher) unpackTurns() {
	s.edges, s.walks = s.edges[:0], s.walks[:0]
	for _, p := range slices.Backward(s.pieces) {
		if p.cell == nil {
			s.edges = append(s.edges, p.lead)
		} else if p.from != p.to || p.sides.fromEntry() == p.sides.toExit() {
			s.unpackSpan(p.cell, int(p.from), int(p.to), p.sides)
		}
	}
}

func (s *Searcher) unpackSpan(c *cell, from, to int, sides spanSides) {
	if len(s.edges) > 64*s.t.Vertices() {
		panic(errNoPath)
	}
	if len(s.visited) < int(c.Members) || s.walk == 1<<32-1 {
		s.visited, s.walk = make([]uint32, max(2*int(c.Members), len(s.visited))), 0
	}
	if s.walk++; c.Leaf() {
		s.unpackLeaf(c, from, to, sides)
		return
	}
	if s.cache == nil || sides != entryToExit {
		s.unpackInner(c, from, to, sides)
		return
	}
	key, first := overlay.Crossing{Cell: c.ID, From: uint16(from), To: uint16(to)}, len(s.edges)
	if edges, zeros, ok := s.cache.Get(key); ok {
		s.edges, s.zeros = append(s.edges, edges...), s.zeros || zeros
		return
	}
	s.unpackInner(c, from, to, sides)
	s.putCrossing(key, s.edges[first:])
}

// enter starts a step at a slot, unless the walk has been there.
func (s *Searcher) enter(step walkStep, weight uint32) bool {
	if s.visited[step.slot] == s.walk {
		return false
	}
	s.visited[step.slot], s.walks, s.zeros = s.walk, append(s.walks, step), s.zeros || weight == 0
	return true
}

// turnBack drops the last step of the walk that begins at base.
func (s *Searcher) turnBack(base int) {
	if s.walks = s.walks[:len(s.walks)-1]; len(s.walks) == base {
		panic(errNoPath)
	}
}

func (s *Searcher) unpackInner(c *cell, from, to int, sides spanSides) {
	t, borders, base := s.t, int(c.Borders), len(s.walks)
	ranks := t.Slots.Slice(int(c.FirstSlot)+int(c.Members), int(c.Members))
	// entryCost is the cost from the start to the entry of an interior slot.
	var row []uint32
	if sides.fromEntry() {
		row = t.Down(forward, c)[int(ranks[from])*c.Interior():]
	} else {
		row = t.Square(c, from, 1)
	}
	entryCost := func(slot uint16) uint32 {
		if sides.fromEntry() {
			return row[int(ranks[slot])-borders]
		}
		return row[slot]
	}
	ends, weights := t.EndsOf(c), t.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	enterTail := func(arc int) bool {
		head := ends[2*arc+1]
		edge := overlay.Edge{To: c.FirstVertex + uint32(int(ranks[head])-borders), Arc: c.FirstArc + uint32(arc)}
		return s.enter(walkStep{slot: ends[2*arc], cost: entryCost(head) - weights[arc], edge: edge}, weights[arc])
	}
	switch {
	case !sides.toExit():
		enterTail(int(t.EdgeOf(reverse, t.Member(c, to)).Arc - c.FirstArc))
	case sides.fromEntry():
		s.enter(walkStep{slot: uint16(to), cost: t.Across(forward, c, int(ranks[from]))[ranks[to]], edge: overlay.Edge{Arc: noArc}}, 1)
	default:
		s.enter(walkStep{slot: uint16(to), cost: t.Up(forward, c, from, 1)[ranks[to]], edge: overlay.Edge{Arc: noArc}}, 1)
	}
walk:
	for {
		step := &s.walks[len(s.walks)-1]
		if !sides.fromEntry() && int(step.slot) == from {
			break
		}
		child := t.ChildAt(c, int(step.slot))
		into := t.Across(reverse, child, int(step.slot-child.Row))
		if rank := from - int(child.Row); sides.fromEntry() && uint(rank) < uint(len(into)) && into[rank] == step.cost {
			break
		}
		first := int(child.FirstEntry - c.FirstArc)
		for arc := first + int(step.tried); arc < len(weights) && int(ends[2*arc+1]-child.Row) < len(into); arc++ {
			if head := ends[2*arc+1]; entryCost(head)+into[head-child.Row] == step.cost {
				if step.tried = int32(arc - first + 1); enterTail(arc) {
					continue walk
				}
			}
		}
		s.turnBack(base)
	}

	for i, end := base, len(s.walks); i < end; i++ {
		step, entry := s.walks[i], from
		if step.edge.Arc != noArc {
			s.edges = append(s.edges, step.edge)
		}
		if i+1 < end {
			entry = int(ends[2*(s.walks[i+1].edge.Arc-c.FirstArc)+1])
		} else if !sides.fromEntry() {
			break
		}
		child := t.ChildAt(c, entry)
		s.unpackSpan(child, t.Slot(child, entry-int(child.Row)), t.Slot(child, int(step.slot-child.Row)), entryToExit)
	}
	s.walks = s.walks[:base]
}

func (s *Searcher) unpackLeaf(c *cell, from, to int, sides spanSides) {
	t, borders, base := s.t, int(c.Borders), len(s.walks)
	// Only a border has a row of costs, so a span that starts inside is walked the other way.
	d, fromFar, toNear := forward, sides.fromEntry(), sides.toExit()
	if sides == exitToExit {
		d, from, to, fromFar = reverse, to, from, true
	}
	var row []uint32
	if fromFar {
		row = t.Down(d, c)[from*c.Interior():]
	} else {
		row = s.inLeaf(forward, c, []Seed{{Vertex: t.Member(c, from)}})[borders:]
	}
	back := t.Edges[d.Opposite()].Slice(int(c.FirstVertex), c.Interior())
	weights := t.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	enterBefore := func(far int) bool {
		e := back[far-borders]
		step, weight := walkStep{slot: uint16(int(e.To-c.FirstVertex) + borders), edge: e}, weights[e.Arc-c.FirstArc]
		if step.cost = row[far-borders] - weight; d == forward {
			step.edge.To = c.FirstVertex + uint32(far-borders)
		}
		return s.enter(step, weight)
	}
	switch {
	case d == reverse || !toNear:
		enterBefore(to)
	default:
		s.enter(walkStep{slot: uint16(to), cost: t.Across(forward, c, from)[to], edge: overlay.Edge{Arc: noArc}}, 1)
	}
walk:
	for {
		step := &s.walks[len(s.walks)-1]
		if !fromFar && int(step.slot) == from {
			break
		}
		j := t.Junction(t.Member(c, int(step.slot)))
		near := j.Port(int(step.slot))
		for port := int(step.tried); port < len(j.Slots); port++ {
			far, delay := int(j.Slots[port]), t.Delays[j.Class(d, port, near)]
			if far < borders {
				if fromFar && far == from && delay == step.cost {
					break walk
				}
			} else if row[far-borders]+delay == step.cost {
				if step.tried = int32(port + 1); enterBefore(far) {
					continue walk
				}
			}
		}
		s.turnBack(base)
	}

	added := len(s.edges)
	for _, step := range s.walks[base:] {
		if step.edge.Arc != noArc {
			s.edges = append(s.edges, step.edge)
		}
	}
	if s.walks = s.walks[:base]; d == reverse {
		slices.Reverse(s.edges[added:])
	}
}
