package kernel

import (
	"math"
	"math/bits"
)

// The pure Go bodies. Like the assembly, those with a bool result return false
// for a bad length or index; the others rely on the checks of their callers.

func stepGo(dst, vec, mat []uint32, stride int) bool {
	FillInf(dst)
	return stepIntoGo(dst, vec, mat, stride)
}

func stepIntoGo(dst, vec, mat []uint32, stride int) bool {
	if ok := holds(len(mat), len(vec), stride, len(dst)); !ok || len(dst) == 0 {
		return ok
	}
	i := 0
	for ; i+4 <= len(vec); i += 4 {
		m := mat[i*stride:]
		relax4(dst, m, m[stride:], m[2*stride:], m[3*stride:], vec[i], vec[i+1], vec[i+2], vec[i+3])
	}
	for ; i < len(vec); i++ {
		relax(dst, mat[i*stride:], vec[i])
	}
	return true
}

func stepAtGo(dst, costs, at, mat []uint32) bool {
	FillInf(dst)
	var vec [16]uint32
	for len(at) > 0 && len(dst) > 0 {
		n := min(len(at), len(vec))
		for i, k := range at[:n] {
			if uint(k) >= uint(len(costs)) {
				return false
			}
			vec[i] = costs[k]
		}
		if !stepIntoGo(dst, vec[:n], mat, len(dst)) {
			return false
		}
		at, mat = at[n:], mat[n*len(dst):]
	}
	return true
}

// relax lowers each entry of dst to cost plus the same entry of row.
func relax(dst, row []uint32, cost uint32) {
	row = row[:len(dst)]
	for j, d := range dst {
		dst[j] = min(d, cost+row[j])
	}
}

// relax4 is four calls of relax in one pass over dst. Inlined, its loop would
// spill registers.
//
//go:noinline
func relax4(dst, r0, r1, r2, r3 []uint32, c0, c1, c2, c3 uint32) {
	r0, r1, r2, r3 = r0[:len(dst)], r1[:len(dst)], r2[:len(dst)], r3[:len(dst)]
	for j := range dst {
		dst[j] = min(c0+r0[j], c1+r1[j], c2+r2[j], c3+r3[j], dst[j])
	}
}

func pullGo(dst, mat []uint32, stride int, vec []uint32) {
	if len(vec) == 0 {
		FillInf(dst)
		return
	}
	for i := range dst {
		dst[i] = dotGo(vec, mat[i*stride:])
	}
}

func dotGo(a, b []uint32) uint32 {
	b = b[:len(a)]
	best := uint32(Inf)
	for i, x := range a {
		best = min(best, x+b[i])
	}
	return best
}

func minOfGo(v []uint32) uint32 {
	best := uint32(Inf)
	for _, x := range v {
		best = min(best, x)
	}
	return best
}

func maxFiniteGo(v []uint32) uint32 {
	best := int32(1)
	for _, x := range v {
		best = max(best, int32(x+1)) // Inf+1 is negative
	}
	return uint32(best - 1)
}

func divideGo(dst []float64, costs []uint32, divisor float64) (anyInf bool) {
	for i, cost := range costs {
		dst[i] = float64(cost) / divisor
		if cost == Inf {
			dst[i], anyInf = math.Inf(1), true
		}
	}
	return anyInf
}

func lessMaskGo(mask []uint8, a, b []uint32) {
	for i := 0; i < len(a); i += 8 {
		var m uint32
		for j := min(i+8, len(a)) - 1; j >= i; j-- {
			m = m<<1 | (a[j]-b[j])>>31
		}
		mask[i/8] = uint8(m)
	}
}

func eliminateGo(table []uint32, stride int, pivots []uint16) {
	row := func(i uint16) []uint32 { return table[int(i)*stride:][:stride] }
	// A short last group repeats a pivot, which changes nothing.
	var p [groupSize]uint16
	for i := range p {
		p[i] = pivots[min(i, len(pivots)-1)]
	}
	for _, k := range p {
		for _, i := range p {
			if r := row(i); i != k && r[k] < Inf {
				relax(r, row(k), r[k])
			}
		}
	}
	r0, r1, r2, r3 := row(p[0]), row(p[1]), row(p[2]), row(p[3])
	for _, i := range pivots[min(groupSize, len(pivots)):] {
		r := row(i)
		if c0, c1, c2, c3 := r[p[0]], r[p[1]], r[p[2]], r[p[3]]; c0&c1&c2&c3 != Inf {
			relax4(r, r0, r1, r2, r3, c0, c1, c2, c3)
		}
	}
}

func lowerRowsGo(table []uint32, stride int, rows []int, pivots []uint16) {
	from := func(i int) []uint32 { return table[i*stride:] }
	for _, i := range rows {
		r, p := from(i)[:stride], pivots
		for ; len(p) >= 4; p = p[4:] {
			relax4(r, from(int(p[0])), from(int(p[1])), from(int(p[2])), from(int(p[3])), r[p[0]], r[p[1]], r[p[2]], r[p[3]])
		}
		for _, k := range p {
			relax(r, from(int(k)), r[k])
		}
	}
}

