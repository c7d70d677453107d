package main

import (
	"cmp"
	"runtime"

	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/parallel"
)

const costsPerJob = 1 << 13

// matrixJob is a run of pairs, which may span rows.
type matrixJob struct {
	parts         []rowPart
	costs, totals []float64
	// targets has the target of each cost, with --within.
	targets []int
	out     *rows.Buffer
}

// rowPart is so many pairs of one row, from a position in it on.
type rowPart struct{ source, first, pairs int }

// printPairs formats on all threads, since that takes longer than the search.
func (m *matrix) printPairs() error {
	if m.threads > 1 && m.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(m.threads) // searching and formatting share them
	}
	columns := m.withSnapColumns(m.withAlongColumn(labelColumn("source", m.sources), labelColumn("target", m.targets), m.costColumn("cost"))...)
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
				*job = matrixJob{job.parts[:0], job.costs[:0], job.totals[:0], job.targets[:0], job.out}
				return nil
			},
			Emit: func(job *matrixJob) error { return w.Print(job.out) },
		})
	})
}

func (m *matrix) feed(job *matrixJob, submit func() (*matrixJob, error)) error {
	err := m.eachRow(func(row matrixRow) (err error) {
		for first := 0; first < len(row.costs) && err == nil; {
			n := min(len(row.costs)-first, costsPerJob-len(job.costs))
			job.parts, job.costs = append(job.parts, rowPart{row.source, first, n}), append(job.costs, row.costs[first:][:n]...)
			if m.along != nil {
				job.totals = append(job.totals, row.totals[first:][:n]...)
			}
			if m.limited {
				job.targets = append(job.targets, row.targets[first:][:n]...)
			}
			if first += n; len(job.costs) == costsPerJob {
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
	at := 0
	for _, part := range job.parts {
		source := &m.sources[part.source]
		label := t.Cell(0, source.label)
		for i := range part.pairs {
			target := part.first + i
			if m.limited {
				target = job.targets[at]
			}
			if job.out.Cell(label).Cell(targets[target]).Number(job.costs[at]); m.along != nil {
				job.out.Number(job.totals[at])
			}
			if at++; m.showSnap {
				m.putSnaps(job.out, source, &m.targets[target])
			}
			if len(m.rejected) > 0 {
				job.out.Text(cmp.Or(source.problem, m.targets[target].problem))
			}
		}
	}
}
