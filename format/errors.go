package format

import (
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"runtime/debug"
	"strings"
)

var (
	// ErrNotSALT means that a file does not begin as a .salt file does.
	ErrNotSALT = errors.New("not a SALT file")
	// ErrNewerFormat means that a later release wrote the file.
	ErrNewerFormat = errors.New("the file has a newer format")
	// ErrCorrupt marks every kind of damage.
	ErrCorrupt = errors.New("the file is damaged")
)

// Corrupt returns an error that wraps ErrCorrupt. Inside Guard, a reader that
// meets impossible data may panic with it.
func Corrupt(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrCorrupt, fmt.Sprintf(format, args...))
}

// Guard calls read on this goroutine and returns its error. Damage that read
// runs into comes back as ErrCorrupt. That includes an index out of range,
// which is what impossible offsets lead to, so read should call no foreign
// code. A nil File stands for data in memory.
func (f *File) Guard(read func() error) (err error) {
	if f != nil && f.end == nil {
		return fs.ErrClosed
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			// Not every system tells the address of a fault.
			if err = explain(cause); f != nil && !f.sealed() {
				err = errChanged
			}
		}
	}()
	err = read()
	// The page in which a file was cut reads as zeros and does not fault, and
	// a file that was overwritten in place reads as the new one.
	if f != nil && *f.end != f.seal {
		return errChanged
	}
	runtime.KeepAlive(f) // or the mapping's finalizer may run
	return err
}

// sealed reports whether the end of the file can be read, and is as it was.
func (f *File) sealed() (same bool) {
	defer func() { _ = recover() }()
	return *f.end == f.seal
}

var errChanged = Corrupt("it was cut short or overwritten while open; replace an index by renaming a new file over it")

func explain(cause any) error {
	switch cause := cause.(type) {
	case interface{ Addr() uintptr }:
		return errChanged
	case runtime.Error:
		return Corrupt("it holds impossible offsets (%v)", cause)
	case string: // such as slices.Min of a list that damage has left empty
		if strings.HasPrefix(cause, "slices.") {
			return Corrupt("it holds impossible sizes (%s)", cause)
		}
	case error:
		if errors.Is(cause, ErrCorrupt) {
			return cause
		}
	}
	panic(cause)
}
