package kernel

import (
	"math/rand/v2"
	"testing"
)

// A shape is the size of one call.
type shape struct{ height, width int }

// A span is an inclusive range of sizes.
type span struct{ low, high int }

var (
	small = span{3, 16}
	usual = span{3, 80}
)

// measure times call on each body. The shapes are drawn at random, and are too
// many for the branch predictor to learn.
func measure(b *testing.B, heights, widths span, call func(height, width int)) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func(s span) int { return s.low + r.IntN(s.high-s.low+1) }
	var shapes [1 << 16]shape
	for i := range shapes {
		shapes[i] = shape{draw(heights), draw(widths)}
	}
	for name := range bodies {
		b.Run(name, func(b *testing.B) {
			for i := uint16(0); b.Loop(); i++ {
				call(shapes[i].height, shapes[i].width)
			}
		})
	}
}

func filled[T uint16 | uint32 | int32](n, limit int) []T {
	r, v := rand.New(rand.NewPCG(uint64(n), 3)), make([]T, n)
	for i := range v {
		v[i] = T(r.IntN(limit))
	}
	return v
}

func benchmarkStep(b *testing.B, heights, widths span) {
	dst, vec := make([]uint32, widths.high), filled[uint32](heights.high, 1e6)
	mat := filled[uint32](heights.high*widths.high, 1e6)
	measure(b, heights, widths, func(h, w int) { Step(dst[:w], vec[:h], mat, w) })
}

func BenchmarkStepSmall(b *testing.B) { benchmarkStep(b, small, small) }
func BenchmarkStep(b *testing.B)      { benchmarkStep(b, usual, usual) }
func BenchmarkStepWide(b *testing.B)  { benchmarkStep(b, usual, span{200, 800}) }

// A stream hands out adjacent parts of a long array.
type stream struct{ all, rest []uint32 }

func newStream(megabytes int) *stream { return &stream{all: filled[uint32](megabytes<<18, 1e6)} }

func (s *stream) next(n int) (part []uint32) {
	if len(s.rest) < n {
		s.rest = s.all
	}
	part, s.rest = s.rest[:n], s.rest[n:]
	return part
}

func BenchmarkStepHuge(b *testing.B) {
	dst, vec, mats, huge := make([]uint32, 1500), filled[uint32](1500, 1e6), newStream(64), span{300, 1500}
	measure(b, huge, huge, func(h, w int) { Step(dst[:w], vec[:h], mats.next(h*w), w) })
}

func BenchmarkStepAt(b *testing.B)     { benchmarkStepAt(b, 4) }
func BenchmarkStepAtCold(b *testing.B) { benchmarkStepAt(b, 64) }

func benchmarkStepAt(b *testing.B, megabytes int) {
	costs, at, mats := filled[uint32](2000, 1e6), filled[uint32](15, 1000), newStream(megabytes)
	measure(b, span{3, 15}, span{2, 30}, func(h, w int) { StepAt(costs[1000:][:w], costs, at[:h], mats.next(h*w)) })
}

// onVectors times a kernel on two vectors and a matrix of the usual sizes.
func onVectors(b *testing.B, call func(u, v, mat []uint32)) {
	u, v, mat := filled[uint32](80, 1e6), filled[uint32](81, 1e6), filled[uint32](80*80, 1e6)
	measure(b, usual, usual, func(h, w int) { call(u[:h], v[:w], mat) })
}

func BenchmarkStepInto(b *testing.B) {
	onVectors(b, func(u, v, mat []uint32) { StepInto(u, v, mat, len(u)) })
}

func BenchmarkPull(b *testing.B) {
	onVectors(b, func(u, v, mat []uint32) { Pull(u, mat, len(v), v) })
}

func BenchmarkDot(b *testing.B)       { onVectors(b, func(u, _, mat []uint32) { Dot(u, mat) }) }
func BenchmarkMin(b *testing.B)       { onVectors(b, func(u, _, _ []uint32) { Min(u) }) }
func BenchmarkMaxFinite(b *testing.B) { onVectors(b, func(u, _, _ []uint32) { MaxFinite(u) }) }

func BenchmarkDivide(b *testing.B) {
	dst := make([]float64, 80)
	onVectors(b, func(u, _, _ []uint32) { Divide(dst, u, 1000) })
}

func BenchmarkLessMask(b *testing.B) {
	bits := make([]uint8, 10)
	onVectors(b, func(u, _, mat []uint32) { LessMask(bits, u, mat) })
}

