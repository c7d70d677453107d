package store_test

import (
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"
	"weak"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/internal/storage/history"
	"salt.example/salt.git/store"
)

// The versions go to the store as an update's do, but an empty file stands in
// for the index that it would write.
func TestGrowthOnNewYork(t *testing.T) {
	t.Parallel()
	graph, coords := testenv.Data(t, "dimacs/USA-road-t.NY.gr.gz"), testenv.Data(t, "dimacs/USA-road-d.NY.co.gz")
	path := filepath.Join(t.TempDir(), "ny.salt")
	must(builder.Build(ctx, path, must(input.Read(ctx, graph, input.Options{Coords: coords})), builder.Options{Landmarks: builder.NoLandmarks}))
	h, state := (*opaque.Box[history.Store])(store.Of(path)).Value(), must(history.ReadState(path))
	before := must(os.Stat(h.Path)).Size()

	random, from := seededRandom(7), state.Weights
	for base := 1; base <= 100; base++ {
		to := from.Clone()
		for range 1000 {
			weight := &to[0].Arcs[random.IntN(len(to[0].Arcs))]
			*weight += 1 + random.Uint32N(2**weight+1)
		}
		draft := must(h.Begin(ctx, state, ""))
		check(draft.Add(ctx, &history.Version{Metrics: state.Metrics, Changed: 1000, Note: "rush hour"}, to, base, from))
		check(draft.Commit(ctx, must(atomicfile.Create(path+".stand-in"))))
		from = to
	}
	if !reflect.DeepEqual(must(h.Load(ctx, state, 101)), from) {
		t.Error("the last version is wrong")
	}
	added := must(os.Stat(h.Path)).Size() - before
	if t.Logf("version 1 takes %d bytes, and 100 more add %d", before, added); added >= 2e6 {
		t.Error("that is 2 MB or more")
	}
}

func TestBuildLetsGoOfTheNetwork(t *testing.T) {
	n := chain(100).network()
	pointer, freed := weak.Make(n), false
	look := sync.OnceFunc(func() {
		runtime.GC()
		freed = pointer.Value() == nil
	})
	must(builder.Build(ctx, filepath.Join(t.TempDir(), "a.salt"), n, builder.Options{Progress: func(stage string, _, _ int64) {
		if strings.HasPrefix(stage, "landmarks") {
			look()
		}
	}}))
	if !freed {
		t.Error("the network is still in memory while the landmarks are filled")
	}
}
