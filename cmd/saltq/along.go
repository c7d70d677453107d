package main

import (
	"fmt"
	"math"
	"slices"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

// alongMetric is the metric of --along, in the scenario.
type alongMetric struct {
	*salt.Along
	metric *salt.Metric
	column rows.Column
}

// answerNames are the columns and map properties that the verbs with --along have already.
var answerNames = []string{"source", "target", "rank", "id", "cost", "status", "error", "source_snap", "target_snap", "kind", "label"}

func (f *flags) addAlong(cmd *cli.Command) {
	cmd.Flags().StringVar(&f.alongName, "along", "", "add a column with the total of the metric `NAME` along each best path")
}

// prepareAlong sets q.along, if --along is given.
func (q *query) prepareAlong() (err error) {
	if q.alongName == "" {
		return nil
	}
	other, name := q.metric, q.alongName
	if name != q.metric.Name() {
		if other, err = q.otherMetric(name); err != nil {
			return fmt.Errorf("--along: %w", err)
		}
	}
	if slices.Contains(answerNames, name) {
		name += "_along"
	}
	q.along = &alongMetric{metric: other, column: columnIn(other, name)}
	q.along.Along, err = q.metric.Along(other)
	return err
}

// withAlongColumn appends the column of --along, if that is given.
func (q *query) withAlongColumn(columns ...rows.Column) []rows.Column {
	if q.along == nil {
		return columns
	}
	return append(columns, q.along.column)
}

// putAlong fills the column of --along from totals[i], if that flag is given. With no
// totals the cell has no value.
func (q *query) putAlong(out *rows.Buffer, totals []float64, i int) *rows.Buffer {
	switch {
	case q.along == nil:
		return out
	case totals == nil:
		return out.Number(math.NaN())
	}
	return out.Number(totals[i])
}

// withAlongProperty appends totals[i] to the properties of a map's feature, if --along is given.
func (q *query) withAlongProperty(totals []float64, i int, properties ...render.Property) []render.Property {
	if q.along == nil {
		return properties
	}
	return append(properties, render.Property{Key: q.along.column.Name, Value: totals[i]})
}

// costsOfPairs returns the cost from each place to the one beside it, and the totals of --along.
func (q *query) costsOfPairs(from, to []salt.Place) (costs, totals []float64, err error) {
	if q.along == nil {
		costs, err = q.metric.Pairs(from, to, q.options...)
		return costs, nil, err
	}
	costs, totals = make([]float64, len(from)), make([]float64, len(from))
	for i := 0; i < len(from) && err == nil; i++ {
		costs[i], totals[i], err = q.along.Cost(from[i], to[i], q.options...)
	}
	return costs, totals, err
}
