package overlay

import (
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// cellGraph is an inner cell as a graph on the columns of its table of all costs. The solver and the
// repair work on this, and so know nothing of turns.
//
// Its edges are called hops. A path across a child is a hop, from the column of its entry
// to the column of its exit. Without turns, an exit is its own column, and each arc of the
// cell is a hop too. With turns, an exit has just one arc. So it takes the column at the
// other end of that arc, and the arc's weight, its lead, counts towards each hop to it.
// Likewise, a row of the table holds the costs from its column, plus its lead.
type cellGraph struct {
	// columnOf and lead are by row, and rowOf by column.
	columnOf, rowOf []uint16
	lead            []uint32
	// links and weights are the cell's. Its arcs are hops unless they are folded into leads.
	links   []uint16
	weights []uint32
	folded  bool

	identity, columns, rows []uint16
	zeros, leads, spare     []uint32
}

func (g *cellGraph) load(t *Tables, c *Cell) {
	n := t.Size(c)
	g.links, g.weights, g.folded = t.LinksOf(c), t.WeightsFrom(c.FirstArc, int(c.Arcs), &g.spare), t.HasTurns()
	if !g.folded {
		g.columnOf, g.rowOf, g.lead = g.firstSlots(n), g.firstSlots(n), array.Sized(&g.zeros, n)
		return
	}
	g.columnOf, g.rowOf, g.lead = array.Sized(&g.columns, n), array.Sized(&g.rows, n), array.Sized(&g.leads, n)
	for link := range n - 1 {
		row, column := g.links[2*link], g.links[2*link+1]
		g.columnOf[row], g.rowOf[column], g.lead[row] = column, row, 0
	}
	for arc, weight := range g.weights {
		g.lead[g.links[2*arc]] = weight
	}
	g.columnOf[n-1], g.rowOf[n-1], g.lead[n-1] = uint16(n-1), uint16(n-1), Inf
}

// firstSlots returns the numbers from 0 to n-1.
func (g *cellGraph) firstSlots(n int) []uint16 {
	for len(g.identity) < n {
		g.identity = append(g.identity, uint16(len(g.identity)))
	}
	return g.identity[:n]
}

// solveInner fills the blocks of an inner cell, by closing the table of its hops.
func (s *solver) solveInner(c *Cell, out blocks) {
	n := s.Size(c)
	work, stride := s.enterChildren(c)
	kernel.FloydWarshall(work, n, stride, s.addArcs(c, work, stride))
	s.raise(c, kernel.MaxFinite(work))
	s.store(c, out, work, stride)
	if s.graph.folded {
		s.raise(c, kernel.MaxFinite(s.whole[:n*n]))
	}
}

// enterChildren loads the graph of an inner cell, and returns the table of the hops across
// its children.
func (s *solver) enterChildren(c *Cell) (work []uint32, stride int) {
	g, n := &s.graph, s.Size(c)
	g.load(s.Tables, c)
	work, stride = s.unreached(n, n)
	children := s.Children(c)
	s.childOf = array.Sized(&s.childOf, n)
	for i := range children {
		child := &children[i]
		first, exits := int(s.On(Entry, child).Row), s.On(Exit, child)
		up, width := s.wholeTable(child), int(exits.Borders)
		columns, leads := g.columnOf[exits.Row:][:width], g.lead[exits.Row:][:width]
		for rank, at := range s.acrossRows(Forward, child) {
			across, row := up[int(at)*width:][:width], work[(first+rank)*stride:][:n]
			s.childOf[first+rank] = child
			if !g.folded {
				copy(row[first:], across)
			} else if g.lead[g.rowOf[first+rank]] < Inf { // else no path gets to this entry
				for j, cost := range across {
					row[columns[j]] = min(cost+leads[j], Inf)
				}
			}
		}
	}
	for column := range n {
		work[column*(stride+1)] = 0
	}
	return work, stride
}

// acrossRows gives the row of each border's far side in an up block.
func (s *solver) acrossRows(d Dir, c *Cell) []uint16 {
	if c.Leaf() {
		return s.graph.firstSlots(s.Width(d.Far(), c))
	}
	return s.Terminals(d.Far(), c)
}

// addArcs enters the cell's own arcs, and returns the pivots that close the table.
//
// The children's blocks are closed already, so only the ends of arcs matter, and one end of
// each will do: the arc is joined at once to the paths in the child at its other end.
func (s *solver) addArcs(c *Cell, work []uint32, stride int) []uint16 {
	g, n := &s.graph, s.Size(c)
	isPivot := array.Sized(&s.isPivot, n)
	clear(isPivot)
	for arc := range g.weights {
		tail, head := g.links[2*arc], g.links[2*arc+1]
		isPivot[head] = isPivot[head] || g.folded || !isPivot[tail]
	}
	pivots := array.Sized(&s.pivots, n)[:0]
	for slot, is := range isPivot {
		if is {
			pivots = append(pivots, uint16(slot))
		}
	}
	if g.folded {
		return pivots
	}
	rows := s.edges[Forward][:0]
	for arc, weight := range g.weights {
		switch tail, head := int(g.links[2*arc]), int(g.links[2*arc+1]); {
		case !isPivot[head]:
			rows = append(rows, kernel.Edge{To: uint16(tail), From: uint16(head), Cost: weight})
		case !isPivot[tail]:
			child := s.childOf[tail]
			for at := int(child.Row) * stride; at < int(child.Row+child.Borders)*stride; at += stride {
				work[at+head] = min(work[at+head], work[at+tail]+weight)
			}
		default:
			work[tail*stride+head] = min(work[tail*stride+head], weight)
		}
	}
	kernel.Relax(work, stride, rows)
	s.edges[Forward] = rows
	return pivots
}

// store writes the blocks of an inner cell, given the costs between the columns of its graph.
func (s *solver) store(c *Cell, out blocks, work []uint32, stride int) {
	g, n, at := &s.graph, s.Size(c), s.layout(c)
	whole := out.table[at.square:at.cliques]
	if g.folded {
		whole = array.Sized(&s.whole, n*n)
	}
	for row, column := range g.columnOf {
		costs := work[int(column)*stride:]
		if g.lead[row] == 0 {
			copy(whole[row*n:][:n], costs)
		} else {
			kernel.Step(whole[row*n:][:n], g.lead[row:][:1], costs, stride)
		}
	}
	s.storeSquare(c, out, whole)
	up, upReverse := out.table[:at.upReverse], out.table[at.upReverse:at.square]
	exits, entries := s.Terminals(Exit, c), s.Terminals(Entry, c)
	if g.folded { // the terminals follow each other
		for row := range n {
			copy(up[row*len(exits):][:len(exits)], whole[row*n+n-1-len(exits):])
		}
	} else {
		gatherColumns(up, whole, n, exits)
	}
	kernel.Transpose(upReverse, whole, n, entries, n)
	kernel.Transpose(out.down[Forward], upReverse, len(entries), s.InteriorSlots(Entry, c), len(entries))
	kernel.Transpose(out.down[Reverse], up, len(exits), s.InteriorSlots(Exit, c), len(exits))
}

// storeSquare writes the square of a cell from its table of all costs. Without turns they are
// one and the same. With turns, the square's columns are the heads of the arcs, in their order.
func (s *solver) storeSquare(c *Cell, out blocks, whole []uint32) {
	if !s.graph.folded {
		return
	}
	at, arcs := s.squareAt(c)
	links, rows, n := s.graph.links[:2*arcs], s.squareIndexes(Exit, c), s.Size(c)
	for arc := range arcs {
		from, to := whole[int(links[2*arc])*n:][:n], out.table[at+int(rows[links[2*arc]])*arcs:][:arcs]
		for i := range to {
			to[i] = from[links[2*i+1]]
		}
	}
}

// loadWhole is the reverse of store, for the cell whose graph is loaded. It returns its table
// of all costs, which with turns is in *buffer.
func (s *solver) loadWhole(t *Tables, c *Cell, buffer *[]uint32) []uint32 {
	n, arcs := s.Size(c), s.SquareSize(c)
	square := t.Square(c, 0, arcs)
	if !s.graph.folded {
		return square
	}
	whole, links, rows := array.Sized(buffer, n*n), s.graph.links[:2*arcs], s.squareIndexes(Exit, c)
	FillInf(whole)
	for arc := range arcs {
		from, to := square[int(rows[links[2*arc]])*arcs:][:arcs], whole[int(links[2*arc])*n:][:n]
		for i, cost := range from {
			to[links[2*i+1]] = cost
		}
	}
	out, in := s.Width(Exit, c), s.Width(Entry, c)
	up := t.Up(Forward, c, 0, n)
	for row := range n {
		copy(whole[row*n+n-1-out:], up[row*out:][:out])
	}
	kernel.TransposeBlock(whole[(n-1-in)*n:], n, t.Up(Reverse, c, 0, n), in, n, in)
	return whole
}

// gatherColumns copies some columns of a table of n rows and columns.
func gatherColumns(dst, square []uint32, n int, columns []uint16) {
	width, row := len(columns), 0
	for ; row+1 < n; row += 2 { // two rows share the work of finding each column
		from, next := square[row*n:][:n], square[(row+1)*n:][:n]
		to, after := dst[row*width:][:width], dst[(row+1)*width:][:width]
		for i, column := range columns {
			to[i], after[i] = from[column], next[column]
		}
	}
	if row < n {
		for i, column := range columns {
			dst[row*width+i] = square[row*n+int(column)]
		}
	}
}
