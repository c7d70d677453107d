package search

import "salt.example/salt.git/internal/engine/array"

// pairedLeafSearch is the memory for the paths from a leaf's seeds that touch no
// border. Vertices are numbered from the leaf's first.
type pairedLeafSearch struct {
	interior paired
	limit    uint32
	queue    []uint16
	queued   []bool
	weights  []uint32
}

// reach queues a vertex if its cost falls.
func (l *pairedLeafSearch) reach(v, cost, along uint32) {
	if cost <= l.limit && lower(&l.interior, int(v), cost, along) && !l.queued[v] {
		l.queued[v], l.queue = true, append(l.queue, uint16(v))
	}
}

// searchLeaf lowers the costs of a leaf's interior by the paths from its seeds. The
// interior has the costs from the borders already, so the search goes no farther than
// where the seeds are nearest. It corrects costs in the order in which they fall.
func (p *pairedSearch) searchLeaf(c *seedCell, interior paired) {
	t, d, leaf, l := p.t, p.dir, c.cell, &p.leaf
	l.interior, l.limit, l.queue, l.queued = interior, p.limit, l.queue[:0], array.Sized(&l.queued, leaf.Interior())
	clear(l.queued)
	weights := t.WeightsFrom(leaf.FirstArc, int(leaf.Arcs), &l.weights)
	var totals, delayTotals []uint32
	if p.companions != nil {
		totals, delayTotals = p.companions.Weights.Slice(int(leaf.FirstArc), int(leaf.Arcs)), p.companions.Delays
	} else {
		totals = array.Sized(&p.zeros, max(len(weights), len(t.Delays)))
		delayTotals = totals
	}
	follow := func(e edge, cost, along uint32) {
		if e.Arc != noArc && leaf.Owns(e.To) {
			arc := e.Arc - leaf.FirstArc
			l.reach(e.To-leaf.FirstVertex, cost+min(weights[arc], inf), along+totals[arc])
		}
	}
	var portEdges []edge
	if t.HasTurns() {
		portEdges = t.Edges[d].Slice(int(leaf.FirstVertex), leaf.Interior())
	}
	for at := c.last; at != 0; at = p.previousSeed[at-1] {
		seed, along := p.seeds.Seeds[at-1], p.seeds.Along[at-1]
		if v := seed.Vertex - leaf.FirstVertex; t.HasTurns() {
			follow(portEdges[v], seed.Cost, along)
		} else {
			l.reach(v, seed.Cost, along)
		}
	}
	for i := 0; i < len(l.queue); i++ {
		v := uint32(l.queue[i])
		cost, along := interior.Cost[v], interior.Along[v]
		if l.queued[v] = false; portEdges == nil {
			for _, e := range t.EdgesOf(d, leaf.FirstVertex+v) {
				follow(e, cost, along)
			}
			continue
		}
		j := t.Junction(leaf.FirstVertex + v)
		port := j.Port(int(v) + int(leaf.Borders))
		for next, near := range j.Slots {
			if class := j.Class(d, port, next); near >= leaf.Borders && cost+t.Delays[class] < inf {
				follow(portEdges[near-leaf.Borders], cost+t.Delays[class], min(along+delayTotals[class], inf))
			}
		}
	}
}
