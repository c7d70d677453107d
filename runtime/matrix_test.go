package runtime_test

import (
	"context"
	"errors"
	"runtime"
	"testing"

	salt "salt.example/salt.git/runtime"
)

// cycle returns n places, going through all nodes again and again.
func (w *testGraph) cycle(n int) (places []salt.Place) {
	for i := range n {
		places = append(places, w.place(i%w.nodes))
	}
	return places
}

func TestMatrixStops(t *testing.T) {
	w, enough := lattice(t, 8), errors.New("enough")
	places := w.cycle(1000)
	for _, threads := range []int{1, 3} {
		// run acts in row 40, and returns what Matrix returned or panicked with.
		run := func(act func(cancel func()) error) (outcome any) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			last := 0
			defer func() {
				if cause := recover(); cause != nil {
					outcome = cause
				}
				if last != 40 {
					t.Errorf("with %d threads the last row is %d", threads, last)
				}
			}()
			return w.metric.Matrix(ctx, places, places[:10], func(row int, _ []float64) error {
				if last = row; row == 40 {
					return act(cancel)
				}
				return nil
			}, salt.Threads(threads))
		}
		if got := run(func(cancel func()) error { cancel(); return nil }); got != context.Canceled {
			t.Errorf("a cancelled matrix ends with %v", got)
		}
		if got := run(func(func()) error { return enough }); got != enough {
			t.Errorf("a failed matrix ends with %v", got)
		}
		// Inside a query, this kind of panic would be taken for damage.
		if got, ok := run(func(func()) error { return []error{}[threads] }).(runtime.Error); !ok {
			t.Errorf("a matrix that panics ends with %v", got)
		}
	}
	expectError(t, w.metric.Matrix(t.Context(), places, places, func(int, []float64) error { return w.ix.Close() }, salt.Threads(2)), salt.ErrClosed)
}

func TestEmptyMatrix(t *testing.T) {
	w := lattice(t, 2)
	for _, size := range [][2]int{{0, 0}, {0, 3}, {70, 0}} {
		rows, done := 0, int64(0)
		check(w.metric.Matrix(t.Context(), w.cycle(size[0]), w.cycle(size[1]), func(_ int, costs []float64) error {
			rows += 1 + len(costs)
			return nil
		}, salt.Threads(0), salt.Progress(func(_ string, n, _ int64) { done = n })))
		if rows != size[0] || done != int64(rows) {
			t.Errorf("a matrix of %v has %d rows, and reports %d", size, rows, done)
		}
	}
}
