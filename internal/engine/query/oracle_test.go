package query_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/dev/sketch"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/network"
)

// town is a grid of roads with random weights and turns. Its places are the nodes and the
// middles of the roads, and want has the oracle's cost between each two.
type town struct {
	m      *index.MetricData
	places []*query.Endpoint
	want   [][]float64
}

func newTown(t *testing.T, random *rand.Rand) *town {
	var roads []sketch.Road
	for v := range 25 {
		x, y := float64(v%5*100), float64(v/5*100)
		for _, xy := range [][]float64{{x, y, x + 100, y}, {x, y + 100, x, y}} {
			if random.IntN(5) > 0 {
				roads = append(roads, sketch.Road{XY: xy, OneWay: random.IntN(3) == 0})
			}
		}
	}
	n := sketch.Network(roads...)
	metric, nodes := &n.Metrics[0], len(n.Points)
	n.Turns = &network.Turns{}

	// The oracle has three points for each arc. A place has one point to leave by, and one to arrive at.
	const tail, middle, head = 0, 1, 2
	point := func(arc, part int) int { return 3*arc + part }
	leave := func(place int) int { return 3*len(n.Tail) + 2*place }
	arrive := func(place int) int { return leave(place) + 1 }
	var arcs []oracle.Arc
	link := func(from, to int, cost float64) { arcs = append(arcs, oracle.Arc{From: from, To: to, Weight: cost}) }
	for arc := range n.Tail {
		half, road := float64(random.IntN(4)), nodes+int(n.Shapes.ArcRoad[arc]/2)
		metric.Weights[arc] = 2 * half
		link(point(arc, tail), point(arc, middle), half)
		link(point(arc, middle), point(arc, head), half)
		link(leave(int(n.Tail[arc])), point(arc, tail), 0)
		link(point(arc, head), arrive(int(n.Head[arc])), 0)
		link(leave(road), point(arc, middle), 0)
		link(point(arc, middle), arrive(road), 0)
		for next := range n.Tail {
			if n.Tail[next] == n.Head[arc] && random.IntN(5) > 0 {
				delay := float64(random.IntN(3))
				n.Turns.From, n.Turns.To = append(n.Turns.From, uint32(arc)), append(n.Turns.To, uint32(next))
				metric.Delays = append(metric.Delays, delay)
				link(point(arc, head), point(next, tail), delay)
			}
		}
	}

	w := &town{m: sketch.Build(t, n)}
	for node := range nodes {
		place, err := query.Find(w.m.Index, strconv.Itoa(node+1))
		if err != nil {
			t.Fatal(err)
		}
		w.places = append(w.places, &place)
	}
	for _, road := range roads {
		w.places = append(w.places, &snap(t, w.m, (road.XY[0]+road.XY[2])/2, (road.XY[1]+road.XY[3])/2, query.SnapOptions{Within: 1}).Endpoint)
	}
	g := oracle.New(leave(len(w.places)), arcs, false)
	for from := range w.places {
		costs, row := g.Costs(leave(from)), make([]float64, len(w.places))
		for to := range row {
			row[to] = costs[arrive(to)]
		}
		row[from] = 0
		w.want = append(w.want, row)
	}
	return w
}

func eachTown(t *testing.T, test func(t *testing.T, w *town, expect func(what string, from, to int, got float64))) {
	for seed := range uint64(12) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w := newTown(t, rand.New(rand.NewPCG(seed, 4)))
			test(t, w, func(what string, from, to int, got float64) {
				if got != w.want[from][to] {
					t.Fatalf("%s from place %d to %d is %v, want %v", what, from, to, got, w.want[from][to])
				}
			})
		})
	}
}

func TestCostsAndLegsWithTurns(t *testing.T) {
	eachTown(t, func(t *testing.T, w *town, expect func(string, int, int, float64)) {
		var s query.Solver
		for from, a := range w.places {
			for to, b := range w.places {
				expect("the cost", from, to, w.m.Info.ToUnit(s.Cost(w.m, search.Auto, a, b)))
				leg := s.Leg(w.m, search.Auto, a, b)
				if leg.Cost < overlay.Inf {
					total, _ := leg.CostIn(w.m)
					expect("the sum along the leg", from, to, w.m.Info.ToUnit(uint32(total)))
				}
			}
			for to, cost := range s.Pairs(w.m, len(w.places), func(i int) (_, _ *query.Endpoint) { return a, w.places[i] }) {
				expect("the cost in a batch", from, to, w.m.Info.ToUnit(cost))
			}
		}
	})
}

func TestRowsAndRangesWithTurns(t *testing.T) {
	eachTown(t, func(t *testing.T, w *town, expect func(string, int, int, float64)) {
		var s query.Solver
		companions, err := overlay.NewCompanions(t.Context(), w.m.Tables, w.m.Tables, overlay.Run{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		for d := range overlay.Dir(2) {
			targets := s.Prepare(w.m, query.Along{Other: w.m, Companions: companions}, d, w.places, len(w.places), 1)
			for i, origin := range w.places {
				var row query.Rows
				s.Rows(targets, []*query.Endpoint{origin}, &row)
				reach := s.Reach(w.m, d, []query.Endpoint{*origin}, w.m.Info.FromUnit(9))
				for j, other := range w.places {
					ends := [2]int{i, j}
					from, to := ends[d], ends[d.Opposite()]
					expect("the cost in a row", from, to, row.Costs[j])
					expect("the total in a row", from, to, row.Totals[j])
					cost := w.m.Info.ToUnit(reach.At(&s, other).Cost)
					if w.want[from][to] <= 9 || !math.IsInf(cost, 1) {
						expect("the cost in a range", from, to, cost)
					}
				}
			}
		}
	})
}
