package store

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"salt.example/salt.git/internal/storage/history"
)

// The store is sound when the reader checks it, and something else when it reads.
func TestAStoreIsOverwrittenWhileItIsRead(t *testing.T) {
	edits := history.Edits{}
	for i := range 200 {
		edits[fmt.Sprintf("key %03d", i)] = bytes.Repeat([]byte{byte(i)}, 300)
	}
	for name, change := range map[string]func(page []byte, id uint64){
		"zeros": func(page []byte, _ uint64) { clear(page) },
		"noise": func(page []byte, id uint64) { copy(page, bytes.Repeat([]byte{byte(id), 0xa5, 7}, pageSize)) },
		"cycles": func(page []byte, id uint64) {
			for i := 0; native.Uint16(page[8:]) == branchPage && i < int(native.Uint16(page[10:])); i++ {
				native.PutUint64(page[(1+i)*headerSize+8:], id)
			}
			page[pageSize/2]++
		},
		"cut": nil,
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "db")
			db := database{path: path}
			if err := db.Write(t.Context(), edits); err != nil {
				t.Fatal(err)
			}
			contents, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			if change == nil {
				contents = contents[:metaPages*pageSize]
			}
			for id := metaPages; id < len(contents)/pageSize; id++ {
				change(contents[id*pageSize:][:pageSize], uint64(id))
			}
			err = db.View(t.Context(), func(r history.Records) error {
				if err := os.WriteFile(path, contents, 0o666); err != nil {
					t.Skip(err)
				}
				for _, key := range r.Keys("") {
					if _, err := r.Get(key); err != nil {
						return err
					}
				}
				return nil
			})
			if !errors.Is(err, ErrCorrupt) {
				t.Errorf("got %v", err)
			}
		})
	}
}
