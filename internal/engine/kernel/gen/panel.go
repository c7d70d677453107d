package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const panelRows = 4

// panel computes four rows of a matrix product, which share the loads of b. It
// needs at least eight columns, and inner above 0.
func (s isa) panel() {
	s.function("panel", "(c []uint32, cStride int, a []uint32, aStride int, b []uint32, bStride, inner, columns int)")
	j, columns := zero(), integer("columns")
	loop, last, done := here("block"), label("last"), label("done")
	left := clone(columns)
	SUBQ(j, left)
	JLE(done)
	CMPQ(left, U8(s.lanes))
	JLE(last)
	Comment("The second vector overlaps the first if the columns end there.")
	s.panelBlock(j, atMost(plus(j, s.lanes), plus(columns, -s.lanes)))
	ADDQ(U8(2*s.lanes), j)
	JMP(loop)
	place(last)
	s.panelBlock(plus(columns, -s.lanes))
	place(done)
	s.ret()
}

// panelBlock holds in registers the vectors of c that start at the given columns.
func (s isa) panelBlock(columns ...Register) {
	var best [panelRows][]VecVirtual
	eachRow := func(visit func(r int, row Register)) {
		row, stride := base("c"), integer("cStride")
		for r := range best {
			if r > 0 {
				LEAQ(entry(row, stride), row)
			}
			visit(r, row)
		}
	}
	eachRow(func(r int, row Register) {
		for _, j := range columns {
			best[r] = append(best[r], s.load(entry(row, j)))
		}
	})
	a, aStride, b, bStride := base("a"), inBytes(integer("aStride")), base("b"), inBytes(integer("bStride"))
	thrice, end := address(Mem{Base: aStride, Index: aStride, Scale: 2}), address(entry(a, integer("inner")))
	costs := [panelRows]Mem{{Base: a}, offsetBy(a, aStride), {Base: a, Index: aStride, Scale: 2}, offsetBy(a, thrice)}
	loop := here("inner")
	var x []VecVirtual
	for _, j := range columns {
		x = append(x, s.load(entry(b, j)))
	}
	for r := range best {
		cost := s.splat(costs[r])
		for v := range x {
			s.relax(best[r][v], cost, x[v])
		}
	}
	ADDQ(bStride, b)
	ADDQ(U8(4), a)
	CMPQ(a, end)
	JCS(loop)
	eachRow(func(r int, row Register) {
		for v, j := range columns {
			s.move(best[r][v], entry(row, j))
		}
	})
}
