package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	stepSignature = "(dst, vec, mat []uint32, stride int) bool"
	maxVectors    = 8    // accumulators in a block of columns
	tallMatrix    = 128  // rows from which a wide step prefetches
	streamAhead   = 4096 // bytes that stepAt prefetches ahead
)

// A product is a vector×matrix step being generated. It covers the columns in
// blocks, each held in registers while the rows go by.
type product struct {
	isa
	dst, width, mat Register // what is left of the columns
	height, stride  Register

	cost     func(i Register, ahead int) Mem // addresses the cost of row i+ahead
	into     bool                            // start from dst, not from Inf
	prefetch func(row Register) Mem          // if set, what to prefetch along with a row
}

// refuse is where a product jumps on a bad length or index.
const refuse = LabelRef("refuse")

func (s isa) product(rows string, stride Register) product {
	return product{isa: s, dst: base("dst"), width: length("dst"), mat: base("mat"), height: length(rows), stride: stride}
}

func (s isa) step(name string, into bool) {
	s.function(name, stepSignature)
	p, vec := s.product("vec", integer("stride")), base("vec")
	p.into = into
	p.cost = func(i Register, ahead int) Mem { return entry(vec, i).Offset(4 * ahead) }
	TESTQ(p.stride, p.stride)
	JS(refuse)
	p.emit()
}

func (s isa) stepAt() {
	s.function("stepAt", "(dst, costs, at, mat []uint32) bool")
	p, costs, count, at := s.product("at", length("dst")), base("costs"), length("costs"), base("at")
	p.prefetch = func(row Register) Mem { return Mem{Base: row, Disp: streamAhead} }
	p.cost = func(i Register, ahead int) Mem {
		k := GP64()
		MOVL(entry(at, i).Offset(4*ahead), k.As32())
		CMPQ(k, count)
		JCC(refuse)
		return entry(costs, k)
	}
	p.emit()
}

// emit checks the length of the matrix, and picks the blocks by width. To keep
// mispredictions few, blocks grow by two vectors and the tests form a chain.
func (p product) emit() {
	p.upTo(0, func() {})
	checked, size := label("checked"), clone(p.height)
	DECQ(size)
	JS(checked)
	IMULQ(p.stride, size)
	JOS(refuse)
	ADDQ(p.width, size)
	CMPQ(size, inFrame(Param("mat").Len()))
	JHI(refuse)
	place(checked)
	inBytes(p.stride)

	start := here("columns")
	for vectors := p.narrow(); vectors <= maxVectors; vectors += 2 {
		p.upTo(vectors*p.lanes, func() {
			lastButOne := atMost(clone(U32((vectors-1)*p.lanes)), p.width)
			p.block(p.whole(), append(fixed(vectors-2, p.lanes), ending(lastButOne, p.lanes), ending(p.width, p.lanes)))
		})
	}
	widest, advance := maxVectors*p.lanes, label("advance")
	if p.prefetch == nil {
		short, tall := label("short"), p
		CMPQ(p.height, U32(tallMatrix))
		JLT(short)
		Comment("A matrix this large is likely cold, and the CPU does not foresee long strides.")
		tall.prefetch = func(row Register) Mem { return Mem{Base: row, Index: p.stride, Scale: 8} }
		tall.block(p.whole(), fixed(maxVectors, p.lanes))
		JMP(advance)
		place(short)
	}
	p.block(p.whole(), fixed(maxVectors, p.lanes))
	place(advance)
	ADDQ(U32(4*widest), p.dst)
	ADDQ(U32(4*widest), p.mat)
	SUBQ(U8(widest), p.width)
	JMP(start)

	place(refuse)
	p.retBool(false)
}

// upTo emits the code that finishes the product if at most width columns are
// left.
func (p product) upTo(width int, finish func()) {
	wider := label("wider")
	CMPQ(p.width, U8(width))
	JGT(wider)
	finish()
	p.retBool(true)
	place(wider)
}

// narrow emits the widths that may not fill a register, and returns the
// number of vectors in the next wider block.
func (p product) narrow() int {
	if p.isa == sse41 {
		p.upTo(1, func() { p.block(partial(MOVSS), fixed(1, 1)) })
		p.upTo(4, func() { p.block(partial(MOVSD), append(fixed(1, 2), ending(p.width, 2))) })
		return 2
	}
	// One mask serves both vectors: up to width 8 they coincide, and beyond
	// it they are whole. That costs less than a branch between the two cases.
	p.upTo(16, func() {
		lanes, second := atMost(clone(U32(8)), p.width), clone(p.width)
		SUBQ(lanes, second)
		p.block(masked(firstLanes(lanes)), append(fixed(1, 8), entry(nil, second)))
	})
	return 4
}

// fixed returns the offsets of n adjacent vectors.
func fixed(n, lanes int) []Mem {
	offsets := make([]Mem, n)
	for i := range offsets {
		offsets[i].Disp = 4 * lanes * i
	}
	return offsets
}

// ending returns the offset of the vector that ends just before a column. It
// may overlap the vector before it, which a minimum does not mind.
func ending(column Register, lanes int) Mem { return entry(nil, column).Offset(-4 * lanes) }

// An access reads and writes all or part of a vector.
type access struct {
	read  func(Mem) Op
	write func(VecVirtual, Mem)
}

func (s isa) whole() access {
	return access{func(m Mem) Op { return m }, func(v VecVirtual, m Mem) { s.move(v, m) }}
}

func masked(mask VecVirtual) access {
	return access{
		func(m Mem) Op { return maskedLoad(m, mask) },
		func(v VecVirtual, m Mem) { VPMASKMOVD(v, mask, m) },
	}
}

func partial(move func(from, to Op)) access {
	return access{
		func(m Mem) Op {
			v := XMM()
			move(m, v)
			return v
		},
		func(v VecVirtual, m Mem) { move(v, m) },
	}
}

// block computes the vectors of dst at the given offsets.
func (p product) block(a access, offsets []Mem) {
	from := func(r Register, offset Mem) Mem {
		offset.Base = r
		return offset
	}
	best := make([]VecVirtual, len(offsets))
	for v, offset := range offsets {
		switch {
		case p.into:
			best[v] = p.load(a.read(from(p.dst, offset)))
		case v == 0:
			best[v] = p.infinities()
		default:
			best[v] = p.load(best[0])
		}
	}
	i, row := zero(), clone(p.mat)
	relaxRow := func(ahead int) {
		c := p.splat(p.cost(i, ahead))
		for v, offset := range offsets {
			p.relax(best[v], c, a.read(from(row, offset)))
		}
		for at := 0; p.prefetch != nil && at < 4*p.lanes*len(offsets); at += cacheLine {
			PREFETCHT0(p.prefetch(row).Offset(at))
		}
	}

	store, unroll := label("store"), 1
	TESTQ(p.height, p.height)
	JZ(store)
	if len(offsets) <= maxVectors/2 {
		unroll = 2
		Comment("Take the first row alone, and again in the loop if the height is even.")
		relaxRow(0)
		second := address(Mem{Base: row, Index: p.stride, Scale: 1})
		MOVQ(p.height, i)
		ANDQ(U8(1), i)
		CMOVQNE(second, row)
		CMPQ(i, p.height)
		JEQ(store)
	}
	loop := here("rows")
	for ahead := range unroll {
		relaxRow(ahead)
		ADDQ(p.stride, row)
	}
	ADDQ(U8(unroll), i)
	CMPQ(i, p.height)
	JLT(loop)
	place(store)
	for v, offset := range offsets {
		a.write(best[v], from(p.dst, offset))
	}
}
