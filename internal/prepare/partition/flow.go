package partition

import (
	"context"
	"math"
)

// Labels of a search from one end. Those below otherEnd count hops.
const (
	unseen   = math.MaxUint32
	otherEnd = unseen - 1
)

// A step is a vertex on the path of a depth-first search.
type step struct {
	vertex, label uint32
	next          uint32 // arc to try
	detour        bool   // the arcs that lead closer have all been tried
}

// cutBetween adds to two slots of c the minimum cuts nearest to each
// of two ends, which are sets of vertices, unless they are too large to matter.
func (w *worker) cutBetween(ctx context.Context, p *subgraph, first, second []uint32, c *candidates, slot int) {
	n := p.size()
	w.fit(p)
	clear(resize(&w.flow, len(p.head)))
	fill(resize(&w.terminal, n), unseen)
	w.markEnds(second, first)
	w.boundaries[0] = appendBoundary(w.boundaries[0][:0], p, first, w.terminal)
	w.boundaries[1] = appendBoundary(w.boundaries[1][:0], p, second, w.terminal)
	edges, reached := 0, 0
	for more := 1; more > 0; edges += more {
		limit := c.limit(n / 2)
		if edges > limit || ctx.Err() != nil {
			return
		}
		reached = len(second) + w.search(p, w.boundaries[1], -1)
		more = w.augment(p, limit+1-edges)
	}
	c.add(slot, edges, w.label, 1)
	if 2*reached < n { // else the other cut is less even
		w.markEnds(first, second)
		w.search(p, w.boundaries[0], 1)
		c.add(slot+1, edges, w.label, 0)
	}
}

// markEnds sets the labels with which searches begin.
func (w *worker) markEnds(start, other []uint32) {
	for _, v := range start {
		w.terminal[v] = 0
	}
	for _, v := range other {
		w.terminal[v] = otherEnd
	}
}

// appendBoundary appends the vertices of an end that have a neighbour outside it.
func appendBoundary(boundary []uint32, p *subgraph, end, terminal []uint32) []uint32 {
	own := terminal[end[0]]
	for _, v := range end {
		for _, u := range p.neighbours(v) {
			if terminal[u] != own {
				boundary = append(boundary, v)
				break
			}
		}
	}
	return boundary
}

// search labels the vertices between the ends with their hops from a boundary, along
// arcs whose flow is not full, and returns how many it reached.
func (w *worker) search(p *subgraph, boundary []uint32, full int8) int {
	label, queue, flow, head := w.label, w.queue, w.flow, p.head
	copy(label, w.terminal)
	end := copy(queue, boundary)
	for i := 0; i < end; i++ {
		v := queue[i]
		hops, s := label[v]+1, p.arcs[v]
		for a := s.from; a < s.to; a++ {
			// No branch: whether u is new cannot be predicted.
			u := head[a]
			l := label[u]
			isNew := bit(l == unseen) & bit(flow[a] != full)
			label[u] = l + (hops-l)&-uint32(isNew)
			queue[end] = u
			end += int(isNew)
		}
	}
	return end - len(boundary)
}

// augment adds at most limit paths to the flow, from the first end to the
// second, whose hops the labels must hold. It finds one if there is any.
//
// Unlike Dinic's algorithm it takes detours where the shortest way is full. The
// paths across a road network all differ in length, and would need a search each.
func (w *worker) augment(p *subgraph, limit int) (paths int) {
	for _, v := range w.boundaries[0] {
		for paths < limit && w.findPath(p, v) {
			paths++
			for i, s := range w.path {
				a := s.next - 1
				back := p.arc(p.head[a], s.vertex)
				for w.flow[back] != -w.flow[a] { // among parallel arcs
					back++
				}
				w.flow[a]++
				w.flow[back]--
				if i > 0 {
					w.label[s.vertex] = s.label
				}
			}
		}
	}
	return paths
}

// findPath searches depth-first for label 0, and leaves the way in w.path. It
// takes the labels off the vertices that it visits.
func (w *worker) findPath(p *subgraph, start uint32) bool {
	label, flow, head := w.label, w.flow, p.head
	path := append(w.path[:0], step{start, otherEnd, p.arcs[start].from, true})
	for len(path) > 0 {
		top := &path[len(path)-1]
		below := top.label
		if top.detour {
			below = otherEnd
		}
		a, s := top.next, p.arcs[top.vertex]
		for a < s.to && (label[head[a]] >= below || flow[a] == 1) {
			a++
		}
		switch {
		case a < s.to:
			top.next = a + 1
			u := head[a]
			if label[u] == 0 {
				w.path = path
				return true
			}
			path = append(path, step{u, label[u], p.arcs[u].from, false})
			label[u] = unseen
		case top.detour:
			path = path[:len(path)-1]
		default:
			top.next, top.detour = s.from, true
		}
	}
	w.path = path
	return false
}
