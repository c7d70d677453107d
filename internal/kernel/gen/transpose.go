package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// transpose needs at least four rows and four columns.
func (s isa) transpose() {
	s.function("transpose", "(dst, src []uint32, stride int, rows []uint16, width int)")
	if s == avx2 {
		tall := label("tall")
		CMPQ(length("rows"), U8(s.lanes))
		JGE(tall)
		sse41.transposeBlocks()
		place(tall)
	}
	s.transposeBlocks()
}

// transposeBlocks moves blocks of one row per lane by four columns. The last
// ones in each direction overlap.
func (s isa) transposeBlocks() {
	lastRow, lastColumn := AllocLocal(8), AllocLocal(8)
	MOVQ(plus(length("rows"), -s.lanes), lastRow)
	MOVQ(plus(integer("width"), -4), lastColumn)
	pitch := inBytes(length("rows"))
	overlapping(s.lanes, lastRow, func(i Register) {
		list, src := base("rows"), base("src")
		rows := make([]Register, s.lanes)
		for r := range rows {
			rows[r] = GP64()
			MOVWQZX(Mem{Base: list, Index: i, Scale: 2, Disp: 2 * r}, rows[r])
			IMULQ(inFrame(Param("stride")), rows[r])
			LEAQ(entry(src, rows[r]), rows[r])
		}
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
