package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func prefetch(name, element string, size uint8) {
	function(name, "(v []"+element+")")
	n, done := length("v"), label("done")
	TESTQ(n, n)
	JZ(done)
	prefetchLines(base("v"), address(Mem{Index: n, Scale: size, Base: zero()}))
	place(done)
	RET()
}

// prefetchLines prefetches size bytes from p. The number of rounds does not
// depend on the alignment of p, so that the loop is predictable.
func prefetchLines(p, size Register) {
	i := zero()
	loop := here("line")
	PREFETCHT0(Mem{Base: p, Index: i, Scale: 1})
	ADDQ(U8(cacheLine), i)
	CMPQ(i, size)
	JLT(loop)
	PREFETCHT0(Mem{Base: p, Index: size, Scale: 1, Disp: -1})
}
