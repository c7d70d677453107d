package array

import "unsafe"

// Equal is slices.Equal for costs. It compares them as bytes, which Go does with vectors.
func Equal(a, b []uint32) bool { return asString(a) == asString(b) }

func asString(costs []uint32) string {
	return unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(costs))), 4*len(costs))
}
