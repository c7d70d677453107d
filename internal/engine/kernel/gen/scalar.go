package main

import (
	"fmt"
	"log"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	inf       = 1<<31 - 1
	cacheLine = 64
)

var labels int

// function starts a function whose slices do not escape.
func function(name, signature string) {
	TEXT(name, NOSPLIT, "func"+strings.ReplaceAll(signature, edges, edgeWords))
	Pragma("noescape")
	labels = 0
}

// label returns a label that is new to the function.
func label(name string) LabelRef {
	labels++
	return LabelRef(fmt.Sprint(name, labels))
}

func place(l LabelRef) { Label(string(l)) }

// here places a new label.
func here(name string) LabelRef {
	l := label(name)
	place(l)
	return l
}

func base(slice string) Register   { return Load(Param(slice).Base(), GP64()) }
func length(slice string) Register { return Load(Param(slice).Len(), GP64()) }
func integer(name string) Register { return Load(Param(name), GP64()) }

// inFrame returns an argument as a memory operand, to spare a register.
func inFrame(c gotypes.Component) Mem {
	b, err := c.Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return b.Addr
}

// entry addresses the i-th 32-bit entry from p.
func entry(p, i Register) Mem { return Mem{Base: p, Index: i, Scale: 4} }

func clone(x Op) GPVirtual {
	r := GP64()
	MOVQ(x, r)
	return r
}

func zero() GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func address(m Mem) GPVirtual {
	r := GP64()
	LEAQ(m, r)
	return r
}

func plus(r Register, n int) GPVirtual { return address(Mem{Base: r, Disp: n}) }

// inBytes turns a count of 32-bit entries into bytes, in place.
func inBytes(r Register) Register {
	SHLQ(U8(2), r)
	return r
}

// atMost lowers r to limit without a branch.
func atMost(r Register, limit Op) Register {
	CMPQ(r, limit)
	CMOVQGT(limit, r)
	return r
}

// overlapping emits a loop over 0, step, 2*step and so on, whose final round
// is moved back to last. last is not negative.
func overlapping(step int, last Op, body func(i Register)) {
	i := zero()
	loop := here("block")
	body(atMost(i, last))
	CMPQ(i, last)
	LEAQ(Mem{Base: i, Disp: step}, i)
	JLT(loop)
}
