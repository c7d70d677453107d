package array

import "unsafe"

// Bytes returns the memory of values, which must hold no pointers.
func Bytes[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), uintptr(len(values))*unsafe.Sizeof(*new(T)))
}

// Equal is slices.Equal for costs. It compares them as bytes, which Go does with vectors.
func Equal(a, b []uint32) bool { return string(Bytes(a)) == string(Bytes(b)) }
