package runtime

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/index"
)

// Index is an open .salt file.
type Index struct {
	data    *index.Index
	metrics []*Metric

	path   string
	opened os.FileInfo

	gate    gate
	workers sync.Pool
	closing sync.Once
}

// Open maps a file. It reads only the file's directory, so it takes the same
// few microseconds for a town and for a continent. It heeds [Check].
func Open(path string, opts ...Option) (*Index, error) {
	// Looking first errs towards Replaced, which only costs another Open.
	opened, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	os.SameFile(opened, opened) // Windows reads a file's identity on first use
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	f, err := format.Open(path)
	if err != nil {
		return nil, err
	}
	ix, err := load(f, applyOptions(opts))
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), f.Close())
	}
	ix.path, ix.opened = absolute, opened
	return ix, nil
}

// OpenBytes opens a file that is in memory, as from go:embed. It copies data
// only if that does not begin on an 8-byte boundary. Nothing may change data
// until Close. It heeds [Check].
func OpenBytes(data []byte, opts ...Option) (*Index, error) {
	f, err := format.FromBytes(data)
	if err != nil {
		return nil, err
	}
	return load(f, applyOptions(opts))
}

func load(f *format.File, s settings) (*Index, error) {
	if s.checks == OnOpen {
		if err := f.Verify(); err != nil {
			return nil, err
		}
	}
	if s.checks == OnOpen || s.checks == Never {
		f.Trust()
	}
	data, err := index.Load(f)
	if err != nil {
		return nil, err
	}
	ix := &Index{data: data}
	for _, m := range data.Metrics {
		ix.metrics = append(ix.metrics, newMetric(ix, m))
	}
	return ix, nil
}

// Close waits for running queries and unmaps the file. Closing again does
// nothing.
func (ix *Index) Close() (err error) {
	if ix == nil || ix.data == nil {
		return errEmpty
	}
	ix.closing.Do(func() {
		ix.gate.shut()
		err = ix.data.File.Close()
	})
	return err
}

// Replaced reports whether the path that Open was given now names another file,
// as after saltbuild update. It is always false after OpenBytes.
func (ix *Index) Replaced() (bool, error) {
	if err := ix.usable(); err != nil || ix.opened == nil {
		return false, err
	}
	now, err := os.Stat(ix.path)
	if err != nil {
		return false, err
	}
	return !os.SameFile(now, ix.opened) || now.Size() != ix.opened.Size(), nil
}

// Metric returns the metric of a name, or for "" the file's default.
func (ix *Index) Metric(name string) (*Metric, error) {
	if err := ix.usable(); err != nil {
		return nil, err
	}
	var names []string
	for _, m := range ix.metrics {
		if name == "" || name == m.data.Info.Name {
			return m, nil
		}
		names = append(names, m.data.Info.Name)
	}
	return nil, fmt.Errorf("%w %q: the file has %s", ErrUnknownMetric, name, strings.Join(names, ", "))
}

// Verify checks every checksum, derives every table again, and compares sample
// answers with Dijkstra's. It takes about the time and memory of an update. It
// heeds [Threads] and [Progress].
func (ix *Index) Verify(ctx context.Context, opts ...Option) error {
	return ix.run(func(*worker) error { return ix.data.Verify(ctx, applyOptions(opts).job()) })
}
