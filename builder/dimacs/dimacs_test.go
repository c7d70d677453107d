package dimacs

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

func read(t *testing.T, graph string, opts Options) (*network.Network, error) {
	if opts.Coords != "" {
		opts.Coords = tabletest.File(t, opts.Coords)
	}
	n, err := Read(t.Context(), tabletest.File(t, graph), opts)
	if err != nil {
		return nil, err
	}
	return unbox(n), nil
}

func describe(n *network.Network) string {
	var metrics []string
	for _, m := range n.Metrics {
		metrics = append(metrics, fmt.Sprintf("{%s %s %v}", m.Name, m.Unit, m.Weights))
	}
	return fmt.Sprintf("%d+%d %v %v %v", n.IDs.First, n.IDs.Count, n.Tail, n.Head, metrics)
}

func TestGraphs(t *testing.T) {
	const plain = "1+3 [0 2] [1 0] [{weight  [7 0]}]"
	for graph, want := range map[string]string{
		"p sp 3 2\na 1 2 7\na 3 1 0\n":                            plain,
		"c\nc---\np sp 3 2\nc x\n\na 1 2 7 c y\na 3 1 0\nc end":   plain,
		"\ufeffp  sp\t3 2 \r\n a\t1  2 +7 \r\na 03 1 0\r\n\x1a":   plain,
		"a 1 2 7\na 3 1 0":                                        plain,
		tabletest.Gzip("a 1 2 7\na 3 1 0\n"):                      plain,
		"a 0 2 7\n":                                               "0+3 [0] [2] [{weight  [7]}]",
		"p sp 3 1\na 0 2 7\n":                                     "0+3 [0] [2] [{weight  [7]}]",
		"p sp 9 1\na 2 3 7\n":                                     "1+9 [1] [2] [{weight  [7]}]",
		"p sp 2 0\n":                                              "1+2 [] [] [{weight  []}]",
		"a 1 1 0.0001\na 1 2 1000000000\na 1 2 inf\na 1 2 -0.0\n": "1+2 [0 0 0 0] [0 1 1 1] [{weight  [0.0001 1e+09 +Inf 0]}]",
	} {
		if n, err := read(t, graph, Options{}); err != nil {
			t.Errorf("%q: %v", graph, err)
		} else if got := describe(n); got != want {
			t.Errorf("%q: got %s, want %s", graph, got, want)
		}
	}
}

func TestBadGraphs(t *testing.T) {
	for graph, want := range map[string]string{
		"":                                "empty",
		"c only\n":                        "neither a p line nor an arc",
		"p sp 0 0\n":                      "no nodes",
		"p sp 3 2\na 1 2 7\n":             "cut off: its p line promises 2 arcs, but it ends after 1 arc",
		"p sp 3 2\na 1 2 7\na 3 ":         "line 3: the file is cut off",
		"p sp 3 1\na 1 2 7\na 3 1 0\n":    "line 3: more than the 1 arc",
		"p sp 3 1\na 1 4 7\n":             "line 2: the node id 4 is past the 3 nodes",
		"p sp 3 1\na 0 3 7\n":             "from 0 to 3",
		"a 1 2 7\np sp 2 1\n":             "line 2: a p line must come once",
		"p max 3 1\n":                     `expected "p sp NODES ARCS"`,
		"p sp 3 -1\n":                     `expected "p sp NODES ARCS"`,
		"p aux sp co 3\n":                 "Options.Coords",
		"a 1 2 -7\n":                      "line 1: the weight -7 is negative",
		"a 1 2 NaN\n":                     "not a number",
		"a 1 2 7,5\n":                     "not a number",
		"a 1 2\n":                         `expected "a FROM TO WEIGHT"`,
		"a 1 2 3 4\n":                     `expected "a FROM TO WEIGHT"`,
		"a 1 2.5 3\n":                     "not a whole number",
		"a -1 2 3\n":                      "not a whole number",
		"a 1 9388283663 3\n":              "a table of edges takes any ids",
		"a 1 200000000 3\n":               "the highest node id calls for 200,000,000 nodes",
		"p sp 4000000000 9000000000\n":    "promises 4000000000 nodes, over the limit",
		"p sp 3 99999999999999999999\n":   "arcs, over the limit",
		"p sp 3 1000000000\na 1 2 3\n":    "cut off",
		"p sp 200000000 1\na 1 2 3\n":     "promises 200,000,000 nodes, with only 1 arc",
		"c " + strings.Repeat("x", 9<<20): "longer than the limit",
	} {
		_, err := read(t, graph, Options{})
		tabletest.WantError(t, graph, err, want)
	}
}

