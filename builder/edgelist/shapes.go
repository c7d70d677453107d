package edgelist

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
)

// makeRoads makes one road of the arcs that join the same two nodes by the same
// bends, in either direction. A road runs from its lower node to its higher.
func (e *importer) makeRoads(ctx context.Context) error {
	if !slices.ContainsFunc(e.lines.list, func(l line) bool { return l.end-l.start > 2 }) {
		return nil
	}
	flipped := e.orient()
	shapes := &network.Shapes{ArcRoad: make([]uint32, len(e.Tail)), First: []uint32{0}}
	high := func(arc uint32) uint32 { return max(e.Tail[arc], e.Head[arc]) }
	compare := func(a, b uint32) int {
		if high(a) != high(b) {
			return cmp.Compare(high(a), high(b))
		}
		return slices.CompareFunc(e.bends(a), e.bends(b), comparePoints)
	}
	for node, arcs := range e.arcsByLowerNode() {
		if node%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		slices.SortFunc(arcs, compare)
		for i, arc := range arcs {
			if i == 0 || compare(arcs[i-1], arc) != 0 {
				shapes.Points = append(shapes.Points, e.bends(arc)...)
				shapes.First = append(shapes.First, uint32(len(shapes.Points)))
			}
			against := e.Tail[arc] > e.Head[arc]
			if l := e.lineOf(arc); l != noLine && e.Tail[arc] == e.Head[arc] {
				against = flipped[l] != (e.arcEdge[arc]&1 == 1)
			}
			if shapes.ArcRoad[arc] = uint32(len(shapes.First)-2) << 1; against {
				shapes.ArcRoad[arc] |= 1
			}
		}
	}
	e.Shapes = shapes
	return nil
}

// orient turns each line to run from its lower node to its higher, and reports
// which now run against their edges. A loop is turned to whichever of its two
// forms sorts first, so that its opposite comes out the same.
func (e *importer) orient() (flipped []bool) {
	flipped = make([]bool, len(e.lines.list))
	for i, l := range e.lines.list {
		points := e.lines.pointsOf(uint32(i))
		if flipped[i] = l.nodes[0] > l.nodes[1]; l.nodes[0] == l.nodes[1] {
			reversed := slices.Clone(points)
			slices.Reverse(reversed)
			flipped[i] = slices.CompareFunc(reversed, points, comparePoints) < 0
		}
	}
	// The pieces of a split line share their ends, so only the bends are turned.
	for i, flip := range flipped {
		if flip {
			slices.Reverse(e.lines.bendsOf(uint32(i)))
		}
	}
	return flipped
}

func (e *importer) lineOf(arc uint32) uint32 { return e.edges[e.arcEdge[arc]>>1].line }

func (e *importer) bends(arc uint32) []geo.Point { return e.lines.bendsOf(e.lineOf(arc)) }

func comparePoints(a, b geo.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// arcsByLowerNode groups the arcs by a counting sort.
func (e *importer) arcsByLowerNode() iter.Seq2[int, []uint32] {
	first := make([]uint32, e.IDs.Len()+2)
	for arc, tail := range e.Tail {
		first[min(tail, e.Head[arc])+2]++
	}
	for i := 2; i < len(first); i++ {
		first[i] += first[i-1]
	}
	arcs := make([]uint32, len(e.Tail))
	for arc, tail := range e.Tail {
		next := &first[min(tail, e.Head[arc])+1]
		arcs[*next] = uint32(arc)
		*next++
	}
	return func(yield func(int, []uint32) bool) {
		for node := range e.IDs.Len() {
			if !yield(node, arcs[first[node]:first[node+1]]) {
				return
			}
		}
	}
}
