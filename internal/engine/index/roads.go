package index

import (
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
)

// DirectedRoad is one direction of a road.
type DirectedRoad struct {
	spatial.Road
	Against bool
}

// Directions returns both directions of a road.
func Directions(r spatial.Road) [2]DirectedRoad { return [2]DirectedRoad{{r, false}, {r, true}} }

// Key is the directed road's entry in Map.ArcRoad. The road must have a shape.
func (r DirectedRoad) Key() uint32 {
	if r.Against {
		return (r.Shape-1)<<1 | 1
	}
	return (r.Shape - 1) << 1
}

// RoadOfArc returns the directed road along which an arc between two vertices runs.
func (ix *Index) RoadOfArc(arc, tail, head uint32) DirectedRoad {
	if !ix.Map.Shaped() { // or else the arc alone gives the road
		tail, head = ix.NodeOf(tail), ix.NodeOf(head)
	}
	road, against := ix.Map.RoadOfArc(arc, tail, head)
	return DirectedRoad{road, against}
}

// PrefetchRoad asks for the street of a road, and for what lies at its first node.
func (ix *Index) PrefetchRoad(number uint32) {
	if ix.Map.Shaped() {
		kernel.PrefetchBytes(ix.Streets.numbers.Memory(number))
	}
	vertices := ix.VerticesOf(ix.Map.Roads.At(number).From)
	if len(vertices) > 0 {
		ix.Topology.PrefetchVertex(vertices[0])
	}
}

// RoadArc is an arc with its tail.
type RoadArc struct {
	Tail uint32
	overlay.Edge
}

// OnlyArcs returns the arc with a road and the arc against it, unless one direction has several.
// Where there is none, Arc is overlay.NoArc. It reads only what lies at one end of the road.
func (ix *Index) OnlyArcs(r spatial.Road) (arcs [2]RoadArc, ok bool) {
	arcs[0].Arc, arcs[1].Arc, ok = overlay.NoArc, overlay.NoArc, true
	key := DirectedRoad{Road: r}.Key()
	for _, v := range ix.VerticesOf(r.From) {
		for d := range overlay.Dir(2) {
			for _, e := range ix.Topology.EdgesOf(d, v) {
				if r.Shape != 0 && *ix.Map.ArcRoad.At(e.Arc) != key|uint32(d) || r.Shape == 0 && ix.NodeOf(e.To) != r.To {
					continue
				}
				ok = ok && arcs[d].Arc == overlay.NoArc
				arcs[d] = [2]RoadArc{{v, e}, {e.To, overlay.Edge{To: v, Arc: e.Arc}}}[d]
			}
		}
	}
	return arcs, ok
}

// ArcsAlong yields the tail and the edge of each arc along a directed road.
func (ix *Index) ArcsAlong(r DirectedRoad, yield func(tail uint32, e overlay.Edge)) {
	from, to := r.From, r.To
	if r.Against {
		from, to = to, from
	}
	for _, tail := range ix.VerticesOf(from) {
		for _, e := range ix.Topology.EdgesOf(overlay.Forward, tail) {
			if r.Shape != 0 && *ix.Map.ArcRoad.At(e.Arc) == r.Key() || r.Shape == 0 && ix.NodeOf(e.To) == to {
				yield(tail, e)
			}
		}
	}
}
