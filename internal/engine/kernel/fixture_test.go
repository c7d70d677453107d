package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A fixture makes seeded inputs that end or begin at a guard page.
type fixture struct {
	*testing.T
	*rand.Rand
	atEnd  bool // against the page after, not the page before
	arenas map[string]any
}

// onEachBody runs test for each body, once against each guard page.
func onEachBody(t *testing.T, test func(r *fixture)) {
	for name := range bodies {
		for i, side := range []string{"start", "end"} {
			t.Run(name+"/"+side, func(t *testing.T) {
				test(&fixture{t, rand.New(rand.NewPCG(1, uint64(i))), side == "end", map[string]any{}})
			})
		}
	}
}

// lengths returns 0 to 70 and some longer ones around the block sizes.
func lengths() []int {
	var all []int
	for n := range 71 {
		all = append(all, n)
	}
	return append(all, 95, 96, 97, 127, 128, 129, 135, 136, 137, 200, 513)
}

// edge copies v against the guard page of the named arena. A canary on its
// other side is checked when the arena is next used.
func edge[T uint8 | uint16 | uint32 | int32 | float64](r *fixture, name string, v []T) []T {
	const size, canary = 1 << 19, 0x5a
	type arena struct{ all, canaries []T }
	a, ok := r.arenas[name].(*arena)
	if !ok {
		a = &arena{all: guarded[T](r.T, size)}
		r.arenas[name] = a
	}
	if slices.ContainsFunc(a.canaries, func(x T) bool { return x != canary }) {
		r.Fatalf("a kernel wrote outside %s", name)
	}
	placed := a.all[:len(v)]
	a.canaries = a.all[len(v):][:16]
	if r.atEnd {
		placed, a.canaries = a.all[size-len(v):], a.all[size-len(v)-16:][:16]
	}
	for i := range a.canaries {
		a.canaries[i] = canary
	}
	copy(placed, v)
	return placed
}

// costs returns n costs. Each call picks anew how large they are and how many
// are Inf, so that ties, clamped sums and all-Inf results occur.
func (r *fixture) costs(name string, n int) []uint32 {
	limit := []uint32{4, 1e6, 1e6, Inf}[r.IntN(4)]
	infinite := []int{0, 0, 2, 5, 9, 10}[r.IntN(6)]
	v := make([]uint32, n)
	for i := range v {
		if v[i] = r.Uint32N(limit); r.IntN(10) < infinite {
			v[i] = Inf
		}
	}
	return edge(r, name, v)
}

// matrix returns the shortest matrix of its shape, and its stride.
func (r *fixture) matrix(rows, width int) ([]uint32, int) {
	stride := width + r.IntN(2)*r.IntN(9)
	if rows == 0 || width == 0 {
		return nil, stride
	}
	return r.costs("mat", (rows-1)*stride+width), stride
}

// indexes returns n indexes below limit.
func indexes[T uint16 | uint32](r *fixture, n, limit int) []T {
	at := make([]T, n)
	for i := range at {
		at[i] = T(r.IntN(limit))
	}
	return edge(r, "at", at)
}

// expect compares each entry of got with want.
func expect[T comparable](r *fixture, got []T, want func(i int) T, shape ...any) {
	r.Helper()
	for i, x := range got {
		if w := want(i); x != w {
			r.Fatalf("%v: entry %d of %d is %v, want %v", shape, i, len(got), x, w)
		}
	}
}

// least returns min(Inf, term(0), ..., term(n-1)).
func least(n int, term func(i int) int64) uint32 {
	best := int64(Inf)
	for i := range n {
		best = min(best, term(i))
	}
	return uint32(best)
}

func sum(a, b uint32) int64 { return int64(a) + int64(b) }
