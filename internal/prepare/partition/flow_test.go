package partition

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// smallSubgraph returns a graph small enough to try every cut of.
func smallSubgraph(t *rapid.T) *subgraph {
	g := Graph{Vertices: rapid.IntRange(2, 12).Draw(t, "vertices")}
	vertex := rapid.IntRange(0, g.Vertices-1)
	for range rapid.IntRange(0, 40).Draw(t, "arcs") {
		g.add(vertex.Draw(t, "tail"), vertex.Draw(t, "head"))
	}
	p, err := newSubgraph(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func edgesAcross(p *subgraph, side func(v uint32) uint8) (edges int) {
	for v := range uint32(p.size()) {
		for _, u := range p.neighbours(v) {
			edges += int(side(v) &^ side(u))
		}
	}
	return edges
}

func TestFlowFindsMinimumCuts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := smallSubgraph(t)
		// Clusters make parallel edges.
		n := rapid.IntRange(2, p.size()).Draw(t, "clusters")
		p = contract(p, rapid.SliceOfN(rapid.Uint32Range(0, uint32(n-1)), p.size(), p.size()).Draw(t, "cluster"), n)
		want := math.MaxInt
		for set := uint(1) << (n - 1); bits.Len(set) == n; set += 2 {
			want = min(want, edgesAcross(p, func(v uint32) uint8 { return uint8(set >> v & 1) }))
		}
		var c candidates
		new(worker).cutBetween(t.Context(), p, []uint32{0}, []uint32{uint32(n - 1)}, &c, 0)
		if c.best == nil {
			t.Fatal("no cut")
		}
		for _, entry := range c.worthRefining(nil) {
			got := edgesAcross(p, func(v uint32) uint8 { return entry.side[v] })
			if got != want || entry.edges != want || entry.side[0] != 0 || entry.side[n-1] != 1 {
				t.Fatalf("%+v has %d edges, want %d", entry, got, want)
			}
		}
	})
}

func TestRefinementKeepsItsCountsRight(t *testing.T) {
	var r refiner // reused, as by a worker
	rapid.Check(t, func(t *rapid.T) {
		p := smallSubgraph(t)
		p.isBorder = rapid.SliceOfN(rapid.Bool(), p.size(), p.size()).Draw(t, "borders")
		side := rapid.SliceOfN(rapid.Uint8Max(1), p.size(), p.size()).Draw(t, "sides")
		side[0], side[1] = 0, 1
		rate := func() score {
			fresh := refiner{subgraph: p, side: side, leafSize: 4}
			fresh.findBorders()
			return fresh.score(fresh.cost, fresh.count[0])
		}
		before := rate()
		got := r.refine(p, side, 4)
		if got != rate() || before.less(got) || slices.Min(side) == slices.Max(side) {
			t.Fatalf("%v became %v, said to be %v, with sides %v", before, rate(), got, side)
		}
	})
}
