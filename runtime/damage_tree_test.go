package runtime_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	inner "salt.example/salt.git/internal/network"
	salt "salt.example/salt.git/runtime"
)

// damagedTree opens a root with four leaves, after damage has changed their records.
// Leaf i holds node i, from 1, and there are no arcs.
func damagedTree(t *testing.T, damage func([]overlay.Cell)) (*salt.Metric, func(string) salt.Place) {
	var file bytes.Buffer
	w := must(index.Create(t.Context(), &file, &index.Plan{
		Meta:  index.Meta{Frame: spatial.FrameFor(false), Version: 1},
		IDs:   inner.IDs{First: 1, Count: 4},
		Graph: overlay.Graph{Parent: make([]uint32, 5), Leaf: []uint32{1, 2, 3, 4}},
	}, index.Job{Threads: 1}))
	check(w.Add(t.Context(), index.MetricInfo{Name: "cost"}, index.Values{}))
	check(w.Close())
	sections, cells := sectionsOf(file.Bytes()), w.Index.Topology.Cells.All()
	damage(cells)
	must(binary.Encode(sections[0].data, binary.LittleEndian, cells))
	ix := must(salt.OpenBytes(seal(sections, 0)))
	expectError(t, ix.Verify(t.Context()), salt.ErrCorrupt)
	return must(ix.Metric("")), func(id string) salt.Place { return must(ix.Node(id)) }
}

// These cycles take several wrong numbers that fit together, which chance does not find.
func TestCellsInACycle(t *testing.T) {
	m, node := damagedTree(t, func(cells []overlay.Cell) {
		cells[0].Children = 2
		cells[2].ID, cells[2].FirstChild, cells[2].Children = 0, 1, 2
	})
	expectError(t, errorOf(m.All(node("4"))), salt.ErrCorrupt)

	m, node = damagedTree(t, func(cells []overlay.Cell) { cells[4].ID, cells[2].Parent = 2, 2 })
	places := []salt.Place{node("4"), node("1"), node("3")}
	expectError(t, m.Matrix(t.Context(), slices.Repeat(places, 4), places, skipRow), salt.ErrCorrupt)
}
