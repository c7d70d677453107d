package store_test

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/store"
)

var (
	ctx = context.Background()
	inf = math.Inf(1)
)

// must fails on an error, with a stack that shows where.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

// wantError checks an error's kind, unless that is nil, and some of its words.
func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Fatalf("the error is %v, want %v with %q", err, kind, words)
	}
}

// graph is a network for the oracle: the arcs of each metric. Node i has the id i.
type graph struct {
	nodes int
	arcs  [][]oracle.Arc
}

var metricNames = []string{"cost", "toll"}

func (g graph) network() *builder.Network {
	nodes := make([]builder.Node, g.nodes)
	for i := range nodes {
		nodes[i] = builder.Node{ID: strconv.Itoa(i), Lat: math.NaN(), Lon: math.NaN()}
	}
	var arcs []builder.Arc
	for _, a := range g.arcs[0] {
		arcs = append(arcs, builder.Arc{From: strconv.Itoa(a.From), To: strconv.Itoa(a.To)})
	}
	metrics := make([]builder.Metric, len(g.arcs))
	for i := range metrics {
		metrics[i].Name = metricNames[i]
		for _, a := range g.arcs[i] {
			metrics[i].Weights = append(metrics[i].Weights, a.Weight)
		}
	}
	return must(builder.NewNetwork(nodes, arcs, metrics...))
}

// chain is a one-way road of so many arcs, each of cost 1.
func chain(arcs int) graph {
	g := graph{arcs + 1, make([][]oracle.Arc, 1)}
	for i := range arcs {
		g.arcs[0] = append(g.arcs[0], oracle.Arc{From: i, To: i + 1, Weight: 1})
	}
	return g
}

// file is a .salt file of a chain, alone in its folder.
type file string

func newFile(tb testing.TB, arcs int) file {
	f := file(filepath.Join(tb.TempDir(), "road.salt"))
	check(f.build(arcs))
	return f
}

func (f file) path() string        { return string(f) }
func (f file) store() *store.Store { return store.Of(f.path()) }

func (f file) build(arcs int) error {
	_, err := builder.Build(ctx, f.path(), chain(arcs).network(), builder.Options{Landmarks: 1})
	return err
}

func setCost(arc int, cost float64) *salt.Changes {
	var c salt.Changes
	c.SetCost(strconv.Itoa(arc), strconv.Itoa(arc+1), cost)
	return &c
}

// set gives an arc of the chain a cost, as a new version.
func (f file) set(arc int, cost float64) (builder.Report, error) {
	return builder.Update(ctx, f.path(), setCost(arc, cost), builder.UpdateOptions{})
}

// length returns the cost from end to end at a version, or for 0 in the file.
func (f file) length(version int) (float64, error) {
	ix, err := salt.Open(f.path())
	if err != nil {
		return 0, err
	}
	defer ix.Close()
	m := must(ix.Metric(""))
	if version > 0 {
		changes, err := builder.ChangesTo(ctx, f.path(), ix, version)
		if err != nil {
			return 0, err
		}
		m = must(m.With(ctx, changes))
	}
	return m.Cost(must(ix.Node("0")), must(ix.Node(strconv.Itoa(must(ix.Info()).Nodes-1))))
}

// lengths maps versions to the length of the chain.
type lengths map[int]float64

// history verifies the store, and returns what it holds.
func (f file) history() (current int, all lengths) {
	check(f.store().Verify(ctx))
	log, all := must(f.store().Log(ctx)), lengths{}
	for _, v := range log.Versions {
		all[v.Number] = must(f.length(v.Number))
	}
	if got := must(f.length(0)); got != all[log.Current] {
		panic("the file is not the version that it names")
	}
	return log.Current, all
}

func (f file) wantHistory(t *testing.T, current int, want lengths) {
	t.Helper()
	if got, all := f.history(); got != current || !maps.Equal(all, want) {
		t.Fatalf("the history is %v at version %d, want %v at %d", all, got, want, current)
	}
}

func (f file) neighbours() (names []string) {
	for _, e := range must(os.ReadDir(filepath.Dir(f.path()))) {
		names = append(names, e.Name())
	}
	return names
}

func (f file) wantTidy(t *testing.T) {
	t.Helper()
	if names := f.neighbours(); !slices.Equal(names, []string{"road.salt", "road.salt.db"}) {
		t.Fatalf("the folder holds %q", names)
	}
}

func copyFile(to, from string) { check(os.WriteFile(to, must(os.ReadFile(from)), 0o666)) }

// withoutStore returns a copy of the file in another folder, without its store.
func (f file) withoutStore(tb testing.TB) file {
	other := file(filepath.Join(tb.TempDir(), "road.salt"))
	copyFile(other.path(), f.path())
	return other
}

func (f file) copied(tb testing.TB) file {
	other := f.withoutStore(tb)
	copyFile(other.store().Path(), f.store().Path())
	return other
}

func seededRandom(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 5)) }
