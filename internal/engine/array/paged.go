package array

import "slices"

const pageSize = 256

// Paged is an array that takes memory only for the pages that have been written
// to. Every other entry reads as zero.
//
// A fork shares its pages with its origin until it writes to them, and keeps
// nothing alive that it has replaced.
type Paged[T any] struct {
	pages []*[pageSize]T
}

// NewPaged returns an array of n entries.
func NewPaged[T any](n int) Paged[T] { return Paged[T]{make([]*[pageSize]T, n/pageSize+1)} }

// Get returns entry i.
func (a *Paged[T]) Get(i uint32) (value T) {
	if int(i/pageSize) < len(a.pages) {
		if page := a.pages[i/pageSize]; page != nil {
			return page[i%pageSize]
		}
	}
	return value
}

// At returns entry i for writing. The array must not be a fork.
func (a *Paged[T]) At(i uint32) *T {
	if a.pages[i/pageSize] == nil {
		a.pages[i/pageSize] = new([pageSize]T)
	}
	return &a.pages[i/pageSize][i%pageSize]
}

// Unused reports whether a is the zero value, which holds nothing.
func (a *Paged[T]) Unused() bool { return a.pages == nil }

// Fork returns a copy of n entries that Set may change.
func (a *Paged[T]) Fork(n int) Paged[T] {
	if a.Unused() {
		return NewPaged[T](n)
	}
	return Paged[T]{slices.Clone(a.pages)}
}

// Set changes an entry of a fork of origin.
func (a *Paged[T]) Set(origin *Paged[T], i uint32, value T) {
	if page := a.pages[i/pageSize]; page != nil && !origin.Unused() && page == origin.pages[i/pageSize] {
		a.pages[i/pageSize] = new(*page)
	}
	*a.At(i) = value
}
