package main

import (
	"math"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/mapview"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/reader/text"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

// More targets than this are drawn without their routes.
const maxRoutedTargets = 50

func manyCommand() *cli.Command {
	var q query
	var targets string
	cmd := &cli.Command{
		Use:   "many FILE FROM --targets PLACES",
		Short: "The cost to each place of a file",
		Long:  "Print the cost from a place to each target, in the file's order, repeats kept.",
		Example: `  saltq many monaco.salt @43.7384,7.4246 --targets shops.csv
  saltq many monaco.salt @43.7384,7.4246 --targets homes.csv --reverse -o costs.csv`,
		Args: fixedArgs("FROM"),
	}
	q.addInput(cmd, &targets, "targets", "the file of `PLACES` to reach")
	cmd.Flags().Lookup("targets").Required = true
	q.addReverse(cmd)
	q.addAlong(cmd)
	q.addShowSnap(cmd)
	q.bind(cmd, allFormats, func(args []string) error { return q.many(args[0], targets) })
	q.addPlaceFlags(cmd)
	return cmd
}

func (q *query) many(origin, path string) error {
	from, err := q.stop(origin)
	if err != nil {
		return err
	}
	targets, err := q.readStops(path, asRows)
	if err != nil {
		return err
	}
	var costs, totals []float64
	if q.along != nil {
		costs, totals, err = q.along.Many(from.Place, placesOf(targets), q.threadOptions()...)
	} else {
		costs, err = q.metric.Many(from.Place, placesOf(targets), q.options...)
	}
	if err != nil {
		return err
	}
	if q.isMap() {
		return q.drawTargets(from, usable(targets), costs, totals)
	}
	if q.along != nil {
		totals = spread(nil, totals, targets)
	}
	columns := q.withSnapColumns(q.withAlongColumn(labelColumn("target", targets), q.costColumn("cost"))...)
	return q.table(append(columns, problemColumn), func(w *rows.Writer) error {
		for i, cost := range spread(nil, costs, targets) {
			q.putAlong(w.Text(targets[i].label).Number(cost), totals, i)
			q.putSnaps(&w.Buffer, &from, &targets[i]).Text(targets[i].problem)
			if err := w.Spill(); err != nil {
				return err
			}
		}
		return nil
	})
}

// spread appends a cost for each stop: NaN if it has a problem, and otherwise the
// next of costs.
func spread(dst, costs []float64, stops []stop) []float64 {
	if len(costs) == len(stops) {
		return append(dst, costs...)
	}
	for i := range stops {
		if stops[i].problem != "" {
			dst = append(dst, math.NaN())
		} else {
			dst, costs = append(dst, costs[0]), costs[1:]
		}
	}
	return dst
}

func (q *query) drawTargets(from stop, targets []stop, costs, totals []float64) error {
	return q.draw(text.Count(len(targets), "target"), q.subtitle(from), func(m *mapview.Map) error {
		q.markOrigin(m, from)
		few := len(targets) <= maxRoutedTargets
		for i, target := range targets {
			var err error
			if few || q.format == geoJSON {
				m.Mark(render.Target, i+1, q.caption(target.label, costs[i], q.withAlongProperty(totals, i)...), target.Place)
			} else {
				var at salt.Location
				at, err = target.Locate()
				m.NodeCost(salt.Step{Node: target.label, Point: at.Point, Cost: costs[i]}, "")
			}
			if few {
				err = q.drawRoute(m, from, target, i+1, q.options...)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
