package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	edgeSize      = 8  // bytes
	narrowStrides = 32 // up to here an edge is unrolled
)

// A round is one pass of Bellman-Ford being generated. It needs at least one
// edge and one lane.
type round struct {
	isa
	edges, edge, step, end Register // edge, step and end count edges
	stride, lastRow        Register // in bytes
	fell                   VecVirtual
}

func (s isa) round() round {
	r := round{isa: s, edges: base("edges"), edge: zero(), step: clone(U32(1)), end: length("edges"), fell: s.zeros()}
	forward := label("forward")
	CMPB(inFrame(Param("backward")), U8(0))
	JEQ(forward)
	LEAQ(Mem{Base: r.end, Disp: -1}, r.edge)
	NEGQ(r.step)
	MOVQ(r.step, r.end)
	place(forward)
	r.stride, r.lastRow = inBytes(integer("stride")), inBytes(length("rows"))
	SUBQ(r.stride, r.lastRow)
	return r
}

// each emits the loop over the edges. visit gets the offsets of the two rows.
func (r round) each(visit func(to, from Register, cost VecVirtual)) {
	loop := here("edge")
	field := func(at int) Mem { return Mem{Base: r.edges, Index: r.edge, Scale: edgeSize, Disp: at} }
	offset := func(at int) Register {
		k := GP64()
		MOVWQZX(field(at), k)
		IMULQ(r.stride, k)
		CMPQ(k, r.lastRow)
		JGT(refuse)
		return k
	}
	visit(offset(0), offset(2), r.splat(field(4)))
	ADDQ(r.step, r.edge)
	CMPQ(r.edge, r.end)
	JNE(loop)
}

// eachVector emits a loop over two rows of any stride, and advances to and from.
func (r round) eachVector(to, from Register, visit func()) {
	end := address(Mem{Base: to, Index: r.stride, Scale: 1})
	loop := here("lanes")
	visit()
	ADDQ(U8(4*r.lanes), to)
	ADDQ(U8(4*r.lanes), from)
	CMPQ(to, end)
	JLT(loop)
}

func (r round) finish() {
	result := zero()
	if r.isa == avx2 {
		VPTEST(r.fell, r.fell)
	} else {
		PTEST(r.fell, r.fell)
	}
	SETNE(result.As8())
	Store(result, ReturnIndex(0))
	r.ret()
	place(refuse)
	MOVQ(I32(-1), inFrame(ReturnIndex(0)))
	r.ret()
}

func offsetBy(p, bytes Register) Mem { return Mem{Base: p, Index: bytes, Scale: 1} }

func (s isa) relaxEdges() {
	s.function("relaxEdges", "(rows []uint32, stride int, edges []Edge, backward bool) int")
	r, rows, done := s.round(), base("rows"), label("done")
	lower := func(to, from Register, cost VecVirtual, at int) {
		old := s.load(offsetBy(rows, to).Offset(at))
		best := s.update(minimum, s.apply(add, cost, offsetBy(rows, from).Offset(at)), old)
		s.move(best, offsetBy(rows, to).Offset(at))
		s.update(or, r.fell, s.update(xor, old, best))
	}
	for stride := 8; stride <= narrowStrides; stride += 8 {
		wider := label("wider")
		CMPQ(r.stride, U32(4*stride))
		JNE(wider)
		r.each(func(to, from Register, cost VecVirtual) {
			for at := 0; at < stride; at += s.lanes {
				lower(to, from, cost, 4*at)
			}
		})
		JMP(done)
		place(wider)
	}
	r.each(func(to, from Register, cost VecVirtual) {
		r.eachVector(to, from, func() { lower(to, from, cost, 0) })
	})
	place(done)
	r.finish()
}
