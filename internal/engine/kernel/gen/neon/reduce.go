package neon

// vectorLength returns the length of a slice, and leaves one shorter than a
// vector to the Go body.
func (f *function) vectorLength(slice string) scalar {
	n := f.length(slice)
	f.jumpIf(n, "LT", lanes, inGo)
	return n
}

func (f *function) dot() {
	best := f.constant(inf)
	f.cover(f.vectorLength("a"), []scalar{f.base("a"), f.base("b")}, func(runs [][]vector) {
		for v, x := range runs[0] {
			f.relax(best, x, runs[1][v])
		}
	})
	f.foldMinimum(best)
	f.storeFirst(best, f.result())
	f.op("RET")
}

func (f *function) minOf() {
	best := f.constant(inf)
	f.cover(f.vectorLength("v"), []scalar{f.base("v")}, func(runs [][]vector) {
		for _, x := range runs[0] {
			f.update(minimum, best, x)
		}
	})
	f.foldMinimum(best)
	f.storeFirst(best, f.result())
	f.op("RET")
}

// Inf+1 is negative, so a signed maximum of the successors passes it over.
func (f *function) maxFinite() {
	one := f.constant(1)
	best := f.copyOf(one)
	f.cover(f.vectorLength("v"), []scalar{f.base("v")}, func(runs [][]vector) {
		for _, x := range runs[0] {
			f.update(maximum, best, f.update(add, x, one))
		}
	})
	f.foldMaximum(f.update(subtract, best, one))
	f.storeFirst(best, f.result())
	f.op("RET")
}

// pull takes four rows at a time, which share the loads of vec and one fold.
func (f *function) pull() {
	width, height := f.vectorLength("vec"), f.vectorLength("dst")
	dst, mat, stride, vec := f.base("dst"), f.base("mat"), f.inBytes(f.integer("stride")), f.base("vec")
	infinite := f.constant(inf)
	f.op("SUB", lanes, height)
	f.overlapping(lanes, height, func(i scalar) {
		arrays, best := []scalar{vec, f.compute("MADD", i, mat, stride)}, []vector{f.copyOf(infinite)}
		for r := 1; r < lanes; r++ {
			arrays, best = append(arrays, f.compute("ADD", stride, arrays[r])), append(best, f.copyOf(infinite))
		}
		f.cover(width, arrays, func(runs [][]vector) {
			for r, run := range runs[1:] {
				for v, x := range run {
					f.relax(best[r], x, runs[0][v])
				}
			}
		})
		all := f.update(pairMinimum, f.update(pairMinimum, best[0], best[1]), f.update(pairMinimum, best[2], best[3]))
		f.storeRun([]vector{all}, f.entry(dst, i))
	})
	f.op("RET")
}

func (f *function) lessMask() {
	bits, a, b, n := f.base("bits"), f.base("a"), f.base("b"), f.length("a")
	// Each lane stands for one bit, so the sum across the lanes is the byte.
	weights := []vector{f.vector(), f.vector()}
	for i := range 2 * lanes {
		f.scope(func() { f.op("VMOV", f.clone(1<<i), weights[i/lanes].lane(i%lanes)) })
	}
	tail, done := f.label("tail"), f.label("done")
	f.jumpIf(n, "LT", 8, tail)
	loop := f.here("byte")
	x, y := f.loadRun(a, 2), f.loadRun(b, 2)
	for v := range y {
		f.update(and, f.update(greater, y[v], x[v]), weights[v])
	}
	f.op("VADDV", f.update(or, y[0], y[1]), y[0].bare())
	f.op("MOVB.P", f.compute("VMOV", y[0].lane(0)), bits.at(1))
	f.op("ADD", 2*vectorSize, a)
	f.op("ADD", 2*vectorSize, b)
	f.op("SUB", 8, n)
	f.jumpIf(n, "GE", 8, loop)

	f.place(tail)
	f.op("CBZ", n, done)
	mask := f.clone(0)
	bit := f.here("bit")
	f.op("SUB", 1, n)
	f.op("CMP", f.compute("MOVWU", b.plus(n, 2)), f.compute("MOVWU", a.plus(n, 2)))
	f.op("ADD", mask.shifted(1), f.compute("CSET", "LO"), mask)
	f.op("CBNZ", n, bit)
	f.op("MOVB", mask, bits.at(0))
	f.place(done)
	f.op("RET")
}
