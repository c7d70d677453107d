package kernel

// FloydWarshall closes a table of n rows over the distinct pivots listed: each
// entry becomes the cost of the best path whose inner vertices are all pivots,
// clamped to Inf.
//
// The rows are whole, and stride is a multiple of 8. The table need not be
// square, but row k and column k stand for one vertex if k is a pivot, and the
// entry where they meet is 0. Unused columns hold Inf.
//
// Overflow can be detected afterwards with [MaxFinite]: if every input is
// below 2^30 or Inf, then either the result is exact or it holds a finite
// entry of 2^30 or more.
func FloydWarshall(table []uint32, n, stride int, pivots []uint16) {
	if extent(pivots) > min(n, stride) || stride%8 != 0 || !holds(len(table), n, stride, stride) {
		panic(boundsError("FloydWarshall"))
	}
	for len(pivots) > 0 {
		pivots = closeOverSome(table, n, stride, pivots)
	}
}

// closeOverSome takes the first pivots and returns the rest. Assembly cannot be
// preempted but the entry to this function can, so a large table does not hold
// up the collector for long.
//
//go:noinline
func closeOverSome(table []uint32, n, stride int, pivots []uint16) []uint16 {
	some := min(len(pivots), 32)
	floydWarshall(table, n, stride, pivots[:some])
	return pivots[some:]
}

// Transpose turns the listed rows of src into the columns of dst:
//
//	dst[j*len(rows)+i] = src[rows[i]*stride+j], for j < width
//
// dst must not overlap src.
func Transpose(dst, src []uint32, stride int, rows []uint16, width int) {
	if !holds(len(dst), len(rows), width, width) || !holds(len(src), extent(rows), stride, width) {
		panic(boundsError("Transpose"))
	}
	if len(rows) < 4 || width < 4 {
		transposeGo(dst, src, stride, rows, width)
		return
	}
	transpose(dst, src, stride, rows, width)
}

// TransposeBlock copies a block of rows×columns, and turns it over:
//
//	dst[j*dstStride+i] = src[i*srcStride+j]
//
// dst must not overlap src.
func TransposeBlock(dst []uint32, dstStride int, src []uint32, srcStride, rows, columns int) {
	if rows|columns < 0 || !holds(len(dst), columns, dstStride, rows) || !holds(len(src), rows, srcStride, columns) {
		panic(boundsError("TransposeBlock"))
	}
	if rows < 4 || columns < 4 {
		transposeBlockGo(dst, dstStride, src, srcStride, rows, columns)
		return
	}
	transposeBlock(dst, dstStride, src, srcStride, rows, columns)
}

// panelRows is how many rows of a product one call of panel computes.
const panelRows = 4

// Product lowers c to the min-plus product of a and b. c is rows×columns, a is
// rows×inner and b is inner×columns:
//
//	c[i][j] = min(c[i][j], min over k of a[i][k] + b[k][j])
//
// The three may be blocks of one table, but must share no entry.
func Product(c []uint32, cStride int, a []uint32, aStride int, b []uint32, bStride, rows, inner, columns int) {
	if rows|inner|columns < 0 || !holds(len(c), rows, cStride, columns) ||
		!holds(len(a), rows, aStride, inner) || !holds(len(b), inner, bStride, columns) {
		panic(boundsError("Product"))
	}
	if inner == 0 || columns == 0 {
		return
	}
	i := 0
	for ; columns >= 8 && i+panelRows <= rows; i += panelRows {
		panel(c[i*cStride:], cStride, a[i*aStride:], aStride, b, bStride, inner, columns)
	}
	for ; i < rows; i++ {
		stepInto(c[i*cStride:][:columns], a[i*aStride:][:inner], b, bStride)
	}
}
