package partition

import (
	"context"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// taskSize is the number of vertices above which work is shared among threads.
const taskSize = 4096

// A dissection bisects subgraphs until each fits a leaf.
type dissection struct {
	ctx   context.Context
	caps  caps
	tasks *errgroup.Group
	idle  chan *worker

	mu          sync.Mutex
	done, total int // vertices in finished tasks, and in all
	progress    func(done, total int)
}

func dissect(ctx context.Context, whole *subgraph, caps caps, threads int, progress func(done, total int)) (*bisection, error) {
	threads = min(threads, whole.size()/taskSize+1)
	d := &dissection{caps: caps, idle: make(chan *worker, threads), total: whole.size(), progress: progress}
	d.tasks, d.ctx = errgroup.WithContext(ctx)
	for range threads {
		d.idle <- new(worker)
	}
	root := new(bisection)
	d.start(whole, root)
	return root, d.tasks.Wait()
}

// start divides p into out as soon as a worker is free.
func (d *dissection) start(p *subgraph, out *bisection) {
	d.tasks.Go(func() error {
		w := <-d.idle
		defer func() { d.idle <- w }()
		finished, err := d.divide(w, p, out)
		if err == nil && d.progress != nil {
			d.mu.Lock()
			defer d.mu.Unlock()
			d.done += finished
			d.progress(d.done, d.total)
		}
		return err
	})
}

// divide returns how many of p's vertices it has put into leaves itself. It starts
// other tasks for the rest.
func (d *dissection) divide(w *worker, p *subgraph, out *bisection) (int, error) {
	out.vertices = p.ids
	if p.size() <= d.caps[0] {
		return p.size(), nil
	}
	if err := d.ctx.Err(); err != nil {
		return 0, err
	}
	w.shrink(p)
	w.fit(p)
	side, connected, err := d.bisect(w, p)
	if err != nil {
		return 0, err
	}
	halves := w.halve(p, side)
	halves[0].connected, halves[1].connected = connected, connected
	out.halves = new([2]bisection)
	if halves[1].size() > taskSize {
		d.start(&halves[1], &out.halves[1])
		return d.divide(w, &halves[0], &out.halves[0])
	}
	first, err := d.divide(w, &halves[0], &out.halves[0])
	if err != nil {
		return 0, err
	}
	second, err := d.divide(w, &halves[1], &out.halves[1])
	return first + second, err
}

// runJobs runs the jobs on w. If p is large, idle workers take some of them.
func (d *dissection) runJobs(w *worker, p *subgraph, jobs int, job func(w *worker, i int)) {
	if p.size() <= taskSize {
		for i := range jobs {
			job(w, i)
		}
		return
	}
	var taken atomic.Int32
	work := func(w *worker) {
		for i := int(taken.Add(1)); i <= jobs; i = int(taken.Add(1)) {
			job(w, i-1)
		}
	}
	var wg sync.WaitGroup
	for range jobs - 1 {
		select {
		case helper := <-d.idle:
			wg.Go(func() {
				work(helper)
				d.idle <- helper
			})
		default:
		}
	}
	work(w)
	wg.Wait()
}
