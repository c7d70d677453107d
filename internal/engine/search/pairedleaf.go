package search

import "salt.example/salt.git/internal/engine/array"

// pairedLeafSearch is the memory for the paths from a leaf's seeds that touch no border.
type pairedLeafSearch struct {
	withTurns turnLeafSearch
	// Without turns, these are by vertex, counted from the leaf's first.
	queue   []uint16
	queued  []bool
	weights []uint32
}

// searchLeaf lowers the costs of a leaf's interior by the paths from its seeds. The
// interior has the costs from the borders already, so the search goes no farther than
// where the seeds are nearest.
func (p *pairedSearch) searchLeaf(c *seedCell, interior paired) {
	leaf := c.cell
	arcs := paired{Cost: p.t.WeightsFrom(leaf.FirstArc, int(leaf.Arcs), &p.leaf.weights)}
	var delayTotals []uint32
	if p.companions != nil {
		arcs.Along, delayTotals = p.companions.Weights.Slice(int(leaf.FirstArc), int(leaf.Arcs)), p.companions.Delays
	} else {
		arcs.Along = array.Sized(&p.zeros, max(int(leaf.Arcs), len(p.t.Delays)))
		delayTotals = arcs.Along
	}
	if p.t.HasTurns() {
		p.searchTurnLeaf(c, interior, arcs, delayTotals)
	} else {
		p.searchPlainLeaf(c, interior, arcs)
	}
}

func (p *pairedSearch) searchTurnLeaf(c *seedCell, interior, arcs paired, delayTotals []uint32) {
	leaf, l := c.cell, &p.leaf.withTurns
	l.start(p.t, p.dir, leaf, arcs.Cost, arcs.Along, p.limit)
	labels := l.labels[leaf.Borders:leaf.Members]
	for i := range labels {
		labels[i] = min(labels[i], labelOf(uint64(interior.Cost[i]), interior.Along[i]))
	}
	for at := c.last; at != 0; at = p.previousSeed[at-1] {
		seed := p.seeds.Seeds[at-1]
		l.seed(int(seed.Vertex-leaf.FirstVertex)+int(leaf.Borders), seed.Cost, p.seeds.Along[at-1])
	}
	l.run(p.t, p.dir, leaf, delayTotals)
	for i, label := range labels {
		if label.cost() <= uint64(p.limit) {
			interior.Cost[i], interior.Along[i] = uint32(label.cost()), label.along()
		}
	}
}

// searchPlainLeaf corrects costs in the order in which they fall.
func (p *pairedSearch) searchPlainLeaf(c *seedCell, interior, arcs paired) {
	leaf, l := c.cell, &p.leaf
	l.queue, l.queued = l.queue[:0], array.Sized(&l.queued, leaf.Interior())
	clear(l.queued)
	reach := func(vertex, cost, along uint32) {
		if v := vertex - leaf.FirstVertex; cost <= p.limit && lower(&interior, int(v), cost, along) && !l.queued[v] {
			l.queued[v], l.queue = true, append(l.queue, uint16(v))
		}
	}
	for at := c.last; at != 0; at = p.previousSeed[at-1] {
		reach(p.seeds.Seeds[at-1].Vertex, p.seeds.Seeds[at-1].Cost, p.seeds.Along[at-1])
	}
	for i := 0; i < len(l.queue); i++ {
		v := l.queue[i]
		cost, along := interior.Cost[v], interior.Along[v]
		l.queued[v] = false
		for _, e := range p.t.EdgesOf(p.dir, leaf.FirstVertex+uint32(v)) {
			if arc := e.Arc - leaf.FirstArc; leaf.Owns(e.To) {
				reach(e.To, cost+min(arcs.Cost[arc], inf), along+arcs.Along[arc])
			}
		}
	}
}
