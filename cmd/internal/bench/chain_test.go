package bench

import (
	"path/filepath"
	"runtime"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/testenv"
	salt "salt.example/salt.git/runtime"
)

// BenchmarkChainedWith is a feed on New York in which each call jams one arc and
// clears the jam of 100 calls before. It reports the live heap along the way.
func BenchmarkChainedWith(b *testing.B) {
	const calls, jams = 10000, 100
	path := filepath.Join(b.TempDir(), "ny.salt")
	network := get(input.Read(b.Context(), testenv.Data(b, "dimacs/USA-road-t.NY.gr.gz"), input.Options{}))
	get(builder.Build(b.Context(), path, network, builder.Options{}))
	s := get(Open(path, ""))
	defer s.Close()
	set := func(changes *salt.Changes, arc uint32, times float64) {
		tail, head := s.inner.EndsOfArc(arc)
		changes.SetCost(s.name(s.inner.Index.NodeOf(tail)), s.name(s.inner.Index.NodeOf(head)), times*s.inner.Info.ToUnit(s.inner.Weight(arc)))
	}
	for b.Loop() {
		m, random := s.metric, seeded("chain")
		var arcs []uint32
		for call := 1; call <= calls; call++ {
			var changes salt.Changes
			if arcs = append(arcs, random.Uint32N(uint32(s.inner.Arcs()))); len(arcs) > jams {
				set(&changes, arcs[0], 1)
				arcs = arcs[1:]
			}
			set(&changes, arcs[len(arcs)-1], 3)
			m = get(m.With(b.Context(), &changes))
			if unit, ok := map[int]string{calls / 10: "MB-at-1000", calls / 2: "MB-at-5000", calls: "MB-at-10000"}[call]; ok {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc)/1e6, unit)
			}
		}
		runtime.KeepAlive(m)
	}
}
