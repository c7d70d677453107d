package runtime_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	roads "salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	salt "salt.example/salt.git/runtime"
)

// twoMetrics returns a graph, with or without turns, and the same in a second metric.
func twoMetrics(t *testing.T, random *rand.Rand) (first, second *testGraph) {
	var other roads.Weighting
	var turns *roads.Turns
	freeRides := random.IntN(4) == 0 // what costs nothing may still have a total
	addMetric := func(n *roads.Network) {
		redraw := func(costs []float64) (totals []float64) {
			for _, cost := range costs {
				if totals = append(totals, float64(random.IntN(50))); cost == 0 && !freeRides {
					totals[len(totals)-1] = 0
				}
			}
			return totals
		}
		other = roads.Weighting{Name: "second", Weights: redraw(n.Metrics[0].Weights), Delays: redraw(n.Metrics[0].Delays)}
		n.Metrics, turns = append(n.Metrics, other), n.Turns
	}
	if random.IntN(2) == 0 {
		first = turnGraph(t, random, addMetric)
	} else {
		first = &testGraph{nodes: 1 + random.IntN([]int{6, 40, 250}[random.IntN(3)])}
		first.arcs, _ = oracle.Rough(random, first.nodes)
		n := unbox(network(first.nodes, first.arcs, 0))
		addMetric(n)
		first.ix = open(t, build(t, (*builder.Network)(opaque.Of(*n)), roughOptions(random)))
		first.metric = must(first.ix.Metric(""))
	}
	second = first.reweighted(func(arc int, _ float64) float64 { return other.Weights[arc] }, func([2]int, float64) float64 { return 0 })
	for i, delay := range other.Delays {
		second.turns.delays[[2]int{int(turns.From[i]), int(turns.To[i])}] = delay
	}
	second.metric = must(first.ix.Metric("second"))
	return first, second
}

// reweighted returns a copy of w in which the oracle has other weights and delays.
func (w *testGraph) reweighted(weight func(arc int, old float64) float64, delay func(turn [2]int, old float64) float64) *testGraph {
	next := *w
	next.arcs = slices.Clone(w.arcs)
	for i, a := range w.arcs {
		next.arcs[i].Weight = weight(i, a.Weight)
	}
	if w.turns != nil {
		next.turns = new(*w.turns)
		next.turns.delays = map[[2]int]float64{}
		for turn, old := range w.turns.delays {
			next.turns.delays[turn] = delay(turn, old)
		}
	}
	return &next
}

// The oracle finds totals with one weight for both metrics: the first times costFactor,
// plus or minus the second. An arc that is closed in the second weighs closedTotal.
const (
	costFactor  = 1 << 25
	closedTotal = 1 << 18
)

// totalsTable returns, between each two waypoints, the least total (sign 1) or the
// greatest (sign -1) of all best paths. Where cycles of no cost have a total, there
// is no greatest, and it returns nil.
func totalsTable(first, second *testGraph, points []waypoint, costs [][]float64, sign float64) [][]float64 {
	negative := false
	join := func(cost, total float64) float64 {
		both := cost*costFactor + sign*min(total, closedTotal)
		negative = negative || both < 0
		return both
	}
	both := first.reweighted(
		func(arc int, cost float64) float64 { return join(cost, second.arcs[arc].Weight) },
		func(turn [2]int, cost float64) float64 { return join(cost, second.turns.delays[turn]) })
	if negative {
		return nil
	}
	table := both.table(points)
	for i, row := range table {
		for j := range row {
			if row[j] = sign * (row[j] - costs[i][j]*costFactor); costs[i][j] == inf || row[j] >= closedTotal/2 {
				row[j] = inf
			}
		}
	}
	return table
}

