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

// deriveRow needs at least eight landmarks and one border.
func (s isa) deriveRow() {
	s.function("deriveRow", "(dst, rows []int32, at, from, to []uint32, stride int) bool")
	half := length("dst")
	SHRQ(U8(1), half)
	unusual := label("unusual")
	if s == avx2 { // SSE has too few registers for a whole row
		CMPQ(half, U8(usualRow/2))
		JNE(unusual)
		s.deriveLanes(zero(), half, usualRow/2/s.lanes)
		s.retBool(true)
		place(unusual)
	}
	overlapping(8, plus(half, -8), func(j Register) { s.deriveLanes(j, half, 8/s.lanes) })
	s.retBool(true)
	place(refuse)
	s.retBool(false)
}

// deriveLanes computes some vectors of each half of dst, from landmark j on. The
// first half is negated, so it subtracts, and negates the least cost at the end.
func (s isa) deriveLanes(j, half Register, vectors int) {
	halves := func(row Register, v int) (first, second Mem) {
		return Mem{Base: row, Disp: 4 * s.lanes * v}, entry(row, half).Offset(4 * s.lanes * v)
	}
	best := make([][2]VecVirtual, vectors)
	for v := range best {
		best[v] = [2]VecVirtual{s.infinities(), s.infinities()}
	}
	rows, at, from, to, i, offset := address(entry(base("rows"), j)), base("at"), base("from"), base("to"), zero(), zero()
	loop := here("border")
	k := GP64()
	MOVL(entry(at, i), k.As32())
	IMULQ(inFrame(Param("dst").Len()), k)
	JOS(refuse)
	CMPQ(address(Mem{Base: k, Index: half, Scale: 2}), inFrame(Param("rows").Len()))
	JHI(refuse)
	row, fromCost, toCost := address(entry(rows, k)), s.splat(entry(from, offset)), s.splat(entry(to, offset))
	for v := range best {
		first, second := halves(row, v)
		s.update(minimum, best[v][0], s.apply(subtract, fromCost, first))
		s.relax(best[v][1], toCost, second)
	}
	ADDQ(inFrame(Param("stride")), offset)
	INCQ(i)
	CMPQ(i, inFrame(Param("at").Len()))
	JLT(loop)
	dst := address(entry(base("dst"), j))
	for v := range best {
		first, second := halves(dst, v)
		s.move(s.update(subtract, s.zeros(), best[v][0]), first)
		s.move(best[v][1], second)
	}
}
