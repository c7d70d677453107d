package format

import (
	"fmt"
	"reflect"
	"slices"
	"sync/atomic"
)

// Array is a read-only list of records, in a file or in memory. The zero Array
// is empty. What its methods return must not be written to.
type Array[T any] struct {
	data []T
	lazy *lazy // nil if there is nothing to check
}

// lazy is the state of the checks of one section.
type lazy struct {
	// pending is the first block not known to have passed, plus 1, or 0 once all
	// have. It is read and written atomically.
	pending uint32
	last    uint32 // the section's last block
	file    *File
	offset  uint
	size    uint // of a record
}

// Of returns an Array of data in memory.
func Of[T any](data []T) Array[T] { return Array[T]{data: slices.Clip(data)} }

// View returns a section as records of type T, which is an integer of a fixed
// size or a struct of those. It copies nothing. A missing section is empty.
func View[T any](f *File, key Key) (Array[T], error) {
	if t := reflect.TypeFor[T](); !plain(t) {
		return Array[T]{}, fmt.Errorf("a section cannot be viewed as %v", t)
	}
	i, found := f.named[key]
	if !found {
		return Array[T]{}, nil
	}
	s := f.sections[i]
	if s.Size%int64(sizeOf[T]()) != 0 {
		return Array[T]{}, Corrupt("section %q ends inside a record", key)
	}
	a := Of(cast[T](f.body[s.Offset:][:s.Size]))
	if !f.trusted && s.Size > 0 {
		a.lazy = &lazy{uint32(s.Offset>>f.shift) + 1, uint32((s.Offset + s.Size - 1) >> f.shift), f, uint(s.Offset), uint(sizeOf[T]())}
	}
	return a, nil
}

// Len returns the number of records.
func (a *Array[T]) Len() int { return len(a.data) }

// At returns record i.
func (a *Array[T]) At(i uint32) *T {
	a.lazy.ensure(int(i), 1, (*lazy).need)
	return &a.data[i]
}

// Slice returns n records from the one at index from.
func (a *Array[T]) Slice(from, n int) []T {
	a.lazy.ensure(from, n, (*lazy).need)
	return a.data[from:][:n:n]
}

// All returns every record.
func (a *Array[T]) All() []T { return a.Slice(0, len(a.data)) }

// Unchecked returns every record without a check: for prefetching, or for
// reading records that another method has returned before.
func (a *Array[T]) Unchecked() []T { return a.data }

// Bytes returns the memory of n records without a check, for prefetching.
func (a *Array[T]) Bytes(from, n int) []byte { return bytesOf(a.data[from:][:n]) }

// ensure takes need as an argument because a call through a parameter counts little
// against the compiler's inlining budget. So At and Slice are inlined.
func (l *lazy) ensure(from, n int, need func(*lazy, int, int)) {
	if l != nil && atomic.LoadUint32(&l.pending) != 0 {
		need(l, from, n)
	}
}

// need checks the blocks of some records. The caller refuses those out of range.
func (l *lazy) need(from, n int) {
	f, start := l.file, l.offset+uint(from)*l.size
	first, last := start>>(f.shift&63), (start+uint(n)*l.size-1)>>(f.shift&63)
	if first == last && last <= uint(l.last) && f.passed(last) {
		return
	}
	for block := first; block <= min(last, uint(l.last)); block++ {
		if !f.passed(block) {
			f.check(int(block))
			l.advance()
		}
	}
	if last >= uint(l.last) {
		l.advance() // a neighbouring section may have checked this one's ends
	}
}

func (l *lazy) advance() {
	was := atomic.LoadUint32(&l.pending)
	next := was
	for next != 0 && l.file.passed(uint(next-1)) {
		if next++; next-1 > l.last {
			next = 0
		}
	}
	if next != was {
		atomic.CompareAndSwapUint32(&l.pending, was, next)
	}
}

func (f *File) passed(block uint) bool { return f.checked[block/32].Load()>>(block%32)&1 != 0 }
