package overlay

import "errors"

// Limit bounds weights and finite table entries. The sum of two costs below it
// is below Inf, so nothing finite is taken for unreachable.
const Limit = 1 << 30

// ErrOverflow means that some route might cost too much to represent.
var ErrOverflow = errors.New("costs are too large")

// MaxCosts bounds the finite costs of a metric.
type MaxCosts struct {
	// Arc is the heaviest open arc.
	Arc uint32
	// Depth holds the longest path inside any cell at each depth.
	Depth []uint32
}

// Longest bounds the cost of any shortest path. One climbs through at most one
// cell at each depth on either side of the highest cell that it crosses.
func (p MaxCosts) Longest(partway bool) uint64 {
	var sum uint64
	for _, peak := range p.Depth {
		sum += 2 * uint64(peak)
	}
	if partway {
		sum += 2 * uint64(p.Arc)
	}
	return sum - uint64(p.Depth[0])
}

func (p MaxCosts) fit(partway bool) bool {
	for _, peak := range p.Depth {
		if peak >= Limit {
			return false
		}
	}
	return p.Arc < Limit && p.Longest(partway) < Inf
}

func (p MaxCosts) raise(to []uint32) {
	for depth, peak := range to {
		p.Depth[depth] = max(p.Depth[depth], peak)
	}
}
