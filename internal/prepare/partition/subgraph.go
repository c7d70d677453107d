package partition

import (
	"context"
	"slices"
)

// A subgraph is an induced subgraph with its own numbering. Its halves take over
// its memory, so the work of each level of bisection is in place and ever more
// local.
type subgraph struct {
	ids  []uint32 // the caller's number for each vertex
	arcs []span   // each vertex's range of head
	head []uint32 // every edge both ways, increasing within a vertex
	axes axes     // by position; nil slices where there is none

	connected bool   // known to be
	isBorder  []bool // by id, for all subgraphs: a cut has passed by the vertex
}

type span struct{ from, to uint32 }

func (p *subgraph) size() int { return len(p.arcs) }

func (p *subgraph) neighbours(v uint32) []uint32 {
	s := p.arcs[v]
	return p.head[s.from:s.to]
}

// arc returns the index of the first arc from v to its neighbour w.
func (p *subgraph) arc(v, w uint32) uint32 {
	s := p.arcs[v]
	if s.to-s.from > 8 {
		i, _ := slices.BinarySearch(p.head[s.from:s.to], w)
		return s.from + uint32(i)
	}
	a := s.from
	for p.head[a] != w {
		a++
	}
	return a
}

// newSubgraph returns the whole of g as a simple undirected graph.
func newSubgraph(ctx context.Context, g Graph) (*subgraph, error) {
	p := &subgraph{ids: make([]uint32, g.Vertices), arcs: make([]span, g.Vertices), isBorder: make([]bool, g.Vertices)}
	for v := range p.ids {
		p.ids[v] = uint32(v)
	}
	p.link(g)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var err error
	p.axes, err = positionAxes(ctx, p, g.X, g.Y)
	return p, err
}

// link fills the adjacency lists.
func (p *subgraph) link(g Graph) {
	for a, tail := range g.Tail {
		p.arcs[tail].to++
		p.arcs[g.Head[a]].to++
	}
	head := make([]uint32, reserve(p.arcs))
	for a, v := range g.Tail {
		if w := g.Head[a]; v != w {
			head[p.arcs[v].to] = w
			p.arcs[v].to++
			head[p.arcs[w].to] = v
			p.arcs[w].to++
		}
	}
	total := uint32(0)
	for v, s := range p.arcs {
		list := head[s.from:s.to]
		slices.Sort(list)
		end := total + uint32(copy(head[total:], slices.Compact(list)))
		p.arcs[v] = span{total, end}
		total = end
	}
	p.head = slices.Clone(head[:total]) // two-way roads leave half of head unused
}

// reserve turns the degrees counted in the spans' ends into empty spans with
// that much room after each, and returns the sum.
func reserve(arcs []span) (total uint32) {
	for v, s := range arcs {
		arcs[v] = span{total, total}
		total += s.to
	}
	return total
}

// halve divides p, which it destroys, by the side (0 or 1) of each vertex.
func (w *worker) halve(p *subgraph, side []uint8) (halves [2]subgraph) {
	rank := w.label[:p.size()]
	var count [2]uint32
	for v, s := range side {
		rank[v] = count[s]
		count[s]++
	}

	// The first half moves down within p. The second waits in spare memory.
	arcs := [2][]span{p.arcs, resize(&w.spareArcs, int(count[1]))}
	heads := [2][]uint32{p.head, resize(&w.spareHead, len(p.head))}
	var used [2]uint32
	for v, s := range side {
		head, end := heads[s], used[s]
		for _, u := range p.neighbours(uint32(v)) {
			if side[u] == s {
				head[end] = rank[u]
				end++
			} else {
				p.isBorder[p.ids[v]] = true
			}
		}
		arcs[s][rank[v]] = span{used[s], end}
		used[s] = end
	}
	n := count[0]
	copy(p.arcs[n:], arcs[1])
	copy(p.head[used[0]:], heads[1][:used[1]])
	halves[0] = subgraph{ids: p.ids[:n], arcs: p.arcs[:n], head: p.head[:used[0]], isBorder: p.isBorder}
	halves[1] = subgraph{ids: p.ids[n:], arcs: p.arcs[n:], head: p.head[used[0]:][:used[1]], isBorder: p.isBorder}

	spare, next := w.queue[:p.size()], [2]uint32{0, n}
	for v, s := range side {
		spare[next[s]] = p.ids[v]
		next[s]++
	}
	copy(p.ids, spare)
	for i, order := range p.axes {
		if order == nil {
			continue
		}
		next = [2]uint32{0, n}
		for _, v := range order {
			s := side[v]
			spare[next[s]] = rank[v]
			next[s]++
		}
		copy(order, spare)
		halves[0].axes[i], halves[1].axes[i] = order[:n], order[n:]
	}
	return halves
}
