package overlay

import "errors"

// Limit bounds weights and finite table entries. The sum of two costs below it
// is below Inf, so nothing finite is taken for unreachable.
const Limit = 1 << 30

// ErrOverflow means that some route might cost too much to represent.
var ErrOverflow = errors.New("costs are too large")

// MaxCosts bounds the finite costs of a metric.
type MaxCosts struct {
	// Arc is the heaviest open arc, plus the longest delay of a turn.
	Arc uint32
	// Depth bounds the longest path inside any cell at each depth.
	Depth []uint32
}

// Longest bounds the cost of any shortest path. One climbs through at most one
// cell at each depth on either side of the highest cell that it crosses.
func (m MaxCosts) Longest(partway bool) uint64 {
	var sum uint64
	for _, most := range m.Depth {
		sum += 2 * uint64(most)
	}
	if partway {
		sum += 2 * uint64(m.Arc)
	}
	return sum - uint64(m.Depth[0])
}

func (m MaxCosts) fit(partway bool) bool {
	for _, most := range m.Depth {
		if most >= Limit {
			return false
		}
	}
	return m.Arc < Limit && m.Longest(partway) < Inf
}

func (m MaxCosts) raise(to []uint32) {
	for depth, most := range to {
		m.Depth[depth] = max(m.Depth[depth], most)
	}
}
