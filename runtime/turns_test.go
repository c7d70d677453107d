package runtime_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/geo"
	roads "salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	salt "salt.example/salt.git/runtime"
)

// turnRules is what a graph with turns adds. In a turnGraph each road has one bend,
// halfway along, which is a place too: that of road r is the place nodes+r.
type turnRules struct {
	// These are by arc. keyOf is 2 × its road, plus 1 if it runs against that.
	bendOf, keyOf []int
	// restarts has, for some copies of an arc, 1 + the arc that a route goes on by after a stop.
	restarts map[int]int
	// restartsAtNodes takes the place of restarts for a stop at the arc's head.
	restartsAtNodes map[int]int
	// delays has the turns that are allowed, by their two arcs.
	delays map[[2]int]float64
}

// halves cuts each arc at its bend: arc i becomes the arcs 2i and 2i+1.
func (w *testGraph) halves() (halves []oracle.Arc) {
	for i, a := range w.arcs {
		bend := w.turns.bendOf[i]
		halves = append(halves, oracle.Arc{From: a.From, To: bend, Weight: a.Weight / 2}, oracle.Arc{From: bend, To: a.To, Weight: a.Weight / 2})
	}
	return halves
}

// arcDelay returns the cost of going from one arc into another.
func (r *turnRules) arcDelay(from, to int) float64 {
	if delay, ok := r.delays[[2]int{from, to}]; ok {
		return delay
	}
	return inf
}

// delay is arcDelay for halves.
func (r *turnRules) delay(from, to int) float64 {
	switch {
	case from%2 == 0 && to == from+1:
		return 0
	case from%2 == 1 && to%2 == 0:
		return r.arcDelay(from/2, to/2)
	}
	return inf
}

// roadGraph is the oracle where there are turns: Dijkstra's search over directed roads.
type roadGraph struct {
	*testGraph
	// arcs are the halves, or in a graph without bends the whole arcs.
	arcs    []oracle.Arc
	leaving [][]int // arcs, by place
	delay   func(from, to int) float64
	// searches has a graph for each direction. Its vertices are the arcs, then the
	// start of a trip at each place, and then the end of one.
	searches [2]oracle.Graph
}

func (w *testGraph) roadGraph() *roadGraph {
	places := w.nodes + w.bends
	g := &roadGraph{testGraph: w, arcs: w.arcs, leaving: make([][]int, places), delay: w.turns.arcDelay}
	if w.bends > 0 {
		g.arcs, g.delay = w.halves(), w.turns.delay
	}
	for i, a := range g.arcs {
		g.leaving[a.From] = append(g.leaving[a.From], i)
	}
	starts, goals := len(g.arcs), len(g.arcs)+places
	var steps []oracle.Arc
	for place := range places {
		steps = append(steps, oracle.Arc{From: starts + place, To: goals + place})
	}
	for i, a := range g.arcs {
		steps = append(steps, oracle.Arc{From: starts + a.From, To: i, Weight: a.Weight}, oracle.Arc{From: i, To: goals + a.To})
		for _, next := range g.leaving[a.To] {
			steps = append(steps, oracle.Arc{From: i, To: next, Weight: g.delay(i, next) + g.arcs[next].Weight})
		}
	}
	g.searches = [2]oracle.Graph{oracle.New(goals+places, steps, false), oracle.New(goals+places, steps, true)}
	return g
}

// costs returns that of each place from one, or with reverse to it.
func (g *roadGraph) costs(place int, reverse bool) []float64 {
	starts, goals := len(g.arcs), len(g.arcs)+len(g.leaving)
	if reverse {
		return g.searches[1].Costs(goals + place)[starts:goals]
	}
	return g.searches[0].Costs(starts + place)[goals:]
}

// drivable reports whether some arcs and allowed turns give the steps their costs.
func (g *roadGraph) drivable(steps []salt.Step) bool {
	steps = slices.DeleteFunc(slices.Clone(steps), func(s salt.Step) bool { return g.node(s.Node) < 0 })
	var on []int // the arcs that the last step may have come by
	for i := 1; i < len(steps); i++ {
		to, cost := g.node(steps[i].Node), steps[i].Cost-steps[i-1].Cost
		var next []int
		for _, arc := range g.leaving[g.node(steps[i-1].Node)] {
			if a := g.arcs[arc]; a.To == to && (i == 1 && a.Weight == cost ||
				slices.ContainsFunc(on, func(last int) bool { return g.delay(last, arc)+a.Weight == cost })) {
				next = append(next, arc)
			}
		}
		if on = next; len(on) == 0 {
			return false
		}
	}
	return steps[0].Cost == 0
}

