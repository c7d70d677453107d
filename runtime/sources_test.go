package runtime_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

// waypoints returns n places, many of them close together or the same.
func (w *testGraph) waypoints(random *rand.Rand, n int) (points []waypoint) {
	if w.turns == nil {
		for range n {
			at := random.IntN(w.nodes)
			points = append(points, waypoint{w.place(at), at, -1})
		}
		return points
	}
	for near := w.around(random.IntN(w.nodes)); len(points) < n; {
		points = append(points, w.anyWaypoint(random, near[:len(near)*random.IntN(2)]))
	}
	return points
}

func placesOf(points []waypoint) (places []salt.Place) {
	for _, p := range points {
		places = append(places, p.place)
	}
	return places
}

// table returns the oracle's cost from each waypoint to each.
func (w *testGraph) table(points []waypoint) (table [][]float64) {
	return w.rectangle(points, points, false)
}

// rectangle returns the oracle's costs from each source to each target, or in reverse to
// each source. With turns, the oracle's vertices are the halves of arcs, and one for the source.
func (w *testGraph) rectangle(sources, targets []waypoint, reverse bool) (table [][]float64) {
	graph, halves := oracle.New(w.nodes, w.arcs, reverse), []oracle.Arc(nil)
	fits := func(p waypoint, half int) bool { return p.headedFrom < 0 || w.arcs[half/2].From == p.headedFrom }
	ending := map[int][]int{}
	if w.turns != nil {
		halves = w.halves()
		var steps []oracle.Arc
		for arc := range w.arcs {
			steps = append(steps, oracle.Arc{From: 2 * arc, To: 2*arc + 1})
		}
		for turn, delay := range w.turns.delays {
			steps = append(steps, oracle.Arc{From: 2*turn[0] + 1, To: 2 * turn[1], Weight: delay})
		}
		graph = oracle.New(len(halves)+1, steps, reverse)
		for i, h := range halves {
			for j, step := range graph[i] {
				graph[i][j].Weight += halves[step.To].Weight
			}
			if reverse {
				halves[i].From, halves[i].To = h.To, h.From
			}
			ending[halves[i].To] = append(ending[halves[i].To], i)
		}
	}
	for _, source := range sources {
		start := source.at
		if w.turns != nil {
			start, graph[len(halves)] = len(halves), nil
			for i, h := range halves {
				if h.From == source.at && fits(source, i) {
					graph[start] = append(graph[start], oracle.Arc{To: i, Weight: h.Weight})
				}
			}
		}
		costs, row := graph.Costs(start), slices.Repeat([]float64{inf}, len(targets))
		for j, target := range targets {
			if w.turns == nil {
				row[j] = costs[target.at]
			} else if target.at == source.at && (min(source.headedFrom, target.headedFrom) < 0 || source.headedFrom == target.headedFrom) {
				row[j] = 0
			}
			for _, half := range ending[target.at] {
				if fits(target, half) {
					row[j] = min(row[j], costs[half])
				}
			}
		}
		table = append(table, row)
	}
	return table
}

func direction(reverse bool) []salt.Option {
	if reverse {
		return []salt.Option{salt.Reverse()}
	}
	return nil
}

// oriented transposes a square table for a query in reverse.
func oriented(table [][]float64, reverse bool) (flipped [][]float64) {
	if !reverse {
		return table
	}
	for j := range table {
		flipped = append(flipped, nil)
		for i := range table {
			flipped[j] = append(flipped[j], table[i][j])
		}
	}
	return flipped
}

// within returns the entries of a row that are finite and at most limit.
func within(row []float64, limit float64) (near []int, costs []float64) {
	for j, cost := range row {
		if cost <= limit && cost < inf {
			near, costs = append(near, j), append(costs, cost)
		}
	}
	return near, costs
}

