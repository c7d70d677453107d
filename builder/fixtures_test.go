package builder_test

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

// testGraph is a graph whose node ids are its numbers. With a side, the nodes lie on
// a grid, that many to a row.
type testGraph struct {
	nodes, side int
	arcs        []oracle.Arc
}

// chainOf returns a one-way road.
func chainOf(weights ...float64) testGraph {
	s := testGraph{nodes: len(weights) + 1}
	for v, w := range weights {
		s.arcs = append(s.arcs, oracle.Arc{From: v, To: v + 1, Weight: w})
	}
	return s
}

func (s testGraph) point(v int) salt.Point {
	return salt.Point{Lat: 50 + 1e-3*float64(v/s.side), Lon: 8 + 1e-3*float64(v%s.side)}
}

// network has the metric "cost", and then the others.
func (s testGraph) network(t *testing.T, others ...builder.Metric) *builder.Network {
	t.Helper()
	nodes := make([]builder.Node, s.nodes)
	for v := range nodes {
		if nodes[v] = (builder.Node{ID: fmt.Sprint(v), Lat: math.NaN(), Lon: math.NaN()}); s.side > 0 {
			nodes[v].Lat, nodes[v].Lon = s.point(v).Lat, s.point(v).Lon
		}
	}
	var arcs []builder.Arc
	cost := builder.Metric{Name: "cost"}
	for _, a := range s.arcs {
		arcs, cost.Weights = append(arcs, builder.Arc{From: fmt.Sprint(a.From), To: fmt.Sprint(a.To)}), append(cost.Weights, a.Weight)
	}
	n, err := builder.NewNetwork(nodes, arcs, append([]builder.Metric{cost}, others...)...)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// builtFile is a file that has been built in memory and verified.
type builtFile struct {
	*salt.Index
	t     *testing.T
	file  []byte
	notes string
}

func tryBuild(t *testing.T, n *builder.Network, opts builder.Options) (builtFile, error) {
	t.Helper()
	var file bytes.Buffer
	notes, err := builder.Write(t.Context(), &file, n, opts)
	if err != nil {
		return builtFile{}, err
	}
	ix, err := salt.OpenBytes(file.Bytes())
	if err == nil {
		err = ix.Verify(t.Context(), salt.Threads(0))
	}
	if err != nil {
		t.Fatal(err)
	}
	return builtFile{ix, t, file.Bytes(), strings.Join(notes, "\n")}, nil
}

func mustBuild(t *testing.T, n *builder.Network, opts builder.Options) builtFile {
	t.Helper()
	p, err := tryBuild(t, n, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (p builtFile) metric(name string) *salt.Metric {
	p.t.Helper()
	m, err := p.Metric(name)
	if err != nil {
		p.t.Fatal(err)
	}
	return m
}

func (p builtFile) node(id any) salt.Place {
	p.t.Helper()
	place, err := p.Node(fmt.Sprint(id))
	if err != nil {
		p.t.Fatal(err)
	}
	return place
}

func (p builtFile) cost(m *salt.Metric, from, to any, opts ...salt.Option) float64 {
	p.t.Helper()
	cost, err := m.Cost(p.node(from), p.node(to), opts...)
	if err != nil {
		p.t.Fatal(err)
	}
	return cost
}

// wantOracleCosts compares a metric with Dijkstra's search from a few nodes.
func (p builtFile) wantOracleCosts(m *salt.Metric, s testGraph) {
	p.t.Helper()
	g := oracle.New(s.nodes, s.arcs, false)
	for from := 0; from < s.nodes; from += s.nodes/5 + 1 {
		for to, want := range g.Costs(from) {
			if got := p.cost(m, from, to); got != want && !(math.Abs(got-want) < m.Resolution()/1000) {
				p.t.Fatalf("%s from %d to %d is %v, want %v", m.Name(), from, to, got, want)
			}
		}
	}
}

func wantWords(t *testing.T, message any, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(fmt.Sprint(message), word) {
			t.Errorf("%q is not in: %v", word, message)
		}
	}
}
