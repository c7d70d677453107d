package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	usualRow  = 48 // entries in a row of the default 24 landmarks
	rowsAhead = 8  // how far a batch prefetches
)

// A bound is a way to fold the differences of two landmark rows.
type bound struct {
	name   string
	start  func(isa) VecVirtual
	op     operation
	halves bool // pair the second half of u with the first half of v
}

var (
	lower = bound{"lowerBound", isa.zeros, maximum, false}
	upper = bound{"upperBound", isa.infinities, minimum, true}
)

// between stores the bound from row u to row v, which have n entries.
func (s isa) between(b bound, u, v, n Register, to Mem) {
	usual := usualRow
	if b.halves {
		usual /= 2
		n = clone(n)
		SHRQ(U8(1), n)
		u = address(entry(u, n))
	}
	best, other, done := b.start(s), label("unusual"), label("fold")
	CMPQ(n, U8(usual))
	JNE(other)
	for i := 0; i < usual; i += s.lanes {
		s.update(b.op, best, s.update(subtract, s.load(Mem{Base: u, Disp: 4 * i}), Mem{Base: v, Disp: 4 * i}))
	}
	JMP(done)
	place(other)
	s.cover(n, func(read reader) { s.update(b.op, best, s.update(subtract, read(u), read(v))) })
	place(done)
	s.fold(b.op, best, to)
}

func (s isa) bound(b bound) {
	s.function(b.name, "(u, v []int32) uint32")
	s.between(b, base("u"), base("v"), length("u"), inFrame(ReturnIndex(0)))
	s.ret()
}

func (s isa) bounds(b bound) {
	s.function(b.name+"s", "(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool) bool")
	rows, at, count, n := base("rows"), base("at"), length("at"), length("row")
	dst, size := base("dst"), inBytes(clone(n))
	bad, done := label("bad"), label("done")
	start := func(i Register) Register {
		k := GP64()
		MOVL(entry(at, i), k.As32())
		IMULQ(n, k)
		return k
	}
	i := zero()
	DECQ(count)
	JS(done)
	loop := here("row")
	Comment("A prefetch cannot fault, so its index need not be checked.")
	prefetchLines(address(entry(rows, start(atMost(plus(i, rowsAhead), count)))), size)

	k := start(i)
	JOS(bad)
	CMPQ(address(Mem{Base: k, Index: n, Scale: 1}), inFrame(Param("rows").Len()))
	JHI(bad)
	listed, v := address(entry(rows, k)), base("row")
	u := clone(listed)
	CMPB(inFrame(Param("reverse")), U8(0))
	CMOVQNE(v, u)
	CMOVQNE(listed, v)
	s.between(b, u, v, n, entry(dst, i))
	INCQ(i)
	CMPQ(i, count)
	JLE(loop)
	place(done)
	s.retBool(true)
	place(bad)
	s.retBool(false)
}