// sourceCheck is the right costs between some sources and some targets.
type sourceCheck struct {
	t                *testing.T
	metric           *salt.Metric
	opts             []salt.Option
	sources, targets []salt.Place
	// nodes has the ids of the first targets, which are all the junctions.
	nodes []string
	want  [][]float64
}

// nearest returns the first of the nearest sources of a target within a limit.
func (f *sourceCheck) nearest(target int, limit float64) (source int, cost float64) {
	source, cost = -1, inf
	for i, row := range f.want {
		if row[target] < cost && row[target] <= limit {
			source, cost = i, row[target]
		}
	}
	return source, cost
}

// sweep is what Costs and Reach have in common.
type sweep interface {
	At(salt.Place) (float64, error)
	NearestSource(salt.Place) (int, float64, error)
	EachWithSource(func(salt.Step, int) error) error
}

func (f *sourceCheck) checkSweep(what string, s sweep, limit float64) {
	type answer struct {
		source int
		cost   float64
	}
	listed := map[string]answer{}
	check(s.EachWithSource(func(node salt.Step, source int) error {
		if _, twice := listed[node.Node]; twice {
			f.t.Fatalf("%s lists %s twice", what, node.Node)
		}
		listed[node.Node] = answer{source, node.Cost}
		return nil
	}))
	for j, target := range f.targets {
		var got, want answer
		var err error
		want.source, want.cost = f.nearest(j, limit)
		if got.source, got.cost, err = s.NearestSource(target); err != nil || got != want || must(s.At(target)) != want.cost {
			f.t.Fatalf("%s within %v: target %d has %v, %v, want %v", what, limit, j, got, err, want)
		}
		if j < len(f.nodes) {
			if got, ok := listed[f.nodes[j]]; ok && got != want || ok != (what == "AllFrom" || want.source >= 0) {
				f.t.Fatalf("%s within %v lists %s as %v (%v), want %v", what, limit, f.nodes[j], got, ok, want)
			}
		}
	}
}

// check asks every query with several sources, with limits that lie exactly on costs.
func (f *sourceCheck) check(random *rand.Rand) {
	earlier := must(f.metric.AllFrom(f.targets[:random.IntN(min(len(f.targets), 3)+1)]))
	f.checkSweep("AllFrom", must(f.metric.AllFrom(f.sources, append(f.opts, salt.Reuse(earlier))...)), inf)
	limits := []float64{0, inf}
	for i := 0; i < 2 && len(f.want) > 0; i++ {
		_, nearest := f.nearest(random.IntN(len(f.targets)), inf)
		limits = append(limits, nearest, oneOf(random, oneOf(random, f.want)))
	}
	for _, limit := range limits {
		f.checkSweep("RangeFrom", must(f.metric.RangeFrom(f.sources, limit, f.opts...)), limit)
		rows := 0
		check(f.metric.MatrixWithin(f.t.Context(), f.sources, f.targets, limit, func(i int, near []int, costs []float64) error {
			if wantNear, wantCosts := within(f.want[rows], limit); i != rows || !slices.Equal(near, wantNear) || !slices.Equal(costs, wantCosts) {
				f.t.Fatalf("within %v of source %d lie %v at %v, want %v at %v", limit, i, near, costs, wantNear, wantCosts)
			}
			rows++
			return nil
		}, append(f.opts, salt.Threads(1+random.IntN(2)))...))
		if rows != len(f.sources) {
			f.t.Fatalf("MatrixWithin gives %d rows of %d", rows, len(f.sources))
		}
	}
}

func (w *testGraph) checkSources(t *testing.T, random *rand.Rand) {
	for _, reverse := range []bool{false, true} {
		f := sourceCheck{t: t, metric: w.metric, opts: direction(reverse)}
		var targets []waypoint
		for node := range w.nodes {
			targets, f.nodes = append(targets, waypoint{w.place(node), node, -1}), append(f.nodes, w.id(node))
		}
		sources := w.waypoints(random, random.IntN([]int{4, 10, 60}[random.IntN(3)]))
		targets = slices.Concat(targets, sources, w.waypoints(random, 30))
		f.sources, f.targets, f.want = placesOf(sources), placesOf(targets), w.rectangle(sources, targets, reverse)
		f.check(random)
	}
}

