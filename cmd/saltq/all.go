package main

import (
	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/mapview"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	salt "salt.example/salt.git/runtime"
)

func allCommand() *cli.Command {
	var q query
	cmd := &cli.Command{
		Use:   "all FILE FROM",
		Short: "The cost to every node",
		Long:  "Print the cost from a place to every node, in order of id.",
		Example: `  saltq all ny.salt 185304 -o costs.csv
  saltq all monaco.salt @43.7384,7.4246 --reverse -o costs.html`,
		Args: cli.Args("FILE", "FROM"),
	}
	q.addReverse(cmd)
	return q.bind(cmd, allFormats, q.all)
}

func (q *query) all(args []string) error {
	from, err := q.stop(args[0])
	if err != nil {
		return err
	}
	costs, err := q.metric.All(from.Place, q.threadOptions()...)
	if err != nil {
		return err
	}
	if !q.isMap() {
		return q.listNodes(costs.Each)
	}
	return q.draw("Cost of every node", q.subtitle(from), func(m *mapview.Map) error {
		q.markOrigin(m, from)
		return costs.Each(func(node salt.Step) error {
			m.NodeCost(node)
			return nil
		})
	})
}

// listNodes prints the nodes that each visits.
func (q *query) listNodes(each func(visit func(salt.Step) error) error) error {
	return q.table([]rows.Column{{Name: "node", Width: 11}, q.costColumn("cost")}, func(w *rows.Writer) error {
		return each(func(node salt.Step) error {
			w.Text(node.Node).Number(node.Cost)
			return w.Spill()
		})
	})
}
