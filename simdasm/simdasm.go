// Package simdasm holds the min-plus and landmark kernels that SALT's queries
// and customization spend their time in: slices in, slices out.
//
// Each kernel has four bodies that give the same results: AVX2 and SSE4.1 for
// amd64, NEON for arm64, and pure Go. The best one the CPU supports is chosen
// at start-up, and [Kernel] names it. GODEBUG=cpu.avx2=off selects SSE4.1; the
// purego build tag, or any other CPU, selects Go.
//
// Costs are uint32 and at most [Inf], so the sum of two never wraps. A larger
// input gives a meaningless result and does no other harm.
//
// Lengths and indexes may come from a damaged file, so they are all checked.
// No kernel touches memory outside its slices: it panics with a
// [runtime.Error] instead, possibly after writing part of its output. Kernels
// do not allocate, keep no state, and are safe for concurrent use.
//
// The AVX2 body uses masked loads. QEMU 7.2 wrongly faults on their masked-off
// lanes next to an unmapped page, so turn AVX2 off under that emulator.
package simdasm

import "salt.example/salt.git/internal/engine/kernel"

// Inf is the cost of no path. Results are clamped to it.
const Inf = kernel.Inf

// Kernel names the body in use: "avx2", "sse4.1", "neon" or "go".
func Kernel() string { return kernel.Name() }

// Step multiplies a vector by a matrix in min-plus arithmetic:
//
//	dst[j] = min(Inf, min over i of vec[i] + mat[i*stride+j])
//
// mat holds at least (len(vec)-1)*stride + len(dst) entries. An empty vec
// gives Inf. dst must not overlap vec or mat.
func Step(dst, vec, mat []uint32, stride int) {
	kernel.Step(dst, vec, mat, stride)
}

// StepInto is [Step], but only lowers dst: dst[j] = min(dst[j], ...).
func StepInto(dst, vec, mat []uint32, stride int) {
	kernel.StepInto(dst, vec, mat, stride)
}

// StepAt is [Step] with vec[i] = costs[at[i]] and stride = len(dst). dst may
// be a part of costs that at does not point into.
//
// It is tuned for a sweep in which each matrix follows the last in memory,
// and prefetches what lies beyond mat.
func StepAt(dst, costs, at, mat []uint32) {
	kernel.StepAt(dst, costs, at, mat)
}

// Pull multiplies a matrix by a vector in min-plus arithmetic:
//
//	dst[i] = min(Inf, min over j of mat[i*stride+j] + vec[j])
//
// mat holds at least (len(dst)-1)*stride + len(vec) entries. dst must not
// overlap vec or mat.
func Pull(dst, mat []uint32, stride int, vec []uint32) {
	kernel.Pull(dst, mat, stride, vec)
}

// Dot returns min(Inf, min over i of a[i] + b[i]). b is at least as long as a.
func Dot(a, b []uint32) uint32 {
	return kernel.Dot(a, b)
}

// Min returns the least entry of v, or Inf if v is empty.
func Min(v []uint32) uint32 {
	return kernel.Min(v)
}

// MaxFinite returns the largest entry of v below Inf, or 0 if there is none.
func MaxFinite(v []uint32) uint32 {
	return kernel.MaxFinite(v)
}

// LessMask sets bit i of bits, counted from the low bit of bits[0], to
// a[i] < b[i]. It writes (len(a)+7)/8 bytes, with the spare bits zero. b is at
// least as long as a.
func LessMask(bits []uint8, a, b []uint32) {
	kernel.LessMask(bits, a, b)
}

// FloydWarshall closes an n×n table over the distinct pivots listed: each
// entry becomes the cost of the best path whose inner vertices are all pivots,
// clamped to Inf.
//
// table holds n whole rows of stride entries. stride is a multiple of 8 and at
// least n, the padding columns hold Inf, and the diagonal holds 0.
//
// Overflow can be detected afterwards with [MaxFinite]: if every input is
// below 2^30 or Inf, then either the result is exact or it holds a finite
// entry of 2^30 or more.
func FloydWarshall(table []uint32, n, stride int, pivots []uint16) {
	kernel.FloydWarshall(table, n, stride, pivots)
}

// Transpose turns the listed rows of src into the columns of dst:
//
//	dst[j*len(rows)+i] = src[rows[i]*stride+j], for j < width
//
// dst must not overlap src.
func Transpose(dst, src []uint32, stride int, rows []uint16, width int) {
	kernel.Transpose(dst, src, stride, rows, width)
}

// LowerBound returns a lower bound of the distance from one vertex to another,
// given their landmark rows u and v: max(0, max over i of u[i] - v[i]).
//
// The row of a vertex has 2L entries for L landmarks: the distances from the
// landmarks, negated, then the distances to them. Unreachable is -Inf in the
// first half and Inf in the second. v is at least as long as u.
func LowerBound(u, v []int32) uint32 {
	return kernel.LowerBound(u, v)
}

// UpperBound returns the cost of the best path through a landmark from one
// vertex to another: min(Inf, min over i < L of u[L+i] - v[i]). The rows are
// as for [LowerBound].
func UpperBound(u, v []int32) uint32 {
	return kernel.UpperBound(u, v)
}

// LowerBounds sets dst[i] to LowerBound(R(at[i]), row), or if reverse is set
// to LowerBound(row, R(at[i])), where R(k) is rows[k*len(row):][:len(row)].
// dst is at least as long as at.
func LowerBounds(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) {
	kernel.LowerBounds(dst, rows, at, row, reverse)
}

// UpperBounds is to [UpperBound] as [LowerBounds] is to [LowerBound].
func UpperBounds(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) {
	kernel.UpperBounds(dst, rows, at, row, reverse)
}

// Prefetch asks the CPU to start loading every cache line of v. It never
// faults, and does nothing in a pure Go build.
func Prefetch(v []uint32) {
	kernel.Prefetch(v)
}

// PrefetchSlots is [Prefetch] for 16-bit indexes.
func PrefetchSlots(v []uint16) {
	kernel.PrefetchSlots(v)
}

// PrefetchBytes is [Prefetch] for bytes.
func PrefetchBytes(v []byte) {
	kernel.PrefetchBytes(v)
}
