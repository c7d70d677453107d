package traffic_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/traffic"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/network/opaque"
)

var inf = math.Inf(1)

// block is the length in metres of a thousandth of a degree on the equator.
var block = geo.Metres(geo.Point{}, geo.Point{X: 0.001})

// street returns three roads on the equator, with a block between neighbours. Each
// arc takes 10 s a block, and the metric distance counts 100 m for one.
//
//	1 ── (11) ── 2 ── 3 → 4    11 is a bend
//	└── way 7, toll ──┘ way 8, a ferry
func street() network.Network {
	return network.Network{
		Format: "osm", IDs: network.IDs{First: 1, Count: 4},
		Points: []geo.Point{{}, {X: 0.002}, {X: 0.003}, {X: 0.004}},
		Tail:   []uint32{0, 1, 1, 2, 2}, Head: []uint32{1, 0, 2, 1, 3},
		Shapes:  &network.Shapes{ArcRoad: []uint32{0, 1, 2, 3, 4}, First: []uint32{0, 1, 1, 1}, Points: []geo.Point{{X: 0.001}}, IDs: []int64{11}},
		Streets: []network.Street{{WayID: 7, Class: network.Toll}, {WayID: 8, Class: network.Ferry}}, ArcStreet: []uint32{0, 0, 0, 0, 1},
		Metrics: []network.Weighting{
			{Name: "time", Unit: "s", Weights: []float64{20, 20, 10, 10, 10}},
			{Name: "distance", Unit: "m", Weights: []float64{200, 200, 100, 100, 100}},
		},
	}
}

// table is street as a table of edges would give it.
func table() network.Network {
	n := street()
	n.Format, n.Shapes, n.Streets, n.ArcStreet = "edges", nil, nil, nil
	return n
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func load(t *testing.T, n network.Network) *index.Index {
	var file bytes.Buffer
	must(builder.Write(t.Context(), &file, (*builder.Network)(opaque.Of(n)), builder.Options{Resolution: 0.01, Landmarks: builder.NoLandmarks}))
	return must(index.Load(must(format.FromBytes(file.Bytes()))))
}

// changed lists the arcs of a delta, as in "1>2=7.5".
func changed(m *index.MetricData, delta change.Delta) string {
	var arcs []string
	ix := m.Index
	for tail := range uint32(ix.Topology.Vertices()) {
		for _, e := range ix.Topology.EdgesOf(overlay.Forward, tail) {
			if i := slices.IndexFunc(delta.Arcs, func(a change.Arc) bool { return a.Arc == e.Arc }); i >= 0 {
				arcs = append(arcs, fmt.Sprintf("%s>%s=%v", ix.Name(ix.NodeOf(tail)), ix.Name(ix.NodeOf(e.To)), m.Info.ToUnit(delta.Arcs[i].Weight)))
			}
		}
	}
	slices.Sort(arcs)
	return strings.Join(arcs, " ")
}

func wantChanged(t *testing.T, m *index.MetricData, set change.Set, want string) traffic.Result {
	t.Helper()
	result, err := traffic.Resolve(m, &set, traffic.Options{})
	if got := changed(m, result.Delta); err != nil || got != want {
		t.Errorf("%+v: got %q and %v, want %q", set, got, err, want)
	}
	return result
}

func wantRefused(t *testing.T, m *index.MetricData, set change.Set, want string) error {
	t.Helper()
	_, err := traffic.Resolve(m, &set, traffic.Options{})
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%+v: got the error %v, want %q", set, err, want)
	}
	return err
}

func rows(list ...change.Row) change.Set { return change.Set{Rows: list} }

// from1to2 is a row of a file, whose column has a name unless that is empty.
func from1to2(value float64, unit, column string) change.Set {
	return rows(change.Row{From: "1", To: "2", Value: value, Unit: unit, Column: &change.Column{Name: column, Key: column}})
}

func TestUnitsAreConverted(t *testing.T) {
	n := table()
	n.Metrics = append(n.Metrics, network.Weighting{Name: "fare", Unit: "EUR", Weights: n.Metrics[0].Weights}, network.Weighting{Name: "cost", Weights: n.Metrics[0].Weights})
	ix := load(t, n)
	time, distance, fare, plain := ix.Metrics[0], ix.Metrics[1], ix.Metrics[2], ix.Metrics[3]
	wantChanged(t, time, from1to2(2, "min", "travel_time"), "1>2=120")
	wantChanged(t, time, from1to2(inf, "h", "cost"), "1>2=+Inf")
	wantChanged(t, time, from1to2(2, "", "cost"), "1>2=2")
	wantChanged(t, distance, from1to2(1, "mi", "length"), "1>2=1609.34")
	wantChanged(t, fare, from1to2(3, "eur", "cost"), "1>2=3")

	wantRefused(t, time, from1to2(2, "km", "cost"), "it fits UpdateOptions.Metric distance")
	wantRefused(t, time, from1to2(2, "", "length"), "it fits UpdateOptions.Metric distance")
	wantRefused(t, time, from1to2(2, "", "fare"), "use UpdateOptions.Metric fare")
	wantRefused(t, fare, from1to2(2, "min", "cost"), "it fits UpdateOptions.Metric time")
	wantRefused(t, time, from1to2(2, "days", "cost"), "cannot be converted")
	wantRefused(t, plain, from1to2(2, "min", "cost_min"), "has no unit")

	chosen := from1to2(2, "min", "fare")
	chosen.Rows[0].Column.Chosen = true
	wantChanged(t, plain, chosen, "1>2=2")
	wantChanged(t, time, chosen, "1>2=120")
	wantRefused(t, distance, chosen, "holds a time")
}

