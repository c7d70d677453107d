package runtime

import (
	"cmp"
	"context"
	"fmt"

	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/parallel"
)

const (
	maxPlaces  = 1 << 24
	batchCosts = 1 << 17 // computed at a time by one worker of a matrix
	batchRows  = 128
	// Rows with totals share less work, and are twice as large.
	batchRowsAlong = 16
)

// checkPlaces refuses a list that is too long, or has a place of another Index.
func (m *Metric) checkPlaces(what string, places []Place) error {
	if len(places) > maxPlaces {
		return fmt.Errorf("there are %d %s, and the limit is %d", len(places), what, maxPlaces)
	}
	return m.checkIndexOf(places)
}

func (m *Metric) checkIndexOf(places []Place) error {
	for i := range places {
		if places[i].ix != m.ix {
			return errForeign
		}
	}
	return nil
}

// Many returns the cost from a place to each target, or +Inf.
func (m *Metric) Many(from Place, targets []Place, opts ...Option) ([]float64, error) {
	row, err := (&matrix{m: m, settings: applyOptions(opts), sources: []Place{from}, targets: targets}).oneRow()
	return row.Costs, err
}

// Matrix finds the cost from each source to each target, and keeps only a few
// rows in memory. It calls row for each source in order, on the calling
// goroutine, until that returns an error. costs is reused once row returns. It
// accepts [Threads] and [Progress].
func (m *Metric) Matrix(ctx context.Context, sources, targets []Place, row func(source int, costs []float64) error, opts ...Option) error {
	if row == nil {
		return errNoFunc
	}
	x := matrix{m: m, settings: applyOptions(opts), sources: sources, targets: targets}
	return x.eachRow(ctx, func(source int, r query.Rows) error { return row(source, r.Costs) })
}

// MatrixWithin is Matrix for only the pairs that cost at most limit, in a time that
// follows their number. near has the indexes of a source's targets, in order, and
// may be empty. costs has the cost of each.
func (m *Metric) MatrixWithin(ctx context.Context, sources, targets []Place, limit float64, row func(source int, near []int, costs []float64) error, opts ...Option) error {
	if row == nil {
		return errNoFunc
	}
	x := matrix{m: m, settings: applyOptions(opts), sources: sources, targets: targets, limited: true, limit: limit}
	return x.eachRow(ctx, func(source int, r query.Rows) error { return row(source, r.Targets, r.Costs) })
}

// matrix is one request for the costs between sources and targets.
type matrix struct {
	m *Metric
	// along is nil unless totals are wanted too.
	along *Along
	settings
	sources, targets []Place
	limited          bool
	limit            float64

	prepared *query.Targets
}

// rowBatch is the rows of some sources, from number first on. Each ends where ends says.
type rowBatch struct {
	first   int
	sources []Place
	query.Rows
	ends []int
}

func (b *rowBatch) row(i int) (row query.Rows) {
	first, end := 0, b.ends[i]
	if i > 0 {
		first = b.ends[i-1]
	}
	if row.Costs = b.Costs[first:end:end]; len(b.Totals) > 0 {
		row.Totals = b.Totals[first:end:end]
	}
	if len(b.Targets) > 0 {
		row.Targets = b.Targets[first:end:end]
	}
	return row
}

func (x *matrix) prepare(ctx context.Context) error {
	m := x.m
	err := cmp.Or(m.checkPlaces("targets", x.targets), m.checkIndexOf(x.sources), checkLimit(x.limit))
	var along query.Along
	if err == nil && x.along != nil {
		along, err = x.along.forPairs(ctx, int64(len(x.sources))*int64(len(x.targets)), x.settings)
	}
	if err != nil {
		return err
	}
	return m.run(func(w *worker) error {
		x.prepared = w.Prepare(m.data, along, x.dir, endpointsOf(x.targets), len(x.sources), x.threads)
		return nil
	})
}

func endpointsOf(places []Place) []*query.Endpoint {
	endpoints := make([]*query.Endpoint, len(places))
	for i := range places {
		endpoints[i] = &places[i].data
	}
	return endpoints
}

func (x *matrix) fill(batch *rowBatch) error {
	sources := batch.sources
	batch.Reset()
	batch.ends = batch.ends[:0]
	return x.m.run(func(w *worker) error {
		if !x.limited {
			w.Rows(x.prepared, endpointsOf(sources), &batch.Rows)
		}
		for i := range sources {
			end := (i + 1) * len(x.targets)
			if x.limited {
				w.RowWithin(x.prepared, &sources[i].data, x.m.within(x.limit), &batch.Rows)
				end = len(batch.Costs)
			}
			batch.ends = append(batch.ends, end)
		}
		return nil
	})
}

// oneRow answers a request with one source.
func (x *matrix) oneRow() (query.Rows, error) {
	batch := rowBatch{sources: x.sources, Rows: query.Rows{Costs: []float64{}, Totals: []float64{}}}
	err := x.prepare(context.Background())
	if err == nil {
		err = x.fill(&batch)
	}
	if err != nil {
		return query.Rows{}, err
	}
	return batch.Rows, nil
}

func (x *matrix) eachRow(ctx context.Context, visit func(source int, row query.Rows) error) error {
	if err := cmp.Or(x.prepare(ctx), ctx.Err()); err != nil {
		return err
	}
	// Rows that are computed together share some work, but each thread should get several batches.
	size := min(batchRows, batchCosts/max(len(x.targets), 1), len(x.sources)/(4*x.threads)+4)
	size = max(size&^3, 1)
	if x.along != nil {
		size = min(size, batchRowsAlong)
	}
	if x.againstClock() {
		return x.eachRowByColumns(ctx, visit)
	} else if x.m.data.Clock != nil {
		size = 1 // a row takes milliseconds
	}
	return parallel.Ordered(min(x.threads, (len(x.sources)+size-1)/size), parallel.Stages[rowBatch]{
		Ahead: 2,
		Feed: func(batch *rowBatch, submit func() (*rowBatch, error)) (err error) {
			for first := 0; first < len(x.sources) && err == nil; first += size {
				batch.first, batch.sources = first, x.sources[first:min(first+size, len(x.sources))]
				batch, err = submit()
			}
			return err
		},
		Work: x.fill,
		Emit: func(batch *rowBatch) error {
			for i := range batch.sources {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := visit(batch.first+i, batch.row(i)); err != nil {
					return err
				}
			}
			if x.progress != nil {
				x.progress("matrix", int64(batch.first+len(batch.sources)), int64(len(x.sources)))
			}
			return nil
		},
	})
}
