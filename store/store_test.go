package store_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/store"
)

func TestBuildIsRecorded(t *testing.T) {
	folder, before := t.TempDir(), time.Now()
	edges, path := filepath.Join(folder, "edges.csv"), filepath.Join(folder, "a.salt")
	const table = "source,target,cost\n1,2,5\n"
	check(os.WriteFile(edges, []byte(table), 0o666))
	notes := must(builder.Build(ctx, path, must(input.Read(ctx, edges, input.Options{})), builder.Options{Landmarks: 2, CellSizes: []int{4}}))

	log := must(store.Of(path).Log(ctx))
	b, source := log.Build, store.Source{Path: edges, Size: int64(len(table)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(table)))}
	if !slices.Equal(b.Sources, []store.Source{source}) || b.Landmarks != 2 || !slices.Equal(b.CellSizes, []int{4}) ||
		b.Started.Before(before) || b.Finished.Before(b.Started) || !slices.Contains(b.Notes, notes[0]) {
		t.Errorf("the build is %+v", b)
	}
	if v := log.Versions; log.Current != 1 || len(v) != 1 || v[0].Note != "as built" || !slices.Equal(v[0].Metrics, []string{"cost"}) {
		t.Errorf("the log is %+v", log)
	}
}

func TestUpdateThatChangesNothing(t *testing.T) {
	f := newFile(t, 3)
	before := must(os.ReadFile(f.path()))
	if r := must(builder.Update(ctx, f.path(), new(salt.Changes), builder.UpdateOptions{})); r.Version != 0 {
		t.Errorf("no changes made version %d", r.Version)
	}
	_, err := f.set(7, 1)
	wantError(t, err, salt.ErrNoSuchArc, "no change matches")
	_, err = f.set(0, 1e12)
	wantError(t, err, salt.ErrOverflow, "0 to 1")
	_, err = builder.Update(ctx, f.path(), setCost(0, 2), builder.UpdateOptions{Metric: "time"})
	wantError(t, err, salt.ErrUnknownMetric, "the file has cost")
	_, err = builder.Rollback(ctx, f.path(), 2, builder.RollbackOptions{})
	wantError(t, err, store.ErrUnknownVersion, "from 1 to 1")
	wantError(t, builder.Export(ctx, f.path(), 1, f.store().Path(), builder.CopyOptions{}), nil, "cannot export to")
	if !bytes.Equal(must(os.ReadFile(f.path())), before) {
		t.Error("the file has changed")
	}
	f.wantHistory(t, 1, lengths{1: 3})
	f.wantTidy(t)
}

func TestUnmatchedRowsAreCounted(t *testing.T) {
	f, changes := newFile(t, 3), setCost(0, 5)
	for range 7 {
		changes.SetCost("1", "0", 1)
	}
	r := must(builder.Update(ctx, f.path(), changes, builder.UpdateOptions{}))
	if r.Changed != 1 || r.Unmatched != 7 || len(r.FirstUnmatched) != 5 {
		t.Fatalf("the report is %+v", r)
	}
	wantError(t, r.FirstUnmatched[0], salt.ErrNoSuchArc, "line 2")
}

func TestRebuildKeepsEveryHistory(t *testing.T) {
	f := newFile(t, 3)
	must(f.set(0, 10))
	old := must(salt.Open(f.withoutStore(t).path()))
	defer old.Close()
	check(f.build(5))
	f.wantHistory(t, 1, lengths{1: 5})
	_, err := builder.ChangesTo(ctx, f.path(), old, 1)
	wantError(t, err, store.ErrNoHistory, "another network")
	if p := must(f.store().Prune(ctx, store.PruneOptions{})); p.Others != 1 {
		t.Fatalf("Prune reports %+v", p)
	}

	check(f.build(3))
	must(f.set(1, 100))
	f.wantHistory(t, 3, lengths{1: 3, 2: 12, 3: 102})

	must(f.store().Prune(ctx, store.PruneOptions{Keep: 9, DropOthers: true}))
	if p := must(f.store().Prune(ctx, store.PruneOptions{Keep: 9})); p.Others != 0 || p.Kept != 3 {
		t.Fatalf("after dropping the others, Prune reports %+v", p)
	}
}

