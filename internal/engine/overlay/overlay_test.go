package overlay

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/network/change"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// rough lays a rough graph out in a tree whose leaves lie at three depths.
func rough(t *testing.T, random *rand.Rand, n int) (g Graph, l *Layout, weights []uint32) {
	leaves := []uint32{3, 5, 6, 7, 8, 9}
	g.Parent = []uint32{0, 0, 0, 0, 1, 1, 2, 2, 4, 4}
	for v := range n {
		g.Leaf = append(g.Leaf, leaves[v*len(leaves)/n])
	}
	arcs, _ := oracle.Rough(random, n)
	for _, a := range arcs {
		g.Tail, g.Head = append(g.Tail, uint32(a.From)), append(g.Head, uint32(a.To))
	}
	l = must(NewLayout(t.Context(), g, 2))
	for _, arc := range l.Origin {
		weights = append(weights, uint32(min(arcs[arc].Weight, Inf)))
	}
	return g, l, weights
}

// checkBlocks compares every block with searches that keep inside its cell.
func checkBlocks(t *testing.T, g Graph, l *Layout, tables *Tables, weights []uint32) {
	t.Helper()
	for _, c := range l.Cells.All() {
		holds := func(v uint32) bool {
			id := g.Leaf[v]
			for id > c.ID {
				id = g.Parent[id]
			}
			return id == c.ID
		}
		var arcs []oracle.Arc
		for arc, origin := range l.Origin {
			if tail, head := g.Tail[origin], g.Head[origin]; holds(tail) && holds(head) {
				arcs = append(arcs, oracle.Arc{From: int(l.Vertex[tail]), To: int(l.Vertex[head]), Weight: float64(weights[arc])})
			}
		}
		for d := range Dir(2) {
			inside := oracle.New(len(g.Leaf), arcs, d == Reverse)
			for rank := range int(c.Members) {
				slot := l.Slot(&c, rank)
				costs := inside.Costs(int(l.Member(&c, slot)))
				expect := func(block string, got []uint32, vertex func(i int) uint32) {
					for i, cost := range got {
						if want := uint32(min(costs[vertex(i)], Inf)); cost != want {
							t.Fatalf("cell %d, direction %d: %s has %d for rank %d in column %d, want %d", c.ID, d, block, cost, rank, i, want)
						}
					}
				}
				if rank < int(c.Borders) || !c.Leaf() {
					expect("up", tables.Up(d, &c, slot, 1), func(i int) uint32 { return l.BordersOf(&c)[i] })
				}
				if rank < int(c.Borders) {
					expect("down", tables.Down(d, &c)[rank*c.Interior():][:c.Interior()], func(i int) uint32 { return c.FirstVertex + uint32(i) })
				}
				if d == Forward && !c.Leaf() {
					expect("square", tables.Square(&c, slot, 1), func(i int) uint32 { return l.Member(&c, i) })
				}
			}
		}
	}
}

func TestBlocksHoldTheCostsInsideTheirCell(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 6 + random.IntN(50)
		if seed == 0 {
			n = 6 * (maxContracted + 1) // its leaves are too large to be contracted
		}
		g, l, weights := rough(t, random, n)
		first := must(Customize(t.Context(), l.Topology, Weighting{Weights: weights}, nil, Run{Threads: 2}))
		tables, now := first, slices.Clone(weights)
		for i := 0; i < 3 && len(weights) > 0; i++ {
			to := change.Arc{Arc: random.Uint32N(uint32(len(weights))), Weight: []uint32{0, 900, Inf}[i]}
			tables, now[to.Arc] = must(tables.With(t.Context(), []change.Arc{to}, Run{Threads: 2})), to.Weight
			checkBlocks(t, g, l, tables, now)
		}
		checkBlocks(t, g, l, first, weights)
	}
}

