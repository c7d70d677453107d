// Package partition divides a graph into nested cells with few edges between
// them, by recursive inertial flow: line the vertices up along an axis, join
// the two ends by a maximum flow, and keep the best minimum cut of four axes.
//
// It assumes nothing about the graph, and refuses one without small separators.
// It uses integers only, and its result does not depend on the thread count.
package partition

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
)

// NoPosition in Graph.X marks a vertex whose position is unknown.
const NoPosition = math.MinInt32

// errNoSeparators says that some part of a graph cannot be divided by cutting
// few edges, so that its cells' tables would be too large.
var errNoSeparators = errors.New("the graph has no small separators")

// Graph is a list of arcs. Their directions, loops and repeats are ignored.
type Graph struct {
	Vertices   int
	Tail, Head []uint32
	// X and Y are nil, or hold each vertex's position in any one scale. They
	// guide the cuts: missing, shared or wrong positions do no other harm.
	X, Y []int32
}

// Tree is a nested partition. Cells are numbered breadth-first from the root,
// 0, and in order of bisection within a depth. An inner cell has two children
// or more. Leaves may lie at different depths; only an empty graph's is empty.
type Tree struct {
	// Parent holds each cell's parent, and 0 for the root. It never decreases.
	Parent []uint32
	// Leaf holds each vertex's leaf.
	Leaf []uint32
}

// Split partitions g. Sizes are increasing caps on the vertices of a cell, from
// the leaves up; none means defaultSizes, and past the last each cap is three
// times the one before. Threads below 1 mean every core. Progress may be nil; its
// calls never overlap, and on success the last has done == total.
func Split(ctx context.Context, g Graph, sizes []int, threads int, progress func(done, total int)) (Tree, error) {
	if err := g.check(); err != nil {
		return Tree{}, err
	}
	caps, err := newCaps(sizes, g.Vertices)
	if err != nil {
		return Tree{}, err
	}
	if threads < 1 {
		threads = runtime.GOMAXPROCS(0)
	}
	whole, err := newSubgraph(ctx, g)
	if err != nil {
		return Tree{}, err
	}
	root, err := dissect(ctx, whole, caps, threads, progress)
	if err != nil {
		return Tree{}, err
	}
	return caps.tree(root), nil
}

func (g Graph) check() error {
	switch {
	case g.Vertices < 0 || g.Vertices > math.MaxInt32 || len(g.Tail) > math.MaxInt32:
		return fmt.Errorf("cannot partition %d vertices and %d arcs", g.Vertices, len(g.Tail))
	case len(g.Tail) != len(g.Head):
		return fmt.Errorf("the graph has %d tails but %d heads", len(g.Tail), len(g.Head))
	case len(g.X) != len(g.Y) || len(g.X) != 0 && len(g.X) != g.Vertices:
		return fmt.Errorf("the graph has %d vertices but %d x and %d y coordinates", g.Vertices, len(g.X), len(g.Y))
	}
	for a, tail := range g.Tail {
		if v := max(tail, g.Head[a]); v >= uint32(g.Vertices) {
			return fmt.Errorf("arc %d touches vertex %d, but the graph has %d vertices", a, v, g.Vertices)
		}
	}
	return nil
}
