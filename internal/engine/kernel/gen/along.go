package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A paired is a vector of costs and the vector of their companions.
type paired struct{ cost, along VecVirtual }

// lowerPaired replaces the lanes of best where sum costs less. It returns a mask
// of the lanes that it kept, and overwrites sum.
func (s isa) lowerPaired(best, sum paired) (kept VecVirtual) {
	s.update(minimum, sum.cost, best.cost)
	kept = s.apply(equal, sum.cost, best.cost)
	s.move(sum.cost, best.cost)
	if s == avx2 {
		VBLENDVPS(kept, best.along, sum.along, best.along)
		return kept
	}
	// SSE's blend takes its mask in one fixed register, so blend with logic.
	s.update(xor, s.update(and, s.update(xor, best.along, sum.along), kept), sum.along)
	return kept
}

func (s isa) relaxAlong() {
	s.function("relaxAlong", "(rows, rowsAlong []uint32, stride int, edges []Edge, along []uint32, backward bool) int")
	r, rows, rowsAlong, along := s.round(), base("rows"), base("rowsAlong"), base("along")
	infinite, ones := s.infinities(), s.minusOnes()
	r.each(func(to, from Register, cost VecVirtual) {
		companion := s.splat(entry(along, r.edge))
		r.eachVector(to, from, func() {
			best := paired{s.load(offsetBy(rows, to)), s.load(offsetBy(rowsAlong, to))}
			sum := paired{s.apply(add, cost, offsetBy(rows, from)), s.apply(add, companion, offsetBy(rowsAlong, from))}
			s.update(minimum, sum.along, infinite)
			s.update(or, r.fell, s.update(xor, s.lowerPaired(best, sum), ones))
			s.move(best.cost, offsetBy(rows, to))
			s.move(best.along, offsetBy(rowsAlong, to))
		})
	})
	r.finish()
}

// stepAlong needs at least one row and four columns.
func (s isa) stepAlong() {
	s.function("stepAlong", "(dst, dstAlong, vec, vecAlong, mat, matAlong []uint32, stride int)")
	width := length("dst")
	blocks := func(s isa, vectors int) {
		narrower := label("narrower")
		CMPQ(width, U8(vectors*s.lanes))
		JLT(narrower)
		overlapping(vectors*s.lanes, plus(width, -vectors*s.lanes), func(j Register) { s.alongBlock(j, vectors) })
		s.ret()
		place(narrower)
	}
	if s == avx2 {
		without := label("without")
		CMPB(NewDataAddr(Symbol{Name: "·hasAVX512"}, 0), U8(0))
		JEQ(without)
		blocks(avx512, 2)
		blocks(avx512, 1)
		place(without)
	}
	blocks(s, 2)
	blocks(s, 1)
	if s == avx2 {
		blocks(sse41, 1)
	}
	RET()
}

// alongBlock computes some vectors of dst, from column j on.
func (s isa) alongBlock(j Register, vectors int) {
	from := func(slice string) Register { return address(entry(base(slice), j)) }
	at := func(p Register, v int) Mem { return Mem{Base: p, Disp: 4 * s.lanes * v} }
	dst, dstAlong, row, rowAlong := from("dst"), from("dstAlong"), from("mat"), from("matAlong")
	best := make([]paired, vectors)
	for v := range best {
		best[v] = paired{s.load(at(dst, v)), s.load(at(dstAlong, v))}
	}
	vec, vecAlong, stride, i := base("vec"), base("vecAlong"), inBytes(integer("stride")), zero()
	loop := here("row")
	cost, along := s.splat(entry(vec, i)), s.splat(entry(vecAlong, i))
	for v := range best {
		sum := s.apply(add, cost, at(row, v))
		if s != avx512 {
			s.lowerPaired(best[v], paired{sum, s.apply(add, along, at(rowAlong, v))})
			continue
		}
		const less = 1
		fell := K()
		VPCMPUD(U8(less), best[v].cost, sum, fell)
		s.update(minimum, best[v].cost, sum)
		VPADDD(at(rowAlong, v), along, fell, best[v].along)
	}
	ADDQ(stride, row)
	ADDQ(stride, rowAlong)
	INCQ(i)
	CMPQ(i, inFrame(Param("vec").Len()))
	JLT(loop)
	infinite := s.infinities()
	for v := range best {
		s.move(best[v].cost, at(dst, v))
		s.move(s.update(minimum, best[v].along, infinite), at(dstAlong, v))
	}
}
