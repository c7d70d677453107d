package runtime_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

// must fails on an error, with a stack that shows where.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

func build(tb testing.TB, n *builder.Network, opts builder.Options) []byte {
	tb.Helper()
	var file bytes.Buffer
	if _, err := builder.Write(tb.Context(), &file, n, opts); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

// open verifies a file and closes it when the test ends.
func open(tb testing.TB, file []byte) *salt.Index {
	tb.Helper()
	ix := must(salt.OpenBytes(file))
	tb.Cleanup(func() { check(ix.Close()) })
	if err := must(salt.OpenBytes(file)).Verify(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	return ix
}

// testGraph is a metric and the same graph for the oracle. Node i has the id ids[i], or
// without those first+i.
type testGraph struct {
	ix     *salt.Index
	metric *salt.Metric
	first  int
	ids    []int64
	nodes  int
	arcs   []oracle.Arc
	// turns is nil, and bends 0, in a graph without turns.
	turns *turnRules
	bends int
}

func (w *testGraph) id(node int) string {
	if w.ids != nil {
		return strconv.FormatInt(w.ids[node], 10)
	}
	return strconv.Itoa(w.first + node)
}

// node returns -1 for an id that is not among ids, such as that of a bend.
func (w *testGraph) node(id string) int {
	if w.ids == nil {
		return must(strconv.Atoi(id)) - w.first
	}
	if node, found := slices.BinarySearch(w.ids, must(strconv.ParseInt(id, 10, 64))); found {
		return node
	}
	return -1
}

func (w *testGraph) place(node int) salt.Place { return must(w.ix.Node(w.id(node))) }

// gridPoint is where node i of a rough graph lies.
func gridPoint(node, side int) salt.Point {
	return salt.Point{Lat: 45 + float64(node/side)/1000, Lon: 7 + float64(node%side)/1000}
}

// network returns the network of some arcs. It has positions if side is not 0.
func network(nodes int, arcs []oracle.Arc, side int) *builder.Network {
	list := make([]builder.Node, nodes)
	for i := range list {
		list[i] = builder.Node{ID: strconv.Itoa(i), Lat: nan, Lon: nan}
		if side > 0 {
			p := gridPoint(i, side)
			list[i].Lat, list[i].Lon = p.Lat, p.Lon
		}
	}
	links, metric := make([]builder.Arc, len(arcs)), builder.Metric{Name: "cost", Weights: make([]float64, len(arcs))}
	for i, a := range arcs {
		links[i], metric.Weights[i] = builder.Arc{From: strconv.Itoa(a.From), To: strconv.Itoa(a.To)}, a.Weight
	}
	return must(builder.NewNetwork(list, links, metric))
}

func newTestGraph(tb testing.TB, nodes int, arcs []oracle.Arc, side int, opts builder.Options) *testGraph {
	ix := open(tb, build(tb, network(nodes, arcs, side), opts))
	return &testGraph{ix: ix, metric: must(ix.Metric("")), nodes: nodes, arcs: arcs}
}

// roughOptions has tiny cells, so that a small graph gets many levels.
func roughOptions(random *rand.Rand) builder.Options {
	return builder.Options{
		CellSizes: [][]int{{1, 2, 4, 8}, {2, 4}, {3}, {5, 10, 20}, {8, 100}, nil}[random.IntN(6)],
		Landmarks: []int{builder.NoLandmarks, 1, 5, 0}[random.IntN(4)],
		Threads:   1 + random.IntN(2),

		AllLandmarkRows: random.IntN(4) == 0,
	}
}

func roughGraph(tb testing.TB, random *rand.Rand) *testGraph {
	nodes := 1 + random.IntN([]int{6, 40, 250}[random.IntN(3)])
	arcs, side := oracle.Rough(random, nodes)
	return newTestGraph(tb, nodes, arcs, side*random.IntN(2), roughOptions(random))
}

// seeded runs a test once for each of n seeds, or fewer with -short.
func seeded(t *testing.T, n int, test func(t *testing.T, random *rand.Rand)) {
	if testing.Short() {
		n /= 5
	}
	for seed := range uint64(n) {
		if !t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) { test(t, rand.New(rand.NewPCG(seed, 1))) }) {
			return
		}
	}
}

func between(m *salt.Metric, from, to salt.Place, opts ...salt.Option) float64 {
	return must(m.Cost(from, to, opts...))
}
