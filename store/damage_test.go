package store_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/store"
)

const pageSize = 4096

// sampleStore is a file whose store has branch, leaf, overflow and free pages.
type sampleStore struct {
	file
	want        lengths
	log         *store.Log
	index, data []byte
}

func newSampleStore(t testing.TB) *sampleStore {
	f, want := withUpdates(t, 1000, 8)
	return &sampleStore{f, want, must(f.store().Log(ctx)), must(os.ReadFile(f.path())), must(os.ReadFile(f.store().Path()))}
}

// read asks a damaged store for its log and its last version, which rests on all
// the others. It reports whether the damage was found.
func (v *sampleStore) read(t *testing.T, what string, data []byte) (found bool) {
	check(os.WriteFile(v.store().Path(), data, 0o666))
	verdict := v.store().Verify(ctx)
	judge := func(err error, right bool) {
		if err != nil && (verdict == nil || !errors.Is(err, store.ErrCorrupt)) || err == nil && !right {
			t.Fatalf("after %s: the error is %v, the answer right %v, and Verify says %v", what, err, right, verdict)
		}
	}
	judge(verdict, true)
	log, err := v.store().Log(ctx)
	judge(err, reflect.DeepEqual(log, v.log))
	length, err := v.length(v.log.Current)
	judge(err, length == v.want[v.log.Current])
	return verdict != nil
}

// write updates a damaged store, which must not spread the damage or hide it.
func (v *sampleStore) write(t *testing.T, what string, data []byte) {
	found := v.read(t, what, data)
	defer func() { check(os.WriteFile(v.path(), v.index, 0o666)) }()
	r, err := builder.Rollback(ctx, v.path(), 2, builder.RollbackOptions{})
	switch {
	case err != nil && (!found || !errors.Is(err, store.ErrCorrupt)):
		t.Fatalf("after %s: %v", what, err)
	case err != nil && !bytes.Equal(must(os.ReadFile(v.store().Path())), data):
		t.Fatalf("after %s, a refused rollback has changed the store", what)
	case err == nil && (must(v.length(0)) != v.want[2] || r.Version != v.log.Current+1):
		t.Fatalf("after %s, the rollback is wrong: %+v", what, r)
	case err == nil && found != (v.store().Verify(ctx) != nil):
		t.Fatalf("after %s, a rollback has changed the verdict of Verify", what)
	}
}

func flipped(data []byte, at, bit int) []byte {
	data = bytes.Clone(data)
	data[at] ^= 1 << bit
	return data
}

func TestEveryPageDamaged(t *testing.T) {
	t.Parallel()
	v, random := newSampleStore(t), seededRandom(2)
	for start := 0; start < len(v.data); start += pageSize {
		for _, at := range []int{start + random.IntN(96), start + random.IntN(pageSize)} {
			v.write(t, fmt.Sprint("a flip at ", at), flipped(v.data, at, random.IntN(8)))
		}
		v.write(t, fmt.Sprint("a cut at ", start), v.data[:start])
		v.read(t, fmt.Sprint("a cut at ", start+100), v.data[:start+100])
		for _, fill := range []byte{0, 0xff} {
			data := bytes.Clone(v.data)
			copy(data[start:], bytes.Repeat([]byte{fill}, pageSize))
			v.read(t, fmt.Sprint("a page of ", fill, " at ", start), data)
		}
	}
}

// pagesOf returns the offsets of the pages of a kind that the store is using.
func pagesOf(path, kind string) (offsets []int) {
	db := must(bolt.Open(path, 0, &bolt.Options{ReadOnly: true, PreLoadFreelist: true}))
	defer db.Close()
	check(db.View(func(tx *bolt.Tx) error {
		for id := 0; must(tx.Page(id)) != nil; id++ {
			if p := must(tx.Page(id)); p.Type != "free" {
				if p.Type == kind {
					offsets = append(offsets, id*pageSize)
				}
				id += p.OverflowCount
			}
		}
		return nil
	}))
	if len(offsets) == 0 {
		panic("the store has no page of kind " + kind)
	}
	return offsets
}

// A flip in each byte of the headers, which hold the numbers that bbolt follows.
func TestEveryHeaderDamaged(t *testing.T) {
	t.Parallel()
	v, random := newSampleStore(t), seededRandom(3)
	var starts []int
	for _, kind := range []string{"meta", "freelist", "branch", "leaf"} {
		pages := pagesOf(v.store().Path(), kind)
		starts = append(starts, pages[0], pages[len(pages)-1])
	}
	for _, start := range slices.Compact(starts) {
		for at := start; at < start+80; at++ {
			v.read(t, fmt.Sprint("a flip at ", at), flipped(v.data, at, random.IntN(8)))
		}
	}
}

