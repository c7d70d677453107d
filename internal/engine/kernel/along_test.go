package kernel

import (
	"slices"
	"testing"
)

func (r *fixture) paired(name string, n int) Paired {
	return Paired{r.costs(name, n), r.costs(name+" along", n)}
}

func (r *fixture) pairedBlock(name string, rows, columns int) (Paired, int) {
	costs, stride := r.block(name, rows, columns)
	return Paired{costs, r.costs(name+" along", len(costs))}, stride
}

func (p Paired) clone() Paired { return Paired{slices.Clone(p.Cost), slices.Clone(p.Along)} }

// offer replaces entry i with entry j of q plus a cost and its companion, if that costs less.
func (p Paired) offer(i int, q Paired, j int, cost, along uint32) {
	if total := sum(q.Cost[j], cost); total < int64(p.Cost[i]) {
		p.Cost[i], p.Along[i] = uint32(total), uint32(min(sum(q.Along[j], along), Inf))
	}
}

func expectPaired(r *fixture, got, want Paired, shape ...any) {
	r.Helper()
	expect(r, got.Cost, func(i int) uint32 { return want.Cost[i] }, "costs", shape)
	expect(r, got.Along, func(i int) uint32 { return want.Along[i] }, "companions", shape)
}

func stepPaired(dst, vec, mat Paired, stride int) {
	StepIntoAlong(dst.Cost, dst.Along, vec.Cost, vec.Along, mat.Cost, mat.Along, stride)
}

func TestStepIntoAlong(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		dst, vec := r.paired("dst", width), r.paired("vec", height)
		mat, stride := r.pairedBlock("b", height, width)
		want := dst.clone()
		for k := range height * width {
			want.offer(k%width, mat, k/width*stride+k%width, vec.Cost[k/width], vec.Along[k/width])
		}
		stepPaired(dst, vec, mat, stride)
		expectPaired(r, dst, want, height, width)
	})
}

// Each arc has three times its cost as companion, and so every path must have.
func TestFloydWarshallAlong(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		for n := range 50 {
			stride := (n + 7) &^ 7
			want, pivots := randomTable(r.Rand, n, stride, 1+r.IntN(4), 1000), shuffled(r.Rand, n)[:r.IntN(n+1)]
			companion := func(k int) uint32 { return 3 * want[k] % Inf }
			table := Paired{edge(r, "costs", want), r.costs("along", len(want))}
			for k := range want {
				table.Along[k] = companion(k)
			}
			FloydWarshallAlong(table, n, stride, pivots)
			FloydWarshall(want, n, stride, pivots)
			expect(r, table.Cost, func(k int) uint32 { return want[k] }, n)
			expect(r, table.Along, companion, n)
		}
	})
}

func TestShortCompanionsPanic(t *testing.T) {
	whole, short := Paired{make([]uint32, 64), make([]uint32, 64)}, Paired{make([]uint32, 64), make([]uint32, 63)}
	onEachBody(t, func(r *fixture) {
		refuses(r, "StepIntoAlong", func() { stepPaired(short, whole.Slice(0, 1), whole, 64) })
		refuses(r, "StepIntoAlong", func() { stepPaired(whole.Slice(0, 1), short, whole, 1) })
		refuses(r, "StepIntoAlong", func() { stepPaired(whole.Slice(0, 8), whole.Slice(0, 8), short, 8) })
		refuses(r, "FloydWarshallAlong", func() { FloydWarshallAlong(short, 8, 8, []uint16{0}) })
		refuses(r, "RelaxAlong", func() { RelaxAlong(short, 8, []Edge{{To: 7}}, whole.Along, false) })
		refuses(r, "RelaxAlong", func() { RelaxAlong(whole, 8, []Edge{{}}, nil, false) })
	})
}
