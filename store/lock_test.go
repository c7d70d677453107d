package store_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	bolt "go.etcd.io/bbolt"
	"golang.org/x/sync/errgroup"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/storage/atomicfile"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/store"
)

// Each update adds 1 to the chain, so version n has the length arcs+n-1.
func TestWritersAndReadersAtOnce(t *testing.T) {
	t.Parallel()
	const writers, each = 4, 6
	const arcs = writers * each
	f := newFile(t, arcs)
	var writing, reading errgroup.Group
	for w := range writers {
		writing.Go(func() (err error) {
			for i := 0; i < each && err == nil; i++ {
				if _, err = f.set(w*each+i, 2); err == nil && i%3 == 2 {
					_, err = f.store().Prune(ctx, store.PruneOptions{Keep: 1})
				}
			}
			return err
		})
	}
	busy, stop := context.WithCancel(ctx)
	for range 2 {
		reading.Go(func() error {
			for busy.Err() == nil {
				ix := must(salt.Open(f.path()))
				version := must(ix.Info()).Version
				got := must(must(ix.Metric("")).Cost(must(ix.Node("0")), must(ix.Node(fmt.Sprint(arcs)))))
				check(ix.Close())
				must(f.store().Log(ctx))
				if first := must(f.length(1)); first != arcs || got != float64(arcs+version-1) {
					return fmt.Errorf("version 1 has the length %v, and version %d has %v", first, version, got)
				}
			}
			return nil
		})
	}
	err := writing.Wait()
	stop()
	if err := errors.Join(err, reading.Wait()); err != nil {
		t.Fatal(err)
	}
	if current, all := f.history(); current != arcs+1 || all[current] != 2*arcs {
		t.Fatalf("the history is %v at version %d", all, current)
	}
	f.wantTidy(t)
}

func TestWaiterNamesTheHolder(t *testing.T) {
	f := newFile(t, 3)
	const writingTheFile = 4 // the lock takes two steps
	cmd, kill, _ := startWriter(t, "update", f, writingTheFile)
	holder := fmt.Sprintf("update, pid %d on ", cmd.Process.Pid)

	f.wantHistory(t, 1, lengths{1: 3}) // readers do not wait
	waiting, giveUp := context.WithCancel(ctx)
	defer giveUp()
	_, err := builder.Update(waiting, f.path(), setCost(0, 10), builder.UpdateOptions{Progress: func(stage string, _, _ int64) {
		if !strings.HasPrefix(stage, "waiting for "+holder) {
			t.Errorf("the stage is %q", stage)
		}
		giveUp()
	}})
	wantError(t, err, context.Canceled, "is held by "+holder)

	must(builder.Update(ctx, f.path(), setCost(0, 10), builder.UpdateOptions{Progress: func(string, int64, int64) { kill() }, Threads: 1}))
	f.wantHistory(t, 2, lengths{1: 3, 2: 12})
	f.wantTidy(t)
}

func TestUpdateWaitsOutAPrune(t *testing.T) {
	f := newFile(t, 3)
	must(f.set(0, 10))
	must(f.set(1, 100))
	var update errgroup.Group
	var once sync.Once
	waiting := make(chan struct{})
	tell := sync.OnceFunc(func() { close(waiting) })
	defer atomicfile.SetHook(func(step string) error {
		if step == "rename" {
			once.Do(func() {
				update.Go(func() error {
					_, err := builder.Update(ctx, f.path(), setCost(2, 1000), builder.UpdateOptions{Progress: func(string, int64, int64) { tell() }})
					return err
				})
				<-waiting
			})
		}
		return nil
	})()
	must(f.store().Prune(ctx, store.PruneOptions{}))
	check(update.Wait())
	f.wantHistory(t, 4, lengths{1: 3, 3: 111, 4: 1110})
}

func TestAnotherProgramHoldsTheStore(t *testing.T) {
	store.NoWaitForLock(t)
	f := newFile(t, 3)
	db := must(bolt.Open(f.store().Path(), 0, nil))
	_, errLog := f.store().Log(ctx)
	_, errUpdate := f.set(0, 10)
	for _, err := range []error{errLog, errUpdate, f.build(5)} {
		wantError(t, err, store.ErrBusy, "another program")
	}
	if got := must(f.length(0)); got != 3 {
		t.Errorf("the length is %v", got)
	}
	check(db.Close())

	// One that only reads does not hold up a writer.
	db = must(bolt.Open(f.store().Path(), 0, &bolt.Options{ReadOnly: true}))
	defer db.Close()
	must(f.set(0, 10))
	f.wantHistory(t, 2, lengths{1: 3, 2: 12})
}

func TestReadersWriteNothing(t *testing.T) {
	f := newFile(t, 3)
	must(f.set(0, 10))
	folder := filepath.Dir(f.path())
	for _, path := range []string{f.path(), f.store().Path(), folder} {
		check(os.Chmod(path, 0o555))
		defer os.Chmod(path, 0o755)
	}
	// Permissions do not stop the superuser, so look at the folder's time too.
	before := must(os.Stat(folder)).ModTime()
	f.wantHistory(t, 2, lengths{1: 3, 2: 12})
	check(builder.Export(ctx, f.path(), 1, filepath.Join(t.TempDir(), "out.salt"), builder.CopyOptions{}))
	if !must(os.Stat(folder)).ModTime().Equal(before) {
		t.Error("a reader has made a file")
	}
}