const triangle = "p sp 3 2\na 1 2 7\na 3 1 0\n"

func TestCoords(t *testing.T) {
	for _, c := range [][4]string{ // graph, coordinates, first id and points, a note
		{triangle, "p aux sp co 3\nv 3 5 6\nv 1 -73530767 41085396\nc\nv 2 0 0\n", "1 false [{-73.530767 41.085396} {0 0} {5e-06 6e-06}]", ""},
		{triangle, "v 1 7.5 43\nv 3 7 43\nv 8 1 1\n", "1 false [{7.5 43} {NaN NaN} {7 43}]", `no position for 1 node, such as "2"`},
		{triangle, "p aux sp co 1\nv 2 5 6\n", "1 false [{NaN NaN} {5e-06 6e-06} {NaN NaN}]", "no position for 2 nodes"},
		{triangle, "v 1 500000000 1\nv 2 1 2\nv 3 3 4\n", "1 true [{5e+08 1} {1 2} {3 4}]", "planar"},
		{triangle, "id,lat,lon\n1,43,7\n2,44,8\n3,45,9\nx,1,1\n", "1 false [{7 43} {8 44} {9 45}]", "left out 1 node"},
		{"p sp 3 1\na 1 2 7\n", "v 0 0.5 0\nv 1 1 1\nv 2 2 2\n", "0 false [{0.5 0} {1 1} {2 2}]", "ids from 0"},
	} {
		n, err := read(t, c[0], Options{Coords: c[1]})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(n.IDs.First, n.Planar, n.Points); got != c[2] || len(n.Sources) != 2 {
			t.Errorf("%q: got %s, want %s", c[1], got, c[2])
		}
		tabletest.WantNote(t, n.Notes, c[3])
	}
	for coords, want := range map[string]string{
		"p aux sp co 3\nv 1 1 1\n":                            "cut off",
		"p aux sp co 1\nv 1 1 1\n":                            "not of the same network",
		"v 0 1 1\nv 1 1 1\nv 2 1 1\n":                         "number both from 0 or both from 1",
		"v 1 1 1\nv 1 2 2\n":                                  "line 2: node 1 is listed again",
		"p aux sp co 4\nv 1 1 1\nv 2 1 1\nv 3 1 1\nv 4 1 1\n": "not of the same network",
		"v 7 1 1\n":   "for no node",
		"v 1 inf 1\n": "infinite",
		triangle:      "where coordinates (.co) are needed",
	} {
		_, err := read(t, triangle, Options{Coords: coords})
		tabletest.WantError(t, coords, err, want)
	}
}

func TestMetricsAndUndirected(t *testing.T) {
	time := "time=" + tabletest.File(t, "a 1 2 70\na 3 1 5\n")
	for want, opts := range map[string]Options{
		"1+3 [0 2] [1 0] [{weight  [7 0]} {time  [70 5]}]":                  {Metrics: []string{time}},
		"1+3 [0 1 2 0] [1 0 0 2] [{time  [70 70 5 5]} {weight  [7 7 0 0]}]": {Metrics: []string{time, "weight"}, Undirected: true},
	} {
		n, err := read(t, triangle, opts)
		if err != nil {
			t.Fatal(err)
		}
		if got := describe(n); got != want || n.Undirected != opts.Undirected {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for spec, want := range map[string]string{
		"time":        "NAME=OTHER.gr",
		"weight=x.gr": "already a metric",
		"t=" + tabletest.File(t, "a 1 2 1\na 1 3 1\n"):          "line 2: arc 2 runs from 1 to 3",
		"t=" + tabletest.File(t, "a 1 2 1\n"):                   "has 1 arc",
		"t=" + tabletest.File(t, "a 1 2 1\na 3 1 1\na 1 2 1\n"): "more than the 2 arcs",
	} {
		_, err := read(t, triangle, Options{Metrics: []string{spec}})
		tabletest.WantError(t, spec, err, want)
	}
}

func TestReadStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Read(ctx, tabletest.File(t, strings.Repeat("a 1 2 3\n", 1<<17)), Options{Progress: func(string, int64, int64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
