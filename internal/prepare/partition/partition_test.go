package partition

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func (g *Graph) add(v, w int) {
	g.Tail, g.Head = append(g.Tail, uint32(v)), append(g.Head, uint32(w))
}

// grid returns a square grid, numbered at random, less a share of its edges.
func grid(width int, missing float64) Graph {
	r := rand.New(rand.NewPCG(1, 2))
	n := width * width
	g, id := Graph{Vertices: n, X: make([]int32, n), Y: make([]int32, n)}, r.Perm(n)
	for i, v := range id {
		g.X[v], g.Y[v] = int32(i%width), int32(i/width)
		if i%width > 0 && r.Float64() >= missing {
			g.add(v, id[i-1])
		}
		if i >= width && r.Float64() >= missing {
			g.add(id[i-width], v)
		}
	}
	return g
}

func star(leaves int) Graph {
	g := Graph{Vertices: leaves + 1}
	for v := range leaves {
		g.add(leaves, v)
	}
	return g
}

// split runs Split, checks all that a Tree promises, and returns it with the
// number of vertices and of children of each cell.
func split(t rapid.TB, g Graph, sizes []int, threads int) (tree Tree, vertices, children []int) {
	t.Helper()
	reported := 0
	tree, err := Split(context.Background(), g, sizes, threads, func(done, total int) {
		if done < reported || total != g.Vertices {
			t.Errorf("progress went from %d to %d of %d", reported, done, total)
		}
		reported = done
	})
	if err != nil {
		t.Fatal(err)
	}
	if reported != g.Vertices || len(tree.Leaf) != g.Vertices || tree.Parent[0] != 0 || !slices.IsSorted(tree.Parent) {
		t.Fatalf("%d vertices: progress %d, tree %v", g.Vertices, reported, tree)
	}
	vertices, children = make([]int, len(tree.Parent)), make([]int, len(tree.Parent))
	for _, leaf := range tree.Leaf {
		vertices[leaf]++
	}
	own := slices.Clone(vertices)
	for c := len(tree.Parent) - 1; c > 0; c-- {
		vertices[tree.Parent[c]] += vertices[c]
		children[tree.Parent[c]]++
	}
	caps, _ := newCaps(sizes, g.Vertices)
	for c, parent := range tree.Parent {
		isLeaf := vertices[c] <= caps[0]
		if isLeaf != (children[c] == 0) || children[c] == 1 || !isLeaf && own[c] > 0 {
			t.Fatalf("cell %d has %d children and %d vertices, %d its own", c, children[c], vertices[c], own[c])
		}
		if c > 0 && (int(parent) >= c || vertices[c] == 0 || caps.level(vertices[c]) >= caps.level(vertices[parent])) {
			t.Fatalf("cell %d of %d vertices is in cell %d of %d", c, vertices[c], parent, vertices[parent])
		}
	}
	return tree, vertices, children
}

func cutArcs(g Graph, tree Tree) (count int) {
	for a, v := range g.Tail {
		count += int(bit(tree.Leaf[v] != tree.Leaf[g.Head[a]]))
	}
	return count
}

func roughGraph(t *rapid.T) Graph {
	g := Graph{Vertices: rapid.IntRange(0, 200).Draw(t, "vertices")}
	if g.Vertices == 0 {
		return g
	}
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	reach := rapid.IntRange(1, g.Vertices).Draw(t, "reach")
	for range rapid.IntRange(0, 4*g.Vertices).Draw(t, "arcs") {
		v := r.IntN(g.Vertices)
		g.add(v, (v+r.IntN(reach))%g.Vertices)
	}
	if rapid.Bool().Draw(t, "positions") {
		coordinate := rapid.OneOf(rapid.Int32(), rapid.SampledFrom([]int32{NoPosition, 0, math.MaxInt32}))
		coordinates := rapid.SliceOfN(coordinate, g.Vertices, g.Vertices)
		g.X, g.Y = coordinates.Draw(t, "x"), coordinates.Draw(t, "y")
	}
	return g
}

func TestRoughGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := roughGraph(t)
		sizes := rapid.SliceOfNDistinct(rapid.IntRange(1, 60), 0, 3, rapid.ID).Draw(t, "sizes")
		slices.Sort(sizes)
		tree, _, _ := split(t, g, sizes, 1)

		for a := range g.Tail {
			g.add(int(g.Head[a]), int(g.Tail[a]))
			g.add(int(g.Head[a]), int(g.Head[a]))
		}
		if again, _, _ := split(t, g, sizes, 1); !reflect.DeepEqual(tree, again) {
			t.Fatal("opposite arcs and loops changed the partition")
		}
	})
}

