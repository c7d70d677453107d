package overlay

import (
	"math/bits"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
)

// maxEliminated is the size of the largest leaf whose slots fit the bits of a word.
const maxEliminated = 64

// maxEdges is more than the neighbours that all vertices of a leaf can have as they go.
const maxEdges = maxEliminated * maxEliminated / 2

// shortcuts is a leaf from which interior vertices are being taken out.
type shortcuts struct {
	// costs is all Inf between leaves: each entry is put back as it is last read.
	costs [maxEliminated * maxEliminated]uint32
	// neighbours has a bit for each slot that an arc or a shortcut joins, either way.
	neighbours [maxEliminated]uint64
	// edges[d] leads into each vertex taken out, from the neighbours that it then had.
	edges [2][maxEdges]kernel.Edge
	used  uint
}

// eliminate solves a small leaf as a contraction hierarchy would. It takes out the
// interior vertices, those with few neighbours first, and joins the neighbours of each.
// Then it closes the table of the borders, and puts the vertices back in reverse order.
func (s *solver) eliminate(c *Cell, ends []uint16, weights []uint32, out blocks) {
	if s.shortcuts == nil {
		s.shortcuts = new(shortcuts)
		FillInf(s.shortcuts.costs[:])
	}
	g, n, b := s.shortcuts, int(c.Members), int(c.Borders)
	g.reset(ends, weights)
	for left := (uint64(1)<<n - 1) >> b << b; left != 0; {
		left = g.takeOutSome(left)
	}

	stride := (b + 7) &^ 7
	work := array.Sized(&s.work, 2*n*stride)
	FillInf(work)
	rows := [2][]uint32{work[:n*stride], work[n*stride:]}
	for rank := range b {
		copy(rows[Reverse][rank*stride:][:b], g.costs[rank*maxEliminated:])
		FillInf(g.costs[rank*maxEliminated:][:b])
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

func (g *shortcuts) reset(ends []uint16, weights []uint32) {
	g.neighbours, g.used = [maxEliminated]uint64{}, 0
	for arc, weight := range weights {
		if tail, head := uint(ends[2*arc])%maxEliminated, uint(ends[2*arc+1])%maxEliminated; tail != head {
			g.costs[tail*maxEliminated+head] = min(g.costs[tail*maxEliminated+head], weight)
			g.neighbours[tail] |= 1 << head
			g.neighbours[head] |= 1 << tail
		}
	}
}

// takeOutSome takes out those vertices left that have few neighbours, and returns the rest.
// It handles one number of neighbours at a time, so that the branches can be predicted.
func (g *shortcuts) takeOutSome(left uint64) uint64 {
	var byDegree [maxEliminated]uint64
	var degrees uint64
	for rest := left; rest != 0; rest &= rest - 1 {
		degree := uint(bits.OnesCount64(g.neighbours[lowest(rest)])) % maxEliminated
		byDegree[degree] |= rest & -rest
		degrees |= 1 << degree
	}
	// Taking out a vertex with up to three neighbours adds no more shortcuts than it removes arcs.
	for most := max(3, lowest(degrees)); degrees != 0 && lowest(degrees) <= most; degrees &= degrees - 1 {
		for rest := byDegree[lowest(degrees)]; rest != 0; rest &= rest - 1 {
			v := lowest(rest)
			switch degree := uint(bits.OnesCount64(g.neighbours[v])); {
			case degree > most:
				continue
			case degree == 1 || degree == 2:
				g.takeOutOfPath(v)
			case degree == 3:
				g.takeOutOfFork(v)
			default:
				g.takeOut(v)
			}
			left &^= 1 << v
		}
	}
	return left
}

// lowest returns the number of the lowest bit that is set.
func lowest(set uint64) uint { return uint(bits.TrailingZeros64(set)) % maxEliminated }

// highest returns the number of the highest bit that is set.
func highest(set uint64) uint { return uint(bits.Len64(set)-1) % maxEliminated }

// detach removes the arcs between v and its neighbour u, records them as edges, and
// returns their costs. u gets the neighbours that v had, which are in around.
func (g *shortcuts) detach(v, u uint, around uint64) (in, out uint32) {
	const side, size = maxEliminated, maxEliminated * maxEliminated
	to, from := &g.costs[(u*side+v)%size], &g.costs[(v*side+u)%size]
	in, out, *to, *from = *to, *from, Inf, Inf
	g.neighbours[u%side] = (g.neighbours[u%side] | around) &^ (1<<(u%side) | 1<<(v%side))
	g.edges[Forward][g.used%maxEdges] = kernel.Edge{To: uint16(v), From: uint16(u), Cost: in}
	g.edges[Reverse][g.used%maxEdges] = kernel.Edge{To: uint16(v), From: uint16(u), Cost: out}
	g.used++
	return in, out
}

func (g *shortcuts) lower(tail, head uint, cost uint32) {
	at := &g.costs[(tail*maxEliminated+head)%uint(len(g.costs))]
	*at = min(*at, cost)
}

// takeOutOfPath is takeOut for one or two neighbours. With one, the second detach finds Inf.
func (g *shortcuts) takeOutOfPath(v uint) {
	around := g.neighbours[v%maxEliminated]
	a, b := lowest(around), highest(around)
	inA, outA := g.detach(v, a, around)
	inB, outB := g.detach(v, b, around)
	g.lower(a, b, inA+outB)
	g.lower(b, a, inB+outA)
}

// takeOutOfFork is takeOut for three neighbours.
func (g *shortcuts) takeOutOfFork(v uint) {
	around := g.neighbours[v%maxEliminated]
	a, b, c := lowest(around), lowest(around&(around-1)), highest(around)
	inA, outA := g.detach(v, a, around)
	inB, outB := g.detach(v, b, around)
	inC, outC := g.detach(v, c, around)
	g.lower(a, b, inA+outB)
	g.lower(a, c, inA+outC)
	g.lower(b, a, inB+outA)
	g.lower(b, c, inB+outC)
	g.lower(c, a, inC+outA)
	g.lower(c, b, inC+outB)
}

// takeOut removes v, and joins each of its neighbours to each other one.
func (g *shortcuts) takeOut(v uint) {
	around, first := g.neighbours[v%maxEliminated], g.used
	for rest := around; rest != 0; rest &= rest - 1 {
		g.detach(v, lowest(rest), around)
	}
	in, out := g.edges[Forward][first:g.used], g.edges[Reverse][first:g.used]
	for i := range in {
		for j := range i {
			g.lower(uint(in[i].From), uint(in[j].From), in[i].Cost+out[j].Cost)
			g.lower(uint(in[j].From), uint(in[i].From), in[j].Cost+out[i].Cost)
		}
	}
}
