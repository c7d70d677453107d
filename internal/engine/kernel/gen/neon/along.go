package neon

// lowerPaired replaces the lanes of a cost and its companion where sum costs
// less, and returns a mask of those lanes.
func (f *function) lowerPaired(cost, along, sum, sumAlong vector) vector {
	fell := f.apply(greater, cost, sum)
	f.update(minimum, cost, sum)
	insert(f, along, sumAlong, fell)
	return fell
}

func (f *function) relaxAlong() {
	r, rows, rowsAlong, along, infinite := f.round(), f.base("rows"), f.base("rowsAlong"), f.base("along"), f.constant(inf)
	r.each(func(to, from scalar, cost vector) {
		companion := f.splatEntry(along, r.edge)
		r.eachPair(to, from, func() {
			target, targetAlong := f.compute("ADD", to, rows), f.compute("ADD", to, rowsAlong)
			best, bestAlong := f.loadRun(target, 2), f.loadRun(targetAlong, 2)
			x, xAlong := f.loadRun(f.compute("ADD", from, rows), 2), f.loadRun(f.compute("ADD", from, rowsAlong), 2)
			for v := range best {
				f.update(minimum, f.update(add, xAlong[v], companion), infinite)
				f.update(or, r.fell, f.lowerPaired(best[v], bestAlong[v], f.update(add, x[v], cost), xAlong[v]))
			}
			f.storeRun(best, target)
			f.storeRun(bestAlong, targetAlong)
		})
	})
	r.finish()
}

// stepAlong needs at least one row and four columns.
func (f *function) stepAlong() {
	width, stride, infinite := f.length("dst"), f.inBytes(f.integer("stride")), f.constant(inf)
	for _, vectors := range []int{4, 2, 1} {
		narrower := f.label("narrower")
		if vectors > 1 {
			f.jumpIf(width, "LT", vectors*lanes, narrower)
		}
		f.op("SUB", vectors*lanes, width)
		f.overlapping(vectors*lanes, width, func(j scalar) { f.alongBlock(j, stride, vectors, infinite) })
		f.op("RET")
		if vectors > 1 {
			f.place(narrower)
		}
	}
}

// alongBlock computes some vectors of dst, from column j on.
func (f *function) alongBlock(j, stride scalar, vectors int, infinite vector) {
	from := func(slice string) scalar { return f.entry(f.base(slice), j) }
	dst, dstAlong, row, rowAlong := from("dst"), from("dstAlong"), from("mat"), from("matAlong")
	best, bestAlong := f.loadRun(dst, vectors), f.loadRun(dstAlong, vectors)
	vec, vecAlong, left := f.base("vec"), f.base("vecAlong"), f.length("vec")
	loop := f.here("row")
	cost, along := f.splatNext(vec), f.splatNext(vecAlong)
	x, xAlong := f.loadRun(row, vectors), f.loadRun(rowAlong, vectors)
	for v := range best {
		f.lowerPaired(best[v], bestAlong[v], f.update(add, x[v], cost), f.update(add, xAlong[v], along))
	}
	f.op("ADD", stride, row)
	f.op("ADD", stride, rowAlong)
	f.countDown(left, loop)
	for _, v := range bestAlong {
		f.update(minimum, v, infinite)
	}
	f.storeRun(best, dst)
	f.storeRun(bestAlong, dstAlong)
}
