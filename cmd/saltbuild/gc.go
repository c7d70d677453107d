package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneGC lets garbage reach a fixed size or a twentieth of the live heap,
// whichever is more, where Go would let it match the live heap. A large heap here
// is a few arrays without pointers, so collecting often costs next to nothing.
// GOGC overrides this.
func tuneGC() {
	if os.Getenv("GOGC") == "" {
		pace(struct{}{})
	}
}

func pace(struct{}) {
	const garbage = 256 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*garbage/(live[0].Value.Uint64()+1), 5), 400)))
	runtime.AddCleanup(new([32]byte), pace, struct{}{}) // runs after the next collection
}
