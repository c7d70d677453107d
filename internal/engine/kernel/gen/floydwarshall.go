package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const fused = 4 // pivots in one pass over the table

// A group is the pivots of one pass.
type group struct {
	isa
	stride       Register // in entries
	column, rows [fused]Register
}

// eliminate needs at least one pivot.
func (s isa) eliminate() {
	s.function("eliminate", "(table []uint32, stride int, pivots []uint16)")
	g := group{isa: s, stride: integer("stride")}
	Comment("A short last group repeats a pivot, which changes nothing.")
	list, last := base("pivots"), plus(length("pivots"), -1)
	for k := range fused {
		i := atMost(clone(U32(k)), last)
		MOVWQZX(Mem{Base: list, Index: i, Scale: 2}, i)
		g.column[k] = i
	}
	table := base("table")
	for k := range fused {
		g.rows[k] = clone(g.column[k])
		IMULQ(g.stride, g.rows[k])
		LEAQ(entry(table, g.rows[k]), g.rows[k])
	}
	g.closePivotRows()
	g.laterRows()
	s.ret()
}

// closePivotRows closes the costs between the pivots in registers, and then
// brings each pivot row up to date in one pass.
func (g group) closePivotRows() {
	pairs := func(visit func(from, to int)) {
		for to := range fused {
			for from := range fused {
				if from != to {
					visit(from, to)
				}
			}
		}
	}
	var cost [fused][fused]VecVirtual
	pairs(func(a, b int) { cost[a][b] = g.splat(entry(g.rows[a], g.column[b])) })
	for via := range fused {
		pairs(func(a, b int) {
			if a != via && b != via {
				g.relax(cost[a][b], cost[a][via], cost[via][b])
			}
		})
	}
	j := zero()
	loop := here("pivotRows")
	var closed [fused]VecVirtual
	for a := range fused {
		closed[a] = g.load(entry(g.rows[a], j))
		for b := range fused {
			if b != a {
				g.relax(closed[a], cost[a][b], entry(g.rows[b], j))
			}
		}
		// Storing late keeps the loads of the next row from waiting on this one.
		if a > 0 {
			g.move(closed[a-1], entry(g.rows[a-1], j))
		}
	}
	g.move(closed[fused-1], entry(g.rows[fused-1], j))
	ADDQ(U8(g.lanes), j)
	CMPQ(j, g.stride)
	JLT(loop)
}

// costs loads the costs from a row to the pivots.
func (g group) costs(row Register) (costs [fused]VecVirtual) {
	for k, c := range g.column {
		costs[k] = g.splat(entry(row, c))
	}
	return costs
}

// seek advances next to a pivot whose row reaches the group, and sets row to
// that row. If there is none, it jumps to none.
func (g group) seek(next Mem, row Register, none LabelRef) {
	loop := here("seek")
	MOVQ(next, row)
	CMPQ(row, inFrame(Param("pivots").Len()))
	JGE(none)
	INCQ(next)
	MOVWQZX(Mem{Base: base("pivots"), Index: row, Scale: 2}, row)
	IMULQ(g.stride, row)
	LEAQ(entry(base("table"), row), row)
	all := GP32()
	MOVL(entry(row, g.column[0]), all)
	for _, c := range g.column[1:] {
		ANDL(entry(row, c), all)
	}
	CMPL(all, U32(inf))
	JEQ(loop)
}

// laterRows takes the later pivots' rows that reach the group in pairs, which
// share the loads of the group's rows. An odd row is paired with itself.
func (g group) laterRows() {
	first, second, next := GP64(), GP64(), AllocLocal(8)
	MOVQ(U32(fused), next)
	pair, odd, done := here("pair"), label("odd"), label("done")
	g.seek(next, first, done)
	g.seek(next, second, odd)

	relax := here("relax")
	firstCosts, secondCosts, j := g.costs(first), g.costs(second), zero()
	loop := here("columns")
	for at := 0; at < 32; at += 4 * g.lanes {
		a, b := g.load(entry(first, j).Offset(at)), g.load(entry(second, j).Offset(at))
		for k, pivotRow := range g.rows {
			x := g.load(entry(pivotRow, j).Offset(at))
			g.relax(a, firstCosts[k], x)
			g.update(minimum, b, g.update(add, x, secondCosts[k]))
		}
		g.move(a, entry(first, j).Offset(at))
		g.move(b, entry(second, j).Offset(at))
	}
	ADDQ(U8(8), j)
	CMPQ(j, g.stride)
	JLT(loop)
	JMP(pair)

	place(odd)
	MOVQ(first, second)
	JMP(relax)
	place(done)
}

// lowerRows lowers four rows with the rows of some pivots, at least one. It
// holds two vectors of each row in registers while the pivots go by.
func (s isa) lowerRows() {
	s.function("lowerRows", "(table []uint32, stride int, rows []int, pivots []uint16)")
	table, stride, list := base("table"), inBytes(integer("stride")), base("rows")
	var rows [fused]Register
	for r := range rows {
		rows[r] = clone(Mem{Base: list, Disp: 8 * r})
		IMULQ(stride, rows[r])
		ADDQ(table, rows[r])
	}
	pivots, j := base("pivots"), zero() // j is in bytes
	end := address(Mem{Base: pivots, Index: length("pivots"), Scale: 2})
	block := func(vectors int) {
		var best [fused][]VecVirtual
		for r, row := range rows {
			for v := range vectors {
				best[r] = append(best[r], s.load(offsetBy(row, j).Offset(4*s.lanes*v)))
			}
		}
		columns, next := address(offsetBy(table, j)), clone(pivots)
		loop := here("pivot")
		k := GP64()
		MOVWQZX(Mem{Base: next}, k)
		offset := clone(k)
		IMULQ(stride, offset)
		var x []VecVirtual
		for v := range vectors {
			x = append(x, s.load(offsetBy(columns, offset).Offset(4*s.lanes*v)))
		}
		for r, row := range rows {
			cost := s.splat(entry(row, k))
			for v := range x {
				s.relax(best[r][v], cost, x[v])
			}
		}
		ADDQ(U8(2), next)
		CMPQ(next, end)
		JCS(loop)
		for r, row := range rows {
			for v := range vectors {
				s.move(best[r][v], offsetBy(row, j).Offset(4*s.lanes*v))
			}
		}
		ADDQ(U8(4*s.lanes*vectors), j)
	}
	even, done := label("even"), label("done")
	if s == avx2 {
		TESTQ(U32(4*s.lanes), stride)
		JZ(even)
		block(1)
	}
	place(even)
	CMPQ(j, stride)
	JGE(done)
	block(2)
	JMP(even)
	place(done)
	s.ret()
}
