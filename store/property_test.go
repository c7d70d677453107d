package store_test

import (
	"bytes"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/store"
)

// model is what a file and its store should hold.
type model struct {
	t      *testing.T
	random *rand.Rand
	path   string
	opts   builder.Options

	graphs        map[int]graph
	bytes         map[int][]byte
	current, last int
}

func TestAnySequenceOfChanges(t *testing.T) {
	for seed := range 20 {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			m := newModel(t, seededRandom(seed))
			steps := []func(){m.update, m.update, m.update, m.reset, m.rollback, m.prune, m.visit, m.export, m.rebuild}
			for range 16 {
				steps[m.random.IntN(len(steps))]()
				m.checkLog()
			}
			check(store.Of(m.path).Verify(ctx))
			for range m.graphs {
				m.visit()
			}
		})
	}
}

func newModel(t *testing.T, random *rand.Rand) *model {
	g := graph{nodes: 4 + random.IntN(80), arcs: make([][]oracle.Arc, 2)}
	for len(g.arcs[0]) == 0 {
		g.arcs[0], _ = oracle.Rough(random, g.nodes)
	}
	for _, a := range g.arcs[0] {
		g.arcs[1] = append(g.arcs[1], oracle.Arc{From: a.From, To: a.To, Weight: float64(random.IntN(9))})
	}
	m := &model{
		t: t, random: random, path: filepath.Join(t.TempDir(), "rough.salt"),
		opts:   builder.Options{CellSizes: [][]int{{2, 4}, {3}, {5, 10, 20}}[random.IntN(3)], Landmarks: []int{builder.NoLandmarks, 3, 8}[random.IntN(3)]},
		graphs: map[int]graph{1: g}, bytes: map[int][]byte{}, last: 1,
	}
	m.rebuild()
	return m
}

func (m *model) rebuild() {
	must(builder.Build(ctx, m.path, m.graphs[1].network(), m.opts))
	m.current, m.bytes[1] = 1, must(os.ReadFile(m.path))
}

// changed raises, lowers, closes or reopens a few arcs of one metric, or most.
func (m *model) changed(g graph, metric int) (graph, *salt.Changes) {
	arcs, changes := slices.Clone(g.arcs[metric]), new(salt.Changes)
	for range 1 + m.random.IntN([]int{1, 8, 3 * len(arcs)}[m.random.IntN(3)]) {
		a := arcs[m.random.IntN(len(arcs))]
		weight := []float64{min(3*a.Weight+1, 1e5), float64(m.random.IntN(20)), 0, inf}[m.random.IntN(4)]
		changes.SetCost(strconv.Itoa(a.From), strconv.Itoa(a.To), weight)
		for i := range arcs {
			if arcs[i].From == a.From && arcs[i].To == a.To {
				arcs[i].Weight = weight
			}
		}
	}
	g.arcs = slices.Clone(g.arcs)
	g.arcs[metric] = arcs
	return g, changes
}

func (m *model) update() { m.updateFrom(m.current, false) }
func (m *model) reset()  { m.updateFrom(1, true) }

func (m *model) updateFrom(version int, reset bool) {
	metric := m.random.IntN(2)
	g, changes := m.changed(m.graphs[version], metric)
	m.added(g, must(builder.Update(ctx, m.path, changes, builder.UpdateOptions{Metric: metricNames[metric], Reset: reset, Threads: 1 + m.random.IntN(2)})))
}

func (m *model) versions() []int { return slices.Sorted(maps.Keys(m.graphs)) }
func (m *model) any() int        { return m.versions()[m.random.IntN(len(m.graphs))] }

func (m *model) rollback() {
	version := m.any()
	m.added(m.graphs[version], must(builder.Rollback(ctx, m.path, version, builder.RollbackOptions{})))
}

// added checks the report and the file of a new version.
func (m *model) added(g graph, r builder.Report) {
	was, changed := m.graphs[m.current], 0
	for i := range g.arcs[0] {
		if g.arcs[0][i] != was.arcs[0][i] || g.arcs[1][i] != was.arcs[1][i] {
			changed++
		}
	}
	if m.last++; r.Version != m.last || r.Changed != changed || len(r.Notes) > 0 {
		m.t.Fatalf("the report is %+v, want version %d with %d arcs changed", r, m.last, changed)
	}
	m.current, m.graphs[m.last], m.bytes[m.last] = m.last, g, must(os.ReadFile(m.path))

	ix := must(salt.OpenBytes(m.bytes[m.last]))
	check(ix.Verify(ctx))
	for i, name := range metricNames {
		m.examine(ix, must(ix.Metric(name)), g.nodes, g.arcs[i])
	}
	m.compareWithBuild(g)
}

// compareWithBuild leaves out the landmarks, which a build chooses by its weights.
func (m *model) compareWithBuild(g graph) {
	var fresh bytes.Buffer
	must(builder.Write(ctx, &fresh, g.network(), m.opts))
	built, updated := must(format.FromBytes(fresh.Bytes())), must(format.FromBytes(m.bytes[m.current]))
	section := func(f *format.File, key format.Key) []byte {
		a := must(format.View[byte](f, key))
		return a.All()
	}
	marks := format.Key{Name: "marks"}
	sameMarks := bytes.Equal(section(built, marks), section(updated, marks))
	for _, s := range built.Sections() {
		if s.Name != "meta" && (sameMarks || s.Name != "marks" && s.Name != "rows") && !bytes.Equal(section(built, s.Key), section(updated, s.Key)) {
			m.t.Fatalf("section %q of version %d is not that of a build from its weights", s.Key, m.current)
		}
	}
}