func TestSeveralSources(t *testing.T) {
	seeded(t, 120, func(t *testing.T, random *rand.Rand) {
		w, _ := twoMetrics(t, random)
		if w.checkSources(t, random); len(w.arcs) > 0 {
			w.changed(t, random).checkSources(t, random)
		}
	})
}

// sourceCheckByPairs takes the right costs from Cost, which other tests hold to the oracle.
func sourceCheckByPairs(t *testing.T, ix *salt.Index, m *salt.Metric, sources, targets []salt.Place, mostNodes int, opts ...salt.Option) *sourceCheck {
	f := &sourceCheck{t: t, metric: m, opts: opts, sources: sources}
	check(must(m.AllFrom(nil)).Each(func(node salt.Step) error {
		if len(f.nodes) < mostNodes {
			f.nodes, f.targets = append(f.nodes, node.Node), append(f.targets, must(ix.Node(node.Node)))
		}
		return nil
	}))
	f.targets = append(f.targets, targets...)
	for i, source := range sources {
		f.want = append(f.want, nil)
		for _, target := range f.targets {
			f.want[i] = append(f.want[i], between(m, source, target, opts...))
		}
	}
	return f
}

// sources checks points on islands and on roads with traffic.
func (s *pointCheck) sources(way salt.Option) {
	sources := slices.Clone(s.places)
	s.random.Shuffle(len(sources), func(i, j int) { sources[i], sources[j] = sources[j], sources[i] })
	sources = sources[:1+s.random.IntN(min(len(sources), 8))]
	sourceCheckByPairs(s.t, s.ix, s.metric, sources, s.places, 40, way).check(s.random)

	// Along a metric itself, each total is the cost, whichever path counts.
	check(must(s.metric.Along(s.metric)).Matrix(s.t.Context(), sources, s.places, func(i int, costs, totals []float64) error {
		if want := must(s.metric.Many(sources[i], s.places, way)); !slices.Equal(costs, want) || !slices.Equal(totals, want) {
			s.t.Fatalf("row %d has the costs %v and the totals %v, want %v", i, costs, totals, want)
		}
		return nil
	}, way))
}

func TestSeveralSourcesOnRoadMaps(t *testing.T) {
	roadMaps(t, func(t *testing.T, ix *salt.Index, places []salt.Place) {
		for _, way := range []salt.Option{{}, salt.Reverse()} {
			sourceCheckByPairs(t, ix, must(ix.Metric("")), places[:20], places, 500, way).check(rand.New(rand.NewPCG(6, 1)))
		}
	})
}

func TestRangeFromSeveralSourcesHasTheRoadsOfEach(t *testing.T) {
	s := draw(t, "11,91", "91,95", "95,15")
	reach := must(s.distance.RangeFrom([]salt.Place{s.at(3, 1), s.at(4, 1), s.node(15)}, block))
	want := [][]salt.Point{{blocks(2, 1), blocks(5, 1)}, {blocks(2, 5), blocks(1, 5)}}
	if lines := must(reach.Lines()); !slices.EqualFunc(lines, want, sameLine) {
		t.Errorf("the lines are %v, want %v", lines, want)
	}
	area := must(reach.Areas(block))[0]
	if len(area) != 2 || !inside(area, blocks(4.5, 1)) || !inside(area, blocks(1.5, 5)) || inside(area, blocks(7, 1)) {
		t.Errorf("the area is %v", area)
	}
	if areas := must(must(s.distance.RangeFrom(nil, block)).Areas(block)); areas[0] != nil {
		t.Errorf("the area around no source is %v", areas)
	}
}
