package kernel

// Step multiplies a vector by a matrix in min-plus arithmetic:
//
//	dst[j] = min(Inf, min over i of vec[i] + mat[i*stride+j])
//
// mat holds at least (len(vec)-1)*stride + len(dst) entries. An empty vec
// gives Inf. dst must not overlap vec or mat.
func Step(dst, vec, mat []uint32, stride int) {
	if !step(dst, vec, mat, stride) {
		panic(boundsError("Step"))
	}
}

// StepInto is [Step], but only lowers dst: dst[j] = min(dst[j], ...).
func StepInto(dst, vec, mat []uint32, stride int) {
	if !stepInto(dst, vec, mat, stride) {
		panic(boundsError("StepInto"))
	}
}

// StepAt is [Step] with vec[i] = costs[at[i]] and stride = len(dst). dst may
// be a part of costs that at does not point into.
//
// It is tuned for a sweep in which each matrix follows the last in memory,
// and prefetches what lies beyond mat.
func StepAt(dst, costs, at, mat []uint32) {
	if !stepAt(dst, costs, at, mat) {
		panic(boundsError("StepAt"))
	}
}

// Pull multiplies a matrix by a vector in min-plus arithmetic:
//
//	dst[i] = min(Inf, min over j of mat[i*stride+j] + vec[j])
//
// mat holds at least (len(dst)-1)*stride + len(vec) entries. dst must not
// overlap vec or mat.
func Pull(dst, mat []uint32, stride int, vec []uint32) {
	if !holds(len(mat), len(dst), stride, len(vec)) {
		panic(boundsError("Pull"))
	}
	pull(dst, mat, stride, vec)
}

// Dot returns min(Inf, min over i of a[i] + b[i]). b is at least as long as a.
func Dot(a, b []uint32) uint32 {
	if len(b) < len(a) {
		panic(boundsError("Dot"))
	}
	return dot(a, b)
}

// Min returns the least entry of v, or Inf if v is empty.
func Min(v []uint32) uint32 {
	return minOf(v)
}

// MaxFinite returns the largest entry of v below Inf, or 0 if there is none.
func MaxFinite(v []uint32) uint32 {
	return maxFinite(v)
}

// LessMask sets bit i of bits, counted from the low bit of bits[0], to
// a[i] < b[i]. It writes (len(a)+7)/8 bytes, with the spare bits zero. b is at
// least as long as a.
func LessMask(bits []uint8, a, b []uint32) {
	if len(b) < len(a) || len(bits) < (len(a)+7)/8 {
		panic(boundsError("LessMask"))
	}
	lessMask(bits, a, b)
}