func TestSpeedsInATable(t *testing.T) {
	ix := load(t, table())
	wantChanged(t, ix.Metrics[0], from1to2(10, "km/h", "speed"), "1>2=72")
	wantChanged(t, ix.Metrics[0], from1to2(10, "mph", "speed"), "1>2=44.74")
	wantChanged(t, ix.Metrics[0], from1to2(0, "mph", "speed"), "1>2=+Inf")
	wantRefused(t, ix.Metrics[0], from1to2(10, "km/h", ""), "no header")
	wantRefused(t, ix.Metrics[1], from1to2(10, "km/h", "speed"), "it fits UpdateOptions.Metric time")
	if set := from1to2(10, "km/h", "speed"); !traffic.ForOtherMetrics(ix, &set, nil).Empty() {
		t.Error("the speeds of a table go to other metrics")
	}

	n := table()
	n.Metrics = n.Metrics[:1]
	wantRefused(t, load(t, n).Metrics[0], from1to2(10, "km/h", "speed"), "lengths of the arcs are not known")
	n.Shapes, n.Metrics[0].Unit = street().Shapes, "min"
	wantChanged(t, load(t, n).Metrics[0], from1to2(1, "km/h", "speed"), fmt.Sprintf("1>2=%.2f", 2*block/1000*60))
	n.Metrics[0].Unit = ""
	wantRefused(t, load(t, n).Metrics[0], from1to2(10, "km/h", "speed"), "unit of time")
}

func TestSpeedsByWay(t *testing.T) {
	ix := load(t, street())
	way := func(id int64, direction change.Direction, speed float64) change.Row {
		return change.Row{Way: id, Direction: direction, Value: speed, Unit: "km/h"}
	}
	blockIn := func(seconds float64) float64 { return block * 3.6 / seconds }
	wantChanged(t, ix.Metrics[0], rows(way(7, change.Both, blockIn(4))), "1>2=8 2>1=8 2>3=4 3>2=4")
	wantChanged(t, ix.Metrics[0], rows(way(7, change.Backward, blockIn(4))), "2>1=8 3>2=4")
	wantChanged(t, ix.Metrics[0], rows(way(7, change.Forward, blockIn(4)), change.Row{From: "11", To: "2", Value: 1}), "1>2=5 2>3=4")
	wantChanged(t, ix.Metrics[1], rows(way(7, change.Both, 0), way(7, change.Forward, 30)), "2>1=+Inf 3>2=+Inf")
	result := wantChanged(t, ix.Metrics[0], rows(way(8, change.Backward, 5), way(9, change.Both, 5), way(8, change.Both, 0)), "3>4=+Inf")
	if len(result.Skipped) != 2 || !errors.Is(result.Skipped[0].Err(), traffic.ErrNoSuchArc) || !strings.Contains(result.Skipped[0].Err().Error(), "way 8 backward") {
		t.Errorf("skipped %v", result.Skipped)
	}

	old := street()
	old.Streets, old.ArcStreet = nil, nil
	wantRefused(t, load(t, old).Metrics[0], rows(way(7, change.Both, 5)), "has no way ids")
	wantRefused(t, load(t, table()).Metrics[0], rows(way(7, change.Both, 5)), "not from OpenStreetMap")
}

func TestAvoidedRoadsCloseAndKeepTheirCosts(t *testing.T) {
	m := load(t, street()).Metrics[1]
	avoid := func(classes network.Class) change.Set { return change.Set{Avoid: change.Avoid{Classes: classes}} }
	wantChanged(t, m, avoid(network.Ferry|network.Steps), "3>4=+Inf")
	wantChanged(t, m, avoid(network.Steps), "")
	both := avoid(network.Toll)
	both.Rows = []change.Row{{From: "2", To: "3", Value: 30, Unit: "km/h"}}
	result := wantChanged(t, m, both, "1>2=+Inf 2>1=+Inf 2>3=+Inf 3>2=+Inf")
	closed := must(m.With(t.Context(), result.Delta, overlay.Run{Threads: 1}))
	wantChanged(t, closed, rows(both.Rows...), "2>3=100")

	// The triangle holds no point of any road, and crosses only the first.
	triangle := change.Polygon{{{X: 0.0005, Y: -1}, {X: 0.0004, Y: 1}, {X: 0.0006, Y: 1}}}
	wantChanged(t, m, change.Set{Avoid: change.Avoid{Areas: []change.Polygon{triangle}}}, "1>2=+Inf 2>1=+Inf")
	triangle[0][0].Y = math.NaN()
	wantRefused(t, m, change.Set{Avoid: change.Avoid{Areas: []change.Polygon{triangle}}}, "not a position")

	old := street()
	old.Streets, old.ArcStreet = nil, nil
	if err := wantRefused(t, load(t, old).Metrics[0], avoid(network.Toll), "build it again"); !errors.Is(err, traffic.ErrNoClasses) {
		t.Errorf("%v is no ErrNoClasses", err)
	}
}

func TestAnInvalidRowChangesNothing(t *testing.T) {
	m := load(t, street()).Metrics[0]
	set := rows(
		change.Row{From: "2", To: "3", Value: math.NaN(), Unit: "km/h"},
		change.Row{Way: 7, Value: block * 3.6 / 60, Unit: "km/h"}, // too slow only on the longer road
		change.Row{From: "3", To: "4", Value: 99},
		change.Row{Way: 8, Value: 5},
	)
	result := must(traffic.Resolve(m, &set, traffic.Options{SkipInvalid: true, TooHeavy: 100_00}))
	if got := changed(m, result.Delta); got != "3>4=99" || len(result.Delta.Stretches) > 0 || len(result.Skipped) != 3 || result.Heaviest != 99_00 {
		t.Errorf("got %q and %+v", got, result)
	}
	wantRefused(t, m, set, "NaN cannot be")
}
