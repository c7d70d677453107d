package overlay

import (
	"math/bits"
	"sync/atomic"
)

// PathCache keeps the arcs of best paths across cells. Long routes share few such
// paths, and copying one is many times quicker than finding its arcs in the tables.
// It is safe for concurrent use.
type PathCache struct {
	// slots is a hash table. A new path replaces the one in its slot.
	slots []atomic.Pointer[cachedPath]
	bytes atomic.Int64
}

type cachedPath struct {
	key   Crossing
	edges []Edge
	zeros bool
}

// Crossing names a path through a cell by the ranks of an entry and an exit.
type Crossing struct {
	Cell     uint32
	From, To uint16
}

const (
	// maxPathBytes bounds the paths of one metric. A cache that passes it is dropped.
	maxPathBytes = 32 << 20
	// routesBeforeCache spares a metric that answers few routes the cache's memory.
	routesBeforeCache = 32
)

// PathCache returns the cache for the next route, or nil if there is none yet.
func (t *Tables) PathCache() *PathCache {
	cache := t.paths.Load()
	if cache == nil && t.routes.Add(1) <= routesBeforeCache || cache != nil && cache.bytes.Load() <= maxPathBytes {
		return cache
	}
	t.paths.CompareAndSwap(cache, &PathCache{slots: make([]atomic.Pointer[cachedPath], 1<<min(bits.Len(uint(t.Cells.Len()))+4, 18))})
	return t.paths.Load()
}

func (c *PathCache) slot(key Crossing) *atomic.Pointer[cachedPath] {
	hash := (uint64(key.Cell)<<32 | uint64(key.From)<<16 | uint64(key.To)) * 0x9e3779b97f4a7c15
	return &c.slots[hash>>40&uint64(len(c.slots)-1)]
}

// PrefetchSlot asks for the first thing that Get reads.
func (c *PathCache) PrefetchSlot(key Crossing) { prefetchRecord(c.slot(key)) }

// PrefetchEntry asks for the second, which it finds by the first.
func (c *PathCache) PrefetchEntry(key Crossing) {
	path := c.slot(key).Load()
	if path != nil {
		prefetchRecord(path)
	}
}

// Get returns the arcs of a path, last first, and whether any of them costs nothing.
// The caller must not change them.
func (c *PathCache) Get(key Crossing) (edges []Edge, zeros, ok bool) {
	path := c.slot(key).Load()
	if path == nil || path.key != key {
		return nil, false, false
	}
	prefetchRecords(path.edges) // they are copied only once the whole route is known
	return path.edges, path.zeros, true
}

// Put keeps a copy of the arcs of a path.
func (c *PathCache) Put(key Crossing, edges []Edge, zeros bool) {
	const overhead, edgeBytes = 48, 8
	c.slot(key).Store(&cachedPath{key, append([]Edge(nil), edges...), zeros})
	c.bytes.Add(overhead + edgeBytes*int64(len(edges)))
}
