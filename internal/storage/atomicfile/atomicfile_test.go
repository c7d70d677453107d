package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(path, text string) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// expect checks a file's contents, and what else its folder holds.
func expect(t *testing.T, path, text string, others ...string) {
	t.Helper()
	got, err := os.ReadFile(path)
	if err != nil || string(got) != text {
		t.Errorf("contents %q, %v; want %q", got, err, text)
	}
	entries, err := os.ReadDir(filepath.Dir(path))
	must(t, err)
	var names []string
	for _, e := range entries {
		if e.Name() != filepath.Base(path) {
			names = append(names, e.Name())
		}
	}
	if !slices.Equal(names, others) {
		t.Errorf("the folder also holds %q, want %q", names, others)
	}
}

func TestCommit(t *testing.T) {
	for _, name := range []string{"out", strings.Repeat("€", 85)} {
		path := filepath.Join(t.TempDir(), name)
		must(t, put(path, "old"))
		f, err := Create(path)
		must(t, err)
		_, err = f.Write([]byte("new"))
		must(t, err)
		if got, _ := os.ReadFile(path); string(got) != "old" {
			t.Errorf("before Commit the file holds %q", got)
		}
		must(t, f.Commit())
		f.Abort()
		expect(t, path, "new")
	}
}

func TestEachStepFails(t *testing.T) {
	fault := errors.New("fault")
	for step, want := range map[string]string{"create": "old", "write": "old", "sync": "old", "rename": "old", "syncdir": "new"} {
		t.Run(step, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "out")
			must(t, put(path, "old"))
			defer SetHook(func(s string) error { return map[string]error{step: fault}[s] })()
			if err := put(path, "new"); !errors.Is(err, fault) || !strings.Contains(err.Error(), path) {
				t.Errorf("error %v", err)
			}
			expect(t, path, want)
		})
	}
}

func TestAbortAll(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, put(path, "old"))
	defer SetHook(func(step string) error {
		if step == "rename" {
			AbortAll()
		}
		return nil
	})()
	if put(path, "new") == nil {
		t.Error("an aborted file was committed")
	}
	expect(t, path, "old")
}

func TestSweepSparesTheLiving(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	alive, err := Create(path)
	must(t, err)
	spared := []string{".other.0123456789abcdef.tmp", ".out.notes.tmp"}
	for _, name := range append([]string{".out.0123456789abcdef.tmp", ".out.0123456789abcdef.lock", ".out.000000000000000f.tmp"}, spared...) {
		must(t, os.WriteFile(filepath.Join(filepath.Dir(path), name), nil, 0o666))
	}
	Sweep(path)
	must(t, alive.Commit())
	expect(t, path, "", spared...)
}

func TestOtherWriters(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	var writers sync.WaitGroup
	for range 4 {
		writers.Go(func() {
			for range 10 {
				if err := put(path, "same"); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	expect(t, path, "same")
}

func TestRefusals(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{
		dir:               "is a folder",
		dir + "/new/":     "is a folder",
		dir + "/none/out": "create its folder",
		"":                "empty",
	} {
		if err := put(path, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", path, err, want)
		}
	}
}