// A grid has cells large enough to be repaired, where the rough graphs' are mostly solved again.
func TestChangedTablesEqualCustomizedOnes(t *testing.T) {
	const side = 16
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 2))
		g := Graph{Parent: make([]uint32, 1+4+16)}
		for leaf := range 16 {
			g.Parent[5+leaf] = uint32(1 + leaf/4)
		}
		for v := range uint32(side * side) {
			x, y := v%side/(side/4), v/side/(side/4)
			g.Leaf = append(g.Leaf, 5+(y/2*2+x/2)*4+y%2*2+x%2)
			for _, u := range []uint32{v + 1, v + side} {
				if u < side*side && (u != v+1 || u%side != 0) {
					g.Tail, g.Head = append(g.Tail, v, u), append(g.Head, u, v)
				}
			}
		}
		l := must(NewLayout(t.Context(), g, 1))
		// Few distinct weights make many ties.
		draw := func() uint32 { return []uint32{0, 1, 2, 3, 5 + 50*uint32(seed), 90, Inf}[random.IntN(7)] }
		weights := make([]uint32, len(g.Tail))
		for arc := range weights {
			weights[arc] = draw()
		}
		customize := func() *Tables {
			return must(Customize(t.Context(), l.Topology, Weighting{Weights: slices.Clone(weights)}, nil, Run{Threads: 1}))
		}
		tables := customize()
		for step := range 48 {
			changes := make([]change.Arc, 1+step%12)
			for i := range changes {
				changes[i] = change.Arc{Arc: random.Uint32N(uint32(len(weights))), Weight: draw()}
				// Some steps have both kinds of change, some only rises, and some only falls.
				was := weights[changes[i].Arc]
				changes[i].Weight = [3]uint32{changes[i].Weight, max(was, changes[i].Weight), min(was, changes[i].Weight)}[step/12%3]
				weights[changes[i].Arc] = changes[i].Weight
			}
			tables = must(tables.With(t.Context(), changes, Run{Threads: 2}))
			want := customize()
			for _, c := range l.Cells.All() {
				if !slices.Equal(tables.part(&c, 0, c.tableSize(false)), want.part(&c, 0, c.tableSize(false))) ||
					!slices.Equal(tables.Down(Forward, &c), want.Down(Forward, &c)) || !slices.Equal(tables.Down(Reverse, &c), want.Down(Reverse, &c)) {
					t.Fatalf("seed %d, step %d: the blocks of cell %d differ", seed, step, c.ID)
				}
				if !c.Leaf() && tables.MaxCosts.Depth[c.Depth] < want.MaxCosts.Depth[c.Depth] {
					t.Fatalf("seed %d, step %d: the bound at depth %d is too low", seed, step, c.Depth)
				}
			}
		}
		checkBlocks(t, g, l, tables, weights)
	}
}

func TestPathsPastTheLimitAreRefused(t *testing.T) {
	l := must(NewLayout(t.Context(), Graph{Tail: []uint32{0, 1}, Head: []uint32{1, 2}, Parent: []uint32{0}, Leaf: []uint32{0, 0, 0}}, 1))
	for weights, fits := range map[[2]uint32]bool{
		{Limit / 2, Limit/2 - 1}: true, {Limit - 1, Inf}: true, {Limit / 2, Limit / 2}: false, {Limit, Inf}: false,
	} {
		if _, err := Customize(t.Context(), l.Topology, Weighting{Weights: weights[:]}, nil, Run{Threads: 1}); errors.Is(err, ErrOverflow) == fits {
			t.Errorf("%v: got %v", weights, err)
		}
	}
}

// A few bytes of a file must not buy a table of 256 MiB.
func TestCellLargerThanItsGraphIsRefused(t *testing.T) {
	l := must(NewLayout(t.Context(), Graph{Tail: []uint32{0}, Head: []uint32{1}, Parent: []uint32{0}, Leaf: []uint32{0, 0}}, 1))
	tables := must(Customize(t.Context(), l.Topology, Weighting{Weights: []uint32{1}}, nil, Run{Threads: 1}))
	l.Cells.At(0).Members = MaxMembers
	err := (*format.File)(nil).Guard(func() error {
		_, err := tables.With(t.Context(), []change.Arc{{Weight: 2}}, Run{Threads: 1})
		return err
	})
	if !errors.Is(err, format.ErrCorrupt) {
		t.Errorf("got %v", err)
	}
}