func transposeGo(dst, src []uint32, stride int, rows []uint16, width int) {
	if width == 0 {
		return
	}
	for i, r := range rows {
		for j, x := range src[int(r)*stride:][:width] {
			dst[j*len(rows)+i] = x
		}
	}
}

func transposeBlockGo(dst []uint32, dstStride int, src []uint32, srcStride, rows, columns int) {
	if columns == 0 {
		return
	}
	for i := range rows {
		for j, x := range src[i*srcStride:][:columns] {
			dst[j*dstStride+i] = x
		}
	}
}

func panelGo(c []uint32, cStride int, a []uint32, aStride int, b []uint32, bStride, inner, columns int) {
	for i := range panelRows {
		stepIntoGo(c[i*cStride:][:columns], a[i*aStride:][:inner], b, bStride)
	}
}

func lowerBoundGo(u, v []int32) uint32 {
	v = v[:len(u)]
	var best int32
	for i, x := range u {
		best = max(best, x-v[i])
	}
	return uint32(best)
}

func upperBoundGo(u, v []int32) uint32 {
	half := len(u) / 2
	v = v[:half]
	best := uint32(Inf)
	for i, x := range u[half:][:half] {
		best = min(best, uint32(x-v[i]))
	}
	return best
}

func lowerBoundsGo(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) bool {
	return boundsGo(dst, rows, at, row, reverse, false)
}

func upperBoundsGo(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) bool {
	return boundsGo(dst, rows, at, row, reverse, true)
}

func boundsGo(dst []uint32, rows []int32, at []uint32, row []int32, reverse, upper bool) bool {
	for i, k := range at {
		hi, end := bits.Mul64(uint64(k)+1, uint64(len(row)))
		if hi != 0 || end > uint64(len(rows)) {
			return false
		}
		u, v := rows[int(end)-len(row):end], row
		if reverse {
			u, v = v, u
		}
		if upper {
			dst[i] = upperBoundGo(u, v)
		} else {
			dst[i] = lowerBoundGo(u, v)
		}
	}
	return true
}

func deriveRowGo(dst, rows []int32, at, from, to []uint32, stride int) bool {
	half := len(dst) / 2
	first, second := dst[:half], dst[half:][:half]
	for j := range first {
		first[j], second[j] = -Inf, Inf
	}
	for i, k := range at {
		hi, end := bits.Mul64(uint64(k)+1, uint64(len(dst)))
		if hi != 0 || end > uint64(len(rows)) {
			return false
		}
		row := rows[int(end)-len(dst):]
		rowFirst, rowSecond, f, t := row[:half], row[half:][:half], from[i*stride], to[i*stride]
		for j := range first {
			first[j] = -int32(min(uint32(-first[j]), f-uint32(rowFirst[j])))
			second[j] = int32(min(uint32(second[j]), t+uint32(rowSecond[j])))
		}
	}
	return true
}

func relaxEdgesGo(rows []uint32, stride int, edges []Edge, backward bool) int {
	var fell uint32
	for i, e := range edges {
		if backward {
			e = edges[len(edges)-1-i]
		}
		if (int(max(e.To, e.From))+1)*stride > len(rows) {
			return refused
		}
		to, from := rows[int(e.To)*stride:][:stride], rows[int(e.From)*stride:][:stride]
		for j, old := range to {
			to[j] = min(old, from[j]+e.Cost)
			fell |= old ^ to[j]
		}
	}
	return int(min(fell, 1))
}

func stepAlongGo(dst, dstAlong, vec, vecAlong, mat, matAlong []uint32, stride int) {
	for i, cost := range vec {
		relaxPaired(dst, dstAlong, mat[i*stride:], matAlong[i*stride:], cost, vecAlong[i])
	}
}

// relaxPaired is relax with companions, and reports whether a cost fell.
func relaxPaired(dst, dstAlong, row, rowAlong []uint32, cost, along uint32) (fell bool) {
	dstAlong, row, rowAlong = dstAlong[:len(dst)], row[:len(dst)], rowAlong[:len(dst)]
	for j, old := range dst {
		if sum := cost + row[j]; sum < old {
			dst[j], dstAlong[j], fell = sum, min(along+rowAlong[j], Inf), true
		}
	}
	return fell
}

func relaxAlongGo(rows, rowsAlong []uint32, stride int, edges []Edge, along []uint32, backward bool) int {
	result := 0
	for i := range edges {
		if backward {
			i = len(edges) - 1 - i
		}
		to, from := int(edges[i].To)*stride, int(edges[i].From)*stride
		if max(to, from)+stride > len(rows) {
			return refused
		}
		if relaxPaired(rows[to:][:stride], rowsAlong[to:], rows[from:], rowsAlong[from:], edges[i].Cost, along[i]) {
			result = 1
		}
	}
	return result
}
