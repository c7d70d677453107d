package overlay

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// solveLeaf fills the up and down blocks of a leaf. It has few arcs and few borders. So it
// is solved by Bellman-Ford on its steps, with a lane for each border. A small leaf without
// turns has so few triangles that its contraction is quicker still.
func (s *solver) solveLeaf(c *Cell, out blocks) {
	weights := s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	s.boundLeaf(c, weights)
	if c.Borders == 0 {
		return
	}
	if c.Members <= maxContracted && !s.HasTurns() {
		s.solveSmallLeaf(c, weights, out)
		return
	}
	for d := range Dir(2) {
		rows, stride := s.seedLeaf(d, c)
		// Passes in both orders need fewer rounds than passes in one. With turns, the steps are in a better order still.
		steps := s.leaf.Steps
		for round := 0; round < s.leaf.Rows && kernel.Relax(rows, stride, steps) && (s.HasTurns() || kernel.RelaxBackward(rows, stride, steps)); round++ {
		}
		s.storeLeaf(d, c, out, rows, stride)
	}
}

// seedLeaf loads the graph of a leaf, and returns its rows with each border at 0 in its own lane.
func (s *solver) seedLeaf(d Dir, c *Cell) (rows []uint32, stride int) {
	s.leaf.Load(s.Tables, d, c)
	rows, stride = s.unreached(s.leaf.Rows, s.leaf.Interior)
	for rank := range s.leaf.Interior {
		rows[rank*(stride+1)] = 0
	}
	return rows, stride
}

// storeLeaf turns the lanes of a leaf's rows into the rows of its blocks.
func (s *solver) storeLeaf(d Dir, c *Cell, out blocks, rows []uint32, stride int) {
	g := &s.leaf
	at, width := s.upAt(d, c)
	kernel.TransposeBlock(out.table[at:], width, rows[g.Leaving*stride:], stride, width, g.Interior)
	kernel.TransposeBlock(out.down[d], c.Interior(), rows[g.Interior*stride:], stride, c.Interior(), g.Interior)
}

// solveSmallLeaf follows the leaf's contraction, closes the table of the borders that
// remain, and puts the other vertices back in reverse order.
func (s *solver) solveSmallLeaf(c *Cell, weights []uint32, out blocks) {
	if s.planner == nil {
		s.planner, s.linkCosts = new(planner), new([maxLinkCosts]uint32)
	}
	costs, plan := s.linkCosts, s.contractions.of(s.Topology, c, s.planner)
	FillInf(costs[:2*len(plan.links)])
	for arc, number := range plan.arcs[:len(weights)] {
		costs[number%maxLinkCosts] = min(costs[number%maxLinkCosts], weights[arc])
	}
	for _, t := range plan.triangles {
		first, second, across := uint(t.first)%maxLinkCosts, uint(t.second)%maxLinkCosts, uint(t.across)%maxLinkCosts
		there, back := costs[first]+costs[second|1], costs[second]+costs[first|1]
		costs[across], costs[(across^1)%maxLinkCosts] = min(costs[across], there), min(costs[(across^1)%maxLinkCosts], back)
	}
	into, outOf := array.Sized(&s.edges[Forward], plan.betweenBorders), array.Sized(&s.edges[Reverse], plan.betweenBorders)
	var differences uint32
	for i, l := range plan.links[:len(into)] {
		in, away := costs[uint(2*i)%maxLinkCosts], costs[uint(2*i+1)%maxLinkCosts]
		into[i] = kernel.Edge{To: uint16(l.vertex), From: uint16(l.neighbour), Cost: in}
		outOf[i] = kernel.Edge{To: uint16(l.vertex), From: uint16(l.neighbour), Cost: away}
		differences |= in ^ away
	}

	n, b := int(c.Members), int(c.Borders)
	rows, stride := s.unreached(n, b)
	for rank := range b {
		rows[rank*(stride+1)] = 0
	}
	for i := plan.betweenBorders; i < len(plan.links); i++ {
		v, u := int(plan.links[i].vertex), int(plan.links[i].neighbour)
		rows[u*stride+v], rows[v*stride+u] = costs[2*i], costs[2*i+1]
	}
	kernel.FloydWarshall(rows, b, stride, s.graph.firstSlots(b))
	up := [2][]uint32{out.table[:b*b], out.table[b*b:][:b*b]}
	kernel.TransposeBlock(up[Reverse], b, rows, stride, b, b)
	kernel.TransposeBlock(up[Forward], b, up[Reverse], b, b, b)
	kernel.RelaxBackward(rows, stride, outOf)
	kernel.TransposeBlock(out.down[Reverse], n-b, rows[b*stride:], stride, n-b, b)
	if differences == 0 && array.Equal(up[Forward], up[Reverse]) { // the same both ways, as for walkers
		copy(out.down[Forward], out.down[Reverse])
		return
	}
	kernel.TransposeBlock(rows, stride, up[Forward], b, b, b)
	FillInf(rows[b*stride:])
	kernel.RelaxBackward(rows, stride, into)
	kernel.TransposeBlock(out.down[Forward], n-b, rows[b*stride:], stride, n-b, b)
}

// boundLeaf bounds the paths inside a leaf: exactly, or by the cost of using each arc once.
func (s *solver) boundLeaf(c *Cell, weights []uint32) {
	if s.exact {
		s.raise(c, s.longestInLeaf(c))
		return
	}
	sum := uint64(len(weights)+1) * uint64(s.longestDelay)
	for _, weight := range weights {
		if weight < Inf {
			sum += uint64(weight)
		}
	}
	s.raise(c, uint32(min(sum, Limit)))
}

func (s *solver) longestInLeaf(c *Cell) uint32 {
	s.leaf.Load(s.Tables, Forward, c)
	n := s.leaf.Rows
	table, stride := s.unreached(n, n)
	for row := range n {
		table[row*(stride+1)] = 0
	}
	for _, step := range s.leaf.Steps {
		at := int(step.From)*stride + int(step.To)
		table[at] = min(table[at], step.Cost)
	}
	kernel.FloydWarshall(table, n, stride, s.graph.firstSlots(n))
	return kernel.MaxFinite(table)
}
