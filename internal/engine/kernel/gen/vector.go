package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// An isa is an instruction set. Its methods hide the differences between
// them, so that each kernel is written once.
type isa struct {
	suffix string
	lanes  int // 32-bit entries in a register
}

var (
	avx2  = isa{"AVX2", 8}
	sse41 = isa{"SSE", 4}
	// avx512 has no bodies of its own. It serves the wide blocks of stepAlong, where its masks save most.
	avx512 = isa{"", 16}
)

// function starts this instruction set's body of a kernel. The first body
// comes with the kernel's entry point.
func (s isa) function(name, signature string) {
	if s == avx2 {
		dispatch(name, signature)
	}
	function(name+s.suffix, signature)
}

func (s isa) ret() {
	if s != sse41 {
		VZEROUPPER()
	}
	RET()
}

// retBool returns ok from a function with one result.
func (s isa) retBool(ok bool) {
	var b U8
	if ok {
		b = 1
	}
	MOVB(b, inFrame(ReturnIndex(0)))
	s.ret()
}

func (s isa) vector() VecVirtual {
	switch s {
	case avx512:
		return ZMM()
	case avx2:
		return YMM()
	}
	return XMM()
}

func (s isa) move(from, to Op) {
	switch s {
	case avx512:
		VMOVDQU32(from, to)
	case avx2:
		VMOVDQU(from, to)
	default:
		MOVOU(from, to)
	}
}

// load copies memory or a register to a new register.
func (s isa) load(x Op) VecVirtual {
	v := s.vector()
	s.move(x, v)
	return v
}

// splat loads one entry into every lane.
func (s isa) splat(m Mem) VecVirtual {
	v := s.vector()
	if s != sse41 {
		VPBROADCASTD(m, v)
	} else {
		MOVSS(m, v)
		PSHUFD(U8(0), v, v)
	}
	return v
}

// An operation is a lane-wise instruction in its two encodings.
type operation struct {
	vex func(...Op)
	sse func(x, v Op)
}

var (
	add      = operation{VPADDD, PADDD}
	subtract = operation{VPSUBD, PSUBL}
	minimum  = operation{VPMINUD, PMINUD} // unsigned
	maximum  = operation{VPMAXSD, PMAXSD} // signed
	greater  = operation{VPCMPGTD, PCMPGTL}
	equal    = operation{VPCMPEQD, PCMPEQL}
	xor      = operation{func(o ...Op) { VPXOR(o[0], o[1], o[2]) }, PXOR}
	or       = operation{func(o ...Op) { VPOR(o[0], o[1], o[2]) }, POR}
	and      = operation{func(o ...Op) { VPAND(o[0], o[1], o[2]) }, PAND}
	andNot   = operation{func(o ...Op) { VPANDN(o[0], o[1], o[2]) }, PANDN} // inverts the vector that it updates
	quotient = operation{VDIVPD, DIVPD}                                     // of float64s

	mixLow32  = operation{VPUNPCKLDQ, PUNPCKLLQ}
	mixHigh32 = operation{VPUNPCKHDQ, PUNPCKHLQ}
	mixLow64  = operation{VPUNPCKLQDQ, PUNPCKLQDQ}
	mixHigh64 = operation{VPUNPCKHQDQ, PUNPCKHQDQ}
)

// update sets v to v op x, and returns v.
func (s isa) update(op operation, v VecVirtual, x Op) VecVirtual {
	switch {
	case s != sse41:
		op.vex(x, v, v)
	case IsMem(x): // an SSE memory operand would have to be aligned
		op.sse(s.load(x), v)
	default:
		op.sse(x, v)
	}
	return v
}

// apply returns v op x in a new register.
func (s isa) apply(op operation, v VecVirtual, x Op) VecVirtual {
	if s == sse41 {
		return s.update(op, s.load(v), x)
	}
	r := s.vector()
	op.vex(x, v, r)
	return r
}

// relax lowers best to cost + x.
func (s isa) relax(best, cost VecVirtual, x Op) {
	if s == sse41 {
		s.update(minimum, best, s.update(add, s.load(x), cost))
	} else {
		s.update(minimum, best, s.apply(add, cost, x))
	}
}

func (s isa) zeros() VecVirtual {
	v := s.vector()
	return s.update(xor, v, v)
}

func (s isa) minusOnes() VecVirtual {
	v := s.vector()
	return s.update(equal, v, v)
}

func (s isa) infinities() VecVirtual {
	if s == avx512 {
		v := s.vector()
		VPBROADCASTD(avx2.infinities().AsX(), v)
		return v
	}
	v := s.minusOnes()
	if s == avx2 {
		VPSRLD(U8(1), v, v)
	} else {
		PSRLL(U8(1), v)
	}
	return v
}

// foldHalves combines the halves of an AVX2 register into its low four lanes.
func (s isa) foldHalves(op operation, v VecVirtual) {
	if s == avx2 {
		high := XMM()
		VEXTRACTI128(U8(1), v, high)
		op.vex(high, v.AsX(), v.AsX())
	}
}

// fold combines all lanes of v, and stores the result.
func (s isa) fold(op operation, v VecVirtual, to Mem) {
	s.foldHalves(op, v)
	x, t := v.AsX(), XMM()
	for _, order := range []U8{0x4e, 0xb1} {
		if s == avx2 {
			VPSHUFD(order, x, t)
			op.vex(t, x, x)
		} else {
			PSHUFD(order, x, t)
			op.sse(t, x)
		}
	}
	if s == avx2 {
		VMOVSS(x, to)
	} else {
		MOVSS(x, to)
	}
}

// transpose4 transposes a 4×4 block in each 128-bit half.
func (s isa) transpose4(r [4]VecVirtual) [4]VecVirtual {
	a, b := s.apply(mixLow32, r[0], r[1]), s.update(mixHigh32, r[0], r[1])
	c, d := s.apply(mixLow32, r[2], r[3]), s.update(mixHigh32, r[2], r[3])
	return [4]VecVirtual{
		s.apply(mixLow64, a, c), s.update(mixHigh64, a, c),
		s.apply(mixLow64, b, d), s.update(mixHigh64, b, d),
	}
}

// masks holds eight entries of all ones, then eight of zero.
var masks Mem

func declareMasks() {
	masks = GLOBL("masks", RODATA|NOPTR)
	for i := range 4 {
		DATA(8*i, I64(-1))
	}
	DATA(56, I64(0))
}

// firstLanes returns an AVX2 mask of the first n lanes, for n from 0 to 8.
func firstLanes(n Register) VecVirtual {
	back := clone(n)
	NEGQ(back)
	return avx2.load(entry(address(masks), back).Offset(32))
}

func maskedLoad(m Mem, mask VecVirtual) VecVirtual {
	v := YMM()
	VPMASKMOVD(m, mask, v)
	return v
}
