package neon

const (
	narrowStrides = 32 // up to here an edge is unrolled
)

// A round is one pass of Bellman-Ford being written. It needs at least one edge
// and one lane.
type round struct {
	*function
	edges, edge, step, left scalar // edge, step and left count edges
	stride, lastRow         scalar // in bytes
	fell                    vector
}

func (f *function) round() round {
	r := round{function: f, edges: f.base("edges"), edge: f.clone(0), step: f.clone(1), left: f.length("edges"),
		stride: f.inBytes(f.integer("stride")), lastRow: f.inBytes(f.length("rows")), fell: f.constant(0)}
	f.op("SUB", r.stride, r.lastRow)
	forward := f.label("forward")
	f.op("CBZ", f.boolean("backward"), forward)
	f.op("SUB", 1, r.left, r.edge)
	f.op("NEG", r.step, r.step)
	f.place(forward)
	return r
}

// each writes the loop over the edges. visit gets the offsets of the two rows.
func (r round) each(visit func(to, from scalar, cost vector)) {
	r.scope(func() {
		loop := r.here("edge")
		fields := r.compute("ADD", r.edge.shifted(3), r.edges)
		offset := func() scalar {
			k := r.compute("MOVHU.P", fields.at(2))
			r.op("MUL", r.stride, k)
			r.jumpIf(k, "GT", r.lastRow, refuse)
			return k
		}
		visit(offset(), offset(), r.splat(fields))
		r.op("ADD", r.step, r.edge)
		r.countDown(r.left, loop)
	})
}

// eachPair writes a loop over two rows of any stride, two vectors at a time. It
// advances to and from.
func (r round) eachPair(to, from scalar, visit func()) {
	end := r.compute("ADD", r.stride, to)
	loop := r.here("lanes")
	visit()
	r.op("ADD", 2*vectorSize, to)
	r.op("ADD", 2*vectorSize, from)
	r.jumpIf(to, "LT", end, loop)
}

func (r round) finish() {
	low, high := r.compute("VMOV", r.fell.as("D[0]")), r.compute("VMOV", r.fell.as("D[1]"))
	r.op("ORR", high, low)
	r.op("CMP", 0, low)
	r.op("MOVD", r.compute("CSET", "NE"), r.result())
	r.op("RET")
	r.place(refuse)
	r.ret("MOVD", -1)
}

func (f *function) relaxEdges() {
	r, rows, done := f.round(), f.base("rows"), f.label("done")
	lower := func(to, from scalar, cost vector, vectors int) {
		target := f.compute("ADD", to, rows)
		old, best := f.loadRun(target, vectors), f.loadRun(f.compute("ADD", from, rows), vectors)
		for v := range best {
			f.update(minimum, f.update(add, best[v], cost), old[v])
			f.update(xor, old[v], best[v])
		}
		f.storeRun(best, target)
		for _, changed := range old[1:] {
			f.update(or, old[0], changed)
		}
		f.update(or, r.fell, old[0])
	}
	for stride := 8; stride <= narrowStrides; stride += 8 {
		wider := f.label("wider")
		f.jumpIf(r.stride, "NE", 4*stride, wider)
		r.each(func(to, from scalar, cost vector) { lower(to, from, cost, stride/lanes) })
		f.op("B", done)
		f.place(wider)
	}
	r.each(func(to, from scalar, cost vector) { r.eachPair(to, from, func() { lower(to, from, cost, 2) }) })
	f.place(done)
	r.finish()
}