func TestThreadsDoNotMatter(t *testing.T) {
	placed := grid(200, 0.25) // large enough to be coarsened
	for _, g := range []Graph{placed, {Vertices: placed.Vertices, Tail: placed.Tail, Head: placed.Head}} {
		want, _, _ := split(t, g, nil, 1)
		for _, threads := range []int{0, 9} {
			if got, _, _ := split(t, g, nil, threads); !reflect.DeepEqual(got, want) {
				t.Errorf("%d threads changed the partition", threads)
			}
		}
	}
}

func TestPoorPositionsDoLittleHarm(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	tree, _, _ := split(t, grid(100, 0.2), nil, 2)
	good := cutArcs(grid(100, 0.2), tree)
	for name, spoil := range map[string]func(x, y int32) (int32, int32){
		"none":   func(x, y int32) (int32, int32) { return NoPosition, 0 },
		"same":   func(x, y int32) (int32, int32) { return 7, 7 },
		"coarse": func(x, y int32) (int32, int32) { return x / 40, y / 40 },
		"random": func(x, y int32) (int32, int32) { return r.Int32(), r.Int32() },
		"half":   func(x, y int32) (int32, int32) { return []int32{x, NoPosition}[r.IntN(2)], y },
	} {
		g := grid(100, 0.2)
		for v := range g.X {
			g.X[v], g.Y[v] = spoil(g.X[v], g.Y[v])
		}
		tree, _, _ := split(t, g, nil, 2)
		if got := cutArcs(g, tree); got > good*5/4 {
			t.Errorf("%s: cut %d arcs, against %d with true positions", name, got, good)
		}
	}
}

func TestIslandsFillLeaves(t *testing.T) {
	_, vertices, children := split(t, Graph{Vertices: 1_000_000}, nil, 2)
	for c, n := range vertices {
		if children[c] > 8 || children[c] == 0 && n != defaultSizes[0] {
			t.Fatalf("cell %d has %d vertices and %d children", c, n, children[c])
		}
	}
}

func TestPathIsCutIntoStretches(t *testing.T) {
	g := Graph{Vertices: 100_000}
	for v := 1; v < g.Vertices; v++ {
		g.add(v-1, v)
	}
	tree, _, children := split(t, g, nil, 2)
	leaves := len(slices.Compact(slices.Sorted(slices.Values(tree.Leaf))))
	if cut := cutArcs(g, tree); cut != leaves-1 || leaves > g.Vertices/20 || slices.Max(children) > 8 {
		t.Errorf("%d leaves, %d cut arcs, up to %d children", leaves, cut, slices.Max(children))
	}
}

func TestSmallStar(t *testing.T) {
	if _, _, children := split(t, star(3000), nil, 2); slices.Max(children) > 4*defaultSizes[1]/defaultSizes[0] {
		t.Errorf("a cell has %d children", slices.Max(children))
	}
}

func TestSmallDenseGraphIsNotRefused(t *testing.T) {
	g := Graph{Vertices: 400}
	for v := range g.Vertices {
		for w := range v {
			g.add(v, w)
		}
	}
	split(t, g, nil, 2)
}

func TestRefusals(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	random := Graph{Vertices: 60_000}
	for range 400_000 {
		random.add(r.IntN(random.Vertices), r.IntN(random.Vertices))
	}
	for cause, g := range map[string]Graph{"more tightly": random, "100000 neighbours": star(100_000)} {
		_, err := Split(t.Context(), g, nil, 2, nil)
		if !errors.Is(err, errNoSeparators) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want a refusal that says %q", err, cause)
		}
	}
}

func TestBadArguments(t *testing.T) {
	for want, c := range map[string]struct {
		Graph
		sizes []int
	}{
		"-1 vertices":      {Graph: Graph{Vertices: -1}},
		"1 tails but 0":    {Graph: Graph{Vertices: 1, Tail: []uint32{0}}},
		"1 x and 0 y":      {Graph: Graph{Vertices: 1, X: []int32{0}}},
		"touches vertex 1": {Graph: Graph{Vertices: 1, Tail: []uint32{0}, Head: []uint32{1}}},
		"not [0]":          {sizes: []int{0}},
		"not [8 8]":        {sizes: []int{8, 8}},
	} {
		if _, err := Split(t.Context(), c.Graph, c.sizes, 1, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Split(ctx, grid(200, 0.2), nil, 2, func(int, int) { cancel() })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
