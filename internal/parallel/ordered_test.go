package parallel

import (
	"cmp"
	"errors"
	"runtime"
	"strings"
	"testing"
)

// count feeds the numbers from 0 up to n, or without end if n is negative.
func count(n int) func(*int, func() (*int, error)) error {
	return func(job *int, submit func() (*int, error)) (err error) {
		for i := 0; i != n && err == nil; i++ {
			*job = i
			job, err = submit()
		}
		return err
	}
}

func TestOrderUpToTheFirstError(t *testing.T) {
	broken := errors.New("broken")
	for _, threads := range []int{1, 2, 7} {
		for _, c := range []struct {
			jobs, emitted int
			err           error
		}{{0, 0, nil}, {500, 500, nil}, {-1, 600, broken}} {
			emitted := 0
			err := Ordered(threads, Stages[int]{
				Feed: count(c.jobs),
				Work: func(job *int) error {
					for range *job % 5 {
						runtime.Gosched()
					}
					if *job == 600 {
						return broken
					}
					*job *= 2
					return nil
				},
				Emit: func(job *int) error {
					if *job != 2*emitted {
						t.Errorf("job %d came out as %d", emitted, *job)
					}
					emitted++
					return nil
				},
			})
			if emitted != c.emitted || err != c.err {
				t.Errorf("%d threads: emitted %d (%v), want %d (%v)", threads, emitted, err, c.emitted, c.err)
			}
		}
	}
}

func TestPanicIsAnError(t *testing.T) {
	err := Ordered(2, Stages[int]{Feed: count(-1), Work: func(*int) error { panic("oops") }})
	if err == nil || !strings.Contains(err.Error(), "oops") {
		t.Errorf("got %v", err)
	}
}

func TestPanicInEmitReachesTheCaller(t *testing.T) {
	fed := false
	defer func() {
		if cause := recover(); cause != "oops" || !fed {
			t.Errorf("recovered %v; Feed has returned: %v", cause, fed)
		}
	}()
	Ordered(3, Stages[int]{
		Feed: func(job *int, submit func() (*int, error)) error {
			defer func() { fed = true }()
			return count(-1)(job, submit)
		},
		Work: func(*int) error { return nil },
		Emit: func(*int) error { panic("oops") },
	})
}

func TestErrorOfFeedComesAfterItsJobs(t *testing.T) {
	broken, emitted := errors.New("broken"), 0
	err := Ordered(3, Stages[int]{
		Feed: func(job *int, submit func() (*int, error)) error { return cmp.Or(count(50)(job, submit), broken) },
		Work: func(*int) error { return nil },
		Emit: func(*int) error { emitted++; return nil },
	})
	if err != broken || emitted != 50 {
		t.Errorf("emitted %d jobs, and got %v", emitted, err)
	}
}
