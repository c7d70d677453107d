package neon

const (
	maxVectors  = 8    // accumulators in a block of columns
	streamAhead = 4096 // bytes that stepAt prefetches ahead
)

// A product is a vector×matrix step being written. It covers the columns in
// blocks, each held in registers while the rows go by.
type product struct {
	*function
	dst, width, mat      scalar // what is left of the columns
	list, height, stride scalar

	cost           func(next scalar) vector // loads a row's cost, and advances next along list
	into, prefetch bool
}

func (f *function) product(list string, stride scalar) product {
	p := product{function: f, dst: f.base("dst"), width: f.length("dst"), mat: f.base("mat"),
		list: f.base(list), height: f.length(list), stride: stride}
	f.jumpIf(p.width, "LT", lanes, inGo)
	f.op("CBZ", p.height, inGo)
	return p
}

func (f *function) step(into bool) {
	p := f.product("vec", f.integer("stride"))
	p.into, p.cost = into, f.splatNext
	f.op("TBNZ", 63, p.stride, refuse)
	p.emit()
}

func (f *function) stepAt() {
	p, costs, count := f.product("at", f.length("dst")), f.base("costs"), f.length("costs")
	p.prefetch = true
	p.cost = func(next scalar) vector {
		k := f.compute("MOVWU.P", next.at(4))
		f.jumpIf(k, "HS", count, refuse)
		return f.splatEntry(costs, k)
	}
	p.emit()
}

// refuseBeyond refuses unless the slice has a*b + n entries, and returns a*b.
func (f *function) refuseBeyond(slice string, a, b, n scalar) scalar {
	start := f.compute("MUL", a, b)
	f.scope(func() {
		f.op("CBNZ", f.compute("UMULH", a, b), refuse)
		room := f.length(slice)
		f.op("SUBS", n, room)
		f.op("BLO", refuse)
		f.jumpIf(start, "HI", room, refuse)
	})
	return start
}

func (p product) emit() {
	p.scope(func() { p.refuseBeyond("mat", p.compute("SUB", 1, p.height), p.stride, p.width) })
	p.inBytes(p.stride)
	infinite, done := p.constant(inf), p.label("done")
	start := p.here("columns")
	for vectors := 1; vectors <= maxVectors; vectors++ {
		wider := p.label("wider")
		p.jumpIf(p.width, "GT", vectors*lanes, wider)
		p.scope(func() { p.block(vectors, p.inBytes(p.compute("SUB", lanes, p.width)), infinite) })
		p.op("B", done)
		p.place(wider)
	}
	p.scope(func() { p.block(maxVectors, p.clone((maxVectors-1)*vectorSize), infinite) })
	p.op("ADD", maxVectors*vectorSize, p.dst)
	p.op("ADD", maxVectors*vectorSize, p.mat)
	p.op("SUB", maxVectors*lanes, p.width)
	p.op("B", start)
	p.place(done)
	p.succeed()
}

// block computes some vectors of dst. The last is at the given offset in bytes,
// and may overlap the one before it, which a minimum does not mind.
func (p product) block(vectors int, last scalar, infinite vector) {
	read := func(row scalar) []vector { return append(p.loadRun(row, vectors-1), p.loadAt(row, last)) }
	var best []vector
	if p.into {
		best = read(p.dst)
	}
	for len(best) < vectors {
		best = append(best, p.copyOf(infinite))
	}
	row, next, left := p.clone(p.mat), p.clone(p.list), p.clone(p.height)
	loop := p.here("row")
	cost := p.cost(next)
	for v, x := range read(row) {
		p.update(minimum, best[v], p.update(add, x, cost))
	}
	for at := 0; p.prefetch && at < vectors*vectorSize; at += cacheLine {
		p.op("PRFM", row.at(streamAhead+at), "PLDL1KEEP")
	}
	p.op("ADD", p.stride, row)
	p.countDown(left, loop)
	p.storeRun(best[:vectors-1], p.dst)
	p.storeAt(best[vectors-1], p.dst, last)
}

// prefetch asks for every line of a slice whose entries have 1<<shift bytes.
func (f *function) prefetch(shift int) {
	size, done := f.length("v"), f.label("done")
	f.op("CBZ", size, done)
	f.op("LSL", shift, size)
	f.prefetchLines(f.base("v"), size)
	f.place(done)
	f.op("RET")
}

// prefetchLines prefetches size bytes from p, and overwrites p.
func (f *function) prefetchLines(p, size scalar) {
	end := f.compute("ADD", size, p)
	loop := f.here("line")
	f.op("PRFM", p.at(0), "PLDL1KEEP")
	f.op("ADD", cacheLine, p)
	f.jumpIf(p, "LO", end, loop)
	f.op("SUB", 1, end)
	f.op("PRFM", end.at(0), "PLDL1KEEP")
}
