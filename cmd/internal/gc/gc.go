// Package gc sets the garbage collector for commands that allocate much.
package gc

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"salt.example/salt.git/internal/engine/memory"
)

// Tune lets garbage reach a fixed size or a twentieth of the live heap,
// whichever is more, where Go would let it match the live heap. A large heap here
// is a few arrays without pointers, so collecting often costs next to nothing.
// Garbage gets at most a quarter of the memory that is left. GOGC overrides all this.
func Tune() {
	if os.Getenv("GOGC") == "" {
		// Most runs end before the first collection, so the limits of memory are read only after it.
		debug.SetGCPercent(mostPercent)
		runtime.AddCleanup(new([32]byte), setGCPercent, struct{}{})
	}
}

const mostPercent = 400

func setGCPercent(struct{}) {
	garbage := uint64(256 << 20)
	if left, _, known := memory.Left(); known {
		garbage = min(garbage, uint64(left/4))
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*garbage/(live[0].Value.Uint64()+1), 5), mostPercent)))
	runtime.AddCleanup(new([32]byte), setGCPercent, struct{}{}) // runs after the next collection
}
