package overlay

import (
	"math/bits"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/kernel"
)

// maxEliminated is the size of the largest leaf whose slots fit the bits of a word.
const maxEliminated = 64

// shortcuts is a leaf from which interior vertices are being taken out.
type shortcuts struct {
	costs [maxEliminated * maxEliminated]uint32
	// neighbours has a bit for each slot that an arc or a shortcut joins, either way.
	neighbours [maxEliminated]uint64
	// edges[d] leads into each vertex taken out, from the neighbours that it then had.
	edges [2][maxEliminated * maxEliminated / 2]kernel.Edge
	used  int
}

// eliminate solves a small leaf as a contraction hierarchy would. It takes out the
// interior vertices, those with few neighbours first, and joins the neighbours of each.
// Then it closes the table of the borders, and puts the vertices back in reverse order.
func (s *solver) eliminate(c *Cell, ends []uint16, weights []uint32, out blocks) {
	if s.shortcuts == nil {
		s.shortcuts = new(shortcuts)
	}
	g, n, b := s.shortcuts, int(c.Members), int(c.Borders)
	g.reset(n, ends, weights)
	left := (uint64(1)<<n - 1) >> b << b
	for most := 2; left != 0; most++ {
		for rest := left; rest != 0; rest &= rest - 1 {
			if v := uint(bits.TrailingZeros64(rest)) % maxEliminated; bits.OnesCount64(g.neighbours[v]) <= most {
				g.takeOut(v)
				left &^= 1 << v
			}
		}
	}

	stride := (b + 7) &^ 7
	work := array.Sized(&s.work, 2*n*stride)
	FillInf(work)
	rows := [2][]uint32{work[:n*stride], work[n*stride:]}
	for rank := range b {
		copy(rows[Reverse][rank*stride:][:b], g.costs[rank*maxEliminated:])
		rows[Reverse][rank*(stride+1)] = 0
	}
	kernel.FloydWarshall(rows[Reverse], b, stride, s.identity[:b])
	kernel.TransposeBlock(rows[Forward], stride, rows[Reverse], stride, b, b)
	for d, rows := range rows {
		kernel.RelaxBackward(rows, stride, g.edges[d][:g.used])
		kernel.TransposeBlock(out.table[d*b*b:][:b*b], b, rows, stride, b, b)
		kernel.TransposeBlock(out.down[d], n-b, rows[b*stride:], stride, n-b, b)
	}
}

func (g *shortcuts) reset(n int, ends []uint16, weights []uint32) {
	FillInf(g.costs[:n*maxEliminated])
	g.neighbours, g.used = [maxEliminated]uint64{}, 0
	for arc, weight := range weights {
		if tail, head := uint(ends[2*arc])%maxEliminated, uint(ends[2*arc+1])%maxEliminated; tail != head {
			g.costs[tail*maxEliminated+head] = min(g.costs[tail*maxEliminated+head], weight)
			g.neighbours[tail] |= 1 << head
			g.neighbours[head] |= 1 << tail
		}
	}
}

func (g *shortcuts) takeOut(v uint) {
	const side = maxEliminated
	around, from := g.neighbours[v%side], (*[side]uint32)(g.costs[v%side*side:])
	for rest := around; rest != 0; rest &= rest - 1 {
		u := uint(bits.TrailingZeros64(rest)) % side
		g.neighbours[u] = (g.neighbours[u] | around) &^ (1<<u | 1<<(v%side))
		row := (*[side]uint32)(g.costs[u*side:])
		in := row[v%side]
		g.edges[Forward][g.used] = kernel.Edge{To: uint16(v), From: uint16(u), Cost: in}
		g.edges[Reverse][g.used] = kernel.Edge{To: uint16(v), From: uint16(u), Cost: from[u]}
		g.used++
		for others := around &^ (1 << u); others != 0; others &= others - 1 {
			x := uint(bits.TrailingZeros64(others)) % side
			row[x] = min(row[x], in+from[x])
		}
	}
}