// checkAlong checks each query of an Along, both ways, before and after it has tables.
func checkAlong(t *testing.T, random *rand.Rand, first, second *testGraph) (exact int) {
	points := first.waypoints(random, 1+random.IntN(30))
	places, costs := placesOf(points), first.table(points)
	least, most := totalsTable(first, second, points, costs, 1), totalsTable(first, second, points, costs, -1)
	along, objects := must(first.metric.Along(second.metric)), first.ix.NewObjects()
	for i, p := range places {
		check(objects.Put(strconv.Itoa(i), p))
	}
	for _, reverse := range []bool{random.IntN(2) == 0, false, true} {
		opts := append(direction(reverse), salt.Threads(1+random.IntN(2)))
		expect := func(what string, i, j int, cost, total float64) {
			if reverse {
				i, j = j, i
			}
			if cost != costs[i][j] || !(total >= least[i][j]) || most != nil && total > most[i][j] {
				t.Fatalf("%s from %d to %d (reverse %v) = %v along %v, want %v along %v or a path that ties", what, points[i].at, points[j].at, reverse, cost, total, costs[i][j], least[i][j])
			}
			if most != nil && least[i][j] == most[i][j] && 0 < total && total < inf {
				exact++
			}
		}
		from := random.IntN(len(places))
		for _, n := range []int{1, len(places)} {
			got, totals, err := along.Many(places[from], places[:n], opts...)
			for j := range len(must(got, err)) {
				expect("Many", from, j, got[j], totals[j])
			}
		}
		for j, to := range places {
			cost, total, err := along.Cost(places[from], to, append(opts, salt.Using(oneOf(random, pairAlgorithms)))...)
			expect("Cost", from, j, must(cost, err), total)
			for i := range places {
				cost, total, err := along.Cost(places[i], to, opts...)
				expect("Cost", i, j, must(cost, err), total)
			}
		}
		found, totals, err := along.Nearest(places[from], objects, 5, opts...)
		if want := must(first.metric.Nearest(places[from], objects, 5, opts...)); !slices.Equal(must(found, err), want) {
			t.Fatalf("Nearest = %v, want %v", found, want)
		}
		for rank, n := range found {
			expect("Nearest", from, must(strconv.Atoi(n.ID)), n.Cost, totals[rank])
		}
		check(along.Matrix(t.Context(), places, places, func(i int, got, totals []float64) error {
			for j := range places {
				expect("Matrix", i, j, got[j], totals[j])
			}
			return nil
		}, opts...))
		limit, table := oneOf(random, oneOf(random, costs)), oriented(costs, reverse)
		check(along.MatrixWithin(t.Context(), places[:1+random.IntN(len(places))], places, limit, func(i int, near []int, got, totals []float64) error {
			if want, _ := within(table[i], limit); !slices.Equal(near, want) {
				t.Fatalf("within %v of %d lie %v, want %v", limit, points[i].at, near, want)
			}
			for k, j := range near {
				expect("MatrixWithin", i, j, got[k], totals[k])
			}
			return nil
		}, opts...))
		check(along.Prepare(t.Context(), opts...))
	}
	return exact
}

func TestAlong(t *testing.T) {
	exact := 0
	seeded(t, 120, func(t *testing.T, random *rand.Rand) {
		first, second := twoMetrics(t, random)
		exact += checkAlong(t, random, first, second)
		if len(first.arcs) > 0 {
			first = first.changed(t, random)
			exact += checkAlong(t, random, first, second)
			exact += checkAlong(t, random, first, second.changed(t, random))
		}
	})
	if exact < 1000 {
		t.Errorf("only %d totals had one right answer", exact)
	}
}

func TestTotalsTooLargeForTables(t *testing.T) {
	// The cheap way is a chain of long arcs. Each has a short parallel arc of high cost, so the second metric fits.
	const nodes, long = 40, 2e8
	var arcs []builder.Arc
	cost, length := builder.Metric{Name: "cost"}, builder.Metric{Name: "length"}
	add := func(from, to string, c, l float64) {
		arcs, cost.Weights, length.Weights = append(arcs, builder.Arc{From: from, To: to}), append(cost.Weights, c), append(length.Weights, l)
	}
	for i := range nodes {
		add(strconv.Itoa(i), strconv.Itoa(i+1), 1, long)
		add(strconv.Itoa(i), strconv.Itoa(i+1), 2, 1)
	}
	ix := open(t, build(t, must(builder.NewNetwork(nil, arcs, cost, length)), builder.Options{CellSizes: []int{2, 4, 8}}))
	along := must(must(ix.Metric("cost")).Along(must(ix.Metric("length"))))
	check(along.Prepare(t.Context()))
	_, totals, err := along.Many(must(ix.Node("0")), []salt.Place{must(ix.Node("3")), must(ix.Node("40"))})
	if want := []float64{3 * long, nodes * long}; !slices.Equal(must(totals, err), want) {
		t.Errorf("the totals are %v, want %v", totals, want)
	}
	if _, total, err := along.Cost(must(ix.Node("0")), must(ix.Node("40"))); must(total, err) != nodes*long {
		t.Errorf("the total of one pair is %v", total)
	}
}

