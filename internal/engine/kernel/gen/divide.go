package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// divide needs at least four costs. It turns Inf into +Inf by a divisor of 0.
func (s isa) divide() {
	s.function("divide", "(dst []float64, costs []uint32, divisor float64) bool")
	dst, costs, step := base("dst"), base("costs"), s.lanes/2
	divisor, infinite, seen, found := s.vector(), s.infinities(), s.zeros(), GP32()
	if s == avx2 {
		VBROADCASTSD(inFrame(Param("divisor")), divisor)
		VCVTDQ2PD(infinite.AsX(), infinite)
	} else {
		MOVDDUP(inFrame(Param("divisor")), divisor)
		CVTPL2PD(infinite, infinite)
	}
	overlapping(step, plus(length("costs"), -step), func(i Register) {
		x, isInf := s.vector(), s.vector()
		if s == avx2 {
			VCVTDQ2PD(entry(costs, i), x)
			VPCMPEQQ(infinite, x, isInf)
		} else {
			CVTPL2PD(entry(costs, i), x)
			MOVOU(x, isInf)
			PCMPEQQ(infinite, isInf)
		}
		s.update(or, seen, isInf)
		s.update(quotient, x, s.update(andNot, isInf, divisor))
		s.move(x, Mem{Base: dst, Index: i, Scale: 8})
	})
	if s == avx2 {
		VPMOVMSKB(seen, found)
	} else {
		PMOVMSKB(seen, found)
	}
	TESTL(found, found)
	SETNE(inFrame(ReturnIndex(0)))
	s.ret()
}
