package runtime_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

var (
	inf = math.Inf(1)
	nan = math.NaN()

	pairAlgorithms    = []salt.Algorithm{salt.Auto, salt.Uni, salt.Bi, salt.CRP, salt.Dijkstra}
	nearestAlgorithms = []salt.Algorithm{salt.Auto, salt.SALT, salt.Dijkstra}
)

// nodeCheck compares queries from one source, in one direction, with the oracle.
type nodeCheck struct {
	*testGraph
	t       *testing.T
	random  *rand.Rand
	graph   oracle.Graph // forward, whatever the direction
	roads   *roadGraph   // nil without turns
	reverse bool
	source  int
	want    []float64
}

// checkQueries checks every query and algorithm from some sources, both ways, with so
// many targets each.
func (w *testGraph) checkQueries(t *testing.T, random *rand.Rand, sources, targets int) {
	graphs := [2]oracle.Graph{oracle.New(w.nodes, w.arcs, false), oracle.New(w.nodes, w.arcs, true)}
	var roads *roadGraph
	if w.turns != nil {
		roads = w.roadGraph()
		graphs[0] = oracle.New(w.nodes+w.bends, roads.arcs, false)
	}
	for i := range 2 * sources {
		e := &nodeCheck{testGraph: w, t: t, random: random, graph: graphs[0], roads: roads, reverse: i%2 == 1, source: random.IntN(w.nodes + w.bends)}
		if w.turns != nil {
			e.want = roads.costs(e.source, e.reverse)
		} else {
			e.want = graphs[i%2].Costs(e.source)
		}
		list := e.targets(targets)
		for _, target := range list {
			e.pair(target, pairAlgorithms...)
		}
		e.all()
		e.many(list)
		e.ranges(list)
		e.nearest(nil)
		e.nearest(list)
		e.nearest(e.targets(min(w.nodes, 50*targets)))
	}
}

// targets has the source, nodes close to it, far ones, and a repeat.
func (e *nodeCheck) targets(n int) []int {
	list, near := []int{e.source}, e.source
	for len(list) < n {
		if out := e.graph[near]; len(out) > 0 {
			near = out[e.random.IntN(len(out))].To
		}
		list = append(list, near, e.random.IntN(e.nodes+e.bends), e.random.IntN(e.nodes+e.bends))
	}
	e.random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return append(list, list[0])
}

func (e *nodeCheck) options(more ...salt.Option) []salt.Option {
	if e.reverse {
		return append(more, salt.Reverse())
	}
	return more
}

func (e *nodeCheck) expect(what string, target int, got float64) {
	if got != e.want[target] {
		e.t.Helper()
		e.t.Fatalf("%s between %d and %d (reverse %v) = %v, want %v", what, e.source, target, e.reverse, got, e.want[target])
	}
}

func (e *nodeCheck) pair(target int, algorithms ...salt.Algorithm) {
	from, to := e.place(e.source), e.place(target)
	for _, algorithm := range algorithms {
		opts, what := e.options(salt.Using(algorithm)), "algorithm "+strconv.Itoa(int(algorithm))
		e.expect("Cost by "+what, target, must(e.metric.Cost(from, to, opts...)))
		route, err := e.metric.Route(from, to, opts...)
		if errors.Is(err, salt.ErrNoRoute) {
			e.expect("Route by "+what, target, inf)
			continue
		}
		e.expect("Route by "+what, target, must(route, err).Cost())
		e.expect("CostIn by "+what, target, must(route.CostIn(e.metric)))
		e.path(what, target, must(route.Steps()))
	}
	lower, upper, err := e.metric.Bounds(from, to, e.options()...)
	if err != nil || lower > e.want[target] || upper < e.want[target] {
		e.t.Fatalf("Bounds between %d and %d = %v, %v, %v; the cost is %v", e.source, target, lower, upper, err, e.want[target])
	}
}

