package partition

import (
	"fmt"
	"slices"
)

// defaultSizes grow fivefold while tables are small, since each level costs a query
// a few cache misses. Beyond them, a lower growth keeps the tables in bounds.
var defaultSizes = []int{64, 320, 1600, 8000, 40000, 200000}

const capGrowth = 3

// caps holds the most vertices that a cell of each level may have. The last
// admits the whole graph.
type caps []int

func newCaps(sizes []int, vertices int) (caps, error) {
	previous := 0
	for _, size := range sizes {
		if size <= previous {
			return nil, fmt.Errorf("cell sizes must be positive and increasing, not %v", sizes)
		}
		previous = size
	}
	c := caps(slices.Clone(sizes))
	if len(c) == 0 {
		c = slices.Clone(defaultSizes)
	}
	for c[len(c)-1] < vertices {
		c = append(c, c[len(c)-1]*capGrowth)
	}
	return c, nil
}

// level returns the lowest level whose cells can hold so many vertices.
func (c caps) level(vertices int) int {
	level, _ := slices.BinarySearch(c, vertices)
	return level
}

// leaves returns the fewest leaves that can hold so many vertices.
func leaves(vertices, leafSize int) int { return (vertices + leafSize - 1) / leafSize }

// A bisection is a set of vertices in the tree of bisections.
type bisection struct {
	vertices []uint32
	halves   *[2]bisection // nil in a leaf
}

// tree makes a cell of each part that is of a lower level than its parent.
func (c caps) tree(root *bisection) Tree {
	t := Tree{Parent: []uint32{0}, Leaf: make([]uint32, len(root.vertices))}
	cells := []*bisection{root}
	for id := 0; id < len(cells); id++ {
		cell := cells[id]
		if cell.halves == nil {
			for _, v := range cell.vertices {
				t.Leaf[v] = uint32(id)
			}
			continue
		}
		cells = appendFitting(cells, cell, c[c.level(len(cell.vertices))-1])
		for len(t.Parent) < len(cells) {
			t.Parent = append(t.Parent, uint32(id))
		}
	}
	return t
}

// appendFitting appends the largest parts of p with at most size vertices.
func appendFitting(list []*bisection, p *bisection, size int) []*bisection {
	if len(p.vertices) <= size {
		return append(list, p)
	}
	return appendFitting(appendFitting(list, &p.halves[0], size), &p.halves[1], size)
}
