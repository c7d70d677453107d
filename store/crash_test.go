package store_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"syscall"
	"testing"
	"time"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/store"
)

// state is a file's version and its history. Version 0 stands for no history.
type state struct {
	current int
	all     lengths
}

func (s state) is(other state) bool {
	return s.current == other.current && maps.Equal(s.all, other.all)
}

func (f file) state() state {
	if _, err := os.Stat(f.path()); err != nil {
		return state{}
	}
	if _, err := f.store().Log(ctx); errors.Is(err, os.ErrNotExist) {
		return state{0, lengths{0: must(f.length(0))}}
	}
	current, all := f.history()
	return state{current, all}
}

// A job is a piece of work on a file at version 3, less what it removes first.
type job struct {
	remove []string // suffixes of the file's path
	do     func(context.Context, file) error
	after  state
	// between is what a crash may leave beside the old state and the new.
	between state
}

func update(ctx context.Context, f file) error {
	_, err := builder.Update(ctx, f.path(), setCost(2, 1000), builder.UpdateOptions{})
	return err
}

func build(ctx context.Context, f file) error {
	_, err := builder.Build(ctx, f.path(), chain(5).network(), builder.Options{})
	return err
}

func rollback(ctx context.Context, f file) error {
	_, err := builder.Rollback(ctx, f.path(), 2, builder.RollbackOptions{})
	return err
}

func prune(ctx context.Context, f file) error {
	_, err := f.store().Prune(ctx, store.PruneOptions{})
	return err
}

var jobs = map[string]job{
	"update":       {nil, update, state{4, lengths{1: 3, 2: 12, 3: 111, 4: 1110}}, state{3, lengths{1: 3, 2: 12, 3: 111, 4: 1110}}},
	"first-update": {[]string{".db"}, update, state{4, lengths{3: 111, 4: 1110}}, state{3, lengths{3: 111, 4: 1110}}},
	"rollback":     {nil, rollback, state{4, lengths{1: 3, 2: 12, 3: 111, 4: 12}}, state{3, lengths{1: 3, 2: 12, 3: 111, 4: 12}}},
	"prune":        {do: prune, after: state{3, lengths{1: 3, 3: 111}}},
	"rebuild":      {do: build, after: state{1, lengths{1: 5}}},
	"build":        {remove: []string{"", ".db"}, do: build, after: state{1, lengths{1: 5}}},
}

// eachStep calls try for each job with a fresh file, and 1, 2, 3... until try
// reports that the job has no such step.
func eachStep(t *testing.T, try func(t *testing.T, f file, name string, step int) (reached bool)) {
	origin := newFile(t, 3)
	must(origin.set(0, 10))
	must(origin.set(1, 100))
	for name, j := range jobs {
		t.Run(name, func(t *testing.T) {
			for step, reached := 1, true; reached; step++ {
				f := origin.copied(t)
				for _, suffix := range j.remove {
					check(os.Remove(f.path() + suffix))
				}
				if reached = try(t, f, name, step); !reached && (step < 7 || !f.state().is(j.after)) {
					t.Fatalf("after all %d steps the state is %v, want %v", step-1, f.state(), j.after)
				}
				// The next run works, and clears away what is left.
				check(j.do(ctx, f))
				if got := f.state(); got.all[got.current] != j.after.all[j.after.current] {
					t.Fatalf("after step %d and another run the state is %v", step, got)
				}
				f.wantTidy(t)
			}
		})
	}
}

// failAt does a job with fail called at one step, and checks that it leaves the
// old state or the new, and nothing else.
func failAt(t *testing.T, f file, name string, step int, ctx context.Context, fail func() error) (reached bool) {
	before, names, seen, failed := f.state(), f.neighbours(), 0, ""
	restore := atomicfile.SetHook(func(kind string) error {
		if seen++; seen != step {
			return nil
		}
		failed = kind
		return fail()
	})
	err := jobs[name].do(ctx, f)
	restore()
	if err != nil && !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, context.Canceled) {
		t.Fatalf("step %d, %s: the error is %v", step, failed, err)
	}
	switch got := f.state(); {
	case got.is(jobs[name].after) && (err == nil || failed == "syncdir"):
		f.wantTidy(t)
	case !got.is(before) || err == nil || !slices.Equal(f.neighbours(), names):
		t.Fatalf("step %d, %s: the error is %v, the state %v and the folder %q", step, failed, err, got, f.neighbours())
	}
	return failed != ""
}

func TestFailureAtEachStep(t *testing.T) {
	eachStep(t, func(t *testing.T, f file, name string, step int) bool {
		return failAt(t, f, name, step, ctx, func() error { return syscall.ENOSPC })
	})
}

func TestCancelAtEachStep(t *testing.T) {
	eachStep(t, func(t *testing.T, f file, name string, step int) bool {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		return failAt(t, f, name, step, ctx, func() error { cancel(); return nil })
	})
}

// TestMain also serves as a process to kill. It does a job, and stops at a step;
// with step 0 it updates and prunes for ever.
func TestMain(m *testing.M) {
	if len(os.Args) != 5 || os.Args[1] != "writer" {
		os.Exit(m.Run())
	}
	f, step := file(os.Args[3]), must(strconv.Atoi(os.Args[4]))
	for i := 0; step == 0; i++ {
		next := must(f.store().Log(ctx)).Current + 1
		fmt.Println(must(f.set(0, float64(next))).Version)
		if i%3 == 2 {
			must(f.store().Prune(ctx, store.PruneOptions{Keep: 2}))
		}
	}
	atomicfile.SetHook(func(string) error {
		if step--; step == 0 {
			fmt.Println("stopped")
			time.Sleep(time.Minute)
		}
		return nil
	})
	check(jobs[os.Args[2]].do(ctx, f))
}

// startWriter returns a process that has printed a line or ended, and says which.
func startWriter(t *testing.T, name string, f file, step int) (cmd *exec.Cmd, kill func(), stopped bool) {
	cmd = exec.Command(must(os.Executable()), "writer", name, f.path(), strconv.Itoa(step))
	out := must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Skip("cannot start this test again:", err)
	}
	kill = func() { cmd.Process.Kill(); cmd.Wait() }
	t.Cleanup(kill)
	return cmd, kill, bufio.NewScanner(out).Scan()
}

func TestKillAtEachStep(t *testing.T) {
	t.Parallel()
	eachStep(t, func(t *testing.T, f file, name string, step int) bool {
		before, j := f.state(), jobs[name]
		_, kill, stopped := startWriter(t, name, f, step)
		kill()
		if got := f.state(); !got.is(before) && !got.is(j.after) && (j.between.all == nil || !got.is(j.between)) {
			t.Fatalf("step %d: the state is %v", step, got)
		}
		return stopped
	})
}

// These kills also land inside bbolt's commits.
func TestKillAtAnyTime(t *testing.T) {
	t.Parallel()
	f, random, known := newFile(t, 3), seededRandom(4), lengths{}
	for range 25 {
		_, kill, started := startWriter(t, "", f, 0)
		if !started {
			t.Fatal("the run after a kill has failed")
		}
		time.Sleep(time.Duration(random.IntN(30_000)) * time.Microsecond)
		kill()
		_, all := f.history()
		for version, length := range all {
			if was, ok := known[version]; ok && was != length {
				t.Fatalf("version %d has gone from %v to %v", version, was, length)
			}
		}
		maps.Copy(known, all)
	}
	must(f.set(0, 1))
	f.wantTidy(t)
}
