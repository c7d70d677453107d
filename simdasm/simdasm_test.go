package simdasm

import (
	"slices"
	"testing"
)

// The kernels have their own tests. This one checks that each name reaches the
// right kernel, with its arguments in order.
func TestEachNameReachesItsKernel(t *testing.T) {
	vec, mat := []uint32{10, 20}, []uint32{1, 30, 5, 2}
	u, v := []int32{-3, 10}, []int32{-8, 2}
	written := func(call func(dst []uint32)) []uint32 {
		dst := []uint32{7, 99}
		call(dst)
		return dst
	}
	bits := make([]uint8, 1)
	LessMask(bits, vec, mat)
	table := []uint32{
		0, 4, Inf, Inf, Inf, Inf, Inf, Inf,
		Inf, 0, 5, Inf, Inf, Inf, Inf, Inf,
		Inf, Inf, 0, Inf, Inf, Inf, Inf, Inf,
	}
	FloydWarshall(table, 3, 8, []uint16{1})
	for name, c := range map[string]struct{ got, want []uint32 }{
		"Step":                {written(func(dst []uint32) { Step(dst, vec, mat, 2) }), []uint32{11, 22}},
		"StepInto":            {written(func(dst []uint32) { StepInto(dst, vec, mat, 2) }), []uint32{7, 22}},
		"StepAt":              {written(func(dst []uint32) { StepAt(dst, vec, []uint32{1, 0}, mat) }), []uint32{15, 12}},
		"Pull":                {written(func(dst []uint32) { Pull(dst, mat, 2, vec) }), []uint32{11, 15}},
		"Transpose":           {written(func(dst []uint32) { Transpose(dst, mat, 2, []uint16{1, 0}, 1) }), []uint32{5, 1}},
		"LowerBounds":         {written(func(dst []uint32) { LowerBounds(dst, u, []uint32{0}, v, false) }), []uint32{8, 99}},
		"UpperBounds":         {written(func(dst []uint32) { UpperBounds(dst, u, []uint32{0}, v, true) }), []uint32{5, 99}},
		"Dot, Min, MaxFinite": {[]uint32{Dot(vec, mat), Min(mat), MaxFinite(table)}, []uint32{11, 1, 9}},
		"single bounds":       {[]uint32{LowerBound(u, v), UpperBound(u, v)}, []uint32{8, 18}},
		"LessMask":            {[]uint32{uint32(bits[0])}, []uint32{0b10}},
		"FloydWarshall":       {table[:3], []uint32{0, 4, 9}},
	} {
		if !slices.Equal(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}
