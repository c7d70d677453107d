package main

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/parallel"
	"salt.example/salt.git/internal/reader/placefile"
	"salt.example/salt.git/internal/reader/text"
	salt "salt.example/salt.git/runtime"
)

const pairsPerJob = 1024

type pairsJob struct {
	pairs    []placefile.Pair
	out      *rows.Buffer
	doubtful []doubtfulPair
}

type doubtfulPair struct {
	line   int
	doubts doubts
	moved  float64
}

// pairs answers a table of pairs, a job of rows at a time.
func (q *query) pairs(path string) error {
	ctx, cancel := context.WithCancel(q.ctx)
	defer cancel()
	opts := q.tables
	opts.NoPositions = math.IsNaN(q.info.Low.Lat)
	in, err := placefile.OpenPairs(ctx, path, opts)
	if err != nil {
		return err
	}
	defer in.Close()
	defer func() { q.note(in.Notes()...) }()
	if q.isMap() {
		return q.drawPairs(in)
	}
	var columns []rows.Column
	for _, name := range in.Header {
		columns = append(columns, rows.Column{Name: name, Width: 11})
	}
	columns = q.withSnapColumns(append(columns, q.costColumn("cost"), rows.Column{Name: "status"})...)

	var done int
	var failed text.Tally
	var firstProblem string
	var doubtful doubtTally
	defer func() { q.note(doubtful.notes(in.Name())...) }()
	err = q.table(columns, func(w *rows.Writer) error {
		return parallel.Ordered(q.threads, parallel.Stages[pairsJob]{
			Feed: func(job *pairsJob, submit func() (*pairsJob, error)) error {
				if in.Pipe() {
					return feedFromPipe(in, cancel, job, submit)
				}
				return feedFromFile(in, job, submit)
			},
			Work: func(job *pairsJob) error {
				job.out = w.Table().Reuse(job.out)
				return q.answerPairs(job)
			},
			Emit: func(job *pairsJob) error {
				for i := range job.pairs {
					if pair := &job.pairs[i]; pair.Problem != "" {
						failed.Add(pair.Line)
						firstProblem = cmp.Or(firstProblem, pair.Problem)
					}
				}
				for _, pair := range job.doubtful {
					doubtful.add(pair.line, pair.doubts, pair.moved)
				}
				err := w.Print(job.out)
				if done += len(job.pairs); len(job.pairs) == pairsPerJob { // not between the rows of a dialogue
					q.progress.Report(text.Count(done, "pair"), 0, 0)
				}
				job.pairs, job.doubtful = job.pairs[:0], job.doubtful[:0]
				return err
			},
		})
	})
	if err == nil && failed.N > 0 {
		err = fmt.Errorf("%s; the first: %s", failed.Note(nil, in.Name(), "could not answer %s", "row")[0], firstProblem)
	}
	return err
}

func feedFromFile(in *placefile.Pairs, job *pairsJob, submit func() (*pairsJob, error)) (err error) {
	for err == nil && in.Next() {
		if job.pairs = append(job.pairs, in.Pair()); len(job.pairs) == pairsPerJob {
			job, err = submit()
		}
	}
	if err == nil {
		_, err = submit()
	}
	return cmp.Or(err, in.Err())
}

// feedFromPipe submits whatever has arrived, for the program at the other end
// may wait for each answer. cancel must make in give up.
func feedFromPipe(in *placefile.Pairs, cancel func(), job *pairsJob, submit func() (*pairsJob, error)) (err error) {
	arrived := make(chan placefile.Pair, 2*pairsPerJob)
	go func() {
		defer close(arrived)
		for in.Next() {
			arrived <- in.Pair()
		}
	}()
	for pair := range arrived {
		if err != nil {
			continue
		}
		if job.pairs = append(job.pairs, pair); len(job.pairs) == pairsPerJob || len(arrived) == 0 {
			if job, err = submit(); err != nil {
				cancel()
			}
		}
	}
	return cmp.Or(err, in.Err())
}

func (q *query) answerPairs(job *pairsJob) error {
	for i := range job.pairs {
		pair := &job.pairs[i]
		var from, to stop
		cost, err := q.costOf(pair, &from.Place, &to.Place)
		if err != nil {
			return err
		}
		if from.problem, to.problem = pair.Problem, pair.Problem; pair.Problem == "" {
			unreachable := math.IsInf(cost, 1)
			if d := q.doubtsOf(&pair.From, &from.Place, unreachable) | q.doubtsOf(&pair.To, &to.Place, unreachable); d != 0 {
				job.doubtful = append(job.doubtful, doubtfulPair{pair.Line, d, max(from.Moved(), to.Moved())})
			}
		}
		for _, cell := range pair.Cells {
			job.out.Text(cell)
		}
		q.putSnaps(job.out.Number(cost).Text(status(cost, pair.Problem)), &from, &to)
	}
	return nil
}

// costOf finds the places of a pair, and their cost. That is NaN if the pair has a
// Problem, which costOf may set.
func (q *query) costOf(pair *placefile.Pair, from, to *salt.Place) (float64, error) {
	if pair.Problem != "" {
		return math.NaN(), nil
	}
	var problemFrom, problemTo, errFrom, errTo error
	*from, problemFrom, errFrom = q.findRow(pair.From)
	*to, problemTo, errTo = q.findRow(pair.To)
	if problem := cmp.Or(problemFrom, problemTo, errFrom, errTo); problem != nil {
		pair.Problem = problem.Error()
		return math.NaN(), cmp.Or(errFrom, errTo)
	}
	return q.metric.Cost(*from, *to, q.options...)
}

func (q *query) drawPairs(in *placefile.Pairs) error {
	var trips [][2]stop
	var doubtful doubtTally
	for in.Next() {
		pair := in.Pair()
		if len(trips) == maxRoutes {
			return tooManyRoutes()
		}
		trip := [2]stop{{label: pair.From.String(), problem: pair.Problem}, {label: pair.To.String()}}
		for i, end := range []placefile.Ref{pair.From, pair.To} {
			if trip[0].problem != "" {
				break
			}
			found, problem, err := q.findRow(end)
			if err != nil {
				return err
			}
			if trip[i].Place = found; problem != nil {
				trip[0].problem = problem.Error()
			}
		}
		if trip[0].problem != "" {
			problem := rowProblem(in.Name(), pair.Line, trip[0].problem)
			q.rejected = append(q.rejected, problem)
			q.note(problem)
		} else {
			trips = append(trips, trip)
			d := q.doubtsOf(&pair.From, &trip[0].Place, true) | q.doubtsOf(&pair.To, &trip[1].Place, true)
			doubtful.add(pair.Line, d, max(trip[0].Moved(), trip[1].Moved()))
		}
	}
	if in.Err() != nil {
		return in.Err()
	}
	q.note(doubtful.notes(in.Name())...)
	return q.drawTrips(trips)
}
