package builder_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"weak"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	salt "salt.example/salt.git/runtime"
)

func roughGraph(seed uint64, nodes int) testGraph {
	arcs, side := oracle.Rough(rand.New(rand.NewPCG(seed, 7)), nodes)
	return testGraph{nodes, side, arcs}
}

func TestThreadsDoNotChangeTheBytes(t *testing.T) {
	for seed := range uint64(2) {
		s := roughGraph(seed, 3000)
		s.side *= int(seed) // with positions and without
		want := mustBuild(t, s.network(t), builder.Options{Threads: 1}).file
		for _, threads := range []int{2, 5} {
			var got bytes.Buffer
			if _, err := builder.Write(t.Context(), &got, s.network(t), builder.Options{Threads: threads}); err != nil || !bytes.Equal(got.Bytes(), want) {
				t.Errorf("seed %d: %d threads give other bytes than one (%v)", seed, threads, err)
			}
		}
	}
}

func TestNetworkCanBeBuiltTwice(t *testing.T) {
	n := roughGraph(2, 200).network(t)
	if !bytes.Equal(mustBuild(t, n, builder.Options{}).file, mustBuild(t, n, builder.Options{}).file) {
		t.Error("the second build differs")
	}
}

func TestSeveralMetrics(t *testing.T) {
	s := roughGraph(3, 300)
	other, toll := s, builder.Metric{Name: "toll", Unit: "€"}
	other.arcs = slices.Clone(s.arcs)
	for i := range other.arcs {
		other.arcs[i].Weight = float64(i*37%400) / 100
		toll.Weights = append(toll.Weights, other.arcs[i].Weight)
	}
	p := mustBuild(t, s.network(t, toll), builder.Options{})
	if info, _ := p.Info(); !slices.Equal(info.Metrics, []string{"cost", "toll"}) || p.metric("").Name() != "cost" || p.metric("toll").Unit() != "€" {
		t.Errorf("got the metrics %v", info.Metrics)
	}
	p.wantOracleCosts(p.metric("cost"), s)
	p.wantOracleCosts(p.metric("toll"), other)
}

func TestCellSizes(t *testing.T) {
	s := roughGraph(4, 3000)
	for _, c := range []struct {
		sizes  []int
		levels int // with the root
	}{
		{[]int{4, 8, 32, 128, 512, 2048}, 7},
		{[]int{100, 1 << 20}, 2},
		{[]int{200}, 4}, // then 600 and 1800
	} {
		p := mustBuild(t, s.network(t), builder.Options{CellSizes: c.sizes})
		if info, _ := p.Info(); info.Levels != c.levels {
			t.Errorf("%v gives %d levels, want %d", c.sizes, info.Levels, c.levels)
		}
		p.wantOracleCosts(p.metric(""), s)
	}
}

func TestLandmarkCount(t *testing.T) {
	s := testGraph{nodes: 900, side: 30}
	for v := range s.nodes {
		s.arcs = append(s.arcs, oracle.Arc{From: v, To: (v + 1) % s.nodes, Weight: 2}, oracle.Arc{From: v, To: (v + 30) % s.nodes, Weight: 3})
	}
	for asked, want := range map[int]int{builder.NoLandmarks: 0, 0: 24, 5: 5} {
		p := mustBuild(t, s.network(t), builder.Options{Landmarks: asked})
		if info, _ := p.Info(); info.Landmarks != want || p.cost(p.metric(""), 0, 61, salt.Using(salt.Bi)) != 8 {
			t.Errorf("asking for %d landmarks gives %d", asked, info.Landmarks)
		}
	}
}

func TestDegenerateNetworks(t *testing.T) {
	inf := math.Inf(1)
	loops := testGraph{nodes: 100}
	for v := range loops.nodes {
		loops.arcs = append(loops.arcs, oracle.Arc{From: v, To: v, Weight: float64(v) / 4})
	}
	for name, s := range map[string]testGraph{
		"one node":    {nodes: 1},
		"no arcs":     {nodes: 100},
		"one loop":    {nodes: 1, arcs: []oracle.Arc{{Weight: 5}}},
		"only loops":  loops,
		"one road":    {nodes: 2, arcs: slices.Repeat([]oracle.Arc{{To: 1, Weight: 3}}, 40_000)}, // not a hub
		"only zeros":  chainOf(make([]float64, 80)...),
		"only closed": chainOf(inf, inf, inf),
	} {
		for _, s.side = range []int{0, 10} {
			t.Run(name, func(t *testing.T) {
				p := mustBuild(t, s.network(t), builder.Options{})
				p.wantOracleCosts(p.metric(""), s)
			})
		}
	}
}

