package neon

import (
	"fmt"
	"log"
)

// A vector is a NEON register, seen as four 32-bit lanes.
type vector int

func (v vector) String() string         { return v.as("S4") }
func (v vector) as(shape string) string { return fmt.Sprintf("V%d.%s", int(v), shape) }

func (v vector) lane(i int) string { return v.as(fmt.Sprintf("S[%d]", i)) }
func (v vector) bare() string      { return fmt.Sprintf("V%d", int(v)) }

// whole is the name that loads and stores use.
func (v vector) whole() string { return fmt.Sprintf("F%d", int(v)) }

func (f *function) vector() vector {
	if f.vectors++; f.vectors > 32 {
		log.Fatal("out of vector registers")
	}
	return vector(f.vectors - 1)
}

func (f *function) load(address string) vector {
	v := f.vector()
	f.op("FMOVQ", address, v.whole())
	return v
}

func (f *function) store(v vector, address string) { f.op("FMOVQ", v.whole(), address) }

// loadAt loads the vector that is offset bytes past p.
func (f *function) loadAt(p, offset scalar) vector {
	v := f.vector()
	f.word(0x3ce06800, int(offset), int(p), int(v), "FMOVQ %s, %s", p.plus(offset, 0), v.whole())
	return v
}

func (f *function) storeAt(v vector, p, offset scalar) {
	f.word(0x3ca06800, int(offset), int(p), int(v), "FMOVQ %s, %s", v.whole(), p.plus(offset, 0))
}

// word writes an instruction that Go's assembler lacks, with its meaning as a
// comment. m, n and d are the register fields of Arm's manual.
func (f *function) word(bits, m, n, d int, meaning string, operands ...any) {
	f.op(fmt.Sprintf("WORD $%#x // %s", bits|m<<16|n<<5|d, fmt.Sprintf(meaning, operands...)))
}

func pair(v []vector) string { return "(" + v[0].whole() + ", " + v[1].whole() + ")" }

// loadRun loads n adjacent vectors, two at a time.
func (f *function) loadRun(p scalar, n int) []vector {
	var run []vector
	for i := 0; i+2 <= n; i += 2 {
		run = append(run, f.vector(), f.vector())
		f.op("FLDPQ", p.at(vectorSize*i), pair(run[i:]))
	}
	if len(run) < n {
		run = append(run, f.load(p.at(vectorSize*len(run))))
	}
	return run
}

func (f *function) storeRun(run []vector, p scalar) {
	for i := 0; i < len(run); i += 2 {
		if i+1 < len(run) {
			f.op("FSTPQ", pair(run[i:]), p.at(vectorSize*i))
		} else {
			f.store(run[i], p.at(vectorSize*i))
		}
	}
}

// splat loads the entry at p into every lane.
func (f *function) splat(p scalar) vector {
	v := f.vector()
	f.op("VLD1R", fmt.Sprintf("(%v)", p), fmt.Sprintf("[%v]", v))
	return v
}

// splatNext is splat, and advances p to the next entry.
func (f *function) splatNext(p scalar) vector {
	v := f.vector()
	f.op("VLD1R.P", p.at(4), fmt.Sprintf("[%v]", v))
	return v
}

// splatEntry loads the i-th entry from p into every lane.
func (f *function) splatEntry(p, i scalar) vector {
	defer func(scalars int) { f.scalars = scalars }(f.scalars)
	return f.splat(f.entry(p, i))
}

func (f *function) constant(x int) vector {
	v := f.vector()
	f.scope(func() { f.op("VDUP", f.clone(x), v) })
	return v
}

func (f *function) copyOf(x vector) vector {
	v := f.vector()
	f.op("VMOV", x.as("B16"), v.as("B16"))
	return v
}

// An operation sets r to a op b, lane by lane.
type operation func(f *function, r, a, b vector)

func named(name, shape string) operation {
	return func(f *function, r, a, b vector) { f.op(name, b.as(shape), a.as(shape), r.as(shape)) }
}

func encoded(name string, bits int) operation {
	return func(f *function, r, a, b vector) {
		f.word(bits, int(b), int(a), int(r), "%s %v, %v, %v", name, b, a, r)
	}
}

var (
	add         = named("VADD", "S4")
	subtract    = named("VSUB", "S4")
	minimum     = named("VUMIN", "S4")
	or          = named("VORR", "B16")
	xor         = named("VEOR", "B16")
	and         = named("VAND", "B16")
	insert      = named("VBIT", "B16") // r takes the bits of a where b is set
	andNot      = encoded("BIC", 0x4e601c00)
	quotient    = encoded("FDIV", 0x6e60fc00) // of two float64s
	maximum     = encoded("SMAX", 0x4ea06400)
	greater     = encoded("CMHI", 0x6ea03400)
	pairMinimum = encoded("UMINP", 0x6ea0ac00) // of adjacent lanes of a, then of b
)

// update sets v to v op x, and returns v.
func (f *function) update(op operation, v, x vector) vector {
	op(f, v, v, x)
	return v
}

// apply returns a op b in a new register.
func (f *function) apply(op operation, a, b vector) vector {
	v := f.vector()
	op(f, v, a, b)
	return v
}

// relax lowers best to cost + x.
func (f *function) relax(best, cost, x vector) {
	f.scope(func() { f.update(minimum, best, f.apply(add, cost, x)) })
}

// foldMinimum leaves the least lane of v in its first lane.
func (f *function) foldMinimum(v vector) { f.fold("UMINV", 0x6eb1a800, v) }

// foldMaximum leaves the largest lane of v, as signed, in its first lane.
func (f *function) foldMaximum(v vector) { f.fold("SMAXV", 0x4eb0a800, v) }

func (f *function) fold(name string, bits int, v vector) {
	f.word(bits, 0, int(v), int(v), "%s %v, %s", name, v, v.whole())
}

// storeFirst stores the first lane of v.
func (f *function) storeFirst(v vector, address string) { f.op("FMOVS", v.whole(), address) }

// cover calls visit for runs of vectors that together cover the first n entries
// of some arrays, for n of at least 4. The runs may overlap, so it suits minima
// and maxima only. visit gets a run from each array.
func (f *function) cover(n scalar, arrays []scalar, visit func(runs [][]vector)) {
	f.scope(func() {
		// The last vector comes first. left counts the entries before it.
		left, next := f.compute("SUB", lanes, n), make([]scalar, len(arrays))
		take := func(read func(i int) []vector) {
			f.scope(func() {
				runs := make([][]vector, len(arrays))
				for i := range runs {
					runs[i] = read(i)
				}
				visit(runs)
			})
		}
		take(func(i int) []vector { return f.loadRun(f.entry(arrays[i], left), 1) })
		for i, p := range arrays {
			next[i] = f.clone(p)
		}
		done := f.label("covered")
		f.op("CBZ", left, done)
		odd := f.label("odd")
		f.jumpIf(left, "LE", lanes, odd)
		loop := f.here("vectors")
		take(func(i int) []vector {
			run := []vector{f.vector(), f.vector()}
			f.op("FLDPQ.P", next[i].at(2*vectorSize), pair(run))
			return run
		})
		f.op("SUB", 2*lanes, left)
		f.jumpIf(left, "GT", lanes, loop)
		f.jumpIf(left, "LE", 0, done)
		f.place(odd)
		take(func(i int) []vector { return f.loadRun(next[i], 1) })
		f.place(done)
	})
}
