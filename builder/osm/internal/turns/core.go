package turns

import "slices"

// view is a graph with some edges left out, and maybe with its gates cut open.
type view struct {
	// tail has the vertex that each edge leaves, kept or not.
	tail  []uint32
	exits lists[Edge]
	kept  []bool // by edge
}

// newView keeps the open edges that pass a test. Vertex j is junction j. With
// cutGates, each road that ends at a gate gets a further vertex of its own there.
func newView(g *Graph, cutGates bool, test func(Edge) bool) *view {
	v := &view{tail: make([]uint32, 2*len(g.Roads)), kept: make([]bool, 2*len(g.Roads))}
	vertices := g.junctions()
	for e := range Edge(len(v.tail)) {
		v.kept[e] = g.Open(e) && test(e)
		if v.tail[e] = g.Tail(e); cutGates && g.Gates[g.Tail(e)] {
			v.tail[e] = uint32(vertices)
			vertices++
		}
	}
	v.exits = group(len(v.tail), vertices, func(e Edge) (uint32, bool) { return v.tail[e], true })
	return v
}

func (v *view) vertices() int { return len(v.exits.first) - 1 }

func (v *view) head(e Edge) uint32 { return v.tail[e.Reverse()] }

// direction is that of a search. As a number, it turns an edge that
// leaves a vertex into the edge that a route takes.
type direction = Edge

const (
	forward  direction = 0
	backward direction = 1
)

// flood marks what can be reached from the vertices in the queue, or what can
// reach them, and returns the queue with these added.
func (v *view) flood(queue []uint32, d direction, seen []bool) []uint32 {
	for _, at := range queue {
		seen[at] = true
	}
	for i := 0; i < len(queue); i++ {
		for _, e := range v.exits.of(queue[i]) {
			if to := v.head(e); !seen[to] && v.kept[e^d] {
				seen[to], queue = true, append(queue, to)
			}
		}
	}
	return queue
}

// region is a set of junctions.
type region struct {
	has []bool
	// rim lists those with a road that leads outside. It may repeat some.
	rim []uint32
}

// reach marks a region and the vertices that a flood from it finds.
func (v *view) reach(r region, d direction) []bool {
	seen := make([]bool, v.vertices())
	copy(seen, r.has)
	v.flood(slices.Clone(r.rim), d, seen)
	return seen
}

// components numbers the strongly connected components, by Kosaraju's method.
func (v *view) components() []uint32 {
	type frame struct{ vertex, next uint32 }
	var stack []frame
	seen, finished := make([]bool, v.vertices()), make([]uint32, 0, v.vertices())
	for root := range uint32(v.vertices()) {
		if !seen[root] {
			seen[root], stack = true, append(stack, frame{root, 0})
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			exits := v.exits.of(top.vertex)
			if int(top.next) == len(exits) {
				finished, stack = append(finished, top.vertex), stack[:len(stack)-1]
				continue
			}
			e := exits[top.next]
			if top.next++; !seen[v.head(e)] && v.kept[e] {
				seen[v.head(e)], stack = true, append(stack, frame{v.head(e), 0})
			}
		}
	}
	clear(seen)
	component := make([]uint32, v.vertices())
	var members []uint32
	for i := len(finished) - 1; i >= 0; i-- {
		if root := finished[i]; !seen[root] {
			members = v.flood(append(members[:0], root), backward, seen)
			for _, m := range members {
				component[m] = root
			}
		}
	}
	return component
}

// cores finds the main public network in each part of the map that hangs
// together by the roads that count: its longest strongly connected component in
// the view of public edges.
func (g *Graph) cores(public *view, counts func(Road) bool) region {
	component := public.components()
	metres := make([]float64, public.vertices())
	for e := range Edge(len(public.tail)) {
		if c := component[public.tail[e]]; public.kept[e] && c == component[public.head(e)] {
			metres[c] += g.Roads[e.Road()].Metres
		}
	}
	parts := newDisjointSets(g.junctions())
	for _, road := range g.Roads {
		if counts(road) {
			parts.join(road.Ends[0], road.Ends[1])
		}
	}
	longest := make([]uint32, g.junctions()) // a component, for the root of each part
	copy(longest, component)
	for j := range uint32(g.junctions()) {
		if part := parts.find(j); metres[component[j]] > metres[longest[part]] {
			longest[part] = component[j]
		}
	}
	core := region{has: make([]bool, g.junctions())}
	for j := range uint32(g.junctions()) {
		c := component[j]
		core.has[j] = c == longest[parts.find(j)] && metres[c] > 0
	}
	for e := range Edge(len(public.tail)) {
		if core.has[g.Tail(e)] && !core.has[g.Head(e)] {
			core.rim = append(core.rim, g.Tail(e))
		}
	}
	return core
}