func TestBadNetworks(t *testing.T) {
	ab, w := []builder.Arc{{From: "a", To: "b"}}, func(name string, weights ...float64) builder.Metric {
		return builder.Metric{Name: name, Weights: weights}
	}
	for words, c := range map[string]struct {
		nodes   []builder.Node
		arcs    []builder.Arc
		metrics []builder.Metric
	}{
		"is empty":                   {nil, nil, []builder.Metric{w("w")}},
		"no metric":                  {nil, ab, nil},
		`"a" is listed twice`:        {[]builder.Node{{ID: "a"}, {ID: "a"}}, ab, []builder.Metric{w("w", 1)}},
		"is infinite":                {[]builder.Node{{ID: "a", Lat: math.Inf(1)}}, ab, []builder.Metric{w("w", 1)}},
		"empty id":                   {nil, []builder.Arc{{From: "a"}}, []builder.Metric{w("w", 1)}},
		"metric 2 needs a name":      {nil, ab, []builder.Metric{w("w", 1), w("w", 1)}},
		"must be UTF-8":              {nil, ab, []builder.Metric{w("\xff", 1)}},
		"2 weights for 1 arc":        {nil, ab, []builder.Metric{w("w", 1, 2)}},
		"from a to b the weight -1":  {nil, ab, []builder.Metric{w("w", -1)}},
		"from a to b the weight NaN": {nil, ab, []builder.Metric{w("w", math.NaN())}},
	} {
		_, err := builder.NewNetwork(c.nodes, c.arcs, c.metrics...)
		wantWords(t, err, words)
	}
	_, err := builder.Write(t.Context(), io.Discard, new(builder.Network), builder.Options{})
	wantWords(t, err, "is empty")
}

func TestBadOptions(t *testing.T) {
	for flag, all := range map[string][]builder.Options{
		"Options.Resolution": {{Resolution: 0.5}, {Resolution: -1}, {Resolution: math.NaN()}, {Resolution: 1e-30}},
		"Options.Landmarks":  {{Landmarks: 257}, {Landmarks: -2}},
		"Options.CellSizes":  {{CellSizes: []int{0}}, {CellSizes: []int{8, 8}}, {CellSizes: []int{10000}}},
	} {
		for _, opts := range all {
			_, err := builder.Write(t.Context(), io.Discard, chainOf(1).network(t), opts)
			wantWords(t, err, flag)
			wantWords(t, opts.Validate(), flag)
		}
	}
}

func TestBuildStopsAtEachStage(t *testing.T) {
	n := roughGraph(5, 2000).network(t)
	for _, at := range []string{"partitioning", "laying out", "customizing", "landmarks"} {
		ctx, cancel := context.WithCancel(t.Context())
		dir := t.TempDir()
		_, err := builder.Build(ctx, filepath.Join(dir, "a.salt"), n, builder.Options{Progress: func(stage string, _, _ int64) {
			if strings.HasPrefix(stage, at) {
				cancel()
			}
		}})
		if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("cancelled while %s: got %v, and %v", at, err, left)
		}
		cancel()
	}
}

// A continent's network and its tables do not fit in memory together.
func TestBuildLetsGoOfTheNetwork(t *testing.T) {
	n := roughGraph(6, 500).network(t)
	tails := weak.Make(&(*opaque.Box[network.Network])(n).Value().Tail[0])
	freed := false
	look := sync.OnceFunc(func() {
		runtime.GC()
		freed = tails.Value() == nil
	})
	_, err := builder.Build(t.Context(), filepath.Join(t.TempDir(), "a.salt"), n, builder.Options{Progress: func(stage string, _, _ int64) {
		if strings.HasPrefix(stage, "customizing") {
			look()
		}
	}})
	if err != nil || !freed {
		t.Errorf("the network's arcs are still held while customizing (%v)", err)
	}
}
