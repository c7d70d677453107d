package overlay

import (
	"context"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/parallel"
)

// Companions has a companion for each cost in the up, square, across and down blocks
// of a metric: the total of a second metric along a path of that cost. Its layout is
// that of the metric's Tables, and its weights and delays are the second metric's.
//
// A companion of Inf means that the path is closed in the second metric, or that the
// total is too large to hold. The companion of a cost of Inf means nothing.
type Companions struct{ Tables }

// NewCompanions adds up other along the paths of t, by solving each cell again with
// kernels that carry a companion through each minimum.
func NewCompanions(ctx context.Context, t, other *Tables, run Run) (*Companions, error) {
	if err := t.CheckCells(); err != nil {
		return nil, err
	}
	table, down := t.Sizes()
	out := &Companions{Tables{Topology: t.Topology, Delays: other.Delays}}
	out.Weights, out.Table = format.Of(other.AllWeights()), format.Of(make([]uint32, table))
	out.Downs = [2]format.Array[uint32]{format.Of(make([]uint32, down)), format.Of(make([]uint32, down))}

	solvers := make([]companionSolver, run.Threads)
	for i := range solvers {
		solvers[i] = companionSolver{Tables: t, out: out}
	}
	cells, depths := t.Cells.All(), t.depthStarts()
	for depth := len(depths) - 2; depth >= 0; depth-- {
		level := cells[depths[depth]:depths[depth+1]]
		if err := parallel.Each(ctx, run.Threads, len(level), func(worker, i int) { solvers[worker].solve(&level[i]) }); err != nil {
			return nil, err
		}
		if run.Progress != nil {
			run.Progress(len(depths)-1-depth, len(depths)-1)
		}
	}
	return out, nil
}

// companionSolver computes the companions of one cell at a time. The costs that it
// finds on the way are those that Tables has already, and are dropped.
type companionSolver struct {
	*Tables
	out *Companions

	work                kernel.Paired
	edges               []kernel.Edge
	edgeTotals, weights []uint32
	arcFrom             []uint32
	pivots              []uint16
	_                   [64]byte // keeps workers off each other's cache lines
}

func (s *companionSolver) solve(c *Cell) {
	switch {
	case c.Leaf() && c.Borders == 0:
	case c.Leaf():
		s.solveLeaf(c, Forward)
		s.solveLeaf(c, Reverse)
	case s.HasTurns():
		s.solveTurnInner(c)
	default:
		s.solveInner(c)
	}
}

// table returns some rows in which every cost is Inf.
func (s *companionSolver) table(rows, columns int) (table kernel.Paired, stride int) {
	stride = (columns + 7) &^ 7
	table = kernel.Paired{Cost: array.Sized(&s.work.Cost, rows*stride), Along: array.Sized(&s.work.Along, rows*stride)}
	FillInf(table.Cost)
	clear(table.Along)
	return table, stride
}

// arcsOf returns the weights of a cell's arcs, and their companions.
func (s *companionSolver) arcsOf(c *Cell) kernel.Paired {
	return kernel.Paired{Cost: s.WeightsFrom(c.FirstArc, int(c.Arcs), &s.weights), Along: s.out.Weights.Slice(int(c.FirstArc), int(c.Arcs))}
}

// solveLeaf runs Bellman-Ford with a row for each slot and a lane for each border.
// With turns, the near sides of the borders have extra rows at the end.
func (s *companionSolver) solveLeaf(c *Cell, d Dir) {
	n, b := int(c.Members), int(c.Borders)
	s.edges, s.edgeTotals = s.edges[:0], s.edgeTotals[:0]
	borderRows := 0
	if s.HasTurns() {
		borderRows = n
		s.listTurnEdges(c, d)
	} else {
		ends, arcs := s.EndsOf(c), s.arcsOf(c)
		for arc, weight := range arcs.Cost {
			s.addEdge(ends[2*arc+int(d)], ends[2*arc+int(d.Opposite())], weight, arcs.Along[arc])
		}
	}
	rows, stride := s.table(n+b, b)
	for rank := range b {
		rows.Cost[rank*(stride+1)] = 0
	}
	for round := 0; round < 2*n && kernel.RelaxAlong(rows, stride, s.edges, s.edgeTotals, round%2 == 1); round++ {
	}
	kernel.TransposeBlock(s.out.Up(d, c, 0, b), b, rows.Along[borderRows*stride:], stride, b, b)
	kernel.TransposeBlock(s.out.Down(d, c), n-b, rows.Along[b*stride:], stride, n-b, b)
}

func (s *companionSolver) addEdge(from, to uint16, cost, total uint32) {
	if cost < Inf {
		s.edges, s.edgeTotals = append(s.edges, kernel.Edge{To: to, From: from, Cost: cost}), append(s.edgeTotals, min(total, Inf))
	}
}

