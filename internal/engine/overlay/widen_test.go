package overlay

import (
	"slices"
	"testing"
)

// A path in a full binary tree: each cell has two borders, or one at an end.
func TestWidenStopsAtTheRootsBudget(t *testing.T) {
	const leaves, perLeaf = 256, 4
	g := Graph{Parent: make([]uint32, 2*leaves-1)}
	for id := 1; id < len(g.Parent); id++ {
		g.Parent[id] = uint32(id-1) / 2
	}
	for v := range uint32(leaves * perLeaf) {
		if g.Leaf = append(g.Leaf, leaves-1+v/perLeaf); v > 0 {
			g.Tail, g.Head = append(g.Tail, v-1), append(g.Head, v)
		}
	}
	wide := g.WidenRoot()
	l := must(NewLayout(t.Context(), wide, 1))
	// 84³ is within 600 × 1,024, and 86³ is not.
	if root := l.Cells.At(0); root.Members != 84 || root.Children != 43 {
		t.Errorf("the root has %d members and %d children, want 84 and 43", root.Members, root.Children)
	}
	if err := l.CheckCells(); err != nil {
		t.Error(err)
	}
	if runs := slices.Compact(slices.Clone(wide.Leaf)); len(runs) != leaves || len(wide.Parent) != len(g.Parent)-41 {
		t.Errorf("%d leaves in %d cells, want the same leaves and 41 cells fewer", len(runs), len(wide.Parent))
	}
}
