package edgelist

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/text"
)

// shape makes one road of the arcs that join the same two nodes by the same
// bends, in either direction. A road runs from its lower node to its higher.
func (e *edges) shape(ctx context.Context) error {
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
			if l := e.arcLine[arc] >> 1; l != noLine && e.Tail[arc] == e.Head[arc] {
				against = flipped[l] != (e.arcLine[arc]&1 == backward)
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
// which now run against their rows. A loop is turned to whichever of its two
// forms sorts first, so that its opposite comes out the same.
func (e *edges) orient() (flipped []bool) {
	flipped = make([]bool, len(e.lines.list))
	backwards := 0
	for i, l := range e.lines.list {
		points, ends := e.lines.points[l.start:l.end], e.lines.ends(l)
		from, to := e.Points[l.nodes[0]], e.Points[l.nodes[1]]
		drawnBackwards := gap(ends[0], from)+gap(ends[1], to) > gap(ends[1], from)+gap(ends[0], to)
		if drawnBackwards {
			backwards++
		}
		if flipped[i] = l.nodes[0] > l.nodes[1]; l.nodes[0] == l.nodes[1] {
			reversed := slices.Clone(points)
			slices.Reverse(reversed)
			flipped[i] = slices.CompareFunc(reversed, points, comparePoints) < 0
		}
		if flipped[i] != drawnBackwards {
			slices.Reverse(points)
		}
	}
	if backwards > 0 {
		e.Notes = append(e.Notes, fmt.Sprintf("%s: turned round the geometry of %s, drawn from the end to the start", e.table.Name(), text.Count(backwards, "row")))
	}
	return flipped
}

// bends returns an arc's line without its ends.
func (e *edges) bends(arc uint32) []geo.Point {
	if e.arcLine[arc]>>1 == noLine {
		return nil
	}
	l := e.lines.list[e.arcLine[arc]>>1]
	return e.lines.points[l.start+1 : l.end-1]
}

func comparePoints(a, b geo.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// arcsByLowerNode groups the arcs by a counting sort.
func (e *edges) arcsByLowerNode() iter.Seq2[int, []uint32] {
	first := make([]uint32, e.nodes.Len()+2)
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
		for node := range e.nodes.Len() {
			if !yield(node, arcs[first[node]:first[node+1]]) {
				return
			}
		}
	}
}
