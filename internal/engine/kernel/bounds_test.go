package kernel

import (
	"math"
	"runtime"
	"strings"
	"testing"
)

// refuses checks that call panics with a runtime error that names the kernel.
func refuses(r *fixture, kernel string, call func()) {
	r.Helper()
	var got any
	func() {
		defer func() { got = recover() }()
		call()
	}()
	if err, ok := got.(runtime.Error); !ok || !strings.HasSuffix(err.Error(), "kernel."+kernel) {
		r.Errorf("%s: recovered %v, want its own runtime error", kernel, got)
	}
}

func TestBadLengthsPanic(t *testing.T) {
	u := func(n int) []uint32 { return make([]uint32, n, n+64) } // capacity must not count
	s := func(n int) []int32 { return make([]int32, n, n+64) }
	onEachBody(t, func(r *fixture) {
		// Five rows of 8 fit 40 entries. Four times the huge strides wraps.
		for _, stride := range []int{9, -1, math.MinInt, math.MaxInt, math.MaxInt/2 + 1} {
			refuses(r, "Step", func() { Step(u(8), u(5), u(43), stride) })
			refuses(r, "StepInto", func() { StepInto(u(8), u(5), u(43), stride) })
			refuses(r, "Pull", func() { Pull(u(5), u(43), stride, u(8)) })
			refuses(r, "Transpose", func() { Transpose(u(8), u(43), stride, []uint16{4}, 8) })
			refuses(r, "FloydWarshall", func() { FloydWarshall(u(64), 4, stride, []uint16{0}) })
			refuses(r, "TransposeBlock", func() { TransposeBlock(u(99), 5, u(43), stride, 5, 8) })
			refuses(r, "TransposeBlock", func() { TransposeBlock(u(43), stride, u(99), 5, 8, 5) })
			refuses(r, "Product", func() { Product(u(43), stride, u(99), 8, u(99), 8, 5, 8, 8) })
			refuses(r, "Product", func() { Product(u(99), 8, u(43), stride, u(99), 8, 5, 8, 8) })
			refuses(r, "Product", func() { Product(u(99), 8, u(99), 8, u(43), stride, 5, 5, 8) })
			refuses(r, "Relax", func() { Relax(u(99), stride, []Edge{{}}) })
			refuses(r, "DeriveRow", func() { DeriveRow(s(48), s(48), u(5), u(99), u(36), stride) })
		}
		refuses(r, "Step", func() { Step(u(8), u(1), u(7), 8) })
		refuses(r, "StepAt", func() { StepAt(u(8), u(1), u(2), u(15)) })
		refuses(r, "Divide", func() { Divide(make([]float64, 8, 9), u(9), 1) })
		refuses(r, "Dot", func() { Dot(u(9), u(8)) })
		refuses(r, "LessMask", func() { LessMask(make([]uint8, 1), u(9), u(9)) })
		refuses(r, "LessMask", func() { LessMask(make([]uint8, 2), u(9), u(8)) })
		refuses(r, "FloydWarshall", func() { FloydWarshall(u(31), 4, 8, []uint16{0}) })
		refuses(r, "FloydWarshall", func() { FloydWarshall(u(99), 9, 8, []uint16{8}) })
		refuses(r, "FloydWarshall", func() { FloydWarshall(u(99), -1, 8, nil) })
		refuses(r, "FloydWarshall", func() { FloydWarshall(u(99), 4, 8, []uint16{0, 4}) })
		refuses(r, "Transpose", func() { Transpose(u(15), u(99), 8, []uint16{0, 1}, 8) })
		refuses(r, "Transpose", func() { Transpose(u(99), u(99), 8, []uint16{0, 1}, -1) })
		refuses(r, "LowerBound", func() { LowerBound(s(48), s(47)) })
		refuses(r, "UpperBound", func() { UpperBound(s(48), s(47)) })
		refuses(r, "LowerBounds", func() { LowerBounds(u(1), s(48), u(2), s(48), false) })
		refuses(r, "UpperBounds", func() { UpperBounds(u(1), s(48), u(2), s(48), false) })
	})
}

func TestBadIndexesPanic(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		const valid = 3
		for width := 1; width <= 70; width++ {
			for height := 1; height <= 10; height++ {
				for bad := range height {
					at := indexes[uint32](r, height, valid)
					at[bad] = []uint32{valid, 1 << 30, math.MaxUint32}[r.IntN(3)]
					dst, costs, mat := r.costs("dst", width), r.costs("costs", valid), r.costs("mat", height*width)
					refuses(r, "StepAt", func() { StepAt(dst, costs, at, mat) })

					dst = r.costs("dst", height)
					rows, row := edge(r, "rows", make([]int32, (valid+1)*width-1)), make([]int32, width)
					refuses(r, "LowerBounds", func() { LowerBounds(dst, rows, at, row, bad%2 == 0) })
					refuses(r, "UpperBounds", func() { UpperBounds(dst, rows, at, row, bad%2 == 0) })
					rows = edge(r, "rows", make([]int32, (valid+1)*2*width-1))
					refuses(r, "DeriveRow", func() { DeriveRow(make([]int32, 2*width), rows, at, dst, dst, 1) })
				}
			}
		}
	})
}

func TestPrefetchNeverFaults(t *testing.T) {
	eachLength(t, func(r *fixture, n int) {
		Prefetch(r.costs("costs", n))
		PrefetchSlots(edge(r, "slots", make([]uint16, n)))
		PrefetchBytes(edge(r, "bytes", make([]byte, n)))
	})
}

func TestStackSlicesDoNotEscape(t *testing.T) {
	allocations := testing.AllocsPerRun(10, func() {
		var (
			dst, mat [64]uint32
			vec      [8]uint32
			row      [8]int32
			slots    [8]uint16
			bits     [1]uint8
		)
		Step(dst[:8], vec[:], mat[:], 8)
		StepInto(dst[:8], vec[:], mat[:], 8)
		StepAt(dst[:8], vec[:], vec[:], mat[:])
		Pull(dst[:8], mat[:], 8, vec[:])
		dst[0] = Dot(vec[:], mat[:]) + Min(vec[:]) + MaxFinite(vec[:]) + LowerBound(row[:], row[:]) + UpperBound(row[:], row[:])
		LessMask(bits[:], vec[:], dst[:])
		FloydWarshall(mat[:], 8, 8, slots[:1])
		Transpose(dst[:], mat[:], 8, slots[:], 8)
		LowerBounds(dst[:], row[:], vec[:], row[:], false)
		UpperBounds(dst[:], row[:], vec[:], row[:], true)
		TransposeBlock(dst[:], 8, mat[:], 8, 8, 8)
		Product(dst[:], 8, mat[:], 8, mat[:], 8, 8, 8, 8)
		Relax(dst[:], 8, []Edge{{To: 1}})
		DeriveRow(row[:], make([]int32, 8), vec[:], vec[:], vec[:], 1)
		Prefetch(vec[:])
		PrefetchSlots(slots[:])
		PrefetchBytes(bits[:])
	})
	if allocations != 0 {
		t.Errorf("%v allocations, want none", allocations)
	}
}
