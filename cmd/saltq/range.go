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
	var s sweep
	return s.bind(&cli.Command{
		Use:        "range FILE {FROM | --sources PLACES} LIMIT[,LIMIT...]",
		Short:      "What lies within a limit, as nodes or isochrones",
		SuggestFor: []string{"isochrone", "isochrones"},
		Long: `Print the nodes that cost at most the largest limit, nearest first. As GeoJSON
or HTML, draw one area for each limit. With --sources, a node's cost is that from
the nearest of a file of places.

A limit is a number in the metric's unit, or has a unit of its own: 90s, 15m or
1h30m on a time, and 500m, 2km or 1mi on a length.`,
		Example: `  saltq range ny.salt 185304 90000
  saltq range monaco.salt @43.7384,7.4246 2m,4m,6m -o area.html
  saltq range monaco.salt @43.7384,7.4246 1.5km --metric distance --reverse -o area.geojson
  saltq range monaco.salt --sources stations.csv 2m,4m -o cover.html`,
	}, s.within, "LIMIT")
}

func (s *sweep) within(args []string) error {
	limits, err := units.ParseLimits(args[len(args)-1], s.metric.Unit())
	if err != nil {
		return cli.Usage(err)
	}
	if len(limits) > maxLimits {
		return cli.Usagef("there are %d limits, and a range takes at most %d", len(limits), maxLimits)
	}
	if err := s.findSources(args); err != nil {
		return err
	}
	reach, err := s.metric.RangeFrom(placesOf(s.sources), limits[len(limits)-1].Cost, s.options...)
	if err != nil {
		return err
	}
	if s.isMap() {
		return s.drawAreas(reach, limits)
	}
	return s.listNodes(reach.EachWithSource)
}

func (s *sweep) drawAreas(reach *salt.Reach, limits []units.Limit) error {
	costs := make([]float64, len(limits))
	for i, limit := range limits {
		costs[i] = limit.Cost
	}
	return s.draw("Within "+limits[len(limits)-1].Label, s.subtitle(), func(m *mapview.Map) error {
		areas, err := reach.Areas(costs...)
		for i, polygons := range areas {
			m.Area(render.Caption{Label: limits[i].Label, Properties: []render.Property{{Key: "limit", Value: costs[i]}}}, polygons)
		}
		switch {
		case s.format != html: // a GIS wants a layer of one kind of geometry
		case s.sourcesPath == "":
			s.markOrigin(m, stop{Place: s.sources[0].Place}) // a label would hide the smallest area
		default:
			s.markSources(m)
		}
		return err
	})
}