// listTurnEdges lists each turn of a leaf together with the arc after it.
func (s *companionSolver) listTurnEdges(c *Cell, d Dir) {
	ends, arcs := s.EndsOf(c), s.arcsOf(c)
	arcFrom := array.Sized(&s.arcFrom, int(c.Members))
	for slot := range arcFrom {
		arcFrom[slot] = NoArc
	}
	for arc := range arcs.Cost {
		arcFrom[ends[2*arc+int(d)]] = uint32(arc)
	}
	for j := range s.junctionsOf(c) {
		for port, far := range j.Slots {
			for next, near := range j.Slots {
				class := j.Class(d, port, next)
				delay, total := s.Delays[class], s.out.Delays[class]
				if near < c.Borders {
					s.addEdge(far, c.Members+near, delay, total)
				} else if arc := arcFrom[near]; arc != NoArc {
					s.addEdge(far, ends[2*arc+uint32(d.Opposite())], delay+arcs.Cost[arc], total+arcs.Along[arc])
				}
			}
		}
	}
}

// enterChild fills in the part of a row that belongs to the child with an entry at a
// slot, for a path that has paid a cost and a total to get there.
func (s *companionSolver) enterChild(c *Cell, row kernel.Paired, slot int, cost, total uint32) {
	child := s.ChildAt(c, slot)
	rank := slot - int(child.Row)
	costs, totals := s.Across(Forward, child, rank), s.out.Across(Forward, child, rank)
	row = row.Slice(int(child.Row), len(costs))
	for i := range costs {
		row.Cost[i], row.Along[i] = min(cost+costs[i], Inf), min(total+totals[i], Inf)
	}
}

func (s *companionSolver) solveInner(c *Cell) {
	n, ends, arcs := int(c.Members), s.EndsOf(c), s.arcsOf(c)
	work, stride := s.table(n, n)
	for slot := range n {
		s.enterChild(c, work.From(slot*stride), slot, 0, 0)
	}
	hasArc := array.Sized(&s.arcFrom, n)
	clear(hasArc)
	for arc, weight := range arcs.Cost {
		tail, head := ends[2*arc], ends[2*arc+1]
		if at := int(tail)*stride + int(head); weight < work.Cost[at] {
			work.Cost[at], work.Along[at] = weight, arcs.Along[arc]
		}
		hasArc[tail], hasArc[head] = 1, 1
	}
	s.pivots = s.pivots[:0]
	for slot, has := range hasArc {
		if has != 0 {
			s.pivots = append(s.pivots, uint16(slot))
		}
	}
	kernel.FloydWarshallAlong(work, n, stride, s.pivots)
	square := s.out.Square(c, 0, n)
	for slot := range n {
		copy(square[slot*n:][:n], work.Along[slot*stride:])
	}
	s.storeBorders(c, work.Along, stride)
}

// solveTurnInner closes a table whose columns are exits. The row of an interior slot
// starts at its exit, and that of a border at its entry.
func (s *companionSolver) solveTurnInner(c *Cell) {
	n, ends, arcs := int(c.Members), s.EndsOf(c), s.arcsOf(c)
	work, stride := s.table(n, n)
	borders := s.SlotsOf(c)[:c.Borders]
	for _, slot := range borders {
		s.enterChild(c, work.From(int(slot)*stride), int(slot), 0, 0)
	}
	s.pivots = s.pivots[:0]
	for arc, weight := range arcs.Cost {
		if tail := int(ends[2*arc]); weight < Inf {
			row := work.From(tail * stride)
			s.enterChild(c, row, int(ends[2*arc+1]), weight, arcs.Along[arc])
			row.Cost[tail], row.Along[tail], s.pivots = 0, 0, append(s.pivots, uint16(tail))
		}
	}
	kernel.FloydWarshallAlong(work, n, stride, s.pivots)
	for slot := range n {
		exits, entries := work.Along[slot*stride:][:n], s.out.Square(c, slot, 1)
		for arc, total := range arcs.Along {
			entries[ends[2*arc+1]] = min(exits[ends[2*arc]]+total, Inf)
		}
	}
	s.storeBorders(c, work.Along, stride)
	for rank, slot := range borders {
		copy(s.out.Across(Forward, c, rank), s.out.Up(Forward, c, int(slot), 1))
		// A search that is at the near side of a border has left the cell already.
		clear(s.out.Up(Forward, c, int(slot), 1))
		clear(s.out.Up(Reverse, c, int(slot), 1))
	}
}

// storeBorders fills the up and down blocks of an inner cell from its square, and from
// the table of the paths that end at an exit.
func (s *companionSolver) storeBorders(c *Cell, toExits []uint32, stride int) {
	n, b, slots := int(c.Members), int(c.Borders), s.SlotsOf(c)
	if b == 0 {
		return
	}
	up := [2][]uint32{s.out.Up(Forward, c, 0, n), s.out.Up(Reverse, c, 0, n)}
	for slot := range n {
		for rank, border := range slots[:b] {
			up[Forward][slot*b+rank] = toExits[slot*stride+int(border)]
		}
	}
	kernel.Transpose(up[Reverse], s.out.Square(c, 0, n), n, slots[:b], n)
	kernel.Transpose(s.out.Down(Forward, c), up[Reverse], b, slots[b:], b)
	kernel.Transpose(s.out.Down(Reverse, c), up[Forward], b, slots[b:], b)
}
