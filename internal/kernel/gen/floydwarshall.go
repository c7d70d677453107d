package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	fused         = 4  // pivots in one pass over the table
	narrowStrides = 32 // up to here a pass is unrolled
)

// A group is the pivots of one pass.
type group struct {
	isa
	stride       Register // in entries
	column, rows [fused]Register
}

// floydWarshall needs at least one pivot.
func (s isa) floydWarshall() {
	s.function("floydWarshall", "(table []uint32, n, stride int, pivots []uint16)")
	next, end := AllocLocal(8), AllocLocal(8)
	g := group{isa: s, stride: integer("stride")}
	size := integer("n")
	IMULQ(g.stride, size)
	MOVQ(address(entry(base("table"), size)), end)
	MOVQ(U32(0), next)

	loop, passed := here("group"), label("passed")
	Comment("A short last group repeats a pivot, which changes nothing.")
	list, last := base("pivots"), plus(length("pivots"), -1)
	for k := range fused {
		i := clone(next)
		if k > 0 {
			ADDQ(U8(k), i)
			atMost(i, last)
		}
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

	for stride := 8; stride <= narrowStrides; stride += 8 {
		other := label("wider")
		CMPQ(g.stride, U8(stride))
		JNE(other)
		g.narrowPass(stride, end)
		JMP(passed)
		place(other)
	}
	g.widePass(end)

	place(passed)
	i := clone(next)
	ADDQ(U8(fused), i)
	MOVQ(i, next)
	CMPQ(i, inFrame(Param("pivots").Len()))
	JLT(loop)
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

// narrowPass is unrolled for one stride, and keeps the first two vectors of
// each pivot row in registers. It skips no row: relaxing so short a row costs
// less than the mispredicted tests would.
func (g group) narrowPass(stride int, end Mem) {
	pivotRows := make([][fused]Op, stride/g.lanes)
	for v := range pivotRows {
		for k, row := range g.rows {
			pivotRows[v][k] = Mem{Base: row, Disp: 4 * g.lanes * v}
			if v < 2 {
				pivotRows[v][k] = g.load(pivotRows[v][k])
			}
		}
	}
	row := base("table")
	loop := here("row")
	costs := g.costs(row)
	for v := range pivotRows {
		at := Mem{Base: row, Disp: 4 * g.lanes * v}
		best := g.load(at)
		for k, c := range costs {
			g.relax(best, c, pivotRows[v][k])
		}
		g.move(best, at)
	}
	ADDQ(U32(4*stride), row)
	CMPQ(row, end)
	JCS(loop)
}

// seek advances row to the next one that reaches a pivot, or jumps to none.
func (g group) seek(row Register, end Mem, none LabelRef) {
	loop := here("seek")
	LEAQ(entry(row, g.stride), row)
	CMPQ(row, end)
	JCC(none)
	all := GP32()
	MOVL(entry(row, g.column[0]), all)
	for _, c := range g.column[1:] {
		ANDL(entry(row, c), all)
	}
	CMPL(all, U32(inf))
	JEQ(loop)
}

// widePass takes the rows that reach a pivot in pairs, which share the loads
// of the pivot rows. An odd row is paired with itself.
func (g group) widePass(end Mem) {
	first, second := GP64(), base("table")
	SUBQ(inBytes(clone(g.stride)), second)
	pair, odd, done := here("pair"), label("odd"), label("done")
	g.seek(second, end, done)
	MOVQ(second, first)
	g.seek(second, end, odd)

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
