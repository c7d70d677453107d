package dimacsfile

import (
	"fmt"

	"salt.example/salt.git/internal/network/change"
)

// ReadGraph reads all arcs of s in order, by node id.
func ReadGraph(s *Scanner) (*change.Graph, error) {
	g := new(change.Graph)
	for s.Scan() {
		if len(g.Tail) == cap(g.Tail) {
			n := nextCapacity(len(g.Tail), s.Promised)
			g.Tail, g.Head, g.Weights = regrow(g.Tail, n), regrow(g.Head, n), regrow(g.Weights, n)
		}
		g.Tail = append(g.Tail, uint32(s.Values[0]))
		g.Head = append(g.Head, uint32(s.Values[1]))
		g.Weights = append(g.Weights, s.Values[2])
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	if s.records == 0 && s.Promised < 0 {
		return nil, fmt.Errorf("%s: has neither a p line nor an arc; is it cut off?", s.Name())
	}
	return g, nil
}

// nextCapacity returns the next size for the slices of arcs. The last step is exactly
// the count that the p line promises. That count may be false, so no step is more
// than four times what has been read.
func nextCapacity(have, promised int) int {
	const least = 1024
	if promised < 0 {
		return max(2*have, least)
	}
	n := promised
	for n > max(4*have, least) {
		n = (n + 3) / 4
	}
	return n
}

func regrow[T any](s []T, capacity int) []T { return append(make([]T, 0, capacity), s...) }