func BenchmarkTranspose(b *testing.B) {
	dst, rows := make([]uint32, 80*80), filled[uint16](80, 80)
	onVectors(b, func(u, v, mat []uint32) { Transpose(dst, mat, 80, rows[:len(u)], len(v)) })
}

func BenchmarkTransposeBlock(b *testing.B) {
	dst := make([]uint32, 80*80)
	onVectors(b, func(u, v, mat []uint32) { TransposeBlock(dst, 80, mat, 80, len(u), len(v)) })
}

func BenchmarkProduct(b *testing.B) {
	dst := make([]uint32, 80*80)
	onVectors(b, func(u, v, mat []uint32) { Product(dst, 80, mat, 80, mat, 80, len(u), len(u), len(v)) })
}

func BenchmarkStepIntoAlong(b *testing.B) {
	dst := Paired{make([]uint32, 80), make([]uint32, 80)}
	onVectors(b, func(u, v, mat []uint32) { StepIntoAlong(dst.Cost[:len(u)], dst.Along, v, v, mat, mat, len(u)) })
}

// BenchmarkRelax times one round over a leaf.
func BenchmarkRelax(b *testing.B) {
	rows, ends, edges := filled[uint32](64*32, 1e6), filled[uint16](400, 64), make([]Edge, 200)
	for i := range edges {
		edges[i] = Edge{ends[2*i], ends[2*i+1], 1000}
	}
	measure(b, span{80, 200}, span{1, 4}, func(n, vectors int) { Relax(rows, 8*vectors, edges[:n]) })
}

// benchmarkFloydWarshall includes the time to copy the table in.
func benchmarkFloydWarshall(b *testing.B, sizes span) {
	r := rand.New(rand.NewPCG(4, 5))
	padded := func(n int) int { return (n + 7) &^ 7 }
	variants := max(1, 1000/sizes.high)
	tables, pivots := make([][][]uint32, sizes.high+1), make([][]uint16, sizes.high+1)
	for n := sizes.low; n <= sizes.high; n++ {
		pivots[n] = shuffled(r, n)
		for range variants {
			tables[n] = append(tables[n], randomTable(r, n, padded(n), 3, 1e4))
		}
	}
	work := make([]uint32, sizes.high*padded(sizes.high))
	measure(b, sizes, span{0, variants - 1}, func(n, variant int) {
		copy(work, tables[n][variant])
		FloydWarshall(work, n, padded(n), pivots[n])
	})
}

func BenchmarkFloydWarshallSmall(b *testing.B) { benchmarkFloydWarshall(b, span{10, 32}) }
func BenchmarkFloydWarshall(b *testing.B)      { benchmarkFloydWarshall(b, span{33, 100}) }
func BenchmarkFloydWarshallHuge(b *testing.B)  { benchmarkFloydWarshall(b, span{1000, 1000}) }

const benchVertices, benchRow = 1 << 12, 48

func benchmarkBound(b *testing.B, bound func(u, v []int32) uint32) {
	rows, vertices := filled[int32](benchVertices*benchRow, 1e6), span{0, benchVertices - 1}
	measure(b, vertices, vertices, func(u, v int) { bound(rows[u*benchRow:][:benchRow], rows[v*benchRow:][:benchRow]) })
}

func BenchmarkLowerBound(b *testing.B) { benchmarkBound(b, LowerBound) }
func BenchmarkUpperBound(b *testing.B) { benchmarkBound(b, UpperBound) }

func benchmarkBounds(b *testing.B, bounds func([]uint32, []int32, []uint32, []int32, bool)) {
	rows, at := filled[int32](benchVertices*benchRow, 1e6), filled[uint32](2000, benchVertices)
	dst := make([]uint32, 80)
	measure(b, usual, span{0, 1900}, func(n, from int) { bounds(dst, rows, at[from:][:n], rows[:benchRow], from%2 == 0) })
}

func BenchmarkLowerBounds(b *testing.B) { benchmarkBounds(b, LowerBounds) }
func BenchmarkUpperBounds(b *testing.B) { benchmarkBounds(b, UpperBounds) }

func BenchmarkDeriveRow(b *testing.B) {
	rows, at := filled[int32](benchVertices*benchRow, 1e6), filled[uint32](2000, benchVertices)
	dst, costs := make([]int32, benchRow), filled[uint32](16*40, 1e6)
	measure(b, small, span{0, 1900}, func(n, from int) { DeriveRow(dst, rows, at[from:][:n], costs, costs, 40) })
}
