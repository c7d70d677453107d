// Package source opens a user's file: it decompresses by content, hashes what
// it reads, reports progress and stops when a context ends.
//
// The errors of Open and Read name the file.
package source

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"salt.example/salt.git/internal/engine/memory"
	"salt.example/salt.git/internal/network"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// File is the decompressed content of one input. It is for one goroutine.
type File struct {
	ctx        context.Context
	stop       context.CancelFunc
	prefetcher *prefetcher
	path       string
	total      int64 // -1 for a pipe
	done       int64
	held       []byte // the prefetcher's buffer that rest points into, if any
	rest       []byte
	err        error // returned once rest is used up
	digest     string
	growth     memory.Growth
	progress   func(done, total int64)
}

// Open opens a file, or standard input for "-", and waits for its first byte.
// It refuses an empty file, a folder, and a Format that accept does not list.
func Open(ctx context.Context, path string, accept ...Format) (*File, error) {
	if f := takeOver(ctx, path); f != nil {
		return f, nil
	}
	f := &File{path: path, total: -1}
	info, err := os.Stat(path)
	if path == Stdin {
		info, err = os.Stdin.Stat()
	}
	switch {
	case err != nil:
		return nil, describe(f.Name(), err)
	case info.IsDir():
		return nil, fmt.Errorf("%s: is a folder; name a file in it", f.Name())
	case info.Mode().IsRegular():
		f.total = info.Size()
	}
	f.ctx, f.stop = context.WithCancel(ctx)
	f.prefetcher = startPrefetcher(f.ctx, path, accept)
	if _, err := f.Peek(1); err != nil {
		f.Close()
		if err == io.EOF {
			err = fmt.Errorf("%s: %w", f.Name(), ErrEmpty)
		}
		return nil, err
	}
	return f, nil
}

// ErrEmpty is wrapped by Open's error for an input with no content.
var ErrEmpty = errors.New("the input is empty")

// Path returns the path that was opened.
func (f *File) Path() string { return f.path }

// Name returns what messages call the file.
func (f *File) Name() string { return Name(f.path) }

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// Format returns Shapefile or Zip for such a file, and else "".
func (f *File) Format() Format { return f.prefetcher.format }

// Pipe reports whether the input can be read only once, and may keep a reader waiting.
func (f *File) Pipe() bool { return f.total < 0 }

// Read returns the bytes that have arrived, and waits only if there are none.
func (f *File) Read(p []byte) (int, error) {
	if len(f.rest) == 0 {
		f.release()
		if f.rest = f.receive(); len(f.rest) == 0 {
			return 0, f.err
		}
		f.held = f.rest
	}
	n := copy(p, f.rest)
	f.rest = f.rest[n:]
	return n, nil
}

// Peek returns the next n bytes without consuming them. They are valid until
// the next call. With fewer it also returns why: io.EOF at the end.
func (f *File) Peek(n int) ([]byte, error) {
	if len(f.rest) < n && f.held != nil {
		f.rest = append([]byte(nil), f.rest...)
		f.release()
	}
	for len(f.rest) < n {
		if f.held = f.receive(); f.held == nil {
			return f.rest, f.err
		}
		f.rest = append(f.rest, f.held...)
		f.release()
	}
	return f.rest[:n], nil
}

func (f *File) release() {
	if f.held != nil {
		f.prefetcher.free <- f.held[:cap(f.held)]
		f.held = nil
	}
}

// receive returns the next bytes, or nil once f.err is set.
func (f *File) receive() []byte {
	if f.err == nil {
		f.err = f.ctx.Err()
	}
	if f.err == nil {
		if err := f.growth.Check("reading the rest"); err != nil {
			f.err = describe(f.Name(), err)
		}
	}
	if f.err != nil {
		return nil
	}
	select {
	case <-f.ctx.Done():
		f.err = f.ctx.Err()
		return nil
	case c := <-f.prefetcher.full:
		f.done, f.digest, f.err = c.done, c.digest, c.err
		if c.err != nil && c.err != io.EOF {
			f.err = describe(f.Name(), c.err)
		}
		if f.progress != nil {
			f.progress(f.done, f.total)
		}
		return c.data
	}
}

// OnProgress has Read and Peek call report with the raw bytes read so far and
// the size of the file, which is -1 for a pipe. A nil report turns that off.
func (f *File) OnProgress(report func(done, total int64)) { f.progress = report }

// Source identifies the raw file. It is valid once Read has returned io.EOF.
func (f *File) Source() network.Source {
	return network.Source{Path: f.path, Size: f.done, SHA256: f.digest}
}

// Close ends the reading. It leaves standard input open, and may be repeated.
func (f *File) Close() error {
	f.stop()
	if !f.Pipe() {
		<-f.prefetcher.ended // on Windows an open file cannot be replaced
	}
	f.rest, f.err = nil, fmt.Errorf("%s: %w", f.Name(), os.ErrClosed)
	return nil
}

// describe puts the file's name first, and only once.
func describe(name string, err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