// turnGraph has two-way roads, copies of arcs as via ways need, and random delays and bans.
// Each edit may add to the network before it is built.
func turnGraph(tb testing.TB, random *rand.Rand, edits ...func(*roads.Network)) *testGraph {
	nodes := 1 + random.IntN([]int{6, 40, 200}[random.IntN(3)])
	rough, side := oracle.Rough(random, nodes)
	w := &testGraph{nodes: nodes, turns: &turnRules{delays: map[[2]int]float64{}, restarts: map[int]int{}}}
	n := roads.Network{Format: "edges", IDs: roads.IDs{Count: nodes}, Planar: true, Turns: &roads.Turns{}, Shapes: &roads.Shapes{First: []uint32{0}}}
	for node := range nodes {
		n.Points = append(n.Points, geo.Point{X: float64(node % side * 10), Y: float64(node / side * 10)})
	}
	metric, roadOf := roads.Weighting{Name: "cost"}, map[[2]int]int{}
	for _, a := range rough {
		a.Weight = math.Floor(a.Weight)
		key, back := roadOf[[2]int{a.To, a.From}]
		if delete(roadOf, [2]int{a.To, a.From}); back {
			key++
		} else {
			key, roadOf[[2]int{a.From, a.To}] = 2*w.bends, 2*w.bends
			from, to := n.Points[a.From], n.Points[a.To]
			aside := float64(w.bends+1) / 1e4 // so that no two roads run the same way
			n.Shapes.Points = append(n.Shapes.Points, geo.Point{X: (from.X+to.X)/2 + aside*(to.Y-from.Y), Y: (from.Y+to.Y)/2 - aside*(to.X-from.X)})
			n.Shapes.IDs, n.Shapes.First = append(n.Shapes.IDs, int64(nodes+w.bends)), append(n.Shapes.First, uint32(w.bends+1))
			w.bends++
		}
		for copies := range 1 + random.IntN(12)/11 {
			if arc := len(w.arcs); copies > 0 && arc%2 == 0 {
				w.turns.restarts[arc], n.Restarts = arc, append(n.Restarts, roads.Restart{From: uint32(arc), To: uint32(arc - 1)})
			}
			w.turns.keyOf = append(w.turns.keyOf, key)
			w.arcs, w.turns.bendOf = append(w.arcs, a), append(w.turns.bendOf, nodes+key/2)
			n.Tail, n.Head, n.Shapes.ArcRoad = append(n.Tail, uint32(a.From)), append(n.Head, uint32(a.To)), append(n.Shapes.ArcRoad, uint32(key))
			metric.Weights = append(metric.Weights, a.Weight)
		}
	}
	longest, banned := []int{1, 3, 40}[random.IntN(3)], []int{0, 10, 40}[random.IntN(3)]
	for from, a := range w.arcs {
		for to, b := range w.arcs {
			if a.To == b.From && random.IntN(100) >= banned {
				delay := float64(random.IntN(longest))
				w.turns.delays[[2]int{from, to}], metric.Delays = delay, append(metric.Delays, delay)
				n.Turns.From, n.Turns.To = append(n.Turns.From, uint32(from)), append(n.Turns.To, uint32(to))
			}
		}
	}
	n.Metrics = []roads.Weighting{metric}
	for _, edit := range edits {
		edit(&n)
	}
	opts := roughOptions(random)
	opts.Resolution = 0.1
	w.ix = open(tb, build(tb, (*builder.Network)(opaque.Of(n)), opts))
	w.metric = must(w.ix.Metric(""))
	return w
}

func TestTurns(t *testing.T) {
	seeded(t, 200, func(t *testing.T, random *rand.Rand) { turnGraph(t, random).checkQueries(t, random, 2, 10) })
}

func TestWithOnTurns(t *testing.T) {
	seeded(t, 60, func(t *testing.T, random *rand.Rand) {
		w := turnGraph(t, random)
		for i := 0; i < 5 && len(w.arcs) > 0; i++ {
			w = w.changed(t, random)
			w.checkQueries(t, random, 1, 6)
		}
	})
}
