package overlay

import (
	"slices"

	"salt.example/salt.git/format"
)

// A vertex has two sides. Arcs end at its entry and leave from its exit. Without turns
// the two are the same. With turns a vertex is a port, and on a one-way road it has only
// one of them. A block has rows and columns only for the sides that exist, so each side
// counts a cell's borders and slots by itself. This file is the one place that knows.
//
// A path in an inner cell starts at the exit in a slot, or at a border's entry. It ends at
// the entry in a slot, or at a border's exit. So the cell has a table of all costs, with a row
// for each start and a column for each end. Those of the borders are called terminals.
// Without turns, a border's terminals are just its slot. With turns they come after the
// slots, as if the outside were one more child, joined to each border by a free arc:
//
//	                   entry slots    exit terminals   none
//	exit slots       [ square         up               ∞ ]
//	entry terminals  [ reverse up     across           ∞ ]
//	none             [ ∞              ∞                ∞ ]
//
// The last row and column stand for a side that an interior port lacks. So every other
// row is linked to one column, by an arc of the cell or by an arc to the outside.
//
// Only the solver has this table whole. With turns, no path inside the cell leads on from a
// border's exit, or to its entry. So the stored square has only the slots of the interior.

// Side is the exit or the entry of a vertex.
type Side uint8

// The sides.
const (
	Exit Side = iota
	Entry
)

// Near returns the side by which a search in direction d leaves a vertex. Seeds are near sides.
func (d Dir) Near() Side { return Side(d) }

// Far returns the side at which a search in direction d arrives. Its results are for far sides.
func (d Dir) Far() Side { return Side(d ^ 1) }

// Sides describes the cells as each side sees them. It is empty without turns.
type Sides struct {
	// Shapes has two for each cell. In an inner cell, their Members is its Size.
	Shapes format.Array[Shape]
	// Borders lists, for each shape, the borders that have that side.
	Borders format.Array[uint32]
	// Slots lists, for each shape of an inner cell, its Terminals, its InteriorSlots, and the
	// number of the interior's slots before each row or column. The cell's links come last.
	Slots format.Array[uint16]
	// ReverseDown gives where each cell's reverse down block begins.
	ReverseDown format.Array[uint64]
}

// Open readies a topology whose arrays are set.
func (t *Topology) Open() {
	t.shapes, t.sideBorders, t.sideSlots = nil, t.Borders, t.Slots
	if t.Sides.Shapes.Len() > 0 {
		t.shapes, t.sideBorders, t.sideSlots = t.Sides.Shapes.All(), t.Sides.Borders, t.Sides.Slots
	}
}

// On returns the shape of a cell on one side.
func (t *Topology) On(s Side, c *Cell) *Shape {
	if t.shapes == nil {
		return &c.Shape
	}
	return &t.shapes[2*c.ID+uint32(s)]
}

// Width returns the number of borders that c has on one side.
func (t *Topology) Width(s Side, c *Cell) int { return int(t.On(s, c).Borders) }

// Size returns the number of rows, and of columns, in an inner cell's table of all costs.
func (t *Topology) Size(c *Cell) int { return int(t.On(Exit, c).Members) }

// BordersOn lists the borders of c that have a side, by rank.
func (t *Topology) BordersOn(s Side, c *Cell) []uint32 {
	shape := t.On(s, c)
	return t.sideBorders.Slice(int(shape.FirstBorder), int(shape.Borders))
}

// AllBorders returns the list that the FirstBorder of each side's shape points into.
func (t *Topology) AllBorders() []uint32 { return t.sideBorders.All() }

// Terminals gives the row of each border's entry in an inner cell's table of all costs, or the
// column of its exit.
func (t *Topology) Terminals(s Side, c *Cell) []uint16 {
	shape := t.On(s, c)
	return t.sideSlots.Slice(int(shape.FirstSlot), int(shape.Borders))
}

// InteriorSlots gives the slot on one side of each vertex that an inner cell owns.
func (t *Topology) InteriorSlots(s Side, c *Cell) []uint16 {
	shape := t.On(s, c)
	return t.sideSlots.Slice(int(shape.FirstSlot)+int(shape.Borders), c.Interior())
}

