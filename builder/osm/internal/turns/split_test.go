package turns

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

const far = 1 << 30

// world is a random graph with weights, and the rules as the package comment
// states them, with nothing shared with Split.
type world struct {
	Graph
	rules  []Rule
	weight []int // by edge
}

func randomWorld(rng *rand.Rand) *world {
	w := &world{}
	n := 2 + rng.IntN(13)
	zones := rng.IntN(3)
	for range n {
		w.Gates = append(w.Gates, rng.IntN(20) < zones)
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
		w.Roads = append(w.Roads, road)
		for range 2 {
			w.weight = append(w.weight, rng.IntN(1+rng.IntN(60)))
		}
	}
	for range rng.IntN(7) {
		open := w.edges(func(Edge) bool { return true })
		path := []Edge{open[rng.IntN(len(open))]}
		if len(w.rules) > 0 && rng.IntN(2) == 0 { // overlap the last rule
			last := w.rules[len(w.rules)-1].Path
			start := rng.IntN(len(last))
			path = slices.Clone(last[start : start+1+rng.IntN(len(last)-start)])
		}
		for size := 2 + rng.IntN(3); len(path) < size; {
			next := w.from(w.Head(path[len(path)-1]))
			if len(next) == 0 {
				break
			}
			path = append(path, next[rng.IntN(len(next))])
		}
		if len(path) > 1 {
			w.rules = append(w.rules, Rule{path, rng.IntN(3) == 0})
		}
	}
	return w
}

func (w *world) edges(keep func(Edge) bool) (edges []Edge) {
	for e := range Edge(2 * len(w.Roads)) {
		if w.Open(e) && keep(e) {
			edges = append(edges, e)
		}
	}
	return edges
}

func (w *world) from(j uint32) []Edge { return w.edges(func(e Edge) bool { return w.Tail(e) == j }) }

func (w *world) nearRule(j uint32, hops int) bool {
	for _, rule := range w.rules {
		if slices.ContainsFunc(rule.Path[1:], func(e Edge) bool { return w.Tail(e) == j }) {
			return true
		}
	}
	return hops > 0 && slices.ContainsFunc(w.Roads, func(r Road) bool {
		return r.Ends[0] == j && w.nearRule(r.Ends[1], hops-1) || r.Ends[1] == j && w.nearRule(r.Ends[0], hops-1)
	})
}

// walk is the last edges of a route, as many as the longest rule needs.
type walk struct {
	edges            [3]Edge
	size             int
	wasPublic, ended bool
}

