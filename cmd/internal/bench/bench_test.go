package bench

import (
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/oracle"
)

func roughSuite(t *testing.T, nodes int) *Suite {
	rough, _ := oracle.Rough(rand.New(rand.NewPCG(3, 3)), nodes)
	arcs, metric := []builder.Arc{{From: "0", To: "0"}}, builder.Metric{Name: "cost", Weights: []float64{1}}
	for _, a := range rough {
		arcs, metric.Weights = append(arcs, builder.Arc{From: strconv.Itoa(a.From), To: strconv.Itoa(a.To)}), append(metric.Weights, a.Weight)
	}
	return suiteOf(t, get(builder.NewNetwork(nil, arcs, metric)))
}

func suiteOf(t *testing.T, n *builder.Network) *Suite {
	path := filepath.Join(t.TempDir(), "network.salt")
	get(builder.Build(t.Context(), path, n, builder.Options{}))
	s := get(Open(path, ""))
	t.Cleanup(func() { try(s.Close()) })
	s.Span = 0
	return s
}

func TestEveryRowPassesItsChecks(t *testing.T) {
	withTurns := suiteOf(t, get(input.Read(t.Context(), "../../../testdata/v1/village.osm", input.Options{})))
	for i, s := range []*Suite{roughSuite(t, 1), roughSuite(t, 300), withTurns} {
		var queries strings.Builder
		s.Threads, s.Queries = 1+i%2, &queries
		for _, name := range Names() {
			if _, err := s.Run(t.Context(), name); err != nil {
				t.Errorf("%d nodes: %v", s.nodes(), err)
			}
		}
		for _, kind := range []string{"source ", "pair ", "matrix-targets ", "objects knn-64 ", "knn knn-64 "} {
			if !strings.Contains(queries.String(), kind) {
				t.Errorf("the queries have no line of kind %q", kind)
			}
		}
	}
}

func TestPaperHasEveryExperiment(t *testing.T) {
	if testing.Short() {
		t.Skip("the experiments take seconds")
	}
	s, found := roughSuite(t, 40), map[string]bool{}
	err := s.Paper(t.Context(), func(f Finding) error {
		found[f.Name] = true
		return nil
	})
	if want := 5 + 2*6*5*3; err != nil || len(found) != want || !found["knn/clustered/16384/k16/salt"] {
		t.Errorf("got %d findings and %v, want %d", len(found), err, want)
	}
}

func TestWrongAnswersAreCaught(t *testing.T) {
	s := roughSuite(t, 300)
	get(s.Run(t.Context(), "dist"))
	s.pairs[7].cost = -1
	for _, tree := range s.trees {
		clear(tree.costs)
	}
	for _, name := range []string{"dist", "route", "uni", "all", "many", "matrix"} {
		if _, err := s.Run(t.Context(), name); err == nil || !strings.Contains(err.Error(), "wrong answer") {
			t.Errorf("%s against wrong costs: %v", name, err)
		}
	}
}
