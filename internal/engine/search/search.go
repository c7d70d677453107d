// Package search answers queries between vertices, in whole cost units.
//
// A query starts and ends at seeds: vertices, each with a cost already paid.
// With turns, a vertex is a port, which has an entry and an exit. A forward search
// starts at exits and finds the costs of entries, so every path has at least one arc.
// The exit is called the near side, and the entry the far side. A reverse search swaps them.
//
// Most queries use the cell tables and no queue. They have up to three phases:
//
//   - A climb carries the seeds' costs up the cell tree. Its state in one cell is a
//     front: the costs of a run of that cell's slots, on the near side.
//   - A query between two places joins the fronts of two climbs. A query for many
//     vertices descends instead, and sweeps each cell: it computes the costs of the
//     interior from those of the borders.
//   - For a route, unpacking turns each table entry that was used back into arcs.
//
// A companion is a second number that travels with a cost, such as the length of the
// quickest path. The files paired*.go climb and descend with companions. The files target*.go
// fill the rows of matrices.
//
// Everything here reads mapped data and so must run inside the file's Guard.
package search

import (
	"slices"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/overlay"
)

type (
	cell   = overlay.Cell
	dir    = overlay.Dir
	tables = overlay.Tables
)

const (
	inf     = overlay.Inf
	forward = overlay.Forward
	reverse = overlay.Reverse
	exit    = overlay.Exit
	entry   = overlay.Entry
)

// Algorithm is a way of answering a query. All give the same costs.
type Algorithm int

const (
	// Auto uses the cell tables, with no queue of vertices.
	Auto Algorithm = iota
	// Uni is the paper's SALT-p2p: A* with landmark bounds on the overlay.
	Uni
	// Bi is Uni from both ends.
	Bi
	// CRP is Bi without landmarks.
	CRP
	// Dijkstra is the plain search on the graph itself.
	Dijkstra
	// SALT is the paper's SALT-kNN.
	SALT
)

// Seed is a vertex at which a search begins or ends.
type Seed struct{ Vertex, Cost uint32 }

// Searcher is the working memory of one query at a time, on any metric of one
// Topology. The zero value is ready. After a panic it must be thrown away.
type Searcher struct {
	ascents [2]ascent
	// Settled counts the vertices that the last graph search took from its
	// queue, and Pruned the objects that SALT-kNN last ruled out by bounds.
	Settled, Pruned int
	// Swept counts the cells that the last Range or Nearest descended into.
	Swept int

	t         *tables
	algorithm Algorithm

	climbs  [2]climb
	meeting meeting
	legs    []leg
	unpacker

	locals []Local
	// dir is that of the current descent, and limit the highest cost that it need get right.
	dir   dir
	limit uint32
	costs []uint32 // by vertex; valid only where the current descent has been
	// localOf gives a cell's position in locals, from 1.
	localOf cellNumbers
	// targetCellOf gives a cell's position in the Targets being prepared.
	targetCellOf cellNumbers
	cells        []*cell
	queue        heap
	matrixRow    matrixRow
	paired       pairedSearch
	along        []uint32 // the companions of costs

	// opened is 1 for the cells that a search on the overlay must enter.
	opened cellNumbers
	sides  [2]side
	// states holds the forward seeds of such a search.
	states   []Seed
	hops     []hop
	readers  [2]rowReader
	dijkstra dijkstra

	row, spare, weights []uint32
	leaf                leafSearch
}

// cellNumbers holds a number for a few cells, and 0 for the rest.
type cellNumbers struct {
	of  []uint32
	set []uint32
}

func (m *cellNumbers) reset(t *tables) {
	if m.of == nil {
		m.of = make([]uint32, t.Cells.Len())
	}
	for _, id := range m.set {
		m.of[id] = 0
	}
	m.set = m.set[:0]
}

func (m *cellNumbers) put(c *cell, number uint32) {
	m.of[c.ID], m.set = number, append(m.set, c.ID)
}

// sorted returns the cells that have a number, in order.
func (m *cellNumbers) sorted() []uint32 {
	if 32*len(m.set) < len(m.of) {
		return slices.Sorted(slices.Values(m.set))
	}
	// With so many, a pass over all cells is quicker than a sort.
	ids, n := make([]uint32, len(m.set)+1), 0
	for id, number := range m.of {
		ids[n] = uint32(id)
		if number != 0 {
			n++
		}
	}
	return ids[:n]
}

// putPath marks the owner of v and every cell above it.
func (m *cellNumbers) putPath(t *tables, v uint32) {
	for id := t.Owner.At(v); m.of[id] == 0; {
		m.of[id], m.set = 1, append(m.set, id)
		c := t.Cells.At(id)
		if c.ID != id || c.Parent >= id && id != 0 { // only the root is its own parent
			panic(errNoPath)
		}
		id = c.Parent
	}
}

var errNoPath = format.Corrupt("a cell table holds a cost that no path has")
