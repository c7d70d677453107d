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

// A page shows more sources than this as small dots, with one row in its legend.
const maxListedSources = 12

// sweep is what all and range share: they start from FROM, or from the nearest of --sources.
type sweep struct {
	query
	sourcesPath string
	sources     []stop
}

// bind adds the flags. The verb takes the arguments in rest after FROM, and run gets those.
func (s *sweep) bind(cmd *cli.Command, run func(args []string) error, rest ...string) *cli.Command {
	cmd.Args = func(cmd *cli.Command, args []string) error {
		return expectOrFile(cmd, args, "sources", []string{"FROM"}, rest...)
	}
	s.addInput(cmd, &s.sourcesPath, "sources", "start from the nearest of a file of `PLACES`, in place of FROM")
	s.addReverse(cmd)
	s.query.bind(cmd, allFormats, run)
	s.addPlaceFlags(cmd)
	return cmd
}

// findSources finds FROM, which is the first argument, or the places of --sources.
func (s *sweep) findSources(args []string) (err error) {
	if s.sourcesPath == "" {
		s.sources, err = s.stops(args[0])
		return err
	}
	s.sources, err = s.readStops(s.sourcesPath, asObjects)
	s.sources = usable(s.sources)
	return err
}

func (s *sweep) subtitle() string {
	if len(s.sources) == 1 {
		return s.query.subtitle(s.sources[0])
	}
	return s.query.subtitle(stop{label: "the nearest of " + text.Count(len(s.sources), "place")})
}

func (s *sweep) markSources(m *mapview.Map) {
	for _, source := range s.sources {
		if len(s.sources) > maxListedSources && s.format == html {
			m.Mark(render.Object, 0, render.Caption{Label: source.label}, source.Place)
		} else {
			s.markOrigin(m, source)
		}
	}
}

// listNodes prints the nodes that each visits.
func (s *sweep) listNodes(each func(visit func(salt.Step, int) error) error) error {
	columns := []rows.Column{{Name: "node", Width: 11}, s.costColumn("cost")}
	if s.sourcesPath != "" {
		columns = append(columns, labelColumn("source", s.sources))
	}
	return s.table(columns, func(w *rows.Writer) error {
		return each(func(node salt.Step, source int) error {
			switch w.Text(node.Node).Number(node.Cost); {
			case s.sourcesPath == "":
			case source < 0:
				w.Number(math.NaN()) // no value, which JSON has as null
			default:
				w.Text(s.sources[source].label)
			}
			return w.Spill()
		})
	})
}