func (w *world) extend(k walk, e Edge) (walk, bool) {
	past := k.edges[:k.size]
	for start := range past {
		demands, demanded := false, false
		for _, rule := range w.rules {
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
	if k.size > 0 && past[k.size-1] == e.Reverse() && len(w.from(w.Tail(e))) > 1 && w.nearRule(w.Tail(e), 2) && !w.demandsUTurn(e) {
		return k, false
	}
	local := w.NoThrough(e)
	if !local && k.ended {
		return k, false
	}
	next := walk{wasPublic: k.wasPublic || !local}
	next.ended = next.wasPublic && (local || w.Gates[w.Head(e)])
	next.size = copy(next.edges[:], append(slices.Clone(past[max(0, k.size-2):]), e))
	return next, true
}

func (w *world) demandsUTurn(back Edge) bool {
	for _, rule := range w.rules {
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

func (w *world) newCosts() costs {
	return costs{slices.Repeat([]int{far}, w.junctions()), slices.Repeat([]int{far}, len(w.weight))}
}

// A route starts at a junction, or at the far end of an edge that it is on.
type start struct {
	junction uint32
	edge     Edge
	onEdge   bool
}

func (w *world) search(s start) costs {
	c, first := w.newCosts(), walk{}
	if s.onEdge {
		first, _ = w.extend(first, s.edge)
	}
	best := map[walk]int{first: 0}
	for queue := []walk{first}; len(queue) > 0; queue = queue[1:] {
		k, at := queue[0], s.junction
		if k.size > 0 {
			at = w.Head(k.edges[k.size-1])
		}
		c.junction[at] = min(c.junction[at], best[k])
		for _, e := range w.from(at) {
			if next, ok := w.extend(k, e); ok {
				c.edge[e] = min(c.edge[e], best[k])
				if old, seen := best[next]; !seen || best[k]+w.weight[e] < old {
					best[next], queue = best[k]+w.weight[e], append(queue, next)
				}
			}
		}
	}
	return c
}

func (w *world) searchPlain(p *Plain, s start) costs {
	c, best := w.newCosts(), slices.Repeat([]int{far}, len(p.Junction))
	for v, j := range p.Junction {
		if !s.onEdge && j == s.junction {
			best[v] = 0
		}
	}
	for a, e := range p.Edge {
		if s.onEdge && e == s.edge {
			best[p.Head[a]] = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for a, e := range p.Edge {
			c.edge[e] = min(c.edge[e], best[p.Tail[a]])
			if cost := best[p.Tail[a]] + w.weight[e]; cost < best[p.Head[a]] {
				best[p.Head[a]], changed = cost, true
			}
		}
	}
	for v, j := range p.Junction {
		c.junction[j] = min(c.junction[j], best[v])
	}
	return c
}

// places lists the cost from one place to all. A place is a junction, or the
// middle of a road; costs are doubled to keep the halves whole.
func (w *world) places(place int, search func(start) costs) []int {
	n := w.junctions()
	all := slices.Repeat([]int{far}, n+len(w.Roads))
	all[place] = 0
	add := func(s start, paid int) {
		c := search(s)
		for j, cost := range c.junction {
			all[j] = min(all[j], paid+2*cost)
		}
		for e, cost := range c.edge {
			all[n+e/2] = min(all[n+e/2], paid+2*cost+w.weight[e])
		}
	}
	if place < n {
		add(start{junction: uint32(place)}, 0)
	}
	for _, e := range w.edges(func(e Edge) bool { return int(e.Road()) == place-n }) {
		add(start{edge: e, onEdge: true}, w.weight[e])
	}
	return all
}

func TestSplitEqualsSearchWithHistory(t *testing.T) {
	for seed := range uint64(1000) {
		w := randomWorld(rand.New(rand.NewPCG(seed, 1)))
		p, err := Split(t.Context(), &w.Graph, w.rules)
		if err != nil {
			t.Fatal(err)
		}
		for a, e := range p.Edge {
			if !w.Open(e) || p.Junction[p.Tail[a]] != w.Tail(e) || p.Junction[p.Head[a]] != w.Head(e) {
				t.Fatalf("seed %d: arc %d is not on edge %d", seed, a, e)
			}
		}
		for place := range w.junctions() + len(w.Roads) {
			got := w.places(place, func(s start) costs { return w.searchPlain(p, s) })
			if want := w.places(place, w.search); !slices.Equal(got, want) {
				t.Fatalf("seed %d, from place %d:\ngot  %v\nwant %v\n%+v", seed, place, got, want, *w)
			}
		}
	}
}

func twoWay(a, b uint32) Road { return Road{Ends: [2]uint32{a, b}, Open: [2]bool{true, true}} }
func oneWay(a, b uint32) Road { return Road{Ends: [2]uint32{a, b}, Open: [2]bool{true, false}} }

func local(r Road) Road {
	r.NoThrough = [2]bool{true, true}
	return r
}

func TestFewCopies(t *testing.T) {
	for _, c := range []struct {
		name  string
		roads []Road
		rules []Rule
		want  string // the junction of each vertex
	}{
		{"no rules", []Road{twoWay(0, 1), twoWay(1, 2), twoWay(2, 3)}, nil, "[0 1 2 3]"},
		{"a private drive", []Road{twoWay(0, 1), local(twoWay(1, 2)), local(twoWay(2, 3))}, nil, "[0 1 2 3]"},
		{"a rule that bans nothing", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(2, 3)}, []Rule{{[]Edge{0, 2}, true}}, "[0 1 2 3]"},
		{"a ban between one-ways", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(1, 3), oneWay(3, 1)}, []Rule{{[]Edge{0, 2}, false}}, "[0 1 1 2 3]"},
		{"two bans alike", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(1, 3), oneWay(3, 1)}, []Rule{{[]Edge{0, 2}, false}, {[]Edge{6, 2}, false}}, "[0 1 1 2 3]"},
		{"each way in has its way out", []Road{oneWay(0, 1), oneWay(1, 2), oneWay(1, 3), oneWay(3, 1)}, []Rule{{[]Edge{0, 2}, false}, {[]Edge{6, 4}, false}}, "[0 1 1 2 3]"},
	} {
		p, err := Split(t.Context(), &Graph{c.roads, make([]bool, 4)}, c.rules)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(p.Junction); got != c.want {
			t.Errorf("%s: vertices at %s, want %s", c.name, got, c.want)
		}
	}
}

func TestTangledGraphIsRefused(t *testing.T) {
	const spokes = 3000
	g := &Graph{Gates: make([]bool, spokes+1)}
	var rules []Rule
	for r := range uint32(spokes) {
		g.Roads = append(g.Roads, twoWay(r+1, 0))
		rules = append(rules, Rule{[]Edge{Along(r), Along((r + 1) % spokes).Reverse()}, true})
	}
	if _, err := Split(t.Context(), g, rules); !errors.Is(err, ErrTangled) {
		t.Errorf("got %v", err)
	}
}
