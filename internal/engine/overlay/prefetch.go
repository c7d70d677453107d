package overlay

import "salt.example/salt.git/internal/engine/kernel"

// prefetchWords bounds one request. The processor follows a longer run itself.
const prefetchWords = 4096

// Prefetch asks for costs that will soon be read.
func Prefetch(costs []uint32) { kernel.Prefetch(costs[:min(len(costs), prefetchWords)]) }

const pageWords = 1024

func prefetch(stored []uint32, from, n int) { Prefetch(stored[from : from+n]) }

// Anchor is a vertex with its owner. A caller that keeps one for each end of a query
// can start the misses for the tables at once, and not after those for the seeds.
type Anchor struct{ Vertex, Cell uint32 }

// AnchorAt returns the anchor of a vertex.
func (t *Topology) AnchorAt(v uint32) Anchor { return Anchor{v, *t.Owner.At(v)} }

// Cold reports whether the blocks of c are unlikely to be in the processor's cache.
// The top cells have the lowest numbers, and nearly every query reads some of them.
func (c *Cell) Cold() bool { return c.ID >= 128 }

// PrefetchClimbs asks for the cold blocks that climbs from two anchors read. Each step
// needs the one before, so without this their cache misses would come one after another.
func (t *Tables) PrefetchClimbs(from, to Anchor) {
	table := t.Table.Unchecked()
	at := [2]*Cell{t.Cells.At(from.Cell), t.Cells.At(to.Cell)}
	for d, v := range [2]uint32{from.Vertex, to.Vertex} {
		child := at[d]
		t.PrefetchOwner(v)
		if child.Leaf() {
			prefetch(t.Downs[d^1].Unchecked(), int(child.Down), child.downSize())
		}
		for c := t.Parent(child); c != nil && c.Cold(); child, c = c, t.Parent(c) {
			prefetch(table, int(c.Table)+d*c.upSize()+int(child.Row)*int(c.Borders), int(child.Borders)*int(c.Borders))
		}
	}
}

// PrefetchJoin asks for a part of some rows of c's square, if the square is so large
// that each row is on a page of its own.
func (t *Tables) PrefetchJoin(c *Cell, row, rows, column, columns int) {
	if n := int(c.Members); n > 2*pageWords {
		for i := range min(rows, prefetchWords/32) {
			prefetch(t.Table.Unchecked(), int(c.Table)+2*c.upSize()+(row+i)*n+column, columns)
		}
	}
}

// PrefetchOwner asks for the number of the cell that owns v.
func (t *Topology) PrefetchOwner(v uint32) {
	if owners := t.Owner.Unchecked(); int(v) < len(owners) {
		kernel.Prefetch(owners[v : v+1])
	}
}

// PrefetchLeaf asks for the first two blocks that climbs from a leaf read.
func (t *Tables) PrefetchLeaf(d Dir, c *Cell) {
	if parent := t.Parent(c); c.Leaf() && parent != nil {
		prefetch(t.Downs[d^1].Unchecked(), int(c.Down), c.downSize())
		prefetch(t.Table.Unchecked(), int(parent.Table)+int(d)*parent.upSize()+int(c.Row)*int(parent.Borders), int(c.Borders)*int(parent.Borders))
	}
}

// Start is where a path inside a cell begins.
type Start struct {
	Cell *Cell
	Slot int
}

// PrefetchUnpack asks for what it takes to find paths inside cells. The rows come
// first and by themselves, since they are the likeliest to miss the TLB.
func (t *Tables) PrefetchUnpack(starts []Start) {
	table, down := t.Table.Unchecked(), t.Downs[Forward].Unchecked()
	for _, s := range starts {
		if c, n, b := s.Cell, int(s.Cell.Members), int(s.Cell.Borders); !c.Leaf() {
			prefetch(table, int(c.Table)+2*c.upSize()+s.Slot*n, n)
		} else if s.Slot < b {
			prefetch(table, int(c.Table)+s.Slot*b, b)
			prefetch(down, int(c.Down)+s.Slot*(n-b), n-b)
		}
	}
	for _, s := range starts {
		c, n := s.Cell, int(s.Cell.Members)
		if !c.Leaf() {
			kernel.PrefetchSlots(t.Slots.Unchecked()[int(c.FirstSlot)+n:][:n])
			kernel.PrefetchBytes(t.Cells.Bytes(int(c.FirstChild), min(int(c.Children), 8)))
		}
		prefetch(t.Borders.Unchecked(), int(c.FirstBorder), int(c.Borders))
		arcs := min(int(c.Arcs), 80) // cells with more are few, and so in the cache
		prefetch(t.Weights.Unchecked(), int(c.FirstArc), arcs)
		kernel.PrefetchSlots(t.Ends.Unchecked()[2*int(c.FirstArc):][:2*arcs])
	}
}

// PrefetchDown asks for what it takes to settle the interior of c.
func (t *Tables) PrefetchDown(d Dir, c *Cell) {
	prefetch(t.Borders.Unchecked(), int(c.FirstBorder), int(c.Borders))
	prefetch(t.Downs[d].Unchecked(), int(c.Down), c.downSize())
}

// PrefetchChildren asks for the records of c's children.
func (t *Topology) PrefetchChildren(c *Cell) {
	if !c.Leaf() {
		kernel.PrefetchBytes(t.Cells.Bytes(int(c.FirstChild), int(c.Children)))
	}
}

// prefetchUpdate asks for the short lists that With reads first in a cell.
func (t *Tables) prefetchUpdate(c *Cell) {
	prefetch(t.Weights.Unchecked(), int(c.FirstArc), int(c.Arcs))
	kernel.PrefetchBytes(t.Ends.Bytes(2*int(c.FirstArc), min(2*int(c.Arcs), prefetchWords)))
	if c.Leaf() {
		prefetch(t.Table.Unchecked(), int(c.Table), c.tableSize(t.HasTurns()))
		t.contractions.prefetch(c)
	} else {
		kernel.PrefetchBytes(t.Slots.Bytes(int(c.FirstSlot), 2*int(c.Members)))
		t.PrefetchChildren(c)
	}
}

// PrefetchEdges asks for what a plain search reads in the interior of c.
func (t *Tables) PrefetchEdges(d Dir, c *Cell) {
	prefetch(t.Weights.Unchecked(), int(c.FirstArc), int(c.Arcs))
	if t.HasTurns() {
		kernel.PrefetchBytes(t.Edges[d].Bytes(int(c.FirstVertex), min(c.Interior(), pageWords/2)))
		return
	}
	first := t.First[d].Slice(int(c.FirstVertex), c.Interior()+1)
	kernel.PrefetchBytes(t.Edges[d].Bytes(int(first[0]), int(min(first[len(first)-1]-first[0], pageWords/2))))
}

// PrefetchEdgesOf asks for the first arcs that a search follows from v.
func (t *Tables) PrefetchEdgesOf(d Dir, v uint32) {
	if t.HasTurns() {
		kernel.PrefetchSlots(t.Junctions.Unchecked()[t.JunctionOf.Unchecked()[v]:][:1])
	} else if first := int(t.First[d].Unchecked()[v]); first < t.Edges[d].Len() {
		kernel.PrefetchBytes(t.Edges[d].Bytes(first, 1))
	}
}
