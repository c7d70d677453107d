package builder_test

import (
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

// With SALT_ALL set, the large extracts too are built for every profile.
func TestEveryExtractBuilds(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Data(t, "osm"), "*.osm.*"))
	if len(files) == 0 {
		t.Fatal("there are no extracts")
	}
	for _, path := range files {
		large := slices.Contains([]string{"andorra.osm.pbf", "malta.osm.pbf", "milan.osm.pbf"}, filepath.Base(path))
		for _, profile := range []string{"car", "bike", "foot"} {
			if large && profile != "car" && os.Getenv("SALT_ALL") == "" {
				continue
			}
			t.Run(filepath.Base(path)+"/"+profile, func(t *testing.T) {
				t.Parallel()
				n, err := input.Read(t.Context(), path, input.Options{Profile: profile})
				if err == nil {
					_, err = builder.Write(t.Context(), io.Discard, n, builder.Options{})
				}
				if err != nil {
					t.Fatal(err)
				}
			})
		}
	}
}

func TestEveryTableMatchesDijkstra(t *testing.T) {
	for edges, nodes := range map[string]string{
		"denver-pgrouting-ways.csv.gz": "",
		"envigado-osmnx-edges.csv.gz":  "",
		"moscow-osm2ch-graph.csv.gz":   "",
		"lima-gmns-link.csv":           "lima-gmns-node.csv",
		"manhattan-osmnx-edges.csv":    "manhattan-osmnx-nodes.csv",
	} {
		t.Run(edges, func(t *testing.T) {
			var opts input.Options
			if nodes != "" {
				opts.Coords = testenv.Data(t, "csv/"+nodes)
			}
			boxed, err := input.Read(t.Context(), testenv.Data(t, "csv/"+edges), opts)
			if err != nil {
				t.Fatal(err)
			}
			p, n := mustBuild(t, boxed, builder.Options{}), (*opaque.Box[network.Network])(boxed).Value()
			m := p.metric("")
			// Each arc may be off by half the resolution, and no more.
			off := func(by float64) oracle.Graph {
				arcs := make([]oracle.Arc, len(n.Tail))
				for i, w := range n.Metrics[0].Weights {
					arcs[i] = oracle.Arc{From: int(n.Tail[i]), To: int(n.Head[i]), Weight: max(w+by*m.Resolution(), 0)}
				}
				return oracle.New(n.Vertices(), arcs, false)
			}
			light, heavy, random, reached := off(-0.501), off(0.501), rand.New(rand.NewPCG(1, 1)), 0
			for range 4 {
				from := random.IntN(n.Vertices())
				least, most := light.Costs(from), heavy.Costs(from)
				for to := range least {
					a, b := n.IDs.Name(uint32(from)), n.IDs.Name(uint32(to))
					if got := p.cost(m, a, b); got < least[to] || got > most[to] {
						t.Fatalf("from %s to %s is %v, want %v to %v", a, b, got, least[to], most[to])
					} else if !math.IsInf(got, 1) {
						reached++
					}
				}
			}
			if reached < n.Vertices() {
				t.Errorf("only %d pairs have a path", reached)
			}
		})
	}
}