// path checks that steps follow input arcs, add up, and pass no node twice.
func (e *nodeCheck) path(what string, target int, steps []salt.Step) {
	first, last := e.source, target
	if e.reverse {
		first, last = last, first
	}
	if end := steps[len(steps)-1]; e.turns != nil {
		if e.expect("the steps by "+what, target, end.Cost); e.node(steps[0].Node) != first || e.node(end.Node) != last || !e.roads.drivable(steps) {
			e.t.Fatalf("the route from %d to %d by %s is wrong: %v", first, last, what, steps)
		}
		return
	}
	at, sum, seen := first, 0.0, map[int]bool{}
	for i, step := range steps {
		node := e.node(step.Node)
		if i > 0 {
			sum += e.graph.Weight(at, node)
		}
		if step.Cost != sum || seen[node] || i == 0 && node != first {
			e.t.Fatalf("step %d from %d to %d by %s is wrong: %v", i, first, last, what, steps)
		}
		at, seen[node] = node, true
	}
	if e.expect("the steps by "+what, target, sum); at != last {
		e.t.Fatalf("the route from %d to %d by %s ends at %d", first, last, what, at)
	}
}

func (e *nodeCheck) all() {
	// The second round overwrites the costs from another place.
	for i, earlier := range []*salt.Costs{nil, must(e.metric.All(e.place(e.nodes - 1)))} {
		costs, next := must(e.metric.All(e.place(e.source), e.options(salt.Threads(1+i), salt.Reuse(earlier))...)), 0
		if earlier != nil && costs != earlier {
			e.t.Fatal("All does not return the result that it is to reuse")
		}
		check(costs.Each(func(s salt.Step) error {
			if s.Node != e.id(next) {
				e.t.Fatalf("All lists %s in place of %s", s.Node, e.id(next))
			}
			e.expect("All", next, s.Cost)
			next++
			return nil
		}))
		if next != e.nodes {
			e.t.Fatalf("All lists %d nodes of %d", next, e.nodes)
		}
		target := e.random.IntN(e.nodes + e.bends)
		e.expect("At", target, must(costs.At(e.place(target))))
	}
}

func (e *nodeCheck) places(nodes []int) (places []salt.Place) {
	for _, node := range nodes {
		places = append(places, e.place(node))
	}
	return places
}

func (e *nodeCheck) many(targets []int) {
	places := e.places(targets)
	costs := must(e.metric.Many(e.place(e.source), places, e.options()...))
	for i, target := range targets {
		e.expect("Many", target, costs[i])
	}
	// Pairs answers thousands together, and a few one by one.
	repeats := []int{1, 2048/len(places) + 1}[e.random.IntN(2)]
	origins := slices.Repeat([]salt.Place{e.place(e.source)}, repeats*len(places))
	for i, cost := range must(e.metric.Pairs(origins, slices.Repeat(places, repeats), e.options()...)) {
		e.expect("Pairs", targets[i%len(targets)], cost)
	}
	// Other sources stand between the rows that are checked, to leave stale state.
	sources, rows := e.targets(1+e.random.IntN(100)), 0
	check(e.metric.Matrix(e.t.Context(), e.places(sources), places, func(source int, costs []float64) error {
		if source != rows || len(costs) != len(targets) {
			e.t.Fatalf("Matrix gives row %d of %d costs in place of row %d", source, len(costs), rows)
		}
		for i := 0; sources[source] == e.source && i < len(targets); i++ {
			e.expect("Matrix", targets[i], costs[i])
		}
		rows++
		return nil
	}, e.options(salt.Threads(1+e.random.IntN(3)))...))
	if rows != len(sources) {
		e.t.Fatalf("Matrix gives %d rows of %d", rows, len(sources))
	}
}

