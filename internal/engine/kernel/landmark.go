package kernel

// LowerBound returns a lower bound of the distance from one vertex to another,
// given their landmark rows u and v: max(0, max over i of u[i] - v[i]).
//
// The row of a vertex has 2L entries for L landmarks: the distances from the
// landmarks, negated, then the distances to them. Unreachable is -Inf in the
// first half and Inf in the second. v is at least as long as u.
func LowerBound(u, v []int32) uint32 {
	if len(v) < len(u) {
		panic(boundsError("LowerBound"))
	}
	return lowerBound(u, v)
}

// UpperBound returns the cost of the best path through a landmark from one
// vertex to another: min(Inf, min over i < L of u[L+i] - v[i]). The rows are
// as for [LowerBound].
func UpperBound(u, v []int32) uint32 {
	if len(v) < len(u) {
		panic(boundsError("UpperBound"))
	}
	return upperBound(u, v)
}

// LowerBounds sets dst[i] to LowerBound(R(at[i]), row), or if reverse is set
// to LowerBound(row, R(at[i])), where R(k) is rows[k*len(row):][:len(row)].
// dst is at least as long as at.
func LowerBounds(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) {
	if len(dst) < len(at) || !lowerBounds(dst, rows, at, row, reverse) {
		panic(boundsError("LowerBounds"))
	}
}

// UpperBounds is to [UpperBound] as [LowerBounds] is to [LowerBound].
func UpperBounds(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) {
	if len(dst) < len(at) || !upperBounds(dst, rows, at, row, reverse) {
		panic(boundsError("UpperBounds"))
	}
}

// DeriveRow computes the landmark row of a vertex from the rows of the borders
// around it. Border i has the row R(at[i]), as in [LowerBounds]. The cost from
// it to the vertex is from[i*stride], and the cost back is to[i*stride].
//
// The result is exact for each landmark whose best path passes a border.
// len(dst) is even, and dst must not overlap rows.
func DeriveRow(dst, rows []int32, at, from, to []uint32, stride int) {
	ok := len(dst)%2 == 0 && holds(min(len(from), len(to)), len(at), stride, 1)
	if len(dst) < 16 || len(at) == 0 {
		ok = ok && deriveRowGo(dst, rows, at, from, to, stride)
	} else {
		ok = ok && deriveRow(dst, rows, at, from, to, stride)
	}
	if !ok {
		panic(boundsError("DeriveRow"))
	}
}
