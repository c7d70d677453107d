package overlay

import (
	"unsafe"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/kernel"
)

// prefetchWords bounds one request. The processor follows a longer run itself.
const prefetchWords = 4096

// Prefetch asks for costs that will soon be read.
func Prefetch(costs []uint32) { kernel.Prefetch(costs[:min(len(costs), prefetchWords)]) }

const pageWords = 1024

func prefetch(stored []uint32, from, n int) { Prefetch(stored[from : from+n]) }

func prefetchRecords[T any](records []T) {
	list := format.Of(records)
	kernel.PrefetchBytes(list.Bytes(0, len(records)))
}

func prefetchRecord[T any](record *T) { prefetchRecords(unsafe.Slice(record, 1)) }

func (t *Tables) prefetchDown(d Dir, c *Cell) {
	prefetch(t.Downs[d].Unchecked(), t.DownAt(d, c), t.downSize(d, c))
}

// prefetchLift asks for the rows of c's up block that belong to a child.
func (t *Tables) prefetchLift(d Dir, c, child *Cell) {
	at, width := t.upAt(d, c)
	rows := t.On(d.Near(), child)
	prefetch(t.Table.Unchecked(), int(c.Table)+at+int(rows.Row)*width, int(rows.Borders)*width)
}

// Anchor is a vertex with its owner. A caller that keeps one for each end of a query
// can start the misses for the tables at once, and not after those for the seeds.
type Anchor struct{ Vertex, Cell uint32 }

// AnchorAt returns the anchor of a vertex.
func (t *Topology) AnchorAt(v uint32) Anchor { return Anchor{v, t.Owner.At(v)} }

// Cold reports whether the blocks of c are unlikely to be in the processor's cache.
// The top cells have the lowest numbers, and nearly every query reads some of them.
func (c *Cell) Cold() bool { return c.ID >= 128 }

// PrefetchClimbs asks for the cold blocks that climbs from two anchors read. Each step
// needs the one before, so without this their cache misses would come one after another.
func (t *Tables) PrefetchClimbs(from, to Anchor) {
	at := [2]*Cell{t.Cells.At(from.Cell), t.Cells.At(to.Cell)}
	for d, v := range [2]uint32{from.Vertex, to.Vertex} {
		child := at[d]
		t.PrefetchOwner(v)
		if child.Leaf() {
			t.PrefetchColumn(Dir(d^1), child, v)
		}
		for c := t.Parent(child); c != nil && c.Cold(); child, c = c, t.Parent(c) {
			t.prefetchLift(Dir(d), c, child)
		}
	}
}

// PrefetchJoin asks for a part of some rows of c's square, if the square is so large
// that each row is on a page of its own.
func (t *Tables) PrefetchJoin(c *Cell, row, rows, column, columns int) {
	at, n := t.squareAt(c)
	if n > 2*pageWords {
		for i := range min(rows, prefetchWords/32) {
			prefetch(t.Table.Unchecked(), int(c.Table)+at+(row+i)*n+column, columns)
		}
	}
}

// PrefetchOwner asks for the number of the cell that owns v.
func (t *Topology) PrefetchOwner(v uint32) { kernel.PrefetchBytes(t.Owner.Memory(v)) }

// PrefetchVertex asks for the owner of v, and for its edges and its junction if it is a port.
func (t *Topology) PrefetchVertex(v uint32) {
	t.PrefetchOwner(v)
	if t.HasTurns() {
		kernel.PrefetchBytes(t.Edges[Forward].Bytes(int(v), 1))
		kernel.PrefetchBytes(t.Edges[Reverse].Bytes(int(v), 1))
		kernel.PrefetchBytes(t.JunctionOf.Bytes(int(v), 1))
	}
}

// PrefetchJunction asks for the turns at v, if there are any.
func (t *Topology) PrefetchJunction(v uint32) {
	if t.HasTurns() {
		kernel.PrefetchBytes(t.Junctions.Bytes(int(*t.JunctionOf.At(v)), junctionHeader))
	}
}

// PrefetchCell asks for the record of a cell.
func (t *Topology) PrefetchCell(id uint32) { kernel.PrefetchBytes(t.Cells.Bytes(int(id), 1)) }

// PrefetchWeight asks for the weight of an arc.
func (t *Tables) PrefetchWeight(arc uint32) { prefetch(t.Weights.Unchecked(), int(arc), 1) }

// PrefetchLeaf asks for the first two blocks that climbs from a leaf read.
func (t *Tables) PrefetchLeaf(d Dir, c *Cell) {
	parent := t.Parent(c)
	if c.Leaf() && parent != nil {
		t.prefetchDown(d.Opposite(), c)
		t.prefetchLift(d, parent, c)
	}
}

// PrefetchLift asks for the rows of its parent's up block that belong to c.
func (t *Tables) PrefetchLift(d Dir, c *Cell) { t.prefetchLift(d, t.Cells.At(c.Parent), c) }

// PrefetchColumn asks for the costs of a vertex in the down block of its leaf.
func (t *Tables) PrefetchColumn(d Dir, leaf *Cell, v uint32) {
	down := t.Downs[d].Unchecked()[t.DownAt(d, leaf):][:t.downSize(d, leaf)]
	for at := int(v - leaf.FirstVertex); at < len(down); at += max(leaf.Interior(), 1) {
		kernel.Prefetch(down[at : at+1])
	}
}

