package pack

import (
	"salt.example/salt.git/internal/engine/overlay"
)

// codeCells codes the cell tree, and the vertices leaf by leaf from left to
// right. That order keeps neighbours close.
func (c *contents) codeCells(s *streams) {
	children, sizes := make([]uint32, len(c.Parent)), leafSizes(c.Graph)
	for id := 1; id < len(c.Parent); id++ {
		children[c.Parent[id]]++
	}
	list(&s.counts, &c.Parent, &s.cells)
	list(&s.counts, &c.Leaf, &s.order)
	cells, vertices := len(c.Parent), len(c.Leaf)
	allocate(&children, cells)
	allocate(&sizes, cells)
	allocate(&c.order, vertices)

	known, placed := 1, 0
	for id := range uint32(cells) {
		s.cells.require(int(id) < known, "does not form a tree")
		for range s.cells.below(children[id], cells-known+1) {
			c.Parent[known] = id
			known++
		}
		if c.Parent[known-1] != id || known == 1 {
			sizes[id] = s.cells.below(sizes[id]-1, vertices-placed) + 1
			placed += int(sizes[id])
		}
	}
	s.cells.require(placed == vertices && vertices > 0, "does not hold every vertex")

	seen, starts := make([]bool, vertices), leafStarts(c.Parent, sizes)
	var first uint32
	for id, size := range sizes {
		members := c.order[starts[id]:][:size]
		for i, v := range members {
			if i == 0 {
				v = s.order.nearBelow(v, first, vertices)
				first = v
			} else {
				next := members[i-1] + 1
				v = next + s.order.below(v-next, vertices-int(next))
			}
			s.order.require(!seen[v], "lists a vertex twice")
			members[i], seen[v], c.Leaf[v] = v, true, uint32(id)
		}
	}
}

// leafSizes counts the vertices of each cell that is a leaf.
func leafSizes(g overlay.Graph) []uint32 {
	sizes := make([]uint32, len(g.Parent))
	for _, leaf := range g.Leaf {
		sizes[leaf]++
	}
	return sizes
}

// leafStarts returns the rank of each leaf's first vertex.
func leafStarts(parent, sizes []uint32) []uint32 {
	below := make([]uint32, len(parent))
	for id := len(parent) - 1; id > 0; id-- {
		below[id] += sizes[id]
		below[parent[id]] += below[id]
	}
	next := make([]uint32, len(parent))
	for id := 1; id < len(parent); id++ {
		next[id] = next[parent[id]]
		next[parent[id]] += below[id]
	}
	return next
}

// A link is one arc or two opposite ones, between the vertices of two ranks.
type link struct {
	high, low uint32
	arcs      uint8
}

// The bits of link.arcs. The arc up comes first.
const (
	up   = 1 << iota // from low to high
	down             // from high to low
	both = up | down
)

func (c *contents) codeLinks(s *streams) {
	list(&s.counts, &c.links, &s.steps)
	var high uint32
	arcs := 0
	for i, l := range c.links {
		step := s.steps.below(3*(l.high-high)+uint32(l.arcs)-1, 3*(len(c.order)-int(high)))
		high += step / 3
		c.links[i] = link{high, high - s.gaps.below(l.high-l.low, int(high)+1), uint8(step%3 + 1)}
		if arcs++; c.links[i].arcs == both {
			arcs++
		}
	}
	allocate(&c.Tail, arcs)
	allocate(&c.Head, arcs)
	c.eachArc(func(arc int, l link, second bool) {
		if c.Tail[arc], c.Head[arc] = c.order[l.low], c.order[l.high]; second || l.arcs == down {
			c.Tail[arc], c.Head[arc] = c.Head[arc], c.Tail[arc]
		}
	})
}

// eachArc visits the arcs, with their link and whether they are its second.
func (c *contents) eachArc(visit func(arc int, l link, second bool)) {
	arc := 0
	for _, l := range c.links {
		visit(arc, l, false)
		if arc++; l.arcs == both {
			visit(arc, l, true)
			arc++
		}
	}
}
