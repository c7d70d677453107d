//go:build linux || darwin

package runtime_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

// mapped opens a file, and returns a handle through which to change it.
func mapped(t *testing.T, file []byte, opts ...salt.Option) (*salt.Index, *os.File) {
	path := filepath.Join(t.TempDir(), "mapped.salt")
	check(os.WriteFile(path, file, 0o644))
	ix, handle := must(salt.Open(path, opts...)), must(os.OpenFile(path, os.O_WRONLY, 0))
	t.Cleanup(func() { check(errors.Join(ix.Close(), handle.Close())) })
	return ix, handle
}

// A copy, made at any time, would go on giving the old cost.
func TestQueriesReadTheMapping(t *testing.T) {
	file := build(t, network(2, []oracle.Arc{{From: 0, To: 1, Weight: 4}}, 0), builder.Options{})
	sections := sectionsOf(file)
	weights := sections[slices.IndexFunc(sections, func(s section) bool { return s.Name == "weights" })]
	for _, when := range []salt.Checks{salt.OnFirstUse, salt.OnOpen, salt.Never} {
		ix, handle := mapped(t, file, salt.Check(when))
		for _, weight := range []uint32{4, 3} {
			must(handle.WriteAt(binary.LittleEndian.AppendUint32(nil, weight), weights.Offset))
			expect(t, "the cost", between(must(ix.Metric("")), must(ix.Node("0")), must(ix.Node("1"))), float64(weight))
		}
		expectError(t, ix.Verify(t.Context()), salt.ErrCorrupt, "checksum")
	}
}

// latticeFile is that of a grid of two-way streets.
func latticeFile(t *testing.T, side int) []byte {
	var arcs []oracle.Arc
	for v := range side * side {
		if (v+1)%side != 0 {
			arcs = append(arcs, oracle.Arc{From: v, To: v + 1, Weight: float64(1 + v%7)})
		}
		if v >= side {
			arcs = append(arcs, oracle.Arc{From: v, To: v - side, Weight: float64(1 + v%5)})
		}
	}
	return build(t, network(side*side, bothWays(arcs), side), builder.Options{})
}

func TestOneQueryNeedsLittleOfAFile(t *testing.T) {
	file := seal(sectionsOf(latticeFile(t, 60)), 4096)
	route := func(ix *salt.Index) error {
		from, errFrom := ix.Node("0")
		to, errTo := ix.Node("3599")
		if err := errors.Join(errFrom, errTo); err != nil {
			return err
		}
		return errorOf(must(ix.Metric("")).Cost(from, to))
	}
	// A block is read if, and only if, damage to it is noticed.
	var blocks, byOpen, byQuery int
	for at := 100; at < len(file)-16<<10; at += 4096 {
		file[at] ^= 1
		if ix, err := salt.OpenBytes(file); err != nil {
			byOpen++
		} else if route(ix) != nil {
			byQuery++
		}
		file[at] ^= 1
		blocks++
	}
	if t.Logf("of %d blocks, Open reads %d and a query %d", blocks, byOpen, byQuery); byOpen > 3 || byQuery == 0 || byQuery > blocks/10 {
		t.Fail()
	}

	var before, after runtime.MemStats
	_, handle := mapped(t, file)
	runtime.ReadMemStats(&before)
	ix := must(salt.Open(handle.Name()))
	check(errors.Join(route(ix), ix.Close()))
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > uint64(len(file)/20) {
		t.Errorf("a query on a file of %d bytes allocates %d", len(file), after.TotalAlloc-before.TotalAlloc)
	}
}

func TestFileChangedWhileMapped(t *testing.T) {
	all := sampleFiles(t)
	s, page := all[0], os.Getpagesize()
	sections := sectionsOf(s.file)
	sections[len(sections)-2].data[0] ^= 1
	spoilers := map[string]func(*os.File) error{
		"overwritten by its twin": func(f *os.File) error { return errorOf(f.WriteAt(seal(sections, 0), 0)) },
		"overwritten by zeros":    func(f *os.File) error { return errorOf(f.WriteAt(make([]byte, len(s.file)), 0)) },
		"copied over":             func(f *os.File) error { return os.WriteFile(f.Name(), all[1].file, 0) },
		"copied over by more":     func(f *os.File) error { return os.WriteFile(f.Name(), bytes.Repeat(all[1].file, 20), 0) },
	}
	for size := 0; size < len(s.file); size += page / 2 {
		spoilers[fmt.Sprint("cut to ", size)] = func(f *os.File) error { return f.Truncate(int64(size)) }
	}
	spoilers["cut by a byte"] = func(f *os.File) error { return f.Truncate(int64(len(s.file) - 1)) }
	for name, spoil := range spoilers {
		for _, when := range []salt.Checks{salt.OnFirstUse, salt.Never} {
			ix, handle := mapped(t, s.file, salt.Check(when))
			m, objects := must(ix.Metric("")), ix.NewObjects()
			places := []salt.Place{must(ix.Node("100")), must(ix.Snap(s.points[0])), must(ix.Node("112"))}
			check(objects.Put("cab", places[1]))
			check(spoil(handle))

			q := s.ask(ix)
			q.pairs("time", m, places, salt.Option{})
			q.oneToMany("time", m, places, objects, salt.Option{})
			q.recorder("With")(m.With(t.Context(), changesOf(s.edits...), salt.Threads(2)))
			q.record("Verify", nil, ix.Verify(t.Context(), salt.Threads(2)))
			for query, r := range q {
				if !errors.Is(r.err, salt.ErrCorrupt) {
					t.Fatalf("%s: %s gives %v", name, query, r)
				}
			}
		}
	}
}

// The cut comes when the work is under way, so it is the workers that fault.
func TestFileCutUnderWorkers(t *testing.T) {
	file := latticeFile(t, 30)
	var diagonal []edit
	for v := range 29 {
		diagonal = append(diagonal, cost(31*v, 31*v+1, 50))
	}
	for name, work := range map[string]func(*salt.Index, ...salt.Option) error{
		"Matrix": func(ix *salt.Index, opts ...salt.Option) error {
			places := slices.Repeat([]salt.Place{must(ix.Node("0")), must(ix.Node("899"))}, 1000)
			return must(ix.Metric("")).Matrix(t.Context(), places, places[:8], skipRow, opts...)
		},
		"With": func(ix *salt.Index, opts ...salt.Option) error {
			return errorOf(must(ix.Metric("")).With(t.Context(), changesOf(diagonal...), opts...))
		},
		"Verify": func(ix *salt.Index, opts ...salt.Option) error { return ix.Verify(t.Context(), opts...) },
	} {
		t.Run(name, func(t *testing.T) {
			ix, handle := mapped(t, file)
			cut := sync.OnceFunc(func() { check(handle.Truncate(0)) })
			expectError(t, work(ix, salt.Threads(4), salt.Progress(func(string, int64, int64) { cut() })), salt.ErrCorrupt, "cut short")
		})
	}
}
