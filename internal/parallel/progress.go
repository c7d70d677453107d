package parallel

import (
	"context"
	"reflect"
	"runtime"
	"sync/atomic"
)

// RelayPanics makes the user's function *report safe to call from any goroutine,
// and from code that takes a panic for damage in a file. If it panics, the returned
// context ends, and finish raises the panic again. Defer finish in the function
// that the user called.
func RelayPanics(ctx context.Context, report *func(stage string, done, total int64)) (_ context.Context, finish func()) {
	if *report == nil {
		return ctx, func() {}
	}
	r := &relay{report: *report}
	ctx, r.cancel = context.WithCancel(ctx)
	*report = r.call
	return ctx, func() {
		r.cancel()
		if cause := r.cause.Load(); cause != nil {
			panic(*cause)
		}
	}
}

type relay struct {
	report func(stage string, done, total int64)
	cancel func()
	cause  atomic.Pointer[any]
}

func (r *relay) call(stage string, done, total int64) {
	defer func() {
		if cause := recover(); cause != nil {
			r.cause.CompareAndSwap(nil, &cause)
			r.cancel()
		}
	}()
	if r.cause.Load() == nil {
		r.report(stage, done, total)
	}
}

// InsideProgress reports whether this goroutine is in a function that RelayPanics
// has wrapped. It must then not wait for the work that called that function. Only
// the stack can tell, since a goroutine has no identity.
func InsideProgress() bool {
	stack := make([]uintptr, 64)
	for runtime.Callers(0, stack) == len(stack) {
		stack = make([]uintptr, 2*len(stack))
	}
	name := runtime.FuncForPC(reflect.ValueOf((*relay).call).Pointer()).Name()
	for frames := runtime.CallersFrames(stack); ; {
		if frame, more := frames.Next(); frame.Function == name || !more {
			return frame.Function == name
		}
	}
}
