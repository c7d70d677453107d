package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomTable returns a padded table with about degree arcs a row.
func randomTable(r *rand.Rand, n, stride, degree int, limit uint32) []uint32 {
	table := slices.Repeat([]uint32{Inf}, n*stride)
	for i := range n {
		for range degree {
			table[i*stride+r.IntN(n)] = r.Uint32N(limit)
		}
		table[i*stride+i] = 0
	}
	return table
}

func shuffled(r *rand.Rand, n int) []uint16 {
	var list []uint16
	for _, i := range r.Perm(n) {
		list = append(list, uint16(i))
	}
	return list
}

func TestFloydWarshall(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		for _, n := range slices.DeleteFunc(lengths(), func(n int) bool { return n > 130 }) {
			for _, count := range []int{n, r.IntN(n + 1), min(n, r.IntN(6))} {
				stride := (n+7)&^7 + 8*r.IntN(2)
				limit := []uint32{3, 1e6, 1 << 30}[r.IntN(3)]
				table := edge(r, "table", randomTable(r.Rand, n, stride, 1+r.IntN(5), limit))
				pivots := edge(r, "pivots", shuffled(r.Rand, n)[:count])
				want := slices.Clone(table)
				for _, k := range pivots {
					for i := range n {
						for j := range n {
							via := sum(want[i*stride+int(k)], want[int(k)*stride+j])
							want[i*stride+j] = uint32(min(int64(want[i*stride+j]), via))
						}
					}
				}
				FloydWarshall(table, n, stride, pivots)
				expect(r, table, func(i int) uint32 { return want[i] }, n, stride, pivots)
			}
		}
	})
}

// Only the pivots need a row and a column, and a diagonal of 0. The last case
// has more pivots than one call of the assembly takes.
func TestFloydWarshallOnAnyShape(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		for _, shape := range [][3]int{{5, 48, 5}, {70, 8, 8}, {33, 40, 1}, {600, 16, 9}, {300, 304, 30}, {maxTerms + 14, maxTerms + 16, maxTerms + 9}} {
			if shape[0] > maxTerms && testing.Short() {
				continue
			}
			n, stride, pivots := shape[0], shape[1], shuffled(r.Rand, min(shape[0], shape[1]))[:shape[2]]
			table := slices.Repeat([]uint32{Inf}, n*stride)
			for range n + stride/8 {
				table[r.IntN(len(table))] = r.Uint32N(1000)
			}
			for _, k := range pivots {
				table[int(k)*(stride+1)] = 0
			}
			want := slices.Clone(table)
			for _, k := range pivots {
				for i := range n {
					for j := 0; j < stride && want[i*stride+int(k)] < Inf; j++ {
						want[i*stride+j] = min(want[i*stride+j], want[i*stride+int(k)]+want[int(k)*stride+j])
					}
				}
			}
			FloydWarshall(table, n, stride, pivots)
			expect(r, table, func(i int) uint32 { return want[i] }, shape)
		}
	})
}

func TestFloydWarshallLeavesASignOfOverflow(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		const n = 8
		for range 50 {
			table := randomTable(r.Rand, n, n, 0, 1)
			for i := range n - 1 {
				table[i*n+i+1] = 1<<30 - 1
			}
			FloydWarshall(table, n, n, shuffled(r.Rand, n))
			if got := MaxFinite(table); got != Inf-1 {
				r.Fatalf("the largest finite entry is %d, want two arcs, %d", got, Inf-1)
			}
		}
	})
}

func TestTranspose(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		const sources = 9
		src, stride := r.matrix(sources, width)
		dst, rows := r.costs("dst", height*width), indexes[uint16](r, height, sources)
		Transpose(dst, src, stride, rows, width)
		expect(r, dst, func(k int) uint32 { return src[int(rows[k%height])*stride+k/height] }, height, width)
	})
}

// block returns the shortest matrix of its shape in the named arena, and its stride.
func (r *fixture) block(name string, rows, columns int) ([]uint32, int) {
	mat, stride := r.matrix(rows, columns)
	return edge(r, name, mat), stride
}

func TestTransposeBlock(t *testing.T) {
	eachShape(t, func(r *fixture, height, width int) {
		src, srcStride := r.block("src", height, width)
		dst, dstStride := r.block("dst", width, height)
		before := slices.Clone(dst)
		TransposeBlock(dst, dstStride, src, srcStride, height, width)
		expect(r, dst, func(k int) uint32 {
			if k%dstStride >= height {
				return before[k]
			}
			return src[k%dstStride*srcStride+k/dstStride]
		}, height, width)
	})
}

func TestProduct(t *testing.T) {
	eachShape(t, func(r *fixture, inner, columns int) {
		rows := r.IntN(11)
		a, aStride := r.block("a", rows, inner)
		b, bStride := r.block("b", inner, columns)
		c, cStride := r.block("c", rows, columns)
		before := slices.Clone(c)
		Product(c, cStride, a, aStride, b, bStride, rows, inner, columns)
		expect(r, c, func(k int) uint32 {
			if k%cStride >= columns || inner == 0 {
				return before[k]
			}
			return min(before[k], column(a[k/cStride*aStride:][:inner], b, bStride, k%cStride))
		}, rows, inner, columns)
	})
}
