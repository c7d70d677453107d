package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// transpose needs at least four rows and four columns.
func (s isa) transpose() {
	s.function("transpose", "(dst, src []uint32, stride int, rows []uint16, width int)")
	s.transposeAll(func() Register { return length("rows") }, "width", inBytes(length("rows")), func(i Register, rows []Register) {
		list, src := base("rows"), base("src")
		for r := range rows {
			rows[r] = GP64()
			MOVWQZX(Mem{Base: list, Index: i, Scale: 2, Disp: 2 * r}, rows[r])
			IMULQ(inFrame(Param("stride")), rows[r])
			LEAQ(entry(src, rows[r]), rows[r])
		}
	})
}

// transposeAll moves blocks of one row per lane by four columns. The last ones
// in each direction overlap. width names an argument, pitch is dst's stride in
// bytes, and locate gives the addresses of the rows from i on.
func (s isa) transposeAll(height func() Register, width string, pitch Register, locate func(i Register, rows []Register)) {
	if s == avx2 {
		tall := label("tall")
		CMPQ(height(), U8(s.lanes))
		JGE(tall)
		sse41.transposeAll(height, width, pitch, locate)
		place(tall)
	}
	lastRow, lastColumn := AllocLocal(8), AllocLocal(8)
	MOVQ(plus(height(), -s.lanes), lastRow)
	MOVQ(plus(integer(width), -4), lastColumn)
	overlapping(s.lanes, lastRow, func(i Register) {
		rows := make([]Register, s.lanes)
		locate(i, rows)
		overlapping(4, lastColumn, func(j Register) {
			var block [4]VecVirtual
			for r := range block {
				block[r] = s.vector()
				s.move(entry(rows[r], j), block[r].AsX())
				if s == avx2 {
					VINSERTI128(U8(1), entry(rows[r+4], j), block[r], block[r])
				}
			}
			out := clone(j)
			IMULQ(pitch, out)
			ADDQ(inFrame(Param("dst").Base()), out)
			for c, column := range s.transpose4(block) {
				if c > 0 {
					ADDQ(pitch, out)
				}
				s.move(column, entry(out, i))
			}
		})
	})
	s.ret()
}

// transposeBlock needs at least four rows and four columns.
func (s isa) transposeBlock() {
	s.function("transposeBlock", "(dst []uint32, dstStride int, src []uint32, srcStride, rows, columns int)")
	s.transposeAll(func() Register { return integer("rows") }, "columns", inBytes(integer("dstStride")), func(i Register, rows []Register) {
		stride := integer("srcStride")
		rows[0] = clone(i)
		IMULQ(stride, rows[0])
		LEAQ(entry(base("src"), rows[0]), rows[0])
		for r := 1; r < len(rows); r++ {
			rows[r] = address(entry(rows[r-1], stride))
		}
	})
}
