package neon

const group = 4 // pivots, or rows, that are taken at once

// eliminate needs at least one pivot.
func (f *function) eliminate() {
	table, stride, list, count := f.base("table"), f.inBytes(f.integer("stride")), f.base("pivots"), f.length("pivots")
	var columns, rows [group]scalar
	for k := range group {
		// A short last group repeats a pivot, which changes nothing.
		columns[k] = f.clone(k + 1)
		f.op("SUB", 1, f.atMost(columns[k], count))
		f.op("MOVHU", list.plus(columns[k], 1), columns[k])
		rows[k] = f.compute("MADD", columns[k], table, stride)
	}
	f.scope(func() { f.closePivotRows(columns, rows, stride) })

	f.op("ADD", 2*group, list)
	f.op("SUB", group, count)
	infinite, done := f.clone(inf), f.label("done")
	loop := f.here("row")
	f.op("SUBS", 1, count)
	f.op("BLT", done)
	row, all := f.compute("MOVHU.P", list.at(2)), f.scalar()
	f.op("MADD", row, table, stride, row)
	f.op("MOVWU", row.plus(columns[0], 2), all)
	for _, c := range columns[1:] {
		f.scope(func() { f.op("AND", f.compute("MOVWU", row.plus(c, 2)), all) })
	}
	f.jumpIf(all, "EQ", infinite, loop)
	var costs [group]vector
	for k, c := range columns {
		costs[k] = f.splatEntry(row, c)
	}
	j := f.clone(0)
	next := f.here("columns")
	for range 2 {
		f.scope(func() {
			best := f.loadAt(row, j)
			for k, pivotRow := range rows {
				f.relax(best, costs[k], f.loadAt(pivotRow, j))
			}
			f.storeAt(best, row, j)
			f.op("ADD", vectorSize, j)
		})
	}
	f.jumpIf(j, "LT", stride, next)
	f.op("B", loop)
	f.place(done)
	f.op("RET")
}

// closePivotRows closes the costs between the pivots in registers, and then
// brings each pivot row up to date in one pass.
func (f *function) closePivotRows(columns, rows [group]scalar, stride scalar) {
	pairs := func(visit func(from, to int)) {
		for i := range group * group {
			if i/group != i%group {
				visit(i/group, i%group)
			}
		}
	}
	var cost [group][group]vector
	pairs(func(a, b int) { cost[a][b] = f.splatEntry(rows[a], columns[b]) })
	for via := range group {
		pairs(func(a, b int) {
			if a != via && b != via {
				f.relax(cost[a][b], cost[a][via], cost[via][b])
			}
		})
	}
	j := f.clone(0)
	loop := f.here("pivotRows")
	var x [group]vector
	for a, row := range rows {
		x[a] = f.loadAt(row, j)
	}
	pairs(func(a, b int) { f.relax(x[a], cost[a][b], x[b]) })
	for a, row := range rows {
		f.storeAt(x[a], row, j)
	}
	f.op("ADD", vectorSize, j)
	f.jumpIf(j, "LT", stride, loop)
}

// lowerBlock holds some vectors of four rows in registers, from j bytes on, and
// lowers them count times. term gives the row to add, and the cost for each of
// the four.
func (f *function) lowerBlock(rows [group]scalar, j scalar, vectors int, count scalar, term func() (scalar, [group]vector)) {
	var best [group][]vector
	at := f.scalar()
	for r, row := range rows {
		f.op("ADD", j, row, at)
		best[r] = f.loadRun(at, vectors)
	}
	loop := f.here("term")
	row, costs := term()
	for v, x := range f.loadRun(row, vectors) {
		for r := range rows {
			f.relax(best[r][v], costs[r], x)
		}
	}
	f.countDown(count, loop)
	for r, row := range rows {
		f.op("ADD", j, row, at)
		f.storeRun(best[r], at)
	}
}

// eachBlock covers a row of size bytes, at least two vectors, with blocks of
// four vectors and then two. The last one may overlap.
func (f *function) eachBlock(size scalar, block func(j scalar, vectors int)) {
	j, last, narrow, done := f.clone(0), f.compute("SUB", 2*vectorSize, size), f.label("narrow"), f.label("done")
	loop := f.here("block")
	f.jumpIf(j, "GE", size, done)
	f.scope(func() { f.jumpIf(f.compute("SUB", j, size), "LT", 4*vectorSize, narrow) })
	f.scope(func() { block(j, 4) })
	f.op("ADD", 4*vectorSize, j)
	f.op("B", loop)
	f.place(narrow)
	f.scope(func() { block(f.atMost(j, last), 2) })
	f.op("ADD", 2*vectorSize, j)
	f.op("B", loop)
	f.place(done)
	f.op("RET")
}

