package kernel

import (
	"slices"
	"testing"
)

// edges returns count edges among n rows, with loops and repeats.
func (r *fixture) edges(count, n int) []Edge {
	if r.arenas["edges"] == nil {
		r.arenas["edges"] = guarded[Edge](r.T, 1<<13)
	}
	all := r.arenas["edges"].([]Edge)
	edges := all[:count]
	if r.atEnd {
		edges = all[len(all)-count:]
	}
	for i, cost := range r.costs("weights", count) {
		edges[i] = Edge{uint16(r.IntN(n)), uint16(r.IntN(n)), cost}
	}
	return edges
}

func TestRelax(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		for stride := 0; stride <= 72; stride += 8 {
			for count := range 40 {
				n, backward := 1+r.IntN(9), r.IntN(2) == 0
				rows, edges, along := r.paired("rows", n*stride), r.edges(count, n), r.costs("along", count)
				plain := edge(r, "plain", rows.Cost)
				// The later rounds lower few lanes, and at last none.
				for fell := true; fell; {
					want := rows.clone()
					for i := range edges {
						if backward {
							i = count - 1 - i
						}
						for j := range stride {
							want.offer(int(edges[i].To)*stride+j, want, int(edges[i].From)*stride+j, edges[i].Cost, along[i])
						}
					}
					fell = !slices.Equal(want.Cost, rows.Cost)
					round := Relax
					if backward {
						round = RelaxBackward
					}
					if a, b := round(plain, stride, edges), RelaxAlong(rows, stride, edges, along, backward); a != fell || b != fell {
						r.Fatalf("stride %d: reported %v and %v, want %v", stride, a, b, fell)
					}
					expectPaired(r, rows, want, stride, count)
					expectPaired(r, Paired{Cost: plain}, want, stride, count)
				}
			}
		}
	})
}

func TestRelaxRefusesARowOutOfRange(t *testing.T) {
	onEachBody(t, func(r *fixture) {
		for stride := 8; stride <= 48; stride += 8 {
			for _, bad := range []Edge{{To: 3}, {From: 3}, {To: 1<<16 - 1}, {From: 1 << 15}} {
				for _, size := range []int{0, stride - 1, 4*stride - 1} {
					rows, edges := r.paired("rows", size), []Edge{{}, bad, {}}
					refuses(r, "Relax", func() { Relax(rows.Cost, stride, edges) })
					refuses(r, "Relax", func() { RelaxBackward(rows.Cost, stride, edges) })
					refuses(r, "RelaxAlong", func() { RelaxAlong(rows, stride, edges, make([]uint32, 3), false) })
				}
			}
		}
	})
}
