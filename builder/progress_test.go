package builder_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/sample"
	salt "salt.example/salt.git/runtime"
)

// Each call is made once to list its stages, and then with a panic in each.
func TestAPanicInProgressReachesTheCaller(t *testing.T) {
	type progress = func(stage string, done, total int64)
	ctx, dir := t.Context(), t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	must(0, os.WriteFile(in("town.osm"), sample.OSM(), 0o666))
	must(0, os.WriteFile(in("a.gr"), []byte("p sp 2 1\na 1 2 3\n"), 0o666))
	table := []string{"source,target,cost"}
	for i := range 2000 {
		table = append(table, fmt.Sprintf("%d,%d,7", i, i+1))
	}
	must(0, os.WriteFile(in("a.csv"), []byte(strings.Join(table, "\n")), 0o666))
	read := func(name string) func(progress) {
		return func(p progress) { must(input.Read(ctx, in(name), input.Options{Progress: p})) }
	}
	var changes salt.Changes
	changes.SetCost("1", "2", 9)
	copying := func(p progress) builder.CopyOptions { return builder.CopyOptions{Threads: 4, Progress: p} }
	for i, call := range []func(progress){
		read("town.osm"), read("a.gr"), read("a.csv"),
		func(p progress) {
			must(builder.Build(ctx, in("a.salt"), must(input.Read(ctx, in("a.csv"), input.Options{})), builder.Options{Threads: 4, Progress: p}))
		},
		func(p progress) {
			must(builder.Update(ctx, in("a.salt"), &changes, builder.UpdateOptions{Threads: 4, Progress: p}))
			changes.SetCost("1", "2", 10)
		},
		func(p progress) { must(0, builder.Export(ctx, in("a.salt"), 1, in("b.salt"), copying(p))) },
		func(p progress) { must(0, builder.Pack(ctx, in("a.salt"), in("a.saltz"), copying(p))) },
		func(p progress) { must(0, builder.Unpack(ctx, in("a.saltz"), in("b.salt"), copying(p))) },
	} {
		var stages sync.Map
		call(func(stage string, _, _ int64) { stages.Store(stage, true) })
		before, _ := os.ReadFile(in("a.salt"))
		for failing := range stages.Range {
			func() {
				defer func() {
					if cause := fmt.Sprint(recover()); cause != "assignment to entry in nil map" {
						t.Errorf("call %d, in the stage %q, panics with %s", i, failing, cause)
					}
				}()
				call(func(stage string, _, _ int64) {
					if stage == failing {
						//lint:ignore SA5000 the test needs a panic from the runtime
						map[int]int(nil)[0] = 1
					}
				})
			}()
		}
		if after, _ := os.ReadFile(in("a.salt")); !bytes.Equal(before, after) || len(must(filepath.Glob(in(".*")))) > 0 {
			t.Errorf("call %d has changed the file, or left temporary ones", i)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
