package neon

const (
	usualRow  = 48 // entries in a row of the default 24 landmarks
	rowsAhead = 8  // how far a batch prefetches
)

// rowLength returns the length of a row, and leaves one with less than a vector
// in each half to the Go body.
func (f *function) rowLength(slice string) scalar {
	n := f.length(slice)
	f.jumpIf(n, "LT", 2*lanes, inGo)
	return n
}

// between stores the bound from row u to row v, which have n entries. The upper
// bound pairs the second half of u with the first half of v.
func (f *function) between(upper bool, u, v, n scalar, to string) {
	usual, start, op, fold := usualRow, 0, maximum, f.foldMaximum
	if upper {
		usual, start, op, fold = usualRow/2, inf, minimum, f.foldMinimum
		n = f.compute("LSR", 1, n)
		u = f.entry(u, n)
	}
	best, unusual, done := f.constant(start), f.label("unusual"), f.label("fold")
	visit := func(runs [][]vector) {
		run := runs[0]
		for i := range run {
			f.update(subtract, run[i], runs[1][i])
		}
		// A tree of operations has a shorter chain than a row of them.
		for ; len(run) > 1; run = append(run[2:], run[0]) {
			f.update(op, run[0], run[1])
		}
		f.update(op, best, run[0])
	}
	f.jumpIf(n, "NE", usual, unusual)
	f.scope(func() { visit([][]vector{f.loadRun(u, usual/lanes), f.loadRun(v, usual/lanes)}) })
	f.op("B", done)
	f.place(unusual)
	f.cover(n, []scalar{u, v}, visit)
	f.place(done)
	fold(best)
	f.storeFirst(best, to)
}

func (f *function) bound(upper bool) {
	f.between(upper, f.base("u"), f.base("v"), f.rowLength("u"), f.result())
	f.op("RET")
}

func (f *function) bounds(upper bool) {
	n, left := f.rowLength("row"), f.length("at")
	f.op("CBZ", left, inGo)
	dst, rows, at, row, reverse := f.base("dst"), f.base("rows"), f.base("at"), f.base("row"), f.boolean("reverse")
	size, near := f.compute("LSL", 2, n), f.label("near")
	loop := f.here("row")
	f.jumpIf(left, "LE", rowsAhead, near)
	// A prefetch cannot fault, so its index need not be checked.
	f.scope(func() { f.prefetchLines(f.compute("MADD", f.compute("MOVWU", at.at(4*rowsAhead)), rows, size), size) })
	f.place(near)
	listed := f.entry(rows, f.refuseBeyond("rows", f.compute("MOVWU.P", at.at(4)), n, n))
	f.op("CMP", 0, reverse)
	f.between(upper, f.compute("CSEL", "EQ", listed, row), f.compute("CSEL", "EQ", row, listed), n, dst.at(0))
	f.op("ADD", 4, dst)
	f.countDown(left, loop)
	f.succeed()
}

// deriveRow needs at least eight landmarks and one border.
func (f *function) deriveRow() {
	n, unusual := f.length("dst"), f.label("unusual")
	half := f.compute("LSR", 1, n)
	f.jumpIf(n, "NE", usualRow, unusual)
	f.scope(func() { f.deriveLanes(f.clone(0), n, half, usualRow/2/lanes) })
	f.ret("MOVB", 1)
	f.place(unusual)
	f.overlapping(2*lanes, f.compute("SUB", 2*lanes, half), func(j scalar) { f.deriveLanes(j, n, half, 2) })
	f.succeed()
}

// deriveLanes computes some vectors of each half of dst, from landmark j on. The
// first half is negated, so it subtracts, and negates the least cost at the end.
func (f *function) deriveLanes(j, n, half scalar, vectors int) {
	var first, second []vector
	infinite := f.constant(inf)
	for range vectors {
		first, second = append(first, f.copyOf(infinite)), append(second, f.copyOf(infinite))
	}
	rows, at, left := f.entry(f.base("rows"), j), f.base("at"), f.length("at")
	from, to, stride := f.base("from"), f.base("to"), f.inBytes(f.integer("stride"))
	f.scope(func() {
		loop := f.here("border")
		row := f.entry(rows, f.refuseBeyond("rows", f.compute("MOVWU.P", at.at(4)), n, n))
		fromCost, toCost := f.splat(from), f.splat(to)
		for v, x := range f.loadRun(row, vectors) {
			subtract(f, x, fromCost, x)
			f.update(minimum, first[v], x)
		}
		for v, x := range f.loadRun(f.entry(row, half), vectors) {
			f.relax(second[v], toCost, x)
		}
		f.op("ADD", stride, from)
		f.op("ADD", stride, to)
		f.countDown(left, loop)
	})
	zero, dst := f.constant(0), f.entry(f.base("dst"), j)
	for _, v := range first {
		subtract(f, v, zero, v)
	}
	f.storeRun(first, dst)
	f.storeRun(second, f.entry(dst, half))
}
