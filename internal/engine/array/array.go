// Package array owns the operations on slices that the engine needs and the
// standard library lacks, a sparse array, and one of narrow integers.
// It assumes nothing about graphs.
package array

import "slices"

// Sized returns *buffer with length n, and makes a new one if it is too short.
func Sized[T any](buffer *[]T, n int) []T {
	if cap(*buffer) < n {
		*buffer = make([]T, n, n+min(n/4, 1<<16))
	}
	return (*buffer)[:n]
}

// Gather returns the values at the given indexes.
func Gather[T any](values []T, at []uint32) []T {
	out := make([]T, len(at))
	for i, index := range at {
		out[i] = values[index]
	}
	return out
}

// Offsets returns, for each key below n, where its run begins once keys are
// sorted. One more entry holds the number of keys.
func Offsets(keys []uint32, n int) []uint32 {
	first := make([]uint32, n+1)
	for _, key := range keys {
		first[key+1]++
	}
	for key := range n {
		first[key+1] += first[key]
	}
	return first
}

// Group returns the offsets of keys, and their indexes sorted stably by key.
func Group(keys []uint32, n int) (first, order []uint32) {
	first, order = Offsets(keys, n), make([]uint32, len(keys))
	next := slices.Clone(first)
	for i, key := range keys {
		order[next[key]] = uint32(i)
		next[key]++
	}
	return first, order
}

// Clone is slices.Clone without the spare capacity, which that has to clear.
func Clone[T any](values []T) []T {
	out := make([]T, len(values))
	copy(out, values)
	return out
}
