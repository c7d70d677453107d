package runtime_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/dev/testenv"
	inner "salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	salt "salt.example/salt.git/runtime"
)

const (
	newYorkTimes     = "dimacs/USA-road-t.NY.gr.gz"
	newYorkDistances = "dimacs/USA-road-d.NY.gr.gz"
	bayArea          = "dimacs/USA-road-d.BAY.gr.gz"
	rome             = "dimacs/rome99.gr"
	seattle          = "dimacs/south_seattle_car.gr"
)

// dataset is a real network and its index.
type dataset struct {
	network *inner.Network
	ix      *salt.Index
}

var datasets = map[string]dataset{}

// load builds a real network, once for all tests.
func load(tb testing.TB, name string) dataset {
	path, opts := testenv.Data(tb, name), input.Options{}
	if _, ok := datasets[name]; !ok {
		if strings.Contains(name, ".NY.") {
			opts.Coords = testenv.Data(tb, "dimacs/USA-road-d.NY.co.gz")
		}
		n := must(input.Read(tb.Context(), path, opts))
		datasets[name] = dataset{unbox(n), must(salt.OpenBytes(build(tb, n, builder.Options{})))}
	}
	return datasets[name]
}

// unbox returns a copy of what a network holds.
func unbox(n *builder.Network) *inner.Network { return new(*(*opaque.Box[inner.Network])(n).Value()) }

func dimacsGraph(tb testing.TB, name string) *testGraph {
	d := load(tb, name)
	n := d.network
	w := &testGraph{ix: d.ix, metric: must(d.ix.Metric("")), first: must(strconv.Atoi(n.IDs.Name(0))), nodes: n.IDs.Len()}
	for i, weight := range n.Metrics[0].Weights {
		w.arcs = append(w.arcs, oracle.Arc{From: int(n.Tail[i]), To: int(n.Head[i]), Weight: weight})
	}
	return w
}

// expected returns the rows of a file of other programs' answers.
func expected(t *testing.T, name string, count int) [][]string {
	rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(testenv.Data(t, "expected/"+name+".csv"))))).ReadAll())[1:]
	if len(rows) != count {
		t.Fatalf("%s has %d rows, want %d", name, len(rows), count)
	}
	return rows
}

func number(text string) float64 { return must(strconv.ParseFloat(text, 64)) }

func TestPublishedDistances(t *testing.T) {
	for name, graph := range map[string]string{"USA-road-d.NY": newYorkDistances, "USA-road-d.BAY": bayArea} {
		ix := load(t, graph).ix
		for _, row := range expected(t, name, 100) {
			if got := between(must(ix.Metric("")), must(ix.Node(row[0])), must(ix.Node(row[1]))); got != number(row[2]) {
				t.Errorf("%s: from %s to %s costs %v, want %s", name, row[0], row[1], got, row[2])
			}
		}
	}
}

func TestRandomPairsOnRealGraphs(t *testing.T) {
	for _, name := range []string{newYorkTimes, newYorkDistances, bayArea, rome, seattle} {
		w, random := dimacsGraph(t, name), rand.New(rand.NewPCG(1, 1))
		graph := oracle.New(w.nodes, w.arcs, false)
		for range 20 {
			e := &nodeCheck{testGraph: w, t: t, graph: graph, source: random.IntN(w.nodes)}
			e.want = graph.Costs(e.source)
			for range 500 {
				e.pair(random.IntN(w.nodes), salt.Auto)
			}
		}
	}
}

func TestEveryQueryOnRealGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	dimacsGraph(t, newYorkTimes).checkQueries(t, random, 1, 10)
	dimacsGraph(t, rome).checkQueries(t, random, 10, 30)
	dimacsGraph(t, seattle).checkQueries(t, random, 3, 20)
}

func TestWithOnRome(t *testing.T) {
	w, random := dimacsGraph(t, rome), rand.New(rand.NewPCG(3, 1))
	for range 12 {
		w = w.changed(t, random)
		w.checkQueries(t, random, 1, 10)
	}
}

// The other router is OSRM. A length agrees within 1 % + 5 m, and a time within 10 %.
func TestCarsDriveAsWithAnotherRouter(t *testing.T) {
	const trips = 200
	names, allTimes := []string{"andorra", "baltimore", "malta", "milan", "monaco"}, 0
	for _, name := range names {
		ix := load(t, "osm/"+name+".osm.pbf").ix
		time, distance := must(ix.Metric("time")), must(ix.Metric("distance"))
		var lengths, times int
		for _, row := range expected(t, name+"-car", trips) {
			from := must(ix.Snap(salt.Point{Lat: number(row[0]), Lon: number(row[1])}))
			to := must(ix.Snap(salt.Point{Lat: number(row[2]), Lon: number(row[3])}))
			if got, want := between(distance, from, to), number(row[4]); math.Abs(got-want) <= want/100+5 {
				lengths++
			}
			if got, want := between(time, from, to), number(row[5]); math.Abs(got-want) <= want/10 {
				times++
			}
		}
		t.Logf("%s: of %d trips, %d lengths and %d times agree", name, trips, lengths, times)
		if allTimes += times; 100*lengths < 94*trips || 100*times < 85*trips {
			t.Errorf("%s: want at least 94 %% of lengths and 85 %% of times", name)
		}
	}
	if all := trips * len(names); 100*allTimes < 92*all {
		t.Errorf("%d of all %d times agree, want at least 92 %%", allTimes, all)
	}
}