func TestAlongDerivesItsTablesOnce(t *testing.T) {
	w := lattice(t, 30)
	places, slower := w.cycle(40), with(t, w.metric, cost(0, 1, 9))
	var derived atomic.Int64
	counting := salt.Progress(func(stage string, done, total int64) {
		if stage != "matrix" && done == total {
			derived.Add(1)
		}
	})
	ask := func(ctx context.Context, other *salt.Metric, n int) error {
		return must(w.metric.Along(other)).Matrix(ctx, places[:n], places[:n], func(int, []float64, []float64) error { return nil }, counting)
	}
	expect := func(when string, want int64) {
		t.Helper()
		if derived.Load() != want {
			t.Fatalf("%s, tables were derived %d times, want %d", when, derived.Load(), want)
		}
	}
	check(ask(t.Context(), w.metric, 2))
	expect("after a small request", 0)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	expectError(t, ask(cancelled, w.metric, 40), context.Canceled)
	expect("after a cancelled one", 0)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { check(ask(t.Context(), w.metric, 40)) })
	}
	group.Wait()
	expect("after four large ones at once", 1)
	for range 100 {
		check(ask(t.Context(), slower, 2))
	}
	expect("after many small ones along a changed metric", 2)
}

// On real roads few paths tie, so the tables and unpacking mostly give the same total.
func agreesWithRoutes(t *testing.T, ix *salt.Index, places []salt.Place) {
	time, distance := must(ix.Metric("time")), must(ix.Metric("distance"))
	along, differ := must(time.Along(distance)), 0
	check(along.Prepare(t.Context()))
	for _, way := range []salt.Option{{}, salt.Reverse()} {
		check(along.Matrix(t.Context(), places, places, func(i int, costs, totals []float64) error {
			for j := range places {
				want, total := inf, inf
				if route, err := time.Route(places[i], places[j], way); err == nil {
					want, total = route.Cost(), must(route.CostIn(distance))
				}
				if costs[j] != want || totals[j] < between(distance, places[i], places[j], way) {
					t.Fatalf("between places %d and %d the cost is %v along %v, want %v along %v", i, j, costs[j], totals[j], want, total)
				}
				cost, alone, err := along.Cost(places[i], places[j], way)
				if must(cost, err) != want {
					t.Fatalf("between places %d and %d the cost is %v, want %v", i, j, cost, want)
				}
				if totals[j] != total || alone != total {
					differ++
				}
			}
			return nil
		}, way))
	}
	if differ > len(places)*len(places)/100 {
		t.Errorf("%d totals differ from those of routes", differ)
	}
}

// scattered returns n points that are snapped all over a network, some with headings.
func scattered(ix *salt.Index, random *rand.Rand, n int) (places []salt.Place) {
	info := must(ix.Info())
	for len(places) < n {
		at := salt.Point{Lat: info.Low.Lat + random.Float64()*(info.High.Lat-info.Low.Lat), Lon: info.Low.Lon + random.Float64()*(info.High.Lon-info.Low.Lon)}
		heading := oneOf(random, []salt.Option{{}, salt.Heading(360 * random.Float64())})
		places = append(places, must(ix.Snap(at, salt.MaxSnap(math.Inf(1)), heading)))
	}
	return places
}

// roadMaps runs a test on a file of format 1, and on real networks.
func roadMaps(t *testing.T, test func(t *testing.T, ix *salt.Index, places []salt.Place)) {
	for _, name := range []string{"village", "monaco", "baltimore"} {
		t.Run(name, func(t *testing.T) {
			ix := open(t, must(os.ReadFile("../testdata/v1/village.salt")))
			if name != "village" {
				ix = load(t, "osm/"+name+".osm.pbf").ix
			}
			test(t, ix, scattered(ix, rand.New(rand.NewPCG(5, 1)), 60))
		})
	}
}

func TestAlongOnRoadMaps(t *testing.T) { roadMaps(t, agreesWithRoutes) }
