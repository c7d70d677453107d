package table

import "slices"

// Pile gathers what is made of a table's rows. Unlike append it leaves no
// outgrown copies behind, so an input that is refused costs only its own size.
type Pile[T any] struct {
	blocks [][]T
	n      int
}

// Add appends v.
func (p *Pile[T]) Add(v T) {
	const block = 4096
	if p.n%block == 0 {
		p.blocks = append(p.blocks, make([]T, 0, min(p.n, block)))
	}
	last := &p.blocks[p.n/block]
	*last = append(*last, v)
	p.n++
}

// Len returns the number of values.
func (p *Pile[T]) Len() int { return p.n }

// Slice returns the values in order, or nil.
func (p *Pile[T]) Slice() []T { return slices.Concat(p.blocks...) }
