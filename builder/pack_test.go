package builder_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/storage/atomicfile"
	salt "salt.example/salt.git/runtime"
)

// builtAndPacked is an index, large enough to take several writes, and its packed form.
func builtAndPacked(t *testing.T) (index, packed string) {
	index, packed = filepath.Join(t.TempDir(), "a.salt"), filepath.Join(t.TempDir(), "a.saltz")
	_, err := builder.Build(t.Context(), index, roughGraph(1, 2500).network(t), builder.Options{Landmarks: 200})
	if err == nil {
		err = builder.Pack(t.Context(), index, packed, builder.CopyOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return index, packed
}

// existingFile returns the path of a file that is alone in its folder.
func existingFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out")
	if err := os.WriteFile(path, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantOnlyFile(t *testing.T, path string, want []byte) {
	t.Helper()
	got, err := os.ReadFile(path)
	if all, _ := os.ReadDir(filepath.Dir(path)); err != nil || !bytes.Equal(got, want) || len(all) != 1 {
		t.Fatalf("got %d bytes, want %d; the folder has %v (%v)", len(got), len(want), all, err)
	}
}

func TestPackAndUnpackFailAtEachStep(t *testing.T) {
	index, packed := builtAndPacked(t)
	for result, run := range map[string]func(out string) error{
		packed: func(out string) error { return builder.Pack(t.Context(), index, out, builder.CopyOptions{}) },
		index:  func(out string) error { return builder.Unpack(t.Context(), packed, out, builder.CopyOptions{}) },
	} {
		fresh, err := os.ReadFile(result)
		if err != nil {
			t.Fatal(err)
		}
		var failed []string
		for fail := 0; fail == len(failed); fail++ {
			out, steps := existingFile(t), 0
			restore := atomicfile.SetHook(func(step string) error {
				if steps++; steps == fail+1 {
					failed = append(failed, step)
					return syscall.ENOSPC
				}
				return nil
			})
			err := run(out)
			restore()
			switch {
			case fail == len(failed) && err == nil, errors.Is(err, syscall.ENOSPC) && failed[fail] == "syncdir":
				wantOnlyFile(t, out, fresh)
			case errors.Is(err, syscall.ENOSPC):
				wantOnlyFile(t, out, []byte("old"))
			default:
				t.Fatalf("after %v: got %v", failed, err)
			}
		}
		for _, step := range []string{"create", "write", "sync", "rename", "syncdir"} {
			if !slices.Contains(failed, step) {
				t.Errorf("%s was not among the steps %v", step, failed)
			}
		}
	}
}

func TestPackAndUnpackRefuse(t *testing.T) {
	index, packed := builtAndPacked(t)
	out, opts := existingFile(t), builder.CopyOptions{}
	wantWords(t, builder.Pack(t.Context(), index, index, opts), "over itself")
	wantWords(t, builder.Unpack(t.Context(), packed, packed, opts), "over itself")
	wantWords(t, builder.Pack(t.Context(), packed, out, opts), packed, "it is packed")
	wantWords(t, builder.Unpack(t.Context(), index, out, opts), index, "it is an index")
	if err := os.Truncate(packed, 1000); err != nil {
		t.Fatal(err)
	}
	err := builder.Unpack(t.Context(), packed, out, opts)
	if wantWords(t, err, packed, "cut off"); !errors.Is(err, salt.ErrCorrupt) {
		t.Errorf("got %v", err)
	}
	wantOnlyFile(t, out, []byte("old"))
}
