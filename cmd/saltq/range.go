package main

import (
	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/mapview"
	"salt.example/salt.git/cmd/saltq/internal/units"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

const maxLimits = 100

func rangeCommand() *cli.Command {
	var q query
	cmd := &cli.Command{
		Use:   "range FILE FROM LIMIT[,LIMIT...]",
		Short: "What lies within a limit, as nodes or isochrones",
		Long: `Print the nodes that cost at most the largest limit, nearest first. As GeoJSON
or HTML, draw one area for each limit.

A limit is a number in the metric's unit, or has a unit of its own: 90s, 15m or
1h30m on a time, and 500m, 2km or 1mi on a length.`,
		Example: `  saltq range ny.salt 185304 90000
  saltq range monaco.salt @43.7384,7.4246 2m,4m,6m -o area.html
  saltq range monaco.salt @43.7384,7.4246 1.5km --metric distance --reverse -o area.geojson`,
		Args: cli.Args("FILE", "FROM", "LIMIT"),
	}
	q.addReverse(cmd)
	return q.bind(cmd, allFormats, q.within)
}

func (q *query) within(args []string) error {
	limits, err := units.ParseLimits(args[1], q.metric.Unit())
	if err != nil {
		return cli.Usage(err)
	}
	if len(limits) > maxLimits {
		return cli.Usagef("there are %d limits, and a range takes at most %d", len(limits), maxLimits)
	}
	from, err := q.stop(args[0])
	if err != nil {
		return err
	}
	reach, err := q.metric.Range(from.Place, limits[len(limits)-1].Cost, q.options...)
	if err != nil {
		return err
	}
	if q.isMap() {
		return q.drawAreas(from, reach, limits)
	}
	return q.listNodes(reach.Each)
}

func (q *query) drawAreas(from stop, reach *salt.Reach, limits []units.Limit) error {
	costs := make([]float64, len(limits))
	for i, limit := range limits {
		costs[i] = limit.Cost
	}
	return q.draw("Within "+limits[len(limits)-1].Label, q.subtitle(from), func(m *mapview.Map) error {
		areas, err := reach.Areas(costs...)
		for i, polygons := range areas {
			m.Area(render.Caption{Label: limits[i].Label, Properties: []render.Property{{Key: "limit", Value: costs[i]}}}, polygons)
		}
		if q.format == html { // a GIS wants a layer of one kind of geometry
			q.markOrigin(m, stop{Place: from.Place}) // a label would hide the smallest area
		}
		return err
	})
}