// PrefetchCross asks for the part of an inner cell's square that a search reads from n of its slots.
func (t *Tables) PrefetchCross(d Dir, c *Cell, slot, n int) {
	at, size := t.squareAt(c)
	if d == Forward {
		first, skipped := t.InSquare(Exit, c, slot, n)
		prefetch(t.Table.Unchecked(), int(c.Table)+at+first*size, (n-skipped)*size)
	} else {
		prefetch(t.Table.Unchecked(), int(c.Table)+at, size*size)
	}
}

// PrefetchLeafGraph asks for what LeafGraph.Load reads.
func (t *Tables) PrefetchLeafGraph(d Dir, c *Cell) {
	prefetch(t.Weights.Unchecked(), int(c.FirstArc), int(c.Arcs))
	if t.HasTurns() {
		t.prefetchSteps(d, c)
	} else {
		kernel.PrefetchBytes(t.Ends.Bytes(2*int(c.FirstArc), 2*int(c.Arcs)))
	}
}

// Start is where a path inside a cell begins: a slot or a terminal, or of a leaf's LeafGraph.
type Start struct {
	Cell *Cell
	Row  int32
	Dir  Dir
}

// PrefetchUnpack asks for what it takes to find paths inside cells. The rows come
// first and by themselves, since they are the likeliest to miss the TLB.
func (t *Tables) PrefetchUnpack(starts []Start) {
	table := t.Table.Unchecked()
	for _, s := range starts {
		c, row := s.Cell, int(s.Row)
		if !c.Leaf() {
			at, n := t.squareAt(c)
			first, skipped := t.InSquare(Exit, c, row, 1)
			prefetch(table, int(c.Table)+at+first*n, n*(1-skipped))
		} else if row < t.Width(s.Dir.Far(), c) {
			at, width := t.upAt(s.Dir, c)
			prefetch(table, int(c.Table)+at+row*width, width)
			prefetch(t.Downs[s.Dir].Unchecked(), t.DownAt(s.Dir, c)+row*c.Interior(), c.Interior())
		}
	}
	for _, s := range starts {
		c := s.Cell
		if c.Leaf() {
			t.prefetchSteps(s.Dir, c)
			prefetch(t.Borders.Unchecked(), int(c.FirstBorder), int(c.Borders))
		} else {
			kernel.PrefetchBytes(t.Cells.Bytes(int(c.FirstChild), min(int(c.Children), 8)))
		}
		arcs := min(int(c.Arcs), 80) // cells with more are few, and so in the cache
		prefetch(t.Weights.Unchecked(), int(c.FirstArc), arcs)
		kernel.PrefetchSlots(t.Ends.Unchecked()[2*int(c.FirstArc):][:2*arcs])
	}
}

// PrefetchDown asks for what it takes to settle the interior of c.
func (t *Tables) PrefetchDown(d Dir, c *Cell) {
	shape := t.On(d.Far(), c)
	kernel.Prefetch(t.sideBorders.Unchecked()[shape.FirstBorder:][:shape.Borders])
	prefetch(t.Downs[d].Unchecked(), t.DownAt(d, c), int(shape.Borders)*c.Interior())
}

// PrefetchBorders asks for what BordersOn returns.
func (t *Topology) PrefetchBorders(s Side, c *Cell) {
	shape := t.On(s, c)
	prefetch(t.sideBorders.Unchecked(), int(shape.FirstBorder), int(shape.Borders))
}

// PrefetchChildren asks for the records of c's children.
func (t *Topology) PrefetchChildren(c *Cell) {
	if !c.Leaf() {
		kernel.PrefetchBytes(t.Cells.Bytes(int(c.FirstChild), int(c.Children)))
	}
}

func (t *Topology) prefetchSteps(d Dir, c *Cell) {
	steps := t.turnSteps[d].peek(c)
	if steps != nil {
		prefetchRecords(*steps)
	}
}

// prefetchUpdate asks for the short lists that With reads first in a cell.
func (t *Tables) prefetchUpdate(c *Cell) {
	prefetch(t.Weights.Unchecked(), int(c.FirstArc), int(c.Arcs))
	kernel.PrefetchBytes(t.Ends.Bytes(2*int(c.FirstArc), min(2*int(c.Arcs), prefetchWords)))
	if c.Leaf() {
		prefetch(t.Table.Unchecked(), int(c.Table), t.layout(c).end)
		t.contractions.prefetch(c)
		t.prefetchSteps(Forward, c)
		t.prefetchSteps(Reverse, c)
	} else {
		kernel.PrefetchBytes(t.sideSlots.Bytes(int(t.On(Exit, c).FirstSlot), int(c.Members)/2))
		t.PrefetchChildren(c)
	}
}

// PrefetchEdges asks for what a plain search reads in the interior of c.
func (t *Tables) PrefetchEdges(d Dir, c *Cell) {
	prefetch(t.Weights.Unchecked(), int(c.FirstArc), int(c.Arcs))
	first, end := c.FirstVertex, c.FirstVertex+uint32(c.Interior())
	if t.First[d].Len() > 0 {
		first, end = *t.First[d].At(first), *t.First[d].At(end)
	}
	kernel.PrefetchBytes(t.Edges[d].Bytes(int(first), int(min(end-first, pageWords/2))))
}

// PrefetchEdgesOf asks for the first arcs that a search follows from v. There must be no turns.
func (t *Tables) PrefetchEdgesOf(d Dir, v uint32) {
	first := int(t.First[d].Unchecked()[v])
	if first < t.Edges[d].Len() {
		kernel.PrefetchBytes(t.Edges[d].Bytes(first, 1))
	}
}
