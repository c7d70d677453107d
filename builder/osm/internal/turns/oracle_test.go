package turns

import (
	"math/rand/v2"
	"slices"
)

const far = 1 << 30

// oracle is a random graph with weights, and the rules as the package comment
// states them, with nothing shared with Split or List.
type oracle struct {
	Graph
	rules  []Rule
	weight []int // by edge
	// listed turns on the stricter rule of List for turning round.
	listed bool
}

func randomOracle(rng *rand.Rand) *oracle {
	o := &oracle{}
	n := 2 + rng.IntN(13)
	zones := rng.IntN(3)
	for range n {
		o.Gates = append(o.Gates, rng.IntN(20) < zones)
	}
	for r := range n + rng.IntN(n/2+2) {
		// Mostly to a neighbour in line, so that some junctions lie far from every rule.
		a := r % n
		road := Road{Ends: [2]uint32{uint32(a), uint32(max(0, a-1-rng.IntN(2)))}, Open: [2]bool{true, true}}
		noThrough := rng.IntN(5) < zones
		road.NoThrough = [2]bool{noThrough, noThrough != (rng.IntN(12) < zones)}
		if rng.IntN(6) == 0 {
			road.Ends[1] = uint32(rng.IntN(n))
		}
		if rng.IntN(4) == 0 {
			road.Open[rng.IntN(2)] = false
		}
		o.Roads = append(o.Roads, road)
		for range 2 {
			o.weight = append(o.weight, rng.IntN(1+rng.IntN(60)))
		}
	}
	for range rng.IntN(7) {
		open := o.edges(func(Edge) bool { return true })
		path := []Edge{open[rng.IntN(len(open))]}
		if len(o.rules) > 0 && rng.IntN(2) == 0 { // overlap the last rule
			last := o.rules[len(o.rules)-1].Path
			start := rng.IntN(len(last))
			path = slices.Clone(last[start : start+1+rng.IntN(len(last)-start)])
		}
		for size := 2 + rng.IntN(3); len(path) < size; {
			next := o.from(o.Head(path[len(path)-1]))
			if len(next) == 0 {
				break
			}
			path = append(path, next[rng.IntN(len(next))])
		}
		if len(path) > 1 {
			o.rules = append(o.rules, Rule{path, rng.IntN(3) == 0})
		}
	}
	return o
}

func (o *oracle) edges(keep func(Edge) bool) (edges []Edge) {
	for e := range Edge(2 * len(o.Roads)) {
		if o.Open(e) && keep(e) {
			edges = append(edges, e)
		}
	}
	return edges
}

func (o *oracle) from(j uint32) []Edge { return o.edges(func(e Edge) bool { return o.Tail(e) == j }) }

func (o *oracle) nearRule(j uint32, hops int) bool {
	for _, rule := range o.rules {
		if slices.ContainsFunc(rule.Path[1:], func(e Edge) bool { return o.Tail(e) == j }) {
			return true
		}
	}
	return hops > 0 && slices.ContainsFunc(o.Roads, func(r Road) bool {
		return r.Ends[0] == j && o.nearRule(r.Ends[1], hops-1) || r.Ends[1] == j && o.nearRule(r.Ends[0], hops-1)
	})
}

// walk is the last edges of a route, as many as the longest rule needs.
type walk struct {
	edges            [3]Edge
	size             int
	wasPublic, ended bool
}

func (o *oracle) extend(k walk, e Edge) (walk, bool) {
	past := k.edges[:k.size]
	for start := range past {
		demands, demanded := false, false
		for _, rule := range o.rules {
			if n := len(past) - start; n < len(rule.Path) && slices.Equal(rule.Path[:n], past[start:]) {
				if !rule.Only && n == len(rule.Path)-1 && rule.Path[n] == e {
					return k, false
				}
				demands, demanded = demands || rule.Only, demanded || rule.Only && rule.Path[n] == e
			}
		}
		if demands && !demanded {
			return k, false
		}
	}
	if k.size > 0 && past[k.size-1] == e.Reverse() {
		if !o.mayTurnRound(e) {
			return k, false
		}
		k.ended = k.ended && !(o.listed && !o.NoThrough(e.Reverse())) // turning round at a gate does not pass it
	}
	local := o.NoThrough(e)
	if !local && k.ended {
		return k, false
	}
	next := walk{wasPublic: k.wasPublic || !local}
	next.ended = next.wasPublic && (local || o.Gates[o.Head(e)])
	next.size = copy(next.edges[:], append(slices.Clone(past[max(0, k.size-2):]), e))
	return next, true
}

func (o *oracle) mayTurnRound(back Edge) bool {
	at, near := o.Tail(back), o.nearRule(o.Tail(back), 2)
	if !o.listed {
		return len(o.from(at)) == 1 || !near || o.demandsUTurn(back)
	}
	onward := slices.DeleteFunc(o.from(at), func(e Edge) bool {
		return e == back || !o.NoThrough(back.Reverse()) && (o.Gates[at] || o.NoThrough(e))
	})
	roads := 0
	for e := range Edge(len(o.weight)) {
		if o.Tail(e) == at {
			roads++
		}
	}
	return len(onward) == 0 || roads >= 3 && !near || o.demandsUTurn(back)
}

func (o *oracle) demandsUTurn(back Edge) bool {
	for _, rule := range o.rules {
		for i := range len(rule.Path) - 1 {
			if rule.Only && rule.Path[i] == back.Reverse() && rule.Path[i+1] == back {
				return true
			}
		}
	}
	return false
}

// costs holds the best cost to each junction, and to the start of each edge
// for a route that may then take it.
type costs struct{ junction, edge []int }

func (o *oracle) newCosts() costs {
	return costs{slices.Repeat([]int{far}, o.junctions()), slices.Repeat([]int{far}, len(o.weight))}
}

// A route starts at a junction, or at the far end of an edge that it is on.
type start struct {
	junction uint32
	edge     Edge
	onEdge   bool
}

func (o *oracle) search(s start) costs {
	c, first := o.newCosts(), walk{}
	if s.onEdge {
		first, _ = o.extend(first, s.edge)
	}
	best := map[walk]int{first: 0}
	for queue := []walk{first}; len(queue) > 0; queue = queue[1:] {
		k, at := queue[0], s.junction
		if k.size > 0 {
			at = o.Head(k.edges[k.size-1])
		}
		c.junction[at] = min(c.junction[at], best[k])
		for _, e := range o.from(at) {
			if next, ok := o.extend(k, e); ok {
				c.edge[e] = min(c.edge[e], best[k])
				if old, seen := best[next]; !seen || best[k]+o.weight[e] < old {
					best[next], queue = best[k]+o.weight[e], append(queue, next)
				}
			}
		}
	}
	return c
}

// places lists the cost from one place to all. A place is a junction, or the
// middle of a road; costs are doubled to keep the halves whole.
func (o *oracle) places(place int, search func(start) costs) []int {
	n := o.junctions()
	all := slices.Repeat([]int{far}, n+len(o.Roads))
	all[place] = 0
	add := func(s start, paid int) {
		c := search(s)
		for j, cost := range c.junction {
			all[j] = min(all[j], paid+2*cost)
		}
		for e, cost := range c.edge {
			all[n+e/2] = min(all[n+e/2], paid+2*cost+o.weight[e])
		}
	}
	if place < n {
		add(start{junction: uint32(place)}, 0)
	}
	for _, e := range o.edges(func(e Edge) bool { return int(e.Road()) == place-n }) {
		add(start{edge: e, onEdge: true}, o.weight[e])
	}
	return all
}
