package overlay

import (
	"sync/atomic"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
)

// Tables is one metric over a Topology. Its costs do not change once it is made.
//
// Each cell has these blocks of costs along paths inside it. A reverse block
// has the shape of the forward one, with each cost taken the other way.
//
//	up      each way: slots × borders; for a leaf only its borders' slots
//	square  inner cells only: slots × slots
//	clique  each way: borders × borders, a bit for each arc that reduction keeps
//	across  each way, in inner cells with turns: borders × borders
//	down    each way: borders × interior
//
// With turns, for a search in either direction, up leads from a near side to a near
// side, down from a far side to a far side, and across from a far side to a near
// side. The square leads from exits to entries. A leaf's up blocks are its across
// blocks. Without turns, across is the borders' rows of up.
//
// The down blocks lie apart, so that a sweep reads one stream.
type Tables struct {
	*Topology
	Stored
	MaxCosts MaxCosts
	// Delays gives the cost of each class of turn. It is nil without turns.
	Delays []uint32

	// What With has replaced.
	cells   array.Paged[*blocks]
	weights array.Paged[*[chunkSize]uint32]

	paths  atomic.Pointer[PathCache]
	routes atomic.Int64 // asked for before there was a cache
}

// Stored is the arrays of a metric as a file holds them.
type Stored struct {
	Weights format.Array[uint32]
	Table   format.Array[uint32]
	Downs   [2]format.Array[uint32]
}

// blocks is one cell's share of Stored.
type blocks struct {
	table []uint32
	down  [2][]uint32
}

// chunkSize is the number of weights that With copies to change one.
const chunkSize = 64

func (c *Cell) upSize() int {
	if c.Leaf() {
		return int(c.Borders) * int(c.Borders)
	}
	return int(c.Members) * int(c.Borders)
}

func (c *Cell) squareSize() int {
	if c.Leaf() {
		return 0
	}
	return int(c.Members) * int(c.Members)
}

func (c *Cell) cliqueSize() int { return (int(c.Borders)*int(c.Borders) + 31) / 32 }
func (c *Cell) downSize() int   { return int(c.Borders) * c.Interior() }

// cliqueAt is where the clique blocks begin.
func (c *Cell) cliqueAt() int { return 2*c.upSize() + c.squareSize() }

// acrossAt is where the across blocks of an inner cell with turns begin.
func (c *Cell) acrossAt() int { return c.cliqueAt() + 2*c.cliqueSize() }

func (c *Cell) tableSize(turns bool) int {
	if turns && !c.Leaf() {
		return c.acrossAt() + 2*int(c.Borders)*int(c.Borders)
	}
	return c.acrossAt()
}

// Sizes returns the lengths of a metric's Table and of each of its Downs.
func (t *Topology) Sizes() (table, down int) {
	last := t.Cells.At(uint32(t.Cells.Len() - 1))
	return int(last.Table) + last.tableSize(t.HasTurns()), int(last.Down) + last.downSize()
}

func (t *Tables) part(c *Cell, from, n int) []uint32 {
	if b := t.cells.Get(c.ID); b != nil {
		return b.table[from : from+n]
	}
	return t.Table.Slice(int(c.Table)+from, n)
}

func (t *Tables) wholeTable(c *Cell) []uint32 { return t.part(c, 0, c.tableSize(t.HasTurns())) }

// Up returns some rows of an up block.
func (t *Tables) Up(d Dir, c *Cell, slot, rows int) []uint32 {
	return t.part(c, int(d)*c.upSize()+slot*int(c.Borders), rows*int(c.Borders))
}

// Square returns some rows of an inner cell's square block.
func (t *Tables) Square(c *Cell, slot, rows int) []uint32 {
	return t.part(c, 2*c.upSize()+slot*int(c.Members), rows*int(c.Members))
}

// Clique returns the bits of the reduced clique, row after row.
func (t *Tables) Clique(d Dir, c *Cell) []uint32 {
	return t.part(c, c.cliqueAt()+int(d)*c.cliqueSize(), c.cliqueSize())
}

// Down returns a down block.
func (t *Tables) Down(d Dir, c *Cell) []uint32 {
	if b := t.cells.Get(c.ID); b != nil {
		return b.down[d]
	}
	return t.Downs[d].Slice(int(c.Down), c.downSize())
}

// Across returns the costs between a border of c and every border.
func (t *Tables) Across(d Dir, c *Cell, rank int) []uint32 {
	return t.part(c, t.acrossRowAt(d, c, rank), int(c.Borders))
}

// acrossRowAt is where the costs that Across returns begin in c's table.
func (t *Topology) acrossRowAt(d Dir, c *Cell, rank int) int {
	b := int(c.Borders)
	if t.HasTurns() && !c.Leaf() {
		return c.acrossAt() + (int(d)*b+rank)*b
	}
	return int(d)*c.upSize() + t.Slot(c, rank)*b
}

// Patched reports whether With has replaced any cell's blocks in Stored.
func (t *Tables) Patched() bool { return !t.cells.Unused() }

// Weight returns the weight of an arc.
func (t *Tables) Weight(arc uint32) uint32 {
	if chunk := t.weights.Get(arc / chunkSize); chunk != nil {
		return chunk[arc%chunkSize]
	}
	return *t.Weights.At(arc)
}

// WeightsFrom returns the weights of n arcs. It may use *buffer to hold them.
func (t *Tables) WeightsFrom(first uint32, n int, buffer *[]uint32) []uint32 {
	weights, copied := t.Weights.Slice(int(first), n), false
	if t.weights.Unused() {
		return weights
	}
	for at := first &^ (chunkSize - 1); at < first+uint32(n); at += chunkSize {
		chunk := t.weights.Get(at / chunkSize)
		if chunk == nil {
			continue
		}
		if !copied {
			*buffer = append((*buffer)[:0], weights...)
			weights, copied = *buffer, true
		}
		from := max(at, first)
		copy(weights[from-first:], chunk[from-at:])
	}
	return weights
}

// AllWeights returns every arc's weight. The caller must not change them.
func (t *Tables) AllWeights() []uint32 { return t.WeightsFrom(0, t.Arcs(), new([]uint32)) }
