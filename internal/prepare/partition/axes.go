package partition

import (
	"context"
	"math/bits"
	"slices"
)

// axes lists the vertices of a subgraph in order along each of four directions:
// those of two coordinates, and their diagonals.
type axes [4][]uint32

var directions = [len(axes{})][2]int64{{1, 0}, {0, 1}, {1, 1}, {1, -1}}

// positionAxes orders p by position. It returns nil axes if there is none.
func positionAxes(ctx context.Context, p *subgraph, x, y []int32) (axes, error) {
	if !slices.ContainsFunc(x, func(x int32) bool { return x != NoPosition }) {
		return axes{}, nil
	}
	if slices.Contains(x, NoPosition) {
		x, y = borrowPositions(p, x, y)
	}
	return sortAxes(ctx, x, y)
}

// borrowPositions gives each vertex without a position the nearest one by hops.
func borrowPositions(p *subgraph, x, y []int32) ([]int32, []int32) {
	x, y = slices.Clone(x), slices.Clone(y)
	queue := make([]uint32, 0, p.size())
	for v := range x {
		if x[v] != NoPosition {
			queue = append(queue, uint32(v))
		}
	}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for _, u := range p.neighbours(v) {
			if x[u] == NoPosition {
				x[u], y[u] = x[v], y[v]
				queue = append(queue, u)
			}
		}
	}
	return x, y
}

// hopAxes orders a connected subgraph without positions. A coordinate is the
// difference of the hops to two far-apart vertices, and the second pair is
// chosen far from the first.
func (w *worker) hopAxes(ctx context.Context, p *subgraph) (axes, error) {
	w.fit(p)
	n := p.size()
	x, y, nearest := resize(&w.x, n), resize(&w.y, n), resize(&w.nearest, n)
	hops := w.label[:n]
	pole := w.countHops(p, 0)
	for i, coordinate := range [][]int32{x, y} {
		opposite := w.countHops(p, pole)
		for v, h := range hops {
			coordinate[v] = int32(h)
		}
		w.countHops(p, opposite)
		for v, h := range hops {
			if i == 0 {
				nearest[v] = min(coordinate[v], int32(h))
			}
			coordinate[v] -= int32(h)
		}
		pole = uint32(slices.Index(nearest, slices.Max(nearest)))
	}
	return sortAxes(ctx, x, y)
}

// countHops labels each vertex with its hops from start, and returns the
// farthest.
func (w *worker) countHops(p *subgraph, start uint32) uint32 {
	hops := w.label[:p.size()]
	fill(hops, unseen)
	hops[start] = 0
	queue := append(w.queue[:0], start)
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for _, u := range p.neighbours(v) {
			if hops[u] == unseen {
				hops[u] = hops[v] + 1
				queue = append(queue, u)
			}
		}
	}
	return queue[len(queue)-1]
}

// sortAxes radix-sorts the vertices along each direction.
func sortAxes(ctx context.Context, x, y []int32) (a axes, err error) {
	const keyShift = 31 // a vertex takes the bits below, a key the 33 above
	n := len(x)
	items, spare := make([]uint64, n), make([]uint64, n)
	digitBits := min(bits.Len(uint(n)), 11)
	starts, mask := make([]uint32, 1<<digitBits), uint64(1)<<digitBits-1
	for i, d := range directions {
		key := func(v int) int64 { return d[0]*int64(x[v]) + d[1]*int64(y[v]) }
		low, high := key(0), key(0)
		for v := range n {
			low, high = min(low, key(v)), max(high, key(v))
		}
		for v := range items {
			items[v] = uint64(key(v)-low)<<keyShift | uint64(v)
		}
		for shift := keyShift; shift < keyShift+bits.Len64(uint64(high-low)); shift += digitBits {
			if err := ctx.Err(); err != nil {
				return axes{}, err
			}
			clear(starts)
			for _, item := range items {
				starts[item>>shift&mask]++
			}
			total := uint32(0)
			for digit, count := range starts {
				starts[digit] = total
				total += count
			}
			for _, item := range items {
				digit := item >> shift & mask
				spare[starts[digit]] = item
				starts[digit]++
			}
			items, spare = spare, items
		}
		a[i] = make([]uint32, n)
		for j, item := range items {
			a[i][j] = uint32(item & (1<<keyShift - 1))
		}
	}
	return a, nil
}
