package main

import (
	"cmp"
	"math"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/mapview"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

func roadsCommand() *cli.Command {
	q := query{weightsOnly: true}
	return q.bind(&cli.Command{
		Use:        "roads FILE",
		Short:      "Each directed road, with its cost",
		SuggestFor: []string{"edges", "arcs"},
		Long: `Print each direction of each road between two junctions, with its cost now or at
a --snapshot. The cost leaves out turns, and a closed road has none. A page colours
the roads by their speed if costs are seconds, and else by their cost.`,
		Example: `  saltq roads monaco.salt -o roads.csv
  saltq roads porto.salt --snapshot 'Mon 08:00' -o rush.html`,
		Args: cli.Args("FILE"),
	}, allFormats, func([]string) error {
		each := func(visit func(salt.Road, float64) error) error {
			return q.metric.EachRoad(func(road salt.Road) error { return visit(road, road.Cost) })
		}
		if !q.isMap() {
			return q.printRoads(q.costColumn("cost"), each)
		}
		return q.draw("Roads", "by "+q.metric.Name(), func(m *mapview.Map) error {
			m.Measures = render.Measures{Kind: "road", Name: q.metric.Name(), Unit: q.metric.Unit()}
			bySpeed := q.metric.Unit() == "s" && !q.info.Planar
			if bySpeed {
				m.Measures.Name, m.Measures.Unit = "speed", "km/h"
			}
			return each(func(road salt.Road, cost float64) error {
				shape := q.measuredRoad(&road, "cost", cost)
				if bySpeed && !math.IsInf(cost, 1) {
					shape.Value = math.Round(36*road.Metres/cost) / 10
				}
				m.Measures.All = append(m.Measures.All, shape)
				return nil
			})
		})
	})
}

// printRoads prints the roads that each visits, with their number in the last column.
func (q *query) printRoads(last rows.Column, each func(visit func(salt.Road, float64) error) error) error {
	metres := rows.Column{Name: "metres", Numeric: true, Width: 10}
	if !q.info.Planar {
		metres.Decimals, metres.Unit = 2, "m"
	}
	columns := []rows.Column{{Name: "from", Width: 11}, {Name: "to", Width: 11}, {Name: "way_id", Width: 10}, {Name: "street", Width: 30}, metres, last}
	return q.table(columns, func(w *rows.Writer) error {
		return each(func(road salt.Road, number float64) error {
			w.Text(road.From).Text(road.To).Text(wayID(road.Street)).Text(streetName(&road)).Number(q.roundLength(road.Metres)).Number(number)
			return cmp.Or(w.Spill(), q.ctx.Err())
		})
	})
}

func (q *query) measuredRoad(road *salt.Road, key string, number float64) render.Measured {
	shape := render.Measured{Label: streetName(road), Value: number, Line: geo.Line(road.Line)}
	if q.format == geoJSON {
		shape.Properties = []render.Property{
			{Key: "from", Value: road.From}, {Key: "to", Value: road.To}, {Key: "way_id", Value: wayID(road.Street)},
			{Key: "street", Value: shape.Label}, {Key: "metres", Value: q.roundLength(road.Metres)}, {Key: key, Value: number},
		}
	}
	return shape
}

func streetName(road *salt.Road) string { return cmp.Or(road.Street.Name, road.Street.Ref) }
