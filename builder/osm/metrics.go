package osm

import (
	"fmt"
	"slices"

	"salt.example/salt.git/builder/osm/internal/turns"
	"salt.example/salt.git/internal/network"
)

// metric is a cost that the importer can work out.
type metric struct {
	name, unit string
	cost       func(*roadMap, turns.Edge) float64
	// delayed says that turns and signals add to the cost.
	delayed bool
}

var knownMetrics = []metric{
	{"time", "s", func(m *roadMap, e turns.Edge) float64 { return m.seconds[e] }, true},
	{"distance", "m", func(m *roadMap, e turns.Edge) float64 { return m.Roads[e.Road()].Metres }, false},
}

func chooseMetrics(names []string) ([]metric, error) {
	if len(names) == 0 {
		return knownMetrics, nil
	}
	var chosen []metric
	for i, name := range names {
		known := slices.IndexFunc(knownMetrics, func(m metric) bool { return m.name == name })
		if known < 0 {
			return nil, fmt.Errorf("unknown metric %q; OpenStreetMap has time and distance", name)
		}
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("the metric %q is named twice", name)
		}
		chosen = append(chosen, knownMetrics[known])
	}
	return chosen, nil
}

func (c metric) weighting(m *roadMap, edges []turns.Edge) network.Weighting {
	weights := make([]float64, len(edges))
	for a, e := range edges {
		weights[a] = c.cost(m, e)
	}
	return network.Weighting{Name: c.name, Unit: c.unit, Weights: weights}
}
