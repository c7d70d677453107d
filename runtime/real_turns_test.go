package runtime_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/dev/testenv"
	inner "salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

// streetGraph builds one metric of a real map. It counts in whole tenths of the
// metric's unit, so that every sum is exact and ties are common.
func streetGraph(t *testing.T, name, profile string, metric int, opts builder.Options) *testGraph {
	n := unbox(must(input.Read(t.Context(), testenv.Data(t, "osm/"+name), input.Options{Profile: profile})))
	m := n.Metrics[metric]
	for _, costs := range [][]float64{m.Weights, m.Delays} {
		for i, cost := range costs {
			costs[i] = math.Round(10 * cost)
		}
	}
	n.Metrics, opts.Resolution = []inner.Weighting{m}, 1

	w := &testGraph{ids: slices.Sorted(slices.Values(n.IDs.Ints)), nodes: n.IDs.Len(), turns: &turnRules{delays: map[[2]int]float64{}}}
	for arc, weight := range m.Weights {
		w.arcs = append(w.arcs, oracle.Arc{From: w.node(n.IDs.Name(n.Tail[arc])), To: w.node(n.IDs.Name(n.Head[arc])), Weight: weight})
	}
	for i, from := range n.Turns.From {
		turn := [2]int{int(from), int(n.Turns.To[i])}
		if w.turns.delays[turn] = 0; m.Delays != nil {
			w.turns.delays[turn] = m.Delays[i]
		}
	}
	w.ix = open(t, build(t, (*builder.Network)(opaque.Of(*n)), opts))
	w.metric = must(w.ix.Metric(""))
	return w
}

func TestTurnsOnRealMaps(t *testing.T) {
	const time, distance = 0, 1
	for i, c := range []struct {
		name, profile string
		metric        int
		allRows       bool
	}{
		{"monaco.osm.pbf", "car", time, false},
		{"monaco.osm.pbf", "car", time, true},
		{"monaco.osm.pbf", "bike", distance, false},
		{"andorra.osm.pbf", "truck", time, true},
		{"baltimore.osm.pbf", "car", time, false},
		{"fiji-ferry.osm.pbf", "car", time, false},
		{"malta.osm.pbf", "car", distance, true},
		{"milan.osm.pbf", "car", time, false},
		{"moscow.osm.gz", "car", time, true},
		{"portland.osm.pbf", "bike", time, false},
		{"reisterstown.osm.pbf", "car", time, false},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(i), 1))
			w := streetGraph(t, c.name, c.profile, c.metric, builder.Options{AllLandmarkRows: c.allRows})
			w.checkQueries(t, random, 3, 30)
			for range 4 {
				w = w.changed(t, random)
				w.checkQueries(t, random, 1, 10)
			}
		})
	}
}