// SlotOf returns the slot on one side of a vertex that an inner cell owns.
func (t *Topology) SlotOf(s Side, c *Cell, v uint32) int {
	shape := t.On(s, c)
	return int(*t.sideSlots.At(shape.FirstSlot + uint32(shape.Borders) + v - c.FirstVertex))
}

// SquareSize returns the number of rows, and of columns, in an inner cell's square.
func (t *Topology) SquareSize(c *Cell) int {
	if t.shapes == nil {
		return int(c.Members)
	}
	return int(min(c.Arcs, uint32(c.Members))) // only damage gives it more arcs than members
}

// squareIndexes gives the row or the column of the square for each slot on one side. A slot
// that has none gets the next. It is nil if the square has every slot.
func (t *Topology) squareIndexes(s Side, c *Cell) []uint16 {
	if t.shapes == nil {
		return nil
	}
	shape := t.On(s, c)
	return t.sideSlots.Slice(int(shape.FirstSlot)+int(shape.Borders)+c.Interior(), int(shape.Members)+1)
}

// InSquare finds a run of n slots of one child in the square. The first few may be left out,
// since borders have the lowest ranks. The rest have the rows, or the columns, from first on.
func (t *Topology) InSquare(s Side, c *Cell, slot, n int) (first, skipped int) {
	if t.shapes == nil {
		return slot, 0
	}
	return t.findInSquare(s, c, slot, n)
}

func (t *Topology) findInSquare(s Side, c *Cell, slot, n int) (first, skipped int) {
	indexes := t.squareIndexes(s, c)
	return int(indexes[slot]), n - int(indexes[slot+n]-indexes[slot])
}

// SquareIndexOf returns the row or the column of the square for one side of a vertex that an
// inner cell owns. For a port that lacks that side, it is the number after the last.
func (t *Topology) SquareIndexOf(s Side, c *Cell, v uint32) int {
	slot := t.SlotOf(s, c, v)
	if t.shapes == nil {
		return slot
	}
	return int(t.squareIndexes(s, c)[slot])
}

// GatherInterior sets the value of each vertex that an inner cell owns, from those of the
// square's rows or columns. After those, values has one for the ports that lack that side.
func (t *Topology) GatherInterior(s Side, c *Cell, interior, values []uint32) {
	slots, indexes := t.InteriorSlots(s, c), t.squareIndexes(s, c)
	if indexes == nil {
		for i, slot := range slots {
			interior[i] = values[slot]
		}
		return
	}
	for i, slot := range slots {
		interior[i] = values[indexes[slot]]
	}
}

// LinksOf lists the row and the column that each arc of an inner cell joins. With turns,
// the links from the outside to the entries follow, and those from the exits to it.
func (t *Topology) LinksOf(c *Cell) []uint16 {
	if t.shapes == nil {
		return t.EndsOf(c)
	}
	shape := t.On(Entry, c)
	return t.sideSlots.Slice(int(shape.FirstSlot)+int(shape.Borders)+c.Interior()+int(shape.Members)+1, 2*(int(shape.Members)-1))
}

// BorderSlots returns the terminal and the slot of a border of an inner cell, given its
// rank on one side.
func (t *Topology) BorderSlots(s Side, c *Cell, rank int) (terminal, slot uint16) {
	if t.shapes == nil {
		slot = *t.Slots.At(c.FirstSlot + uint32(rank))
		return slot, slot
	}
	if s == Exit {
		rank += t.Width(Entry, c)
	}
	link := t.LinksOf(c)[2*(int(c.Arcs)+rank):]
	return link[s^1], link[s]
}

// RankOn returns the rank of a border among those that have a side.
func (t *Topology) RankOn(s Side, c *Cell, v uint32) int {
	rank, _ := slices.BinarySearch(t.BordersOn(s, c), v)
	return rank
}