func TestShippedWithoutStore(t *testing.T) {
	origin := newFile(t, 3)
	asBuilt := origin.withoutStore(t)
	must(origin.set(0, 10))
	f := origin.withoutStore(t)

	_, errLog := f.store().Log(ctx)
	_, errAt := f.length(1)
	_, errPrune := f.store().Prune(ctx, store.PruneOptions{})
	_, errRollback := builder.Rollback(ctx, f.path(), 1, builder.RollbackOptions{})
	for _, err := range []error{errLog, errAt, errPrune, errRollback, f.store().Verify(ctx)} {
		wantError(t, err, store.ErrNoHistory, "there is no "+f.store().Path())
		wantError(t, err, fs.ErrNotExist, "")
	}
	reset := builder.UpdateOptions{Reset: true}
	_, err := builder.Update(ctx, f.path(), setCost(1, 100), reset)
	wantError(t, err, store.ErrUnknownVersion, "starts at version 2")
	if names := f.neighbours(); len(names) != 1 {
		t.Fatalf("the folder holds %q", names)
	}

	if r := must(f.set(1, 100)); len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "starts at version 2") {
		t.Fatalf("the report is %+v", r)
	}
	must(builder.Rollback(ctx, f.path(), 2, builder.RollbackOptions{}))
	must(f.store().Prune(ctx, store.PruneOptions{}))
	f.wantHistory(t, 4, lengths{2: 12, 4: 12})
	check(f.build(3)) // which supplies version 1
	must(builder.Update(ctx, f.path(), setCost(2, 7), reset))
	f.wantHistory(t, 5, lengths{1: 3, 2: 12, 4: 12, 5: 9})

	must(builder.Update(ctx, asBuilt.path(), setCost(2, 7), reset))
	asBuilt.wantHistory(t, 2, lengths{1: 3, 2: 9})
}

func TestCopyUpdatedElsewhere(t *testing.T) {
	for _, c := range []struct {
		name      string
		elsewhere int // updates
		current   int
		want      lengths
	}{
		{"under a number that is taken", 1, 4, lengths{1: 3, 2: 12, 3: 102, 4: 103}},
		{"under a new number", 3, 5, lengths{1: 3, 2: 12, 4: 102, 5: 103}},
	} {
		t.Run(c.name, func(t *testing.T) {
			f := newFile(t, 3)
			other := f.copied(t)
			must(f.set(0, 10))
			for range c.elsewhere {
				must(other.set(1, 100))
			}
			copyFile(f.path(), other.path())

			_, errAt := f.length(2)
			_, errRollback := builder.Rollback(ctx, f.path(), 2, builder.RollbackOptions{})
			for _, err := range []error{errAt, errRollback, f.store().Verify(ctx)} {
				wantError(t, err, store.ErrNoHistory, "updated elsewhere")
			}
			if r := must(f.set(2, 2)); len(r.Notes) != 1 {
				t.Errorf("the report is %+v", r)
			}
			f.wantHistory(t, c.current, c.want)
		})
	}
}

func TestStoreOfAnotherNetwork(t *testing.T) {
	f, other := newFile(t, 3), newFile(t, 5)
	must(other.set(0, 10))
	copyFile(f.store().Path(), other.store().Path())
	_, err := f.length(2)
	wantError(t, err, store.ErrNoHistory, "belongs to another file")
	must(f.set(0, 2))
	f.wantHistory(t, 2, lengths{1: 3, 2: 4})
	copyFile(f.path(), other.path())
	f.wantHistory(t, 2, lengths{1: 5, 2: 14})
}

func TestLinkSharesTheStore(t *testing.T) {
	f := newFile(t, 3)
	link := file(filepath.Join(t.TempDir(), "current.salt"))
	if err := os.Symlink(must(filepath.Rel(filepath.Dir(link.path()), f.path())), link.path()); err != nil {
		t.Skip(err)
	}
	must(link.set(0, 10))
	f.wantHistory(t, 2, lengths{1: 3, 2: 12})
	if names := link.neighbours(); len(names) != 1 {
		t.Errorf("beside the link are %q", names)
	}
}

func TestPruneGivesSpaceBack(t *testing.T) {
	f, want := withUpdates(t, 3000, 12)
	p := must(f.store().Prune(ctx, store.PruneOptions{Keep: 2}))
	if p.After > p.Before/2 || p.After != must(os.Stat(f.store().Path())).Size() {
		t.Errorf("Prune reports %+v", p)
	}
	f.wantHistory(t, 13, lengths{1: want[1], 12: want[12], 13: want[13]})
}

// withUpdates returns a file with some updates, each of which gives a random number of
// arcs random costs.
func withUpdates(t testing.TB, arcs, updates int) (file, lengths) {
	f, random := newFile(t, arcs), seededRandom(1)
	costs, want := slices.Repeat([]float64{1}, arcs), lengths{1: float64(arcs)}
	for range updates {
		var changes salt.Changes
		for arc := range arcs >> random.IntN(2) {
			costs[arc] = float64(random.IntN(50000))
			changes.SetCost(strconv.Itoa(arc), strconv.Itoa(arc+1), costs[arc])
		}
		version := must(builder.Update(ctx, f.path(), &changes, builder.UpdateOptions{})).Version
		for _, cost := range costs {
			want[version] += cost
		}
	}
	return f, want
}
