package partition

import "slices"

// components labels each vertex with its component, where no edge joins two
// sides, and returns their sizes. They are numbered along the first axis.
func (w *worker) components(p *subgraph, side []uint8) (label, sizes []uint32) {
	label, sizes = w.label[:p.size()], w.sizes[:0]
	fill(label, unseen)
	for i, left := 0, p.size(); left > 0; i++ {
		start := uint32(i)
		if p.axes[0] != nil {
			start = p.axes[0][i]
		}
		if label[start] != unseen {
			continue
		}
		id, s := uint32(len(sizes)), side[start]
		label[start] = id
		queue := append(w.queue[:0], start)
		for j := 0; j < len(queue); j++ {
			for _, u := range p.neighbours(queue[j]) {
				if label[u] == unseen && side[u] == s {
					label[u] = id
					queue = append(queue, u)
				}
			}
		}
		sizes = append(sizes, uint32(len(queue)))
		left -= len(queue)
	}
	w.sizes = sizes
	return label, sizes
}

// separate bisects p between its components. It returns nil if there is one.
func (w *worker) separate(p *subgraph, leafSize int) []uint8 {
	side := resize(&w.side, p.size())
	clear(side)
	label, sizes := w.components(p, side)
	if len(sizes) == 1 {
		return nil
	}
	if largest := slices.Max(sizes); int(largest) > p.size()/3 {
		largestID := uint32(slices.Index(sizes, largest))
		for v, c := range label {
			side[v] = bit(c != largestID)
		}
		return side
	}
	// Aim at a whole number of leaves, so that tiny islands fill them.
	room := leaves(p.size(), leafSize) / 2 * leafSize
	second := uint32(1)
	for room -= int(sizes[0]); int(sizes[second]) <= room; second++ {
		room -= int(sizes[second])
	}
	for v, c := range label {
		side[v] = bit(c >= second)
	}
	return side
}

// moveFragments moves to the other side every component of a side except its
// largest, which makes the cut smaller. p must be connected. If it returns true,
// both sides are connected.
func (w *worker) moveFragments(p *subgraph, side []uint8) bool {
	for s := range uint8(2) {
		label, sizes := w.components(p, side)
		if len(sizes) == 2 {
			return true
		}
		main, mainSize := uint32(0), uint32(0)
		for v, c := range label {
			if side[v] == s && sizes[c] > mainSize {
				main, mainSize = c, sizes[c]
			}
		}
		if int(mainSize) < p.size()/minShare {
			continue // the side is all fragments, as around a hub
		}
		for v, c := range label {
			if side[v] == s && c != main {
				side[v] = 1 - s
			}
		}
	}
	return false
}

func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}
