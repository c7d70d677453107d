package turns

import (
	"container/heap"
	"slices"
)

func (g *Graph) hasZones() bool {
	return slices.Contains(g.Gates, true) || slices.ContainsFunc(g.Roads, func(r Road) bool { return r.NoThrough != [2]bool{} })
}

// ExtendZones makes a no-through road of each public one that can be reached
// from the main network, or left for it, only over no-through roads or gates. No
// route could use it otherwise. It returns the number of roads that changed.
func (g *Graph) ExtendZones() (changed int) {
	if !g.hasZones() {
		return 0
	}
	all := newView(g, false, func(Edge) bool { return true })
	public := newView(g, true, func(e Edge) bool { return !g.NoThrough(e) })
	core := g.cores(public, func(Road) bool { return true })
	entered, left := all.reach(core, forward), all.reach(core, backward)
	touched := make([]bool, len(g.Roads))
	// The first round can cut off one-way roads that lead off the map, so a second one follows.
	for range 2 {
		publiclyEntered, publiclyLeft := public.reach(core, forward), public.reach(core, backward)
		for e := range Edge(len(public.tail)) {
			if public.kept[e] && (entered[g.Tail(e)] && !publiclyEntered[public.tail[e]] || left[g.Head(e)] && !publiclyLeft[public.head(e)]) {
				g.Roads[e.Road()].NoThrough[e&1], public.kept[e] = true, false
				if !touched[e.Road()] {
					touched[e.Road()] = true
					changed++
				}
			}
		}
	}
	return changed
}

// OpenFerryRamps opens no-through roads and gates to the passengers of public
// ferries: those on the shortest path from the main network of each shore to
// each landing, and back. It returns the number of edges and gates that changed.
func (g *Graph) OpenFerryRamps() (changed int) {
	var landings []uint32
	for r, road := range g.Roads {
		if e := Along(uint32(r)); road.Ferry && (g.public(e) || g.public(e.Reverse())) {
			landings = append(landings, road.Ends[:]...)
		}
	}
	if len(landings) == 0 || !g.hasZones() {
		return 0
	}
	onLand := func(e Edge) bool { return !g.Roads[e.Road()].Ferry }
	core := g.cores(newView(g, true, func(e Edge) bool { return onLand(e) && !g.NoThrough(e) }), func(r Road) bool { return !r.Ferry })
	land := newView(g, false, onLand)
	open := func(shut *bool) {
		if *shut {
			*shut = false
			changed++
		}
	}
	for _, d := range []direction{forward, backward} {
		parent := g.pathsFrom(core, land, d)
		for _, at := range landings {
			open(&g.Gates[at])
			for parent[at] != noEdge {
				e := parent[at]
				parent[at], at = noEdge, g.Tail(e) // the next landing can stop here
				open(&g.Roads[e.Road()].NoThrough[(e^d)&1])
				open(&g.Gates[at])
			}
		}
	}
	return changed
}

const noEdge = ^Edge(0)

// pathsFrom returns the last edge on a best path from the core to each junction,
// or with backward the reverse of the first edge on one to the core. A best path
// is short, and avoids no-through roads and gates where it can.
func (g *Graph) pathsFrom(core region, land *view, d direction) []Edge {
	const noThroughFactor, gateMetres = 100, 1000
	parent := slices.Repeat([]Edge{noEdge}, g.junctions())
	settled := slices.Clone(core.has)
	var queue labels
	relax := func(at uint32, cost float64) {
		for _, e := range land.exits.of(at) {
			if settled[g.Head(e)] || !land.kept[e^d] {
				continue
			}
			step := g.Roads[e.Road()].Metres
			if g.NoThrough(e ^ d) {
				step = float64(step * noThroughFactor)
			}
			if g.Gates[at] {
				step += gateMetres * noThroughFactor
			}
			heap.Push(&queue, label{cost + step, e})
		}
	}
	for _, j := range core.rim {
		relax(j, 0)
	}
	for len(queue) > 0 {
		next := heap.Pop(&queue).(label)
		if at := g.Head(next.edge); !settled[at] {
			settled[at], parent[at] = true, next.edge
			relax(at, next.cost)
		}
	}
	return parent
}

type label struct {
	cost float64
	edge Edge
}

// labels is a heap.
type labels []label

func (l labels) Len() int           { return len(l) }
func (l labels) Less(i, j int) bool { return l[i].cost < l[j].cost }
func (l labels) Swap(i, j int)      { l[i], l[j] = l[j], l[i] }
func (l *labels) Push(x any)        { *l = append(*l, x.(label)) }

func (l *labels) Pop() any {
	last := (*l)[len(*l)-1]
	*l = (*l)[:len(*l)-1]
	return last
}
