package pack_test

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/storage/pack"
)

// checkLanes checks that lanes are refused with a cause, or else make a sound index.
func checkLanes(t *testing.T, lanes [][]byte) {
	file, err := pack.Restore(lanes, 16<<20)
	if err != nil {
		// Guard would turn an index out of range into an ErrCorrupt with these words.
		if !errors.Is(err, format.ErrCorrupt) || strings.Contains(err.Error(), "runtime error") {
			t.Fatal(err)
		}
		return
	}
	ix, err := index.Load(must(format.FromBytes(file)))
	if err == nil {
		err = ix.Verify(t.Context(), index.Job{Threads: 1})
	}
	if err != nil {
		t.Fatalf("unpacked to a file that is not sound: %v", err)
	}
}

// FuzzStreams works under the compression.
func FuzzStreams(f *testing.F) {
	between := []byte("\xff\xff\xff|")
	for _, file := range samples(f) {
		f.Add(bytes.Join(must(pack.Lanes(packed(f, file))), between))
	}
	f.Fuzz(func(t *testing.T, lanes []byte) { checkLanes(t, bytes.Split(lanes, between)) })
}

// FuzzBody works under the checksums.
func FuzzBody(f *testing.F) {
	for _, file := range samples(f) {
		small := packed(f, file)
		f.Add(small[pack.HeaderSize : len(small)-pack.TrailerSize])
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		// No body can match the hash that Wrap gives it.
		err := pack.Unpack(t.Context(), io.Discard, bytes.NewReader(pack.Wrap(body, 16<<20)), index.Job{Threads: 1})
		if !errors.Is(err, format.ErrCorrupt) {
			t.Fatalf("got %v", err)
		}
	})
}
