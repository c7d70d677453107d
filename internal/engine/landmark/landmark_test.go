package landmark

import (
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// threeLeaves cuts n vertices, in their order, into three leaves at two depths.
func threeLeaves(t *testing.T, n int, arcs []oracle.Arc) *overlay.Layout {
	g := overlay.Graph{Parent: []uint32{0, 0, 0, 1, 1}}
	for v := range n {
		g.Leaf = append(g.Leaf, uint32(2+3*v/n))
	}
	for _, a := range arcs {
		g.Tail, g.Head = append(g.Tail, uint32(a.From)), append(g.Head, uint32(a.To))
	}
	return must(overlay.NewLayout(t.Context(), g, 1))
}

func TestRowsHoldTheCostsFromAndToEachLandmark(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 12 + random.IntN(80)
		arcs, _ := oracle.Rough(random, n)
		l, run := threeLeaves(t, n, arcs), overlay.Run{Threads: 1 + random.IntN(3)}
		var weights, landmarks []uint32
		for _, arc := range l.Origin {
			weights = append(weights, uint32(min(arcs[arc].Weight, overlay.Inf)))
		}
		chosen := random.Perm(n)[:1+random.IntN(11)]
		for _, v := range chosen {
			landmarks = append(landmarks, l.Vertex[v])
		}
		tables := must(overlay.Customize(t.Context(), l.Topology, overlay.Weighting{Weights: weights}, nil, run))
		rows := must(Compute(t.Context(), tables, Set{Vertices: format.Of(landmarks)}, run))
		for half, sign := range []int32{-1, 1} {
			for lane, landmark := range chosen {
				for v, cost := range oracle.New(n, arcs, sign > 0).Costs(landmark) {
					if got, want := rows.Costs.All()[(2*int(l.Vertex[v])+half)*len(chosen)+lane], sign*int32(min(cost, overlay.Inf)); got != want {
						t.Fatalf("seed %d: vertex %d has %d for landmark %d, want %d", seed, v, got, landmark, want)
					}
				}
			}
		}
	}
}

func TestRowsOfBordersGiveTheSameBoundsAsAllRows(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := 12 + random.IntN(80)
		arcs, _ := oracle.Rough(random, n)
		l, run := threeLeaves(t, n, arcs), overlay.Run{Threads: 1}
		var weights, landmarks []uint32
		for _, arc := range l.Origin {
			weights = append(weights, uint32(min(arcs[arc].Weight, overlay.Inf)))
		}
		for v := range uint32(n) {
			if !l.OwnerOf(v).Leaf() && len(landmarks) < 9 {
				landmarks = append(landmarks, v)
			}
		}
		tables := must(overlay.Customize(t.Context(), l.Topology, overlay.Weighting{Weights: weights}, nil, run))
		all := must(Compute(t.Context(), tables, Set{Vertices: format.Of(landmarks)}, run))
		few := must(Compute(t.Context(), tables, Set{format.Of(landmarks), SkipLeaves(l.Topology)}, run))
		if len(landmarks) > 0 && n > 40 && few.Costs.Len() >= all.Costs.Len() {
			t.Fatalf("seed %d: the rows of borders are %d of %d costs", seed, few.Costs.Len(), all.Costs.Len())
		}
		var s search.Searcher
		for range 200 {
			from, to := []search.Seed{{Vertex: random.Uint32N(uint32(n))}}, []search.Seed{{Vertex: random.Uint32N(uint32(n))}}
			lower, upper := s.Bounds(tables, all, from, to)
			if low, high := s.Bounds(tables, few, from, to); low != lower || high != upper {
				t.Fatalf("seed %d: bounds from %v to %v are %d and %d, want %d and %d", seed, from, to, low, high, lower, upper)
			}
		}
	}
}

func TestChoiceInASquare(t *testing.T) {
	const side, n = 6, 36
	var arcs []oracle.Arc
	for v := range n {
		for _, to := range []int{v + 1, v + side} {
			if to < n && (to == v+side || to%side != 0) {
				arcs = append(arcs, oracle.Arc{From: v, To: to}, oracle.Arc{From: to, To: v})
			}
		}
	}
	l, usable := threeLeaves(t, n, arcs), slices.Repeat([]bool{true}, n)
	position := func(v uint32) (x, y int64, ok bool) {
		i := int64(slices.Index(l.Vertex, v))
		return i % side, i / side, true
	}
	corners := []uint32{l.Vertex[n-1], l.Vertex[0], l.Vertex[n-side], l.Vertex[side-1]}
	if got := Choose(l.Topology, 4, usable, position); !slices.Equal(got, corners) {
		t.Errorf("got %v, want the corners %v", got, corners)
	}
	usable[corners[0]] = false
	for _, position := range []Position{position, HopAxes(l.Links(), usable)} {
		for _, count := range []int{0, 1, 7, 24, 256} {
			got := slices.Compact(slices.Sorted(slices.Values(Choose(l.Topology, count, usable, position))))
			if len(got) != min(count, n-1) || slices.Contains(got, corners[0]) {
				t.Errorf("%d landmarks without vertex %d: got %v", count, corners[0], got)
			}
		}
	}
}
