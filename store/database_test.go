package store

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"salt.example/salt.git/internal/storage/history"
)

// Whatever tree bbolt makes must pass checkPages, or a sound store would be
// called damaged.
func TestDatabaseHoldsWhatAMapDoes(t *testing.T) {
	t.Parallel()
	db, random, want := database{path: filepath.Join(t.TempDir(), "db")}, rand.New(rand.NewPCG(1, 2)), history.Edits{}
	for round := range 40 {
		edits := history.Edits{}
		for range 1 + random.IntN([]int{2, 300}[round%2]) {
			key := fmt.Sprintf("%0200d", random.IntN(3000)) // long, for a deep tree
			edits[key] = bytes.Repeat([]byte{byte(round)}, random.IntN([]int{50, 50, 9000}[random.IntN(3)]))
			if round%10 == 9 && random.IntN(2) == 0 {
				edits[key] = nil
			}
		}
		if round == 38 { // so that the last rewrite takes two transactions
			edits["0"] = make([]byte, batchSize)
		}
		maps.Copy(want, edits)
		maps.DeleteFunc(want, func(_ string, value []byte) bool { return value == nil })
		if err := db.Write(t.Context(), edits); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
	}
	got := history.Edits{}
	err := db.View(t.Context(), func(r history.Records) (err error) {
		for _, key := range r.Keys("") {
			if got[key], err = r.Get(key); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || !maps.EqualFunc(got, want, bytes.Equal) {
		t.Errorf("the database has %d records and the map %d, or they differ; %v", len(got), len(want), err)
	}
}
