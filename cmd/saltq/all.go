package main

import (
	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/mapview"
	salt "salt.example/salt.git/runtime"
)

func allCommand() *cli.Command {
	var s sweep
	return s.bind(&cli.Command{
		Use:   "all FILE {FROM | --sources PLACES}",
		Short: "The cost to every node",
		Long: `Print the cost from a place to every node, in order of id.

With --sources, print the cost from the nearest of a file of places, and which
that is. Ties go by the file's order.`,
		Example: `  saltq all ny.salt 185304 -o costs.csv
  saltq all monaco.salt @43.7384,7.4246 --reverse -o costs.html
  saltq all monaco.salt --sources clinics.csv --reverse -o nearest.csv`,
	}, s.all)
}

func (s *sweep) all(args []string) error {
	if err := s.findSources(args); err != nil {
		return err
	}
	costs, err := s.metric.AllFrom(placesOf(s.sources), s.threadOptions()...)
	if err != nil {
		return err
	}
	if !s.isMap() {
		return s.listNodes(costs.EachWithSource)
	}
	return s.draw("Cost of every node", s.subtitle(), func(m *mapview.Map) error {
		s.markSources(m)
		m.HasSources = s.sourcesPath != ""
		return costs.EachWithSource(func(node salt.Step, source int) error {
			label := ""
			if source >= 0 {
				label = s.sources[source].label
			}
			m.NodeCost(node, label)
			return nil
		})
	})
}
