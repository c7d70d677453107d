package kernel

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
