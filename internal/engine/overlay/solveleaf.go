package overlay

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// A leaf has few arcs and few borders. So it is solved on its arcs, with a row for each
// slot and a lane for each border: by contraction if it is small, else by Bellman-Ford.

// solveLeaf fills the up and down blocks of a leaf without turns.
func (s *solver) solveLeaf(c *Cell, out blocks) {
	ends, weights := s.EndsOf(c), s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	s.boundLeaf(c, weights)
	if c.Borders == 0 {
		return
	}
	if c.Members <= maxContracted {
		s.solveSmallLeaf(c, ends, weights, out)
		return
	}
	forward, in := array.Sized(&s.edges[Forward], len(weights)), array.Sized(&s.edges[Reverse], len(weights))
	for arc, weight := range weights {
		tail, head := ends[2*arc], ends[2*arc+1]
		forward[arc], in[arc] = kernel.Edge{To: head, From: tail, Cost: weight}, kernel.Edge{To: tail, From: head, Cost: weight}
	}
	n, b := int(c.Members), int(c.Borders)
	for d, edges := range [2][]kernel.Edge{forward, in} {
		rows, stride := s.spread(n, b, edges)
		kernel.Transpose(out.table[d*b*b:][:b*b], rows, stride, s.identity[:b], b)
		kernel.Transpose(out.down[d], rows, stride, s.identity[b:n], b)
	}
}

// solveSmallLeaf follows the leaf's contraction, closes the table of the borders that
// remain, and puts the other vertices back in reverse order.
func (s *solver) solveSmallLeaf(c *Cell, ends []uint16, weights []uint32, out blocks) {
	if s.planner == nil {
		s.planner, s.linkCosts = new(planner), new([maxLinkCosts]uint32)
	}
	costs, plan := s.linkCosts, s.contractions.of(c, ends, s.planner)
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
	stride := (b + 7) &^ 7
	rows := array.Sized(&s.work, n*stride)
	FillInf(rows)
	for rank := range b {
		rows[rank*(stride+1)] = 0
	}
	for i := plan.betweenBorders; i < len(plan.links); i++ {
		v, u := int(plan.links[i].vertex), int(plan.links[i].neighbour)
		rows[u*stride+v], rows[v*stride+u] = costs[2*i], costs[2*i+1]
	}
	kernel.FloydWarshall(rows, b, stride, s.identity[:b])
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

// solveTurnLeaf is solveLeaf with turns. The rows are far sides, and an edge is a
// turn with the arc after it. The borders' near sides have extra rows at the end.
func (s *solver) solveTurnLeaf(c *Cell, out blocks) {
	ends, weights := s.EndsOf(c), s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights)
	s.boundLeaf(c, weights)
	n, b := int(c.Members), int(c.Borders)
	if b == 0 {
		return
	}
	// after[d][slot] is the edge from a near side, except for its From and its turn.
	var after [2][]kernel.Edge
	for d := range after {
		after[d], s.edges[d] = array.Sized(&s.after[d], n), s.edges[d][:0]
		for slot := range after[d] {
			after[d][slot] = kernel.Edge{Cost: Inf}
		}
		for rank := range b {
			after[d][rank] = kernel.Edge{To: uint16(n + rank)}
		}
	}
	for arc, weight := range weights {
		tail, head := ends[2*arc], ends[2*arc+1]
		after[Forward][tail], after[Reverse][head] = kernel.Edge{To: head, Cost: weight}, kernel.Edge{To: tail, Cost: weight}
	}
	forward, in := s.edges[Forward], s.edges[Reverse]
	for j := range s.junctionsOf(c) {
		for port, entry := range j.Slots {
			for next, class := range j.classes[port*len(j.Slots):][:len(j.Slots)] {
				if class == Banned {
					continue
				}
				exit, delay := j.Slots[next], s.Delays[class]
				if e := after[Forward][exit]; e.Cost < Inf {
					forward = append(forward, kernel.Edge{To: e.To, From: entry, Cost: e.Cost + delay})
				}
				if e := after[Reverse][entry]; e.Cost < Inf {
					in = append(in, kernel.Edge{To: e.To, From: exit, Cost: e.Cost + delay})
				}
			}
		}
	}
	s.edges = [2][]kernel.Edge{forward, in}
	for d, edges := range s.edges {
		rows, stride := s.spread(n+b, b, edges)
		kernel.Transpose(out.table[d*b*b:][:b*b], rows, stride, s.identity[n:n+b], b)
		kernel.Transpose(out.down[d], rows, stride, s.identity[b:n], b)
	}
}

// spread returns n rows with the costs along edges from each of the first few.
func (s *solver) spread(n, sources int, edges []kernel.Edge) (rows []uint32, stride int) {
	stride = (sources + 7) &^ 7
	rows = array.Sized(&s.work, n*stride)
	FillInf(rows)
	for rank := range sources {
		rows[rank*(stride+1)] = 0
	}
	// Passes in both orders need fewer rounds than passes in one.
	for round := 0; round < n && kernel.Relax(rows, stride, edges) && kernel.RelaxBackward(rows, stride, edges); round++ {
	}
	return rows, stride
}

// boundLeaf bounds the paths inside a leaf by the cost of using each arc once.
func (s *solver) boundLeaf(c *Cell, weights []uint32) {
	sum := uint64(len(weights)+1) * uint64(s.longestDelay)
	for _, weight := range weights {
		if weight < Inf {
			sum += uint64(weight)
		}
	}
	s.raise(c, uint32(min(sum, Limit)))
}