// lowerRows needs at least one pivot.
func (f *function) lowerRows() {
	table, stride, list := f.base("table"), f.inBytes(f.integer("stride")), f.base("rows")
	var rows [group]scalar
	for r := range rows {
		rows[r] = f.clone(list.at(8 * r))
		f.op("MADD", rows[r], table, stride, rows[r])
	}
	f.eachBlock(stride, func(j scalar, vectors int) {
		next, columns := f.base("pivots"), f.compute("ADD", j, table)
		f.lowerBlock(rows, j, vectors, f.length("pivots"), func() (_ scalar, costs [group]vector) {
			k := f.compute("MOVHU.P", next.at(2))
			for r, row := range rows {
				costs[r] = f.splatEntry(row, k)
			}
			return f.compute("MADD", k, columns, stride), costs
		})
	})
}

// rowsOf returns the addresses of four rows that are stride bytes apart.
func (f *function) rowsOf(first, stride scalar) (rows [group]scalar) {
	rows[0] = first
	for r := 1; r < group; r++ {
		rows[r] = f.compute("ADD", stride, rows[r-1])
	}
	return rows
}

// panel needs at least eight columns, and inner above 0.
func (f *function) panel() {
	rows := f.rowsOf(f.base("c"), f.inBytes(f.integer("cStride")))
	aStride, bStride := f.inBytes(f.integer("aStride")), f.inBytes(f.integer("bStride"))
	f.eachBlock(f.inBytes(f.integer("columns")), func(j scalar, vectors int) {
		a, b := f.rowsOf(f.base("a"), aStride), f.base("b")
		f.op("ADD", j, b)
		f.op("SUB", bStride, b)
		f.lowerBlock(rows, j, vectors, f.integer("inner"), func() (_ scalar, costs [group]vector) {
			for r, next := range a {
				costs[r] = f.splatNext(next)
			}
			f.op("ADD", bStride, b)
			return b, costs
		})
	})
}

// transpose needs at least four rows and four columns.
func (f *function) transpose() {
	list, src, stride := f.base("rows"), f.base("src"), f.inBytes(f.integer("stride"))
	f.transposeAll(f.length("rows"), f.integer("width"), f.inBytes(f.length("rows")), func(i scalar) (rows [group]scalar) {
		next := f.compute("ADD", i.shifted(1), list)
		for r := range rows {
			rows[r] = f.compute("MOVHU", next.at(2*r))
			f.op("MADD", rows[r], src, stride, rows[r])
		}
		return rows
	})
}

// transposeBlock needs at least four rows and four columns.
func (f *function) transposeBlock() {
	src, stride := f.base("src"), f.inBytes(f.integer("srcStride"))
	f.transposeAll(f.integer("rows"), f.integer("columns"), f.inBytes(f.integer("dstStride")), func(i scalar) [group]scalar {
		return f.rowsOf(f.compute("MADD", i, src, stride), stride)
	})
}

// transposeAll moves blocks of four by four. The last ones in each direction
// overlap. pitch is dst's stride in bytes, and locate gives the addresses of the
// rows from i on.
func (f *function) transposeAll(height, width, pitch scalar, locate func(i scalar) [group]scalar) {
	dst := f.base("dst")
	f.op("SUB", lanes, height)
	f.op("SUB", lanes, width)
	f.overlapping(lanes, height, func(i scalar) {
		rows, first := locate(i), f.entry(dst, i)
		f.overlapping(lanes, width, func(j scalar) {
			offset, out := f.compute("LSL", 2, j), f.compute("MADD", j, first, pitch)
			var x [group]vector
			for r, row := range rows {
				x[r] = f.loadAt(row, offset)
			}
			var mixed [2][2]vector // the even and the odd columns of each pair of rows
			for odd, name := range []string{"VTRN1", "VTRN2"} {
				mixed[odd] = [2]vector{f.apply(named(name, "S4"), x[0], x[1]), f.apply(named(name, "S4"), x[2], x[3])}
			}
			for c, name := range []string{"VTRN1", "VTRN1", "VTRN2", "VTRN2"} {
				if c > 0 {
					f.op("ADD", pitch, out)
				}
				f.store(f.apply(named(name, "D2"), mixed[c%2][0], mixed[c%2][1]), out.at(0))
			}
		})
	})
	f.op("RET")
}