// Each of these would take bbolt, and the process, down for good.
func TestImpossiblePages(t *testing.T) {
	t.Parallel()
	v, order := newSampleStore(t), binary.NativeEndian
	branch, free := pagesOf(v.store().Path(), "branch")[0], pagesOf(v.store().Path(), "freelist")[0]
	for what, damage := range map[string]func([]byte){
		"a branch that is its own child": func(b []byte) { order.PutUint64(b[branch+24:], uint64(branch/pageSize)) },
		"a child past the end":           func(b []byte) { order.PutUint64(b[branch+24:], 1<<30) },
		"a page without end":             func(b []byte) { order.PutUint32(b[branch+12:], 1<<32-1) },
		"a lost child":                   func(b []byte) { b[branch+10]-- },
		"a free list without end":        func(b []byte) { order.PutUint16(b[free+10:], 0xffff); order.PutUint64(b[free+16:], 1<<36) },
		"a page both free and in use":    func(b []byte) { order.PutUint64(b[free+16:], uint64(branch/pageSize)) },
	} {
		data := bytes.Clone(v.data)
		damage(data)
		if !v.read(t, what, data) {
			t.Errorf("%s was not found", what)
		}
		v.write(t, what, data)
	}
}

// FuzzPages overwrites some bytes near the start of a page, where its numbers are.
func FuzzPages(f *testing.F) {
	v := newSampleStore(f)
	f.Add(uint8(0), uint8(16), []byte{0})
	f.Add(uint8(pagesOf(v.store().Path(), "branch")[0]/pageSize), uint8(24), []byte{2})
	f.Add(uint8(pagesOf(v.store().Path(), "freelist")[0]/pageSize), uint8(10), []byte{0xff, 0xff})
	f.Fuzz(func(t *testing.T, page, offset uint8, patch []byte) {
		data := bytes.Clone(v.data)
		copy(data[(int(page)*pageSize+int(offset))%len(data):], patch)
		v.write(t, "the patch", data)
	})
}

func boltFile(buckets ...[]byte) func(string) {
	return func(path string) {
		db := must(bolt.Open(path, 0o666, nil))
		for _, name := range buckets {
			check(db.Update(func(tx *bolt.Tx) error { return must(tx.CreateBucket(name)).Put([]byte("k"), []byte("v")) }))
		}
		check(db.Close())
	}
}

func TestSomethingElseInThePlaceOfTheStore(t *testing.T) {
	plain := func(s string) func(string) {
		return func(path string) { check(os.WriteFile(path, []byte(s), 0o666)) }
	}
	const foreign = "not a SALT store"
	for name, c := range map[string]struct {
		make  func(path string)
		kind  error
		words string
	}{
		"nothing at all":    {plain(""), store.ErrCorrupt, foreign},
		"text":              {plain(strings.Repeat("dear diary\n", 2000)), store.ErrCorrupt, foreign},
		"a folder":          {func(path string) { check(os.Mkdir(path, 0o777)) }, store.ErrCorrupt, foreign},
		"an empty database": {boltFile(), store.ErrCorrupt, foreign},
		"another database":  {boltFile([]byte("users")), store.ErrCorrupt, foreign},
		"a newer store":     {boltFile([]byte("more"), store.BucketName(2)), store.ErrNewerFormat, "the store is version 2"},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFile(t, 3).withoutStore(t)
			c.make(f.store().Path())
			before, _ := os.ReadFile(f.store().Path())

			_, errLog := f.store().Log(ctx)
			_, errAt := f.length(1)
			_, errUpdate := f.set(0, 2)
			_, errPrune := f.store().Prune(ctx, store.PruneOptions{})
			for _, err := range []error{errLog, errAt, errUpdate, errPrune, f.store().Verify(ctx)} {
				wantError(t, err, c.kind, c.words)
				wantError(t, err, c.kind, f.store().Path())
			}
			notes := must(builder.Build(ctx, f.path(), chain(5).network(), builder.Options{}))
			if note := notes[len(notes)-1]; !strings.Contains(note, c.words) || must(f.length(0)) != 5 {
				t.Errorf("the build says %q", note)
			}
			if after, _ := os.ReadFile(f.store().Path()); !bytes.Equal(after, before) {
				t.Error("it was overwritten")
			}
			f.wantTidy(t)
		})
	}
}
