package overlay

import "salt.example/salt.git/internal/engine/array"

// Links says which vertex can follow which, whatever the weights. With turns, a
// port stands for its entry, and so for the arc that ends there.
type Links struct {
	first [2][]uint32
	edges [2][]Edge
}

// NewLinks returns the links of a graph with n vertices.
func NewLinks(n int, tail, head []uint32) *Links {
	g, ends := &Links{}, [2][]uint32{tail, head}
	for d, from := range ends {
		var order []uint32
		g.first[d], order = array.Group(from, n)
		g.edges[d] = make([]Edge, len(order))
		for i, link := range order {
			g.edges[d][i].To = ends[d^1][link]
		}
	}
	return g
}

// Links returns those of the topology.
func (t *Topology) Links() *Links {
	if !t.HasTurns() {
		return &Links{[2][]uint32{t.First[0].All(), t.First[1].All()}, [2][]Edge{t.Edges[0].All(), t.Edges[1].All()}}
	}
	var tail, head []uint32
	for v := range uint32(t.Vertices()) {
		for exit := range t.TurnsOf(Forward, v) {
			tail, head = append(tail, v), append(head, t.EdgeOf(Forward, exit).To)
		}
	}
	return NewLinks(t.Vertices(), tail, head)
}

// Of lists the links that a search in direction d follows from v. Only their To is set.
func (g *Links) Of(d Dir, v uint32) []Edge { return g.edges[d][g.first[d][v]:g.first[d][v+1]] }

// Components returns the strongly connected component of each vertex, and the
// size of each component.
func (g *Links) Components() (component, sizes []uint32) {
	n := len(g.first[Forward]) - 1
	// Kosaraju: finishing order forward, then flood fills in reverse.
	type frame struct{ vertex, next uint32 }
	var stack []frame
	first, edges := g.first[Forward], g.edges[Forward]
	seen, finished := make([]bool, n), make([]uint32, 0, n)
	for root := range uint32(n) {
		if !seen[root] {
			seen[root], stack = true, append(stack, frame{root, first[root]})
		}
		for len(stack) > 0 {
			f := &stack[len(stack)-1]
			if f.next == first[f.vertex+1] {
				finished, stack = append(finished, f.vertex), stack[:len(stack)-1]
				continue
			}
			to := edges[f.next].To
			if f.next++; !seen[to] {
				seen[to], stack = true, append(stack, frame{to, first[to]})
			}
		}
	}
	clear(seen)
	component = make([]uint32, n)
	for i := n - 1; i >= 0; i-- {
		if members := g.MarkReachable(Reverse, finished[i], seen); len(members) > 0 {
			for _, v := range members {
				component[v] = uint32(len(sizes))
			}
			sizes = append(sizes, uint32(len(members)))
		}
	}
	return component, sizes
}

// MarkReachable marks and returns the vertices that a search from start reaches without
// passing a marked one.
func (g *Links) MarkReachable(d Dir, start uint32, seen []bool) []uint32 {
	if seen[start] {
		return nil
	}
	seen[start] = true
	reached := []uint32{start}
	for i := 0; i < len(reached); i++ {
		for _, e := range g.Of(d, reached[i]) {
			if !seen[e.To] {
				seen[e.To], reached = true, append(reached, e.To)
			}
		}
	}
	return reached
}
