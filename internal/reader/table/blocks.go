package table

import "slices"

// BlockList is a list that grows by blocks of a fixed size. Unlike append it never
// copies its values, so an input that is refused costs only its own size.
type BlockList[T any] struct {
	blocks [][]T
	n      int
}

const blockSize = 4096

// Add appends v.
func (l *BlockList[T]) Add(v T) {
	if l.n%blockSize == 0 {
		l.blocks = append(l.blocks, make([]T, 0, min(l.n, blockSize)))
	}
	last := &l.blocks[l.n/blockSize]
	*last = append(*last, v)
	l.n++
}

// Len returns the number of values.
func (l *BlockList[T]) Len() int { return l.n }

// At returns the value at an index.
func (l *BlockList[T]) At(i int) *T { return &l.blocks[i/blockSize][i%blockSize] }

// Slice returns the values in order, or nil.
func (l *BlockList[T]) Slice() []T { return slices.Concat(l.blocks...) }
