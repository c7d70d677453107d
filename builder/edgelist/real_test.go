package edgelist

import (
	"fmt"
	"math"
	"testing"

	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/geo"
)

func TestRealTables(t *testing.T) {
	for _, c := range []struct {
		edges, nodes, want string
		metres             float64 // in the weights' unit, where they are the lengths of the geometries
	}{
		{"denver-pgrouting-ways.csv.gz", "", "10954 34536 length/ false", 0},
		{"envigado-osmnx-edges.csv.gz", "", "2508 5039 travel_time/s false", 0},
		{"envigado-osmnx-edges.csv.gz", "", "2508 5039 length/m false", 1},
		{"moscow-osm2ch-graph.csv.gz", "", "25660 28081 weight/ false", 1000},
		{"manhattan-osmnx-edges.csv", "manhattan-osmnx-nodes.csv", "4507 9706 length/m false", 0},
		{"lima-gmns-link.csv", "lima-gmns-node.csv", "2232 6095 length/ true", 0},
	} {
		var opts Options
		if c.metres == 1 {
			opts.Metrics = []string{"length"}
		}
		if c.nodes != "" {
			opts.Coords = testenv.Data(t, "csv/"+c.nodes)
		}
		n, err := readFile(t, testenv.Data(t, "csv/"+c.edges), opts)
		if err != nil {
			t.Fatal(err)
		}
		m := n.Metrics[0]
		if got := fmt.Sprintf("%d %d %s/%s %v", n.IDs.Len(), len(n.Tail), m.Name, m.Unit, n.Planar); got != c.want {
			t.Errorf("%s: got %s, want %s", c.edges, got, c.want)
		}
		for arc, w := range m.Weights {
			points, length := arcLine(n, arc), 0.0
			for i, p := range points[1:] {
				length += geo.Metres(points[i], p)
			}
			if want := w * c.metres; math.IsNaN(length) || want > 0 && math.Abs(length-want) > 1+want/100 {
				t.Fatalf("%s: arc %d is drawn %.1f m long, but its row says %.1f", c.edges, arc, length, want)
			}
		}
	}
}
