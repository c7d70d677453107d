package partition_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/builder/dimacs"
	"salt.example/salt.git/internal/dev/mosaic"
	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/prepare/partition"
)

// newYork returns a mosaic of New York.
func newYork(tb testing.TB, cols, rows int) partition.Graph {
	in, err := dimacs.Read(tb.Context(), testenv.Data(tb, "dimacs/USA-road-t.NY.gr.gz"),
		dimacs.Options{Coords: testenv.Data(tb, "dimacs/USA-road-d.NY.co.gz")})
	if err != nil {
		tb.Fatal(err)
	}
	n, err := mosaic.Tile((*opaque.Box[network.Network])(in).Value(), cols, rows)
	if err != nil {
		tb.Fatal(err)
	}
	g := partition.Graph{Vertices: n.Vertices(), Tail: n.Tail, Head: n.Head}
	for _, p := range n.Points {
		g.X, g.Y = append(g.X, int32(p.X*1e7)), append(g.Y, int32(p.Y*1e7))
	}
	return g
}

// tableBytes holds the bytes for each vertex of tables with 4 bytes an entry,
// for cells of N members and B borders.
type tableBytes struct {
	inner    float64 // N×N, without the leaves
	rows     float64 // B×N
	downward float64 // B×(N−B)
}

func measure(g partition.Graph, tree partition.Tree) (sum tableBytes) {
	// A vertex is a border of its leaf and of each cell up to some top one.
	top := slices.Repeat([]uint32{math.MaxUint32}, g.Vertices)
	for a, v := range g.Tail {
		w := g.Head[a]
		for c, d := tree.Leaf[v], tree.Leaf[w]; c != d; {
			if c > d {
				top[v], c = min(top[v], c), tree.Parent[c]
			} else {
				top[w], d = min(top[w], d), tree.Parent[d]
			}
		}
	}
	members, borders := make([]float64, len(tree.Parent)), make([]float64, len(tree.Parent))
	isLeaf := make([]bool, len(tree.Parent))
	for v, leaf := range tree.Leaf {
		members[leaf]++
		isLeaf[leaf] = true
		for c := leaf; c >= top[v]; c = tree.Parent[c] {
			borders[c]++
			members[tree.Parent[c]]++
		}
	}
	share := 4 / float64(g.Vertices)
	for c, n := range members {
		if !isLeaf[c] {
			sum.inner += share * n * n
		}
		sum.rows += share * borders[c] * n
		sum.downward += share * borders[c] * (n - borders[c])
	}
	return sum
}

func TestNewYorkTablesAreSmall(t *testing.T) {
	g := newYork(t, 1, 1)
	for _, g := range []partition.Graph{g, {Vertices: g.Vertices, Tail: g.Tail, Head: g.Head}} {
		tree, _, _ := partition.CheckedSplit(t, g, []int{32}, 2)
		if got := measure(g, tree); got.inner > 72 || got.rows > 60 || got.downward > 36 {
			t.Errorf("with %d positions: %+v bytes a vertex", len(g.X), got)
		}
	}
}

func BenchmarkNewYork(b *testing.B) {
	for _, width := range []int{1, 3} {
		b.Run(fmt.Sprintf("%dx%d", width, width), func(b *testing.B) {
			g := newYork(b, width, width)
			var tree partition.Tree
			for b.Loop() {
				var err error
				if tree, err = partition.Split(b.Context(), g, nil, 0, nil); err != nil {
					b.Fatal(err)
				}
			}
			size := measure(g, tree)
			b.ReportMetric(size.inner, "inner-B/vertex")
			b.ReportMetric(size.rows, "rows-B/vertex")
			b.ReportMetric(size.downward, "downward-B/vertex")
			b.ReportMetric(float64(len(tree.Parent)), "cells")
		})
	}
}
