package overlay

// rootSteps is the work, for each vertex of the graph, that the root's table may
// take. That is about a tenth of all customization.
const rootSteps = 600

// WidenRoot dissolves the cells at the top of the tree into the root, for as long as
// its table stays affordable. The top cells have the most borders, so that on a
// large graph climbing through them would be most of a query's work.
func (g Graph) WidenRoot() Graph {
	l := layoutBuilder{Graph: g, Layout: Layout{Topology: &Topology{}}}
	l.linkCells()
	owner := l.findOwners(l.findArcCells())
	members, borders := l.count(owner)
	// Cells are numbered from the top, so those dissolved are the inner ones before last.
	last, n := uint32(1), members[0]
	for ; int(last) < len(l.cells); last++ {
		if !l.cells[last].Leaf() {
			if n += members[last] - borders[last]; n > MaxMembers || int64(n)*int64(n)*int64(n) > rootSteps*int64(len(owner)) {
				break
			}
		}
	}

	order, parent := []uint32{0}, []uint32{0}
	var adopt func(c *Cell, number int)
	adopt = func(c *Cell, number int) {
		for id := c.FirstChild; id < c.FirstChild+c.Children; id++ {
			if child := &l.cells[id]; id < last && !child.Leaf() {
				adopt(child, number)
			} else {
				order, parent = append(order, id), append(parent, uint32(number))
			}
		}
	}
	renumbered := make([]uint32, len(l.cells))
	for number := 0; number < len(order); number++ {
		renumbered[order[number]] = uint32(number)
		adopt(&l.cells[order[number]], number)
	}
	leaves := owner // no longer needed
	for v, leaf := range g.Leaf {
		leaves[v] = renumbered[leaf]
	}
	g.Parent, g.Leaf = parent, leaves
	return g
}
