package dimacs

import (
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

func unbox(n *builder.Network) *network.Network { return (*opaque.Box[network.Network])(n).Value() }

func TestRealGraphs(t *testing.T) {
	for name, want := range map[string][3]int{ // first id, nodes, arcs
		"USA-road-d.BAY.gr.gz": {1, 321270, 800172},
		"rome99.gr":            {1, 3353, 8870},
		"south_seattle_car.gr": {0, 29763, 49604},
	} {
		read, err := Read(t.Context(), testenv.Data(t, "dimacs/"+name), Options{})
		if err != nil {
			t.Fatal(err)
		}
		n := unbox(read)
		if got := [3]int{int(n.IDs.First), n.IDs.Count, len(n.Tail)}; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestNewYork(t *testing.T) {
	read, err := Read(t.Context(), testenv.Data(t, "dimacs/USA-road-d.NY.gr.gz"), Options{
		Coords:  testenv.Data(t, "dimacs/USA-road-d.NY.co.gz"),
		Metrics: []string{"time=" + testenv.Data(t, "dimacs/USA-road-t.NY.gr.gz")},
	})
	if err != nil {
		t.Fatal(err)
	}
	n := unbox(read)
	if n.IDs.Count != 264346 || len(n.Tail) != 733846 || n.Planar || len(n.Sources) != 3 ||
		n.Metrics[0].Weights[0] != 803 || n.Metrics[1].Weights[0] != 2008 ||
		n.Points[0] != (geo.Point{X: -73.530767, Y: 41.085396}) {
		t.Errorf("read %v", n.Notes)
	}
}
