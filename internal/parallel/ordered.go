package parallel

import (
	"cmp"
	"fmt"
	"sync"
	"sync/atomic"
)

// Stages says what happens to a job. A J is used over and over, so that its
// buffers are too.
type Stages[J any] struct {
	// Feed makes the jobs, on the calling goroutine. For each it fills the J that
	// it holds, and trades that for another with submit. It must return any error
	// of submit.
	Feed func(job *J, submit func() (*J, error)) error
	// Work does a job, on any goroutine.
	Work func(*J) error
	// Emit takes each job when it is done, in order, even while Feed is waiting
	// for input.
	Emit func(*J) error
	// Ahead is the most jobs in memory for each thread. The default is 4.
	Ahead int
}

type slot[J any] struct {
	job  J
	done chan error
}

// Ordered does a stream of jobs on several goroutines, in constant memory, and
// emits them in the order in which they came. It stops at the first error in
// that order. With one thread it starts no goroutine.
func Ordered[J any](threads int, s Stages[J]) error {
	if threads <= 1 {
		job := new(J)
		return s.Feed(job, func() (*J, error) {
			if err := s.Work(job); err != nil {
				return job, err
			}
			return job, s.Emit(job)
		})
	}
	var (
		slots            = cmp.Or(s.Ahead, 4) * threads
		free, todo, turn = make(chan *slot[J], slots), make(chan *slot[J], slots), make(chan *slot[J], slots)
		failure          atomic.Pointer[error]
		group            sync.WaitGroup
	)
	failed := func() error {
		if err := failure.Load(); err != nil {
			return *err
		}
		return nil
	}
	for range slots {
		free <- &slot[J]{done: make(chan error, 1)}
	}
	for range threads {
		group.Go(func() {
			for t := range todo {
				t.done <- attempt(s.Work, &t.job)
			}
		})
	}
	group.Go(func() {
		for t := range turn {
			if err := <-t.done; failed() == nil {
				if err == nil {
					err = attempt(s.Emit, &t.job)
				}
				if err != nil {
					failure.Store(&err)
				}
			}
			free <- t
		}
	})
	held := <-free
	err := s.Feed(&held.job, func() (*J, error) {
		turn <- held
		todo <- held
		held = <-free
		return &held.job, failed()
	})
	close(todo)
	close(turn)
	group.Wait()
	if first := failed(); first != nil {
		return first
	}
	return err
}

// attempt keeps a panic from ending the process with its temporary files in place.
func attempt[J any](stage func(*J) error, job *J) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return stage(job)
}
