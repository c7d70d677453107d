package main

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/cmd/saltq/internal/units"
	salt "salt.example/salt.git/runtime"
)

// Text is a grid up to this many targets, and past it a line for each pair.
const widestGrid = 8

func matrixCommand() *cli.Command {
	var q query
	var sources, targets, within string
	cmd := &cli.Command{
		Use:        "matrix FILE --sources PLACES [--targets PLACES]",
		Short:      "The cost of every pair of a source and a target",
		SuggestFor: []string{"table"},
		Long: `Print the cost from each source to each target, source by source. The rows are
streamed, so a large matrix needs no memory. With --within, print only the pairs
that cost at most a limit, such as 900, 15m or 2km.`,
		Example: `  saltq matrix monaco.salt --sources depots.csv
  saltq matrix ny.salt --sources homes.csv --targets clinics.csv -o matrix.csv
  saltq matrix monaco.salt --sources stops.csv --along distance -o tour.csv
  saltq matrix monaco.salt --sources homes.csv --targets shops.csv --within 5m -o near.csv`,
		Args: cli.Args("FILE"),
	}
	q.addInput(cmd, &sources, "sources", "the file of `PLACES` to start from")
	q.addInput(cmd, &targets, "targets", "the file of `PLACES` to reach (default: the sources)")
	cmd.Flags().Lookup("sources").Required = true
	cmd.Flags().StringVar(&within, "within", "", "print only the pairs that cost at most `LIMIT`")
	q.addAlong(cmd)
	q.addShowSnap(cmd)
	q.bind(cmd, allFormats, func([]string) (err error) {
		m := matrix{query: &q}
		if cmd.Flags().Changed("within") {
			if err := m.setLimit(within); err != nil {
				return err
			}
		}
		m.sources, err = q.readStops(sources, asRows)
		if m.targets = m.sources; err == nil && cmp.Or(targets, sources) != sources {
			m.targets, err = q.readStops(targets, asRows)
		}
		switch {
		case err != nil:
			return err
		case q.isMap():
			return m.drawRoutes()
		case m.limited:
			m.sources, m.targets = usable(m.sources), usable(m.targets)
		case q.format == rows.Text && len(m.targets) <= widestGrid && !q.showSnap && q.along == nil:
			return m.printGrid()
		}
		return m.printPairs()
	})
	q.addPlaceFlags(cmd)
	return cmd
}

type matrix struct {
	*query
	sources, targets []stop
	// limited says that --within gives a limit.
	limited bool
	limit   float64
}

// matrixRow is the pairs of one source.
type matrixRow struct {
	source int
	// totals is for --along, and targets for --within.
	costs, totals []float64
	targets       []int
}

func (m *matrix) setLimit(within string) error {
	if strings.Contains(within, ",") {
		return cli.Usagef("--within takes one limit; write a fraction with a point, as in 1.5km")
	}
	limits, err := units.ParseLimits(within, m.metric.Unit())
	if err != nil {
		return cli.Usagef("--within: %v", err)
	}
	m.limited, m.limit = true, limits[0].Cost
	return nil
}

// search makes the call of the library that the flags ask for.
func (m *matrix) search(sources, targets []salt.Place, visit func(matrixRow) error) error {
	switch opts := m.threadOptions(); {
	case m.limited && m.along != nil:
		return m.along.MatrixWithin(m.ctx, sources, targets, m.limit, func(source int, near []int, costs, totals []float64) error {
			return visit(matrixRow{source, costs, totals, near})
		}, opts...)
	case m.limited:
		return m.metric.MatrixWithin(m.ctx, sources, targets, m.limit, func(source int, near []int, costs []float64) error {
			return visit(matrixRow{source: source, costs: costs, targets: near})
		}, opts...)
	case m.along != nil:
		return m.along.Matrix(m.ctx, sources, targets, func(source int, costs, totals []float64) error {
			return visit(matrixRow{source: source, costs: costs, totals: totals})
		}, opts...)
	default:
		return m.metric.Matrix(m.ctx, sources, targets, func(source int, costs []float64) error {
			return visit(matrixRow{source: source, costs: costs})
		}, opts...)
	}
}

// eachRow visits every source in order. A pair has the cost NaN where either stop has a
// problem. With --within, no stop may have one.
func (m *matrix) eachRow(visit func(matrixRow) error) error {
	var costs, totals []float64
	next, blank := 0, slices.Repeat([]float64{math.NaN()}, len(m.targets))
	passProblems := func() (err error) {
		for ; err == nil && next < len(m.sources) && m.sources[next].problem != ""; next++ {
			err = visit(matrixRow{source: next, costs: blank, totals: blank})
		}
		return err
	}
	if err := passProblems(); err != nil {
		return err
	}
	return m.search(placesOf(m.sources), placesOf(m.targets), func(row matrixRow) error {
		if !m.limited && len(row.costs) < len(m.targets) {
			if costs = spread(costs[:0], row.costs, m.targets); m.along != nil {
				totals = spread(totals[:0], row.totals, m.targets)
			}
			row.costs, row.totals = costs, totals
		}
		row.source = next
		if err := visit(row); err != nil {
			return err
		}
		next++
		return passProblems()
	})
}

func (m *matrix) printGrid() error {
	columns := []rows.Column{labelColumn("source", m.sources)}
	for _, target := range m.targets {
		columns = append(columns, m.costColumn(target.label))
	}
	return m.table(append(columns, problemColumn), func(w *rows.Writer) error {
		return m.eachRow(func(row matrixRow) error {
			w.Text(m.sources[row.source].label)
			for _, cost := range row.costs {
				w.Number(cost)
			}
			w.Text(m.sources[row.source].problem)
			return w.Spill()
		})
	})
}

func (m *matrix) drawRoutes() error {
	m.sources, m.targets = usable(m.sources), usable(m.targets)
	var trips [][2]stop
	err := m.eachRow(func(row matrixRow) error {
		if len(trips)+len(row.costs) > maxRoutes {
			return tooManyRoutes()
		}
		for target := range row.costs {
			if m.limited {
				target = row.targets[target]
			}
			trips = append(trips, [2]stop{m.sources[row.source], m.targets[target]})
		}
		return nil
	})
	if err != nil {
		return err
	}
	return m.drawTrips(trips)
}