// ChildAt returns the child of c that holds a slot, and the slot's rank among its borders.
func (t *Topology) ChildAt(s Side, c *Cell, slot int) (child *Cell, rank int) {
	children := t.Cells.Slice(int(c.FirstChild), int(c.Children))
	at := 0
	for n := len(children); n > 1; n -= n / 2 {
		// The sign of the difference stands in for a branch that cannot be predicted.
		at += n / 2 &^ ((slot - int(t.On(s, &children[at+n/2]).Row)) >> 31)
	}
	child = &children[at]
	if child.ID <= c.ID {
		panic(corruptCell(c))
	}
	return child, slot - int(t.On(s, child).Row)
}

// LeavingRow returns the row of the first border's near side in a leaf's LeafGraph.
func (t *Topology) LeavingRow(d Dir, c *Cell) int {
	if t.shapes == nil {
		return 0
	}
	return t.Width(d.Far(), c) + c.Interior()
}

// DownAt returns where a down block of c begins.
func (t *Topology) DownAt(d Dir, c *Cell) int {
	if d == Forward || t.shapes == nil {
		return int(c.Down)
	}
	return int(*t.Sides.ReverseDown.At(c.ID))
}

// SplitSides sets Sides from the ports of a topology with turns, and opens it. It then
// places the blocks, in a copy of the cells.
func (t *Topology) SplitSides() {
	cells := slices.Clone(t.Cells.All())
	shapes := make([]Shape, 2*len(cells))
	var borders []uint32
	for id := range cells {
		c := &cells[id]
		for d := range Dir(2) {
			first, shape := len(borders), &shapes[2*id+int(d)]
			for _, v := range t.BordersOf(c) {
				if t.EdgeOf(d, v).Arc != NoArc {
					borders = append(borders, v)
				}
			}
			shape.FirstBorder, shape.Borders = uint32(first), uint16(len(borders)-first)
			if id > 0 && c.ID != cells[c.Parent].FirstChild {
				before := &shapes[2*(id-1)+int(d)]
				shape.Row = before.Row + before.Borders
			}
		}
	}
	t.Cells, t.Sides = format.Of(cells), Sides{Shapes: format.Of(shapes), Borders: format.Of(borders)}
	t.Open()
	var slots []uint16
	for id := range cells {
		if !cells[id].Leaf() {
			slots = t.appendSideSlots(slots, &cells[id])
		}
	}
	t.Sides.Slots, t.Sides.ReverseDown = format.Of(slots), format.Of(t.placeBlocks(cells))
	t.Open()
}

// appendSideSlots appends an inner cell's share of Sides.Slots, and completes its shapes.
func (t *Topology) appendSideSlots(list []uint16, c *Cell) []uint16 {
	none := uint16(int(c.Arcs) + t.Width(Exit, c) + t.Width(Entry, c))
	var slotOf [2][]uint16 // by rank among all members
	for s := range Side(2) {
		slotOf[s] = slices.Repeat([]uint16{none}, int(c.Members))
		children := t.Children(c)
		for i := range children {
			for rank, v := range t.BordersOn(s, &children[i]) {
				slotOf[s][t.Rank(c, v)] = t.On(s, &children[i]).Row + uint16(rank)
			}
		}
	}
	terminal := func(s Side, rank int) uint16 { return none - uint16(t.Width(s, c)-rank) }
	for s := range Side(2) {
		shape := t.On(s, c)
		shape.Members, shape.FirstSlot = none+1, uint32(len(list))
		for rank := range t.Width(s, c) {
			list = append(list, terminal(s, rank))
		}
		list = append(list, slotOf[s][c.Borders:]...)
		before := make([]uint16, none+2)
		for _, slot := range slotOf[s][c.Borders:] {
			if slot != none {
				before[slot+1] = 1
			}
		}
		for slot := range none + 1 {
			before[slot+1] += before[slot]
		}
		list = append(list, before...)
	}
	for i, slot := range t.EndsOf(c) {
		list = append(list, slotOf[i%2][t.Rank(c, t.Member(c, int(slot)))])
	}
	for rank, v := range t.BordersOn(Entry, c) {
		list = append(list, terminal(Entry, rank), slotOf[Entry][t.Rank(c, v)])
	}
	for rank, v := range t.BordersOn(Exit, c) {
		list = append(list, slotOf[Exit][t.Rank(c, v)], terminal(Exit, rank))
	}
	return list
}
