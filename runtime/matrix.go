package runtime

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"salt.example/salt.git/internal/engine/query"
)

const (
	maxTargets = 1 << 24
	batchCosts = 1 << 15 // computed at a time by one worker of a matrix
	batchRows  = 32
)

func (m *Metric) prepare(s settings, sources, targets []Place) (prepared *query.Targets, err error) {
	if len(targets) > maxTargets {
		return nil, fmt.Errorf("there are %d targets, and the limit is %d", len(targets), maxTargets)
	}
	foreign := func(p Place) bool { return p.ix != m.ix }
	if slices.ContainsFunc(sources, foreign) || slices.ContainsFunc(targets, foreign) {
		return nil, errForeign
	}
	places := make([]*query.Endpoint, len(targets))
	for i := range targets {
		places[i] = &targets[i].data
	}
	err = m.ix.run(func(w *worker) error {
		prepared = w.Prepare(m.data, s.dir, places, len(sources), s.threads)
		return nil
	})
	return prepared, err
}

// fill computes the rows of some sources, one after another in costs.
func (m *Metric) fill(prepared *query.Targets, sources []Place, costs []float64) error {
	return m.ix.run(func(w *worker) error {
		for i := range sources {
			width := len(costs) / len(sources)
			w.Row(prepared, &sources[i].data, costs[i*width:][:width])
		}
		return nil
	})
}

// Many returns the cost from a place to each target, or +Inf.
func (m *Metric) Many(from Place, targets []Place, opts ...Option) ([]float64, error) {
	sources, costs := []Place{from}, make([]float64, len(targets))
	prepared, err := m.prepare(applyOptions(opts), sources, targets)
	if err == nil {
		err = m.fill(prepared, sources, costs)
	}
	if err != nil {
		return nil, err
	}
	return costs, nil
}

// Matrix finds the cost from each source to each target, and keeps only a few
// rows in memory. It calls row for each source in order, on the calling
// goroutine, until that returns an error. costs is reused once row returns. It
// heeds [Threads] and [Progress].
func (m *Metric) Matrix(ctx context.Context, sources, targets []Place, row func(source int, costs []float64) error, opts ...Option) error {
	if row == nil {
		return errNoFunc
	}
	s, width := applyOptions(opts), len(targets)
	prepared, err := m.prepare(s, sources, targets)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return err
	}
	size := min(batchRows, batchCosts/max(width, 1)+1)
	batches := slices.Collect(slices.Chunk(sources, size))
	return inOrder(s.threads, len(batches), size*width, func(batch int, costs []float64) error {
		return m.fill(prepared, batches[batch], costs[:len(batches[batch])*width])
	}, func(batch int, costs []float64) error {
		for i := range batches[batch] {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := row(batch*size+i, costs[i*width:(i+1)*width:(i+1)*width]); err != nil {
				return err
			}
		}
		if s.progress != nil {
			s.progress("matrix", int64(batch*size+len(batches[batch])), int64(len(sources)))
		}
		return nil
	})
}

// inOrder fills a buffer of a size for each of n batches on some goroutines, and
// uses them in order on this one.
func inOrder(threads, n, size int, fill, use func(batch int, buffer []float64) error) error {
	threads = min(threads, n)
	window := max(4*threads-3, 1) // batches under way
	buffers, done, todo := make([]float64, window*size), make([]chan error, window), make(chan int, window)
	buffer := func(batch int) []float64 { return buffers[batch%window*size:][:size] }
	work := func(batch int) { done[batch%window] <- fill(batch, buffer(batch)) }
	for batch := range min(window, n) {
		done[batch] = make(chan error, 1)
		todo <- batch
	}
	var group sync.WaitGroup
	defer group.Wait()
	defer close(todo)
	for range threads - 1 {
		group.Go(func() {
			for batch := range todo {
				work(batch)
			}
		})
	}
	for batch := 0; batch < n; {
		// While it waits, this goroutine works too, so that threads are all there are.
		spare := todo
		if len(done[batch%window]) > 0 {
			spare = nil
		}
		select {
		case later := <-spare:
			work(later)
		case err := <-done[batch%window]:
			if err == nil {
				err = use(batch, buffer(batch))
			}
			if err != nil {
				return err
			}
			if batch+window < n {
				todo <- batch + window
			}
			batch++
		}
	}
	return nil
}
