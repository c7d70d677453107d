package main

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/parallel"
)

const (
	costsPerJob = 1 << 13
	// Text is a grid up to this many targets, and past it a line for each pair.
	widestGrid = 8
)

func matrixCommand() *cli.Command {
	var q query
	var sources, targets string
	cmd := &cli.Command{
		Use:   "matrix FILE --sources PLACES [--targets PLACES]",
		Short: "The cost of every pair of a source and a target",
		Long: `Print the cost from each source to each target, source by source. The rows are
streamed, so a large matrix needs no memory.`,
		Example: `  saltq matrix monaco.salt --sources depots.csv
  saltq matrix ny.salt --sources homes.csv --targets clinics.csv -o matrix.csv`,
		Args: cli.Args("FILE"),
	}
	q.addInput(cmd, &sources, "sources", "the file of `PLACES` to start from")
	q.addInput(cmd, &targets, "targets", "the file of `PLACES` to reach (default: the sources)")
	cmd.Flags().Lookup("sources").Required = true
	q.addShowSnap(cmd)
	q.bind(cmd, allFormats, func([]string) (err error) {
		m := matrix{query: &q}
		m.sources, err = q.readStops(sources, asRows)
		if m.targets = m.sources; err == nil && cmp.Or(targets, sources) != sources {
			m.targets, err = q.readStops(targets, asRows)
		}
		switch {
		case err != nil:
			return err
		case q.isMap():
			return m.drawRoutes()
		case q.format == rows.Text && len(m.targets) <= widestGrid && !q.showSnap:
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
}

// eachRow visits every source in order, with a cost for every target: NaN where
// either has a problem.
func (m *matrix) eachRow(visit func(source int, costs []float64) error) error {
	var row []float64
	next, blank := 0, slices.Repeat([]float64{math.NaN()}, len(m.targets))
	passProblems := func() (err error) {
		for ; err == nil && next < len(m.sources) && m.sources[next].problem != ""; next++ {
			err = visit(next, blank)
		}
		return err
	}
	if err := passProblems(); err != nil {
		return err
	}
	return m.metric.Matrix(m.ctx, placesOf(m.sources), placesOf(m.targets), func(_ int, costs []float64) error {
		if len(costs) < len(m.targets) {
			row = spread(row[:0], costs, m.targets)
			costs = row
		}
		if err := visit(next, costs); err != nil {
			return err
		}
		next++
		return passProblems()
	}, m.threadOptions()...)
}

func (m *matrix) printGrid() error {
	columns := []rows.Column{labelColumn("source", m.sources)}
	for _, target := range m.targets {
		columns = append(columns, m.costColumn(target.label))
	}
	return m.table(append(columns, problemColumn), func(w *rows.Writer) error {
		return m.eachRow(func(source int, costs []float64) error {
			w.Text(m.sources[source].label)
			for _, cost := range costs {
				w.Number(cost)
			}
			w.Text(m.sources[source].problem)
			return w.Spill()
		})
	})
}

// matrixJob is a run of costs, which may span rows.
type matrixJob struct {
	source, target int // of the first cost
	costs          []float64
	out            *rows.Buffer
}

// printPairs formats on all threads, since that takes longer than the search.
func (m *matrix) printPairs() error {
	if m.threads > 1 && m.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(m.threads) // searching and formatting share them
	}
	columns := m.withSnapColumns(labelColumn("source", m.sources), labelColumn("target", m.targets), m.costColumn("cost"))
	if len(m.rejected) > 0 {
		columns = append(columns, problemColumn)
	}
	return m.table(columns, func(w *rows.Writer) error {
		targets := make([]rows.Cell, len(m.targets))
		for i := range targets {
			targets[i] = w.Table().Cell(1, m.targets[i].label)
		}
		return parallel.Ordered(m.threads, parallel.Stages[matrixJob]{
			Feed: m.feed,
			Work: func(job *matrixJob) error {
				job.out = w.Table().Reuse(job.out)
				m.fill(job, w.Table(), targets)
				job.costs = job.costs[:0]
				return nil
			},
			Emit: func(job *matrixJob) error { return w.Print(job.out) },
		})
	})
}

func (m *matrix) feed(job *matrixJob, submit func() (*matrixJob, error)) error {
	err := m.eachRow(func(source int, costs []float64) (err error) {
		for target := 0; target < len(costs) && err == nil; {
			if len(job.costs) == 0 {
				job.source, job.target = source, target
			}
			n := min(len(costs)-target, costsPerJob-len(job.costs))
			job.costs = append(job.costs, costs[target:][:n]...)
			if target += n; len(job.costs) == costsPerJob {
				job, err = submit()
			}
		}
		return err
	})
	if err == nil {
		_, err = submit()
	}
	return err
}

func (m *matrix) fill(job *matrixJob, t *rows.Table, targets []rows.Cell) {
	costs, first := job.costs, job.target
	for source := job.source; len(costs) > 0; source, first = source+1, 0 {
		label, n := t.Cell(0, m.sources[source].label), min(len(costs), len(targets)-first)
		for i, cost := range costs[:n] {
			if job.out.Cell(label).Cell(targets[first+i]).Number(cost); m.showSnap {
				m.putSnaps(job.out, &m.sources[source], &m.targets[first+i])
			}
			if len(m.rejected) > 0 {
				job.out.Text(cmp.Or(m.sources[source].problem, m.targets[first+i].problem))
			}
		}
		costs = costs[n:]
	}
}

func (m *matrix) drawRoutes() error {
	var trips [][2]stop
	targets := usable(m.targets)
	for _, source := range usable(m.sources) {
		for _, target := range targets {
			if len(trips) == maxRoutes {
				return tooManyRoutes()
			}
			trips = append(trips, [2]stop{source, target})
		}
	}
	return m.drawTrips(trips)
}
