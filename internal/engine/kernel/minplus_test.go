package kernel

import (
	"math"
	"slices"
	"testing"
)

// eachShape runs test on every width with a spread of heights.
func eachShape(t *testing.T, test func(r *fixture, height, width int)) {
	onEachBody(t, func(r *fixture) {
		for _, width := range lengths() {
			heights := []int{0, 1, 4, 9, 2 + r.IntN(20)}
			if !testing.Short() {
				heights = append(heights, 2, 3, 5, 6, 7, 8, 15, 16, 17, 18+r.IntN(60), 131)
			}
			for _, height := range heights {
				test(r, height, width)
			}
		}
	})
}

func eachLength(t *testing.T, test func(r *fixture, n int)) {
	repeats := 40
	if testing.Short() {
		repeats = 8
	}
	onEachBody(t, func(r *fixture) {
		for _, n := range lengths() {
			for range repeats {
				test(r, n)
			}
		}
	})
}

func column(vec, mat []uint32, stride, j int) uint32 {
	return least(len(vec), func(i int) int64 { return sum(vec[i], mat[i*stride+j]) })
}

func TestStep(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		dst, vec := r.costs("dst", width), r.costs("vec", height)
		mat, stride := r.matrix(height, width)
		Step(dst, vec, mat, stride)
		expect(r, dst, func(j int) uint32 { return column(vec, mat, stride, j) }, height, stride)
	})
}

func TestStepInto(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		dst, vec := r.costs("dst", width), r.costs("vec", height)
		mat, stride := r.matrix(height, width)
		before := slices.Clone(dst)
		StepInto(dst, vec, mat, stride)
		expect(r, dst, func(j int) uint32 { return min(before[j], column(vec, mat, stride, j)) }, height, stride)
	})
}

func TestStepAt(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		const sources = 20
		costs, mat := r.costs("costs", sources+width), r.costs("mat", height*width)
		before, at := slices.Clone(costs), indexes[uint32](r, height, sources)
		vec := make([]uint32, height)
		for i, k := range at {
			vec[i] = costs[k]
		}
		StepAt(costs[sources:], costs, at, mat)
		expect(r, costs, func(j int) uint32 {
			if j < sources {
				return before[j]
			}
			return column(vec, mat, width, j-sources)
		}, height)
	})
}

func TestPull(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		dst, vec := r.costs("dst", height), r.costs("vec", width)
		mat, stride := r.matrix(height, width)
		Pull(dst, mat, stride, vec)
		expect(r, dst, func(i int) uint32 {
			return least(width, func(j int) int64 { return sum(mat[i*stride+j], vec[j]) })
		}, width, stride)
	})
}

func TestDotMinAndMaxFinite(t *testing.T) {
	eachLength(t, func(r *fixture, n int) {
		a, b := r.costs("a", n), r.costs("b", n)
		want := []uint32{
			least(n, func(i int) int64 { return sum(a[i], b[i]) }),
			least(n, func(i int) int64 { return int64(a[i]) }),
			slices.Max(slices.DeleteFunc(append([]uint32{0}, a...), func(x uint32) bool { return x == Inf })),
		}
		if got := []uint32{Dot(a, b), Min(a), MaxFinite(a)}; !slices.Equal(got, want) {
			r.Fatalf("of %v and %v: got %v, want %v", a, b, got, want)
		}
	})
}

func TestDivide(t *testing.T) {
	eachLength(t, func(r *fixture, n int) {
		costs, dst, divisor := r.costs("costs", n), edge(r, "dst", make([]float64, n)), math.Pow10(r.IntN(8))
		if n > 0 && r.IntN(3) == 0 {
			costs[r.IntN(n)] = Inf
		}
		if got := Divide(dst, costs, divisor); got != slices.Contains(costs, Inf) {
			r.Fatalf("%d costs: it says %v of whether one is Inf", n, got)
		}
		expect(r, dst, func(i int) float64 {
			if costs[i] == Inf {
				return math.Inf(1)
			}
			return float64(costs[i]) / divisor
		}, n)
	})
}

func TestLessMask(t *testing.T) {
	eachLength(t, func(r *fixture, n int) {
		a, b := r.costs("a", n), r.costs("b", n)
		bits := edge(r, "bits", slices.Repeat([]uint8{0xff}, (n+7)/8))
		LessMask(bits, a, b)
		want := make([]uint8, len(bits))
		for i := range a {
			if a[i] < b[i] {
				want[i/8] |= 1 << (i % 8)
			}
		}
		expect(r, bits, func(i int) uint8 { return want[i] }, n)
	})
}
