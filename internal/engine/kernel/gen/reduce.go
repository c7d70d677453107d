package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A reader loads the current part of the array at p. Every lane holds an entry.
type reader func(p Register) VecVirtual

// cover calls visit for parts that together cover n entries. Parts overlap and
// short ones fill a register by repetition, so it suits minima and maxima only.
func (s isa) cover(n Register, visit func(reader)) {
	at := func(load func(Mem) VecVirtual, i Register, back int) {
		visit(func(p Register) VecVirtual {
			if i == nil {
				return load(Mem{Base: p})
			}
			return load(entry(p, i).Offset(-4 * back))
		})
	}
	whole := func(m Mem) VecVirtual { return s.load(m) }
	long, done := label("long"), label("covered")
	CMPQ(n, U8(s.lanes))
	JGE(long)

	if s == avx2 {
		tiny := label("tiny")
		CMPQ(n, U8(4))
		JLT(tiny)
		twice := func(m Mem) VecVirtual {
			v := YMM()
			VBROADCASTI128(m, v)
			return v
		}
		at(twice, nil, 0)
		at(twice, n, 4)
		JMP(done)
		place(tiny)
	}
	TESTQ(n, n)
	JZ(done)
	middle := clone(n)
	SHRQ(U8(1), middle)
	at(s.splat, nil, 0)
	at(s.splat, middle, 0)
	at(s.splat, n, 1)
	JMP(done)

	place(long)
	end := clone(U32(s.lanes))
	loop := here("vectors")
	at(whole, end, s.lanes)
	ADDQ(U8(s.lanes), end)
	CMPQ(end, n)
	JLT(loop)
	at(whole, n, s.lanes)
	place(done)
}

func (s isa) dot() {
	s.function("dot", "(a, b []uint32) uint32")
	a, b, best := base("a"), base("b"), s.infinities()
	s.cover(length("a"), func(read reader) { s.update(minimum, best, s.update(add, read(a), read(b))) })
	s.fold(minimum, best, inFrame(ReturnIndex(0)))
	s.ret()
}

func (s isa) minOf() {
	s.function("minOf", "(v []uint32) uint32")
	v, best := base("v"), s.infinities()
	s.cover(length("v"), func(read reader) { s.update(minimum, best, read(v)) })
	s.fold(minimum, best, inFrame(ReturnIndex(0)))
	s.ret()
}

func (s isa) maxFinite() {
	s.function("maxFinite", "(v []uint32) uint32")
	Comment("Inf+1 is negative, so a signed maximum of the successors passes it over.")
	v, minusOne := base("v"), s.minusOnes()
	best := s.update(subtract, s.zeros(), minusOne)
	s.cover(length("v"), func(read reader) { s.update(maximum, best, s.update(subtract, read(v), minusOne)) })
	s.fold(maximum, s.update(add, best, minusOne), inFrame(ReturnIndex(0)))
	s.ret()
}

// pull takes four rows at a time, which share the loads of vec and one fold.
func (s isa) pull() {
	s.function("pull", "(dst, mat []uint32, stride int, vec []uint32)")
	dst, height, mat := base("dst"), length("dst"), base("mat")
	stride, vec, width := inBytes(integer("stride")), base("vec"), length("vec")
	sums := func(row Register, best []VecVirtual) {
		rows := []Register{row}
		for r := range best {
			best[r] = s.infinities()
			if r > 0 {
				rows = append(rows, address(Mem{Base: rows[r-1], Index: stride, Scale: 1}))
			}
		}
		s.cover(width, func(read reader) {
			x := read(vec)
			for r, row := range rows {
				s.update(minimum, best[r], s.update(add, read(row), x))
			}
		})
	}

	few, done := label("few"), label("done")
	SUBQ(U8(4), height)
	JLT(few)
	overlapping(4, height, func(i Register) {
		row := clone(i)
		IMULQ(stride, row)
		ADDQ(mat, row)
		var best [4]VecVirtual
		sums(row, best[:])
		t := s.transpose4(best)
		v := s.update(minimum, s.update(minimum, t[0], t[1]), s.update(minimum, t[2], t[3]))
		s.foldHalves(minimum, v)
		s.move(v.AsX(), entry(dst, i))
	})
	s.ret()

	place(few)
	ADDQ(U8(4), height)
	JZ(done)
	loop := here("row")
	var best [1]VecVirtual
	sums(mat, best[:])
	s.fold(minimum, best[0], Mem{Base: dst})
	ADDQ(stride, mat)
	ADDQ(U8(4), dst)
	DECQ(height)
	JNZ(loop)
	place(done)
	s.ret()
}

func (s isa) lessMask() {
	s.function("lessMask", "(bits []uint8, a, b []uint32)")
	bits, a, b, n := base("bits"), base("a"), base("b"), length("a")
	less := func(x Op, y VecVirtual) GPVirtual {
		m := GP32()
		if s.update(greater, y, x); s == avx2 {
			VMOVMSKPS(y, m)
		} else {
			MOVMSKPS(y, m)
		}
		return m
	}
	tail, done := label("tail"), label("done")
	SUBQ(U8(8), n)
	JLT(tail)
	loop := here("byte")
	m := less(Mem{Base: a}, s.load(Mem{Base: b}))
	if s == sse41 {
		high := less(Mem{Base: a, Disp: 16}, s.load(Mem{Base: b, Disp: 16}))
		SHLL(U8(4), high)
		ORL(high, m)
	}
	MOVB(m.As8(), Mem{Base: bits})
	INCQ(bits)
	ADDQ(U8(32), a)
	ADDQ(U8(32), b)
	SUBQ(U8(8), n)
	JGE(loop)

	place(tail)
	ADDQ(U8(8), n)
	JZ(done)
	if s == avx2 {
		mask := firstLanes(n)
		m = less(maskedLoad(Mem{Base: a}, mask), maskedLoad(Mem{Base: b}, mask))
	} else {
		m = zero()
		bit, x := here("bit"), GP32()
		MOVL(entry(a, n).Offset(-4), x)
		CMPL(x, entry(b, n).Offset(-4))
		ADCQ(m, m)
		DECQ(n)
		JNZ(bit)
	}
	MOVB(m.As8(), Mem{Base: bits})
	place(done)
	s.ret()
}
