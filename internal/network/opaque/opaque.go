// Package opaque lets a public type carry internal data without exporting it.
//
// A public package declares "type T opaque.Box[X]". Other packages of this
// module convert a *T to a *Box[X] and reach the X; a user's program cannot.
package opaque

// Box holds one value.
type Box[X any] struct{ value X }

// Of returns a box that holds value.
func Of[X any](value X) *Box[X] { return &Box[X]{value} }

// Value returns the boxed value, in place.
func (b *Box[X]) Value() *X { return &b.value }