// ranges puts limits exactly on nodes, and just short of them.
func (e *nodeCheck) ranges(targets []int) {
	for _, target := range targets[:min(len(targets), 4)] {
		for _, limit := range []float64{e.want[target], max(e.want[target]-0.25, 0)} {
			missing, last := 0, 0.0
			for _, cost := range e.want[:e.nodes] {
				if cost <= limit && cost < inf {
					missing++
				}
			}
			check(must(e.metric.Range(e.place(e.source), limit, e.options()...)).Each(func(s salt.Step) error {
				if e.expect("Range", e.node(s.Node), s.Cost); s.Cost > limit || s.Cost < last {
					e.t.Fatalf("Range to %v lists %v after %v", limit, s, last)
				}
				missing, last = missing-1, s.Cost
				return nil
			}))
			if missing != 0 {
				e.t.Fatalf("Range from %d to %v misses %d nodes", e.source, limit, missing)
			}
		}
	}
}

// nearest puts the objects somewhere else first, among others that it deletes.
func (e *nodeCheck) nearest(at []int) {
	objects := e.ix.NewObjects()
	var want []salt.Neighbour
	for i, node := range at {
		id := strconv.Itoa(i)
		check(objects.Put("gone"+id, e.place(e.source)))
		check(objects.Put(id, e.place(e.random.IntN(e.nodes+e.bends))))
		check(objects.Put(id, e.place(node)))
		check(objects.Delete("gone" + strconv.Itoa(i/2)))
		if e.want[node] < inf {
			want = append(want, salt.Neighbour{ID: id, Cost: e.want[node]})
		}
	}
	for i := range at {
		check(objects.Delete("gone" + strconv.Itoa(i)))
	}
	slices.SortStableFunc(want, func(a, b salt.Neighbour) int { return cmp.Compare(a.Cost, b.Cost) })
	for _, k := range []int{0, 1, 4, min(len(at)+2, 40)} {
		for _, algorithm := range nearestAlgorithms {
			got := must(e.metric.Nearest(e.place(e.source), objects, k, e.options(salt.Using(algorithm))...))
			if want := want[:min(k, len(want))]; !slices.Equal(got, want) {
				e.t.Fatalf("the %d nearest to %d by algorithm %d (reverse %v) = %v, want %v", k, e.source, algorithm, e.reverse, got, want)
			}
		}
	}
}

func TestRoughGraphs(t *testing.T) {
	seeded(t, 250, func(t *testing.T, random *rand.Rand) { roughGraph(t, random).checkQueries(t, random, 2, 10) })
}

func TestWithOnRoughGraphs(t *testing.T) {
	seeded(t, 80, func(t *testing.T, random *rand.Rand) {
		graphs := []*testGraph{roughGraph(t, random)}
		for range 5 {
			if len(graphs[0].arcs) > 0 {
				graphs = append(graphs, graphs[max(len(graphs)-1-random.IntN(2), 0)].changed(t, random))
			}
			graphs[random.IntN(len(graphs))].checkQueries(t, random, 1, 4)
		}
		for _, w := range graphs {
			w.checkQueries(t, random, 1, 4)
		}
	})
}

// changed raises, lowers, closes or reopens a few arcs or many.
func (w *testGraph) changed(t *testing.T, random *rand.Rand) *testGraph {
	next, kind := *w, random.IntN(3)
	next.arcs = slices.Clone(w.arcs)
	var changes salt.Changes
	for range 1 + random.IntN([]int{1, 8, min(len(w.arcs), 300)}[random.IntN(3)]) {
		a := next.arcs[random.IntN(len(w.arcs))]
		weight := []float64{min(a.Weight*3+1, 1e5), math.Floor(min(a.Weight, 90) / 3), []float64{inf, 0, 7}[random.IntN(3)]}[kind]
		changes.SetCost(w.id(a.From), w.id(a.To), weight)
		for i, other := range next.arcs {
			if other.From == a.From && other.To == a.To {
				next.arcs[i].Weight = weight
			}
		}
	}
	next.metric = must(w.metric.With(t.Context(), &changes, salt.Threads(1+random.IntN(2))))
	return &next
}
