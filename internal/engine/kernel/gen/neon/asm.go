// Package neon writes the kernels' arm64 assembly. avo knows only amd64, so this
// package prints the text itself, and hands out registers in order.
//
// A body that needs a least length, such as one whole vector, starts by
// jumping to the Go body when it has less.
package neon

import (
	"bytes"
	"fmt"
	"log"
	"strings"

	"github.com/mmcloughlin/avo/gotypes"
)

const (
	lanes      = 4  // 32-bit entries in a register
	vectorSize = 16 // bytes
	cacheLine  = 64
	inf        = 1<<31 - 1
)

var bodies = map[string]func(*function){
	"step":           func(f *function) { f.step(false) },
	"stepInto":       func(f *function) { f.step(true) },
	"stepAt":         (*function).stepAt,
	"pull":           (*function).pull,
	"dot":            (*function).dot,
	"minOf":          (*function).minOf,
	"maxFinite":      (*function).maxFinite,
	"lessMask":       (*function).lessMask,
	"divide":         (*function).divide,
	"eliminate":      (*function).eliminate,
	"lowerRows":      (*function).lowerRows,
	"panel":          (*function).panel,
	"transpose":      (*function).transpose,
	"transposeBlock": (*function).transposeBlock,
	"relaxEdges":     (*function).relaxEdges,
	"relaxAlong":     (*function).relaxAlong,
	"stepAlong":      (*function).stepAlong,
	"deriveRow":      (*function).deriveRow,
	"lowerBound":     func(f *function) { f.bound(false) },
	"upperBound":     func(f *function) { f.bound(true) },
	"lowerBounds":    func(f *function) { f.bounds(false) },
	"upperBounds":    func(f *function) { f.bounds(true) },
	"prefetchCosts":  func(f *function) { f.prefetch(2) },
	"prefetchSlots":  func(f *function) { f.prefetch(1) },
	"prefetchBytes":  func(f *function) { f.prefetch(0) },
}

// A function is one body being written.
type function struct {
	bytes.Buffer
	signature        *gotypes.Signature
	labels           int
	scalars, vectors int // registers in use
}

// Body returns the assembly of the named function. If hasGo is set, it jumps to
// the Go body when that is the active one.
func Body(name string, signature *gotypes.Signature, hasGo bool) []byte {
	body := bodies[name]
	if body == nil {
		log.Fatalf("%s has no NEON body", name)
	}
	f := &function{signature: signature}
	fmt.Fprintf(f, "\nTEXT ·%s(SB), NOSPLIT|NOFRAME, $0-%d\n", name, signature.Bytes())
	if hasGo {
		f.op("MOVBU", "·active(SB)", "R0")
		f.op("CBZ", "R0", inGo)
	}
	body(f)
	if hasGo {
		f.place(inGo)
		f.op("JMP", "·"+name+"Go(SB)")
	}
	return f.Bytes()
}

// op writes an instruction. An int stands for an immediate operand.
func (f *function) op(name string, operands ...any) {
	texts := make([]string, len(operands))
	for i, x := range operands {
		if texts[i] = fmt.Sprint(x); isInt(x) {
			texts[i] = "$" + texts[i]
		}
	}
	fmt.Fprintln(f, "\t"+strings.TrimSpace(name+" "+strings.Join(texts, ", ")))
}

func isInt(x any) bool {
	_, ok := x.(int)
	return ok
}

type label string

const (
	inGo   label = "portable" // leaves the work to the Go body; nothing may be written yet
	refuse label = "refuse"   // reports a bad length or index
)

func (f *function) label(name string) label {
	f.labels++
	return label(fmt.Sprint(name, f.labels))
}

func (f *function) place(l label) { fmt.Fprintf(f, "%s:\n", l) }

func (f *function) here(name string) label {
	l := f.label(name)
	f.place(l)
	return l
}

// jumpIf branches if a and b stand in the relation cond, such as "LT".
func (f *function) jumpIf(a scalar, cond string, b any, to label) {
	f.op("CMP", b, a)
	f.op("B"+cond, to)
}

// scope frees the registers that body takes.
func (f *function) scope(body func()) {
	scalars, vectors := f.scalars, f.vectors
	body()
	f.scalars, f.vectors = scalars, vectors
}

// A scalar is a general register.
type scalar int

func (r scalar) String() string { return fmt.Sprintf("R%d", int(r)) }

// at addresses so many bytes past r.
func (r scalar) at(offset int) string { return fmt.Sprintf("%d(%v)", offset, r) }

// plus addresses r + index<<shift.
func (r scalar) plus(index scalar, shift int) string {
	return fmt.Sprintf("(%v)(%s)", r, index.shifted(shift))
}

func (r scalar) shifted(shift int) string {
	if shift == 0 {
		return r.String()
	}
	return fmt.Sprintf("%v<<%d", r, shift)
}

// scalar takes a register. R16 to R18 are the linker's and the system's, and
// those from R27 on are Go's.
func (f *function) scalar() scalar {
	r := scalar(f.scalars)
	if f.scalars++; r >= 16 {
		r += 3
	}
	if r >= 27 {
		log.Fatal("out of general registers")
	}
	return r
}

// compute writes an instruction whose result goes to a new register.
func (f *function) compute(name string, operands ...any) scalar {
	r := f.scalar()
	f.op(name, append(operands, r)...)
	return r
}

func inFrame(c gotypes.Component) string {
	b, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return b.Addr.Asm()
}

func (f *function) param(name string) gotypes.Component { return f.signature.Params().Lookup(name) }

func (f *function) base(slice string) scalar {
	return f.compute("MOVD", inFrame(f.param(slice).Base()))
}
func (f *function) length(slice string) scalar {
	return f.compute("MOVD", inFrame(f.param(slice).Len()))
}
func (f *function) integer(name string) scalar { return f.compute("MOVD", inFrame(f.param(name))) }
func (f *function) boolean(name string) scalar { return f.compute("MOVBU", inFrame(f.param(name))) }
func (f *function) result() string             { return inFrame(f.signature.Results().At(0)) }

func (f *function) clone(x any) scalar { return f.compute("MOVD", x) }

// entry returns the address of the i-th 32-bit entry from p.
func (f *function) entry(p, i scalar) scalar { return f.compute("ADD", i.shifted(2), p) }

// inBytes turns a count of 32-bit entries into bytes, in place.
func (f *function) inBytes(r scalar) scalar {
	f.op("LSL", 2, r)
	return r
}

// atMost lowers r to limit without a branch.
func (f *function) atMost(r, limit scalar) scalar {
	f.op("CMP", limit, r)
	f.op("CSEL", "LT", r, limit, r)
	return r
}

// countDown ends a loop that runs n times.
func (f *function) countDown(n scalar, loop label) {
	f.op("SUBS", 1, n)
	f.op("BNE", loop)
}

// overlapping writes a loop over 0, step, 2*step and so on, whose final round is
// moved back to last. last is not negative.
func (f *function) overlapping(step int, last scalar, body func(i scalar)) {
	f.scope(func() {
		i := f.clone(0)
		loop := f.here("block")
		body(f.atMost(i, last))
		f.op("CMP", last, i)
		f.op("ADD", step, i)
		f.op("BLT", loop)
	})
}

// ret returns a value, which the given instruction stores.
func (f *function) ret(store string, value int) {
	f.scope(func() { f.op(store, f.clone(value), f.result()) })
	f.op("RET")
}

// succeed ends a function whose result says whether it accepted its arguments.
func (f *function) succeed() {
	f.ret("MOVB", 1)
	f.place(refuse)
	f.ret("MOVB", 0)
}
