package search_test

import (
	"math/rand/v2"
	"testing"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/landmark"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A grid has side × side junctions, joined by two-way roads. Its cells are a quadtree
// with leaves of leafSide × leafSide junctions.
const (
	depth    = 4
	leafSide = 4
	side     = leafSide << depth
)

type grid struct {
	*overlay.Tables
	rows   *search.LandmarkRows
	random *rand.Rand
}

// eachGrid runs a test with and without turns, and with all landmark rows or those of borders.
func eachGrid(t *testing.T, test func(*testing.T, *grid)) {
	for name, kind := range map[string]struct{ turns, borderRows bool }{
		"plain": {}, "border rows": {borderRows: true}, "turns": {turns: true}, "turns and border rows": {true, true},
	} {
		t.Run(name, func(t *testing.T) { test(t, newGrid(t, kind.turns, kind.borderRows)) })
	}
}

func newGrid(t *testing.T, turns, borderRows bool) *grid {
	g, graph, run := &grid{random: rand.New(rand.NewPCG(1, 2))}, gridGraph(), overlay.Run{Threads: 1}
	var metric overlay.Weighting
	for range graph.Tail {
		metric.Weights = append(metric.Weights, 100+g.random.Uint32N(100))
	}
	if turns {
		graph.Turns, metric.Delays = gridTurns(graph), []uint32{overlay.Banned: overlay.Inf, straightOn: 0, turning: 30}
	}
	layout := must(overlay.NewLayout(t.Context(), graph, 1))
	g.Tables = must(overlay.Customize(t.Context(), layout.Topology, metric, nil, run))

	// The landmarks lie round the edge, each on the border of a leaf.
	var landmarks []uint32
	for _, at := range [][2]uint32{{3, 3}, {31, 3}, {60, 3}, {60, 31}, {60, 60}, {31, 60}, {3, 60}, {3, 31}} {
		for v, number := range layout.Vertex {
			junction := uint32(v)
			if turns {
				junction = layout.Junction[v]
			}
			if junction == at[0]+side*at[1] && !g.OwnerOf(number).Leaf() {
				landmarks = append(landmarks, number)
				break
			}
		}
	}
	set := landmark.Set{Vertices: format.Of(landmarks)}
	if borderRows {
		set.Skipped = landmark.SkipLeaves(layout.Topology)
	}
	g.rows = must(landmark.Compute(t.Context(), g.Tables, set, run))
	return g
}

func gridGraph() overlay.Graph {
	g := overlay.Graph{Parent: []uint32{0}}
	for cell := uint32(0); len(g.Parent) < (4<<(2*depth))/3; cell++ {
		g.Parent = append(g.Parent, cell, cell, cell, cell)
	}
	for v := range uint32(side * side) {
		x, y, cell := v%side, v/side, uint32(0)
		for width := uint32(side / 2); width >= leafSide; width /= 2 {
			cell = 4*cell + 1 + x/width%2 + y/width%2*2
		}
		g.Leaf = append(g.Leaf, cell)
		if x > 0 {
			g.Tail, g.Head = append(g.Tail, v, v-1), append(g.Head, v-1, v)
		}
		if y > 0 {
			g.Tail, g.Head = append(g.Tail, v, v-side), append(g.Head, v-side, v)
		}
	}
	return g
}

// The classes of a grid's turns. U-turns are banned.
const (
	straightOn = iota + 1
	turning
)

func gridTurns(g overlay.Graph) *overlay.Turns {
	leaving := make([][]uint32, len(g.Leaf))
	for arc, tail := range g.Tail {
		leaving[tail] = append(leaving[tail], uint32(arc))
	}
	turns := &overlay.Turns{}
	for from, junction := range g.Head {
		for _, to := range leaving[junction] {
			class := uint16(turning)
			if g.Tail[from]+g.Head[to] == 2*junction {
				class = straightOn
			}
			if g.Head[to] != g.Tail[from] {
				turns.From, turns.To, turns.Class = append(turns.From, uint32(from)), append(turns.To, to), append(turns.Class, class)
			}
		}
	}
	return turns
}

func (g *grid) randomSeed() []search.Seed {
	return []search.Seed{{Vertex: g.random.Uint32N(uint32(g.Vertices()))}}
}

// costs returns that of every vertex, by the plain search.
func (g *grid) costs(d overlay.Dir, seeds []search.Seed) []uint32 {
	costs := make([]uint32, g.Vertices())
	overlay.FillInf(costs)
	new(search.Searcher).Dijkstra(g.Tables, d, seeds, func(v, cost uint32) bool {
		costs[v] = cost
		return true
	})
	return costs
}
