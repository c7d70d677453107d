package partition

import "runtime"

// hugeSize is the number of vertices from which a worker's memory matters.
const hugeSize = 1 << 20

// A worker is the memory of one thread. Only a goroutine that holds one may run.
type worker struct {
	label, queue []uint32 // one for each vertex, free for any step to use
	candidates   candidates
	refiner      refiner

	// For flows.
	ends       []uint32
	terminal   []uint32
	flow       []int8
	boundaries [2][]uint32
	path       []step

	side          []uint8  // between components
	sizes         []uint32 // of components
	x, y, nearest []int32  // for axes by hops
	spareArcs     []span   // for halving
	spareHead     []uint32
}

// shrink lets go of memory left by a subgraph far larger than p. The first few
// bisections of a continent each leave gigabytes behind, and the collector
// would by itself let the heap double before it took them back.
func (w *worker) shrink(p *subgraph) {
	if cap(w.label) > p.size()*3/2+hugeSize {
		*w = worker{}
	}
	if p.size() > 4*hugeSize {
		runtime.GC()
	}
}

// fit sizes the labels and the queue for p.
func (w *worker) fit(p *subgraph) {
	resize(&w.label, p.size())
	resize(&w.queue, p.size()+1)
}

// resize sets the length of *s. The contents are undefined afterwards.
func resize[T any](s *[]T, n int) []T {
	if cap(*s) < n {
		*s = make([]T, n)
	}
	*s = (*s)[:n]
	return *s
}

func fill[T any](s []T, value T) {
	for i := range s {
		s[i] = value
	}
}