func (m *model) prune() {
	keep, all := m.random.IntN(4), m.versions()
	p := must(store.Of(m.path).Prune(ctx, store.PruneOptions{Keep: keep}))
	for _, version := range all[:max(len(all)-keep, 0)] {
		if version != 1 && version != m.current {
			delete(m.graphs, version)
			_, err := builder.Rollback(ctx, m.path, version, builder.RollbackOptions{})
			wantError(m.t, err, store.ErrUnknownVersion, "was pruned")
		}
	}
	if p.Kept != len(m.graphs) || p.Dropped != len(all)-len(m.graphs) {
		m.t.Fatalf("Prune reports %+v, want %d kept of %d", p, len(m.graphs), len(all))
	}
}

// visit goes to a version from a metric that With has changed, and on from there.
func (m *model) visit() {
	ix := must(salt.Open(m.path))
	defer ix.Close()
	version, i := m.any(), m.random.IntN(2)
	_, detour := m.changed(m.graphs[m.current], i)
	metric := must(must(ix.Metric(metricNames[i])).With(ctx, detour))
	metric = must(metric.With(ctx, must(builder.ChangesTo(ctx, m.path, ix, version))))
	g := m.graphs[version]
	m.examine(ix, metric, g.nodes, g.arcs[i])
	g, more := m.changed(g, i)
	m.examine(ix, must(metric.With(ctx, more)), g.nodes, g.arcs[i])
}

func (m *model) export() {
	version, out := m.any(), m.path+".out"
	check(builder.Export(ctx, m.path, version, out, builder.CopyOptions{}))
	if !bytes.Equal(must(os.ReadFile(out)), m.bytes[version]) {
		m.t.Fatalf("the export of version %d is not the file that it once was", version)
	}
}

func (m *model) checkLog() {
	log := must(store.Of(m.path).Log(ctx))
	var numbers []int
	for _, v := range log.Versions {
		numbers = append(numbers, v.Number)
	}
	if log.Current != m.current || !slices.Equal(numbers, m.versions()) {
		m.t.Fatalf("the log has %v at %d, want %v at %d", numbers, log.Current, m.versions(), m.current)
	}
}

// examine compares every query and algorithm with the oracle, each way.
func (m *model) examine(ix *salt.Index, metric *salt.Metric, nodes int, arcs []oracle.Arc) {
	places, objects := make([]salt.Place, nodes), ix.NewObjects()
	for i := range places {
		places[i] = must(ix.Node(strconv.Itoa(i)))
		check(objects.Put(strconv.Itoa(i), places[i]))
	}
	for reverse, way := range []salt.Option{{}, salt.Reverse()} {
		source := m.random.IntN(nodes)
		from, want := places[source], oracle.New(nodes, arcs, reverse == 1).Costs(source)
		expect := func(what string, got, want []float64) {
			if !slices.Equal(got, want) {
				m.t.Fatalf("%s from %d (reverse %v) = %v, want %v", what, source, reverse == 1, got, want)
			}
		}
		list := func(each func(func(salt.Step) error) error) (costs []float64) {
			check(each(func(s salt.Step) error { costs = append(costs, s.Cost); return nil }))
			return costs
		}
		expect("All", list(must(metric.All(from, way)).Each), want)
		expect("Many", must(metric.Many(from, places, way)), want)
		check(metric.Matrix(ctx, []salt.Place{from}, places, func(_ int, row []float64) error { expect("Matrix", row, want); return nil }, way))

		near := slices.DeleteFunc(slices.Sorted(slices.Values(want)), func(cost float64) bool { return cost == inf })
		limit := near[len(near)/2]
		expect("Range", list(must(metric.Range(from, limit, way)).Each), slices.DeleteFunc(slices.Clone(near), func(cost float64) bool { return cost > limit }))
		for _, algorithm := range []salt.Algorithm{salt.Auto, salt.SALT, salt.Dijkstra} {
			var got []float64
			for _, n := range must(metric.Nearest(from, objects, 5, way, salt.Using(algorithm))) {
				got = append(got, n.Cost)
			}
			expect("Nearest", got, near[:min(5, len(near))])
		}
		for _, algorithm := range []salt.Algorithm{salt.Auto, salt.Uni, salt.Bi, salt.CRP, salt.Dijkstra} {
			to, routed := m.random.IntN(nodes), inf
			if route, err := metric.Route(from, places[to], way, salt.Using(algorithm)); !errors.Is(err, salt.ErrNoRoute) {
				steps := must(must(route, err).Steps())
				routed = steps[len(steps)-1].Cost
			}
			lower, upper, err := metric.Bounds(from, places[to], way)
			check(err)
			got := []float64{must(metric.Cost(from, places[to], way, salt.Using(algorithm))), routed, max(lower, want[to]), min(upper, want[to])}
			expect("Cost, Route and Bounds", got, slices.Repeat(want[to:to+1], 4))
		}
	}
}
