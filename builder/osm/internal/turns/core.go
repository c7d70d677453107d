package turns

// view is a graph with some edges left out, and maybe with its gates cut open.
type view struct {
	// tail has the vertex that each edge leaves, kept or not.
	tail  []uint32
	exits lists[Edge]
	keep  func(Edge) bool
}

// newView keeps the open edges that pass a test. Vertex j is junction j. With
// cutGates, each road that ends at a gate gets a further vertex of its own there.
func newView(g *Graph, cutGates bool, test func(Edge) bool) *view {
	v := &view{tail: make([]uint32, 2*len(g.Roads)), keep: func(e Edge) bool { return g.Open(e) && test(e) }}
	vertices := g.junctions()
	for e := range Edge(len(v.tail)) {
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

// heading is the direction of a search. As a number, it turns an edge that
// leaves a vertex into the edge that a route takes.
type heading = Edge

const (
	forward  heading = 0
	backward heading = 1
)

// flood marks what can be reached from the vertices in the queue, or what can
// reach them, and returns the queue with these added.
func (v *view) flood(queue []uint32, h heading, seen []bool) []uint32 {
	for _, at := range queue {
		seen[at] = true
	}
	for i := 0; i < len(queue); i++ {
		for _, e := range v.exits.of(queue[i]) {
			if to := v.head(e); !seen[to] && v.keep(e^h) {
				seen[to], queue = true, append(queue, to)
			}
		}
	}
	return queue
}

// reach marks the vertices that a flood from some junctions finds.
func (v *view) reach(junctions []uint32, h heading) []bool {
	seen := make([]bool, v.vertices())
	v.flood(append([]uint32(nil), junctions...), h, seen)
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
			if top.next++; !seen[v.head(e)] && v.keep(e) {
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
// the view of public edges. It returns their junctions.
func (g *Graph) cores(public *view, counts func(Road) bool) (junctions []uint32) {
	component := public.components()
	metres := make([]float64, public.vertices())
	for e := range Edge(len(public.tail)) {
		if c := component[public.tail[e]]; public.keep(e) && c == component[public.head(e)] {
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
	for j := range uint32(g.junctions()) {
		if c := component[j]; c == longest[parts.find(j)] && metres[c] > 0 {
			junctions = append(junctions, j)
		}
	}
	return junctions
}
