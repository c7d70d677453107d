//go:build !race

package runtime_test

import (
	"runtime"
	"testing"

	salt "salt.example/salt.git/runtime"
)

// The race detector makes pools forget, and so allocate.
func TestCostAllocatesNothing(t *testing.T) {
	s := draw(t, "13,23,33", "33,43,53", "33,35", "53,55", "55,35", "27,37", "ban 1 33 3")
	places := []salt.Place{s.node(13), s.node(33), s.node(43), s.at(1.5, 3), s.at(2.5, 3), s.at(3, 4), s.at(2.2, 7), s.at(2.8, 7)}
	for _, m := range []*salt.Metric{s.time, with(t, s.time, speed(13, 23, 5))} {
		for _, algorithm := range pairAlgorithms {
			if n := testing.AllocsPerRun(5, func() {
				for _, from := range places {
					for _, to := range places {
						must(m.Cost(from, to, salt.Using(algorithm), salt.Reverse()))
					}
				}
			}); n > 0 {
				t.Errorf("algorithm %d allocates %v times", algorithm, n)
			}
		}
	}
	if n := testing.AllocsPerRun(5, func() { s.at(1.5, 3.2) }); n > 0 {
		t.Errorf("Snap allocates %v times", n)
	}
}

func TestMatrixKeepsMemoryFlat(t *testing.T) {
	w := lattice(t, 12)
	places := w.cycle(2000) // all costs would take 32 MB
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	check(w.metric.Matrix(t.Context(), places, places, skipRow, salt.Threads(2)))
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 8<<20 {
		t.Errorf("the matrix allocates %d bytes", used)
	}
}
