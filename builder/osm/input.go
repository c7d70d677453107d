package osm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/builder/osm/internal/osmxml"
	"salt.example/salt.git/builder/osm/internal/pbf"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/source"
)

// input is a file that is read more than once.
type input struct {
	path     string
	progress func(stage string, done, total int64)

	// What the first pass found.
	name   string
	scan   element.Scan
	source network.Source
	spool  *os.File // the content of a pipe
}

func (in *input) firstPass(ctx context.Context, newBatch func() element.Batch) error {
	f, err := source.Open(ctx, in.path)
	if err != nil {
		return err
	}
	defer f.Close()
	in.watch(f, 0)
	in.name = f.Name()
	switch head, err := f.Peek(pbf.HeadSize); {
	case err != nil && err != io.EOF:
		return err
	case pbf.Detect(head):
		in.scan = pbf.Scan
	case osmxml.Detect(head):
		in.scan = osmxml.Scan
	default:
		return in.explain(errors.New(`not OpenStreetMap PBF or XML; "osmium cat" converts its other formats`))
	}
	var r io.Reader = f
	if f.Pipe() {
		if in.spool, err = os.CreateTemp("", "salt-osm-*"); err != nil {
			return in.explain(fmt.Errorf("a pipe needs a temporary file: %w", err))
		}
		// Where the system lets an open file go, not even a kill leaves it behind.
		os.Remove(in.spool.Name())
		r = io.TeeReader(f, in.spool)
	}
	if err := in.pass(ctx, r, newBatch); err != nil {
		return err
	}
	in.source = f.Source()
	return nil
}

// reread makes a later pass. Only the last of them reports progress, as the second half of the work.
func (in *input) reread(ctx context.Context, last bool, newBatch func() element.Batch) error {
	if in.spool != nil {
		return in.pass(ctx, io.NewSectionReader(in.spool, 0, math.MaxInt64), newBatch)
	}
	f, err := source.Open(ctx, in.path)
	if err != nil {
		return err
	}
	defer f.Close()
	if last {
		in.watch(f, 1)
	}
	if err := in.pass(ctx, f, newBatch); err != nil {
		return err
	}
	if f.Source() != in.source {
		return in.explain(errors.New("the file changed while it was read"))
	}
	return nil
}

func (in *input) watch(f *source.File, passesDone int64) {
	if in.progress != nil {
		f.OnProgress(func(done, size int64) { in.progress(source.Reading, passesDone*size+done, max(2*size, -1)) })
	}
}

func (in *input) pass(ctx context.Context, r io.Reader, newBatch func() element.Batch) error {
	watched := &watchedReader{Reader: r}
	err := in.scan(ctx, watched, newBatch)
	if watched.err != nil && errors.Is(err, watched.err) {
		return watched.err // it names the file already
	}
	return in.explain(err)
}

// watchedReader remembers why reading failed.
type watchedReader struct {
	io.Reader
	err error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if err != nil && err != io.EOF {
		w.err = err
	}
	return n, err
}

// explain adds the file's name to an error.
func (in *input) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", in.name, err)
}

func (in *input) close() {
	if in.spool != nil {
		in.spool.Close()
		os.Remove(in.spool.Name())
	}
}
