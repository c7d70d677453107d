package overlay

// Components returns the strongly connected component of each vertex, and the
// size of each component. It takes no account of weights.
func (t *Topology) Components() (component, sizes []uint32) {
	n := t.Vertices()
	// Kosaraju: finishing order forward, then flood fills in reverse.
	type frame struct{ vertex, next uint32 }
	var stack []frame
	first, edges := t.First[Forward].All(), t.Edges[Forward].All()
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
		if members := t.MarkReachable(Reverse, finished[i], seen); len(members) > 0 {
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
func (t *Topology) MarkReachable(d Dir, start uint32, seen []bool) []uint32 {
	if seen[start] {
		return nil
	}
	seen[start] = true
	first, edges := t.First[d].All(), t.Edges[d].All()
	reached := []uint32{start}
	for i := 0; i < len(reached); i++ {
		for _, e := range edges[first[reached[i]]:first[reached[i]+1]] {
			if !seen[e.To] {
				seen[e.To], reached = true, append(reached, e.To)
			}
		}
	}
	return reached
}
