package kernel

// Prefetch asks the CPU to start loading every cache line of v. It never
// faults, and does nothing in a pure Go build.
func Prefetch(v []uint32) { prefetchCosts(v) }

// PrefetchSlots is [Prefetch] for 16-bit indexes.
func PrefetchSlots(v []uint16) { prefetchSlots(v) }

// PrefetchBytes is [Prefetch] for bytes.
func PrefetchBytes(v []byte) { prefetchBytes(v) }
