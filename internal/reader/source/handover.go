package source

import (
	"context"
	"sync/atomic"
)

type handOverKey struct{ path string }

// HandOver returns a context in which the next Open of f's path returns f
// itself. That lets one function peek at a pipe and another read it by path.
func (f *File) HandOver(ctx context.Context) context.Context {
	slot := new(atomic.Pointer[File])
	slot.Store(f)
	return context.WithValue(ctx, handOverKey{f.path}, slot)
}

func takeOver(ctx context.Context, path string) *File {
	if slot, ok := ctx.Value(handOverKey{path}).(*atomic.Pointer[File]); ok {
		return slot.Swap(nil)
	}
	return nil
}
