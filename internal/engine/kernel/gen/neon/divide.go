package neon

// divide turns Inf into +Inf by a divisor of 0.
func (f *function) divide() {
	last, dst, costs := f.compute("SUB", lanes, f.length("costs")), f.base("dst"), f.base("costs")
	divisor, infinite, seen := f.vector(), f.vector(), f.constant(0)
	f.op("VDUP", f.integer("divisor"), divisor.as("D2"))
	f.op("VDUP", f.clone(inf), infinite.as("D2"))
	f.overlapping(lanes, last, func(i scalar) {
		four, halves := f.loadRun(f.entry(costs, i), 1)[0], []vector{f.vector(), f.vector()}
		f.op("VUXTL", four.as("S2"), halves[0].as("D2"))
		f.op("VUXTL2", four, halves[1].as("D2"))
		for _, x := range halves {
			isInf := f.apply(named("VCMEQ", "D2"), x, infinite)
			f.update(or, seen, isInf)
			f.word(0x6e61d800, 0, int(x), int(x), "UCVTF %s, %[1]s", x.as("D2"))
			f.update(quotient, x, f.apply(andNot, divisor, isInf))
		}
		f.storeRun(halves, f.compute("ADD", i.shifted(3), dst))
	})
	found := f.compute("ORR", f.compute("VMOV", seen.lane(0)), f.compute("VMOV", seen.lane(2)))
	f.op("MOVB", f.compute("AND", 1, found), f.result())
	f.op("RET")
}
