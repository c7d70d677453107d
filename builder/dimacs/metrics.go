package dimacs

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/dimacsfile"
	"salt.example/salt.git/internal/reader/text"
)

// metricFile names a metric and its file. The graph's own has no path.
type metricFile struct{ name, path string }

var ownMetric = metricFile{name: "weight"}

func parseMetrics(specs []string) ([]metricFile, error) {
	if !slices.Contains(specs, ownMetric.name) {
		specs = append([]string{ownMetric.name}, specs...)
	}
	var files []metricFile
	for _, spec := range specs {
		name, path, _ := strings.Cut(spec, "=")
		if spec != ownMetric.name && (name == "" || path == "") {
			return nil, fmt.Errorf("Options.Metrics %s: a DIMACS graph's own metric is %q; add another as NAME=OTHER.gr", spec, ownMetric.name)
		}
		if slices.ContainsFunc(files, func(f metricFile) bool { return f.name == name }) {
			return nil, fmt.Errorf("Options.Metrics %s: there is already a metric named %q", spec, name)
		}
		files = append(files, metricFile{name, path})
	}
	return files, nil
}

func (r *reader) addMetric(ctx context.Context, m metricFile) (err error) {
	weights := r.weights
	if m != ownMetric {
		weights, err = r.readWeights(ctx, m)
	}
	r.Metrics = append(r.Metrics, network.Weighting{Name: m.name, Weights: weights})
	return err
}

func (r *reader) readWeights(ctx context.Context, m metricFile) ([]float64, error) {
	const rule = "a further metric needs the same arcs in the same order"
	f, err := r.meter.Open(ctx, m.path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	s := dimacsfile.NewScanner(f, f.Name(), dimacsfile.Arcs)
	weights := make([]float64, 0, len(r.Tail))
	for i := 0; s.Scan(); i++ {
		if i == len(r.Tail) {
			return nil, s.Errorf("more than the %s of %s; %s", text.Count(i, "arc"), r.name, rule)
		}
		if tail, head := uint32(s.Values[0]), uint32(s.Values[1]); tail != r.Tail[i] || head != r.Head[i] {
			return nil, s.Errorf("arc %d runs from %d to %d, but in %s from %d to %d; %s", i+1, tail, head, r.name, r.Tail[i], r.Head[i], rule)
		}
		weights = append(weights, s.Values[2])
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	if len(weights) < len(r.Tail) {
		return nil, fmt.Errorf("%s: has %s, but %s has %d; %s", f.Name(), text.Count(len(weights), "arc"), r.name, len(r.Tail), rule)
	}
	r.Notes = append(r.Notes, fmt.Sprintf("%s: the weights of metric %q", f.Name(), m.name))
	r.done(f, s)
	return weights, nil
}
