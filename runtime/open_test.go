package runtime_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	salt "salt.example/salt.git/runtime"
)

// chainFile returns a file of 300 nodes in a row. Its size does not depend on the weight.
func chainFile(t *testing.T, weight float64) []byte {
	var arcs []builder.Arc
	metric := builder.Metric{Name: "w"}
	for i := range 299 {
		arcs, metric.Weights = append(arcs, builder.Arc{From: fmt.Sprint(i), To: fmt.Sprint(i + 1)}), append(metric.Weights, weight)
	}
	var file bytes.Buffer
	must(builder.Write(t.Context(), &file, must(builder.NewNetwork(nil, arcs, metric)), builder.Options{}))
	return file.Bytes()
}

func TestReplacedSeesAFileThatIsOverwritten(t *testing.T) {
	first, second := chainFile(t, 5), chainFile(t, 6)
	if len(first) != len(second) {
		t.Fatal("the sizes would give the change away")
	}
	for _, opts := range [][]salt.Option{nil, {salt.Preload()}} {
		path := filepath.Join(t.TempDir(), "a.salt")
		must(0, os.WriteFile(path, first, 0o666))
		ix := must(salt.Open(path, opts...))
		for i, contents := range [][]byte{first, second, first[:100], append(first, 0)} {
			if os.WriteFile(path, contents, 0o666) != nil {
				t.Skip("this system overwrites no mapped file")
			}
			if got := must(ix.Replaced()); got != (i > 0) {
				t.Errorf("with contents %d, Replaced is %v", i, got)
			}
		}
		must(0, ix.Close())
	}
}

func TestReplacedFollowsDotDotFromALinkedFolder(t *testing.T) {
	root := t.TempDir()
	must(0, os.MkdirAll(filepath.Join(root, "real", "work"), 0o777))
	if os.Symlink("real/work", filepath.Join(root, "link")) != nil {
		t.Skip("this system makes no symbolic links")
	}
	path := filepath.Join(root, "real", "a.salt")
	must(0, os.WriteFile(path, chainFile(t, 5), 0o666))
	t.Chdir(filepath.Join(root, "link"))
	ix := must(salt.Open("../a.salt"))
	defer ix.Close()
	t.Chdir(root)
	before := must(ix.Replaced())
	must(0, errors.Join(os.WriteFile("new", chainFile(t, 6), 0o666), os.Rename("new", path)))
	if after := must(ix.Replaced()); before || !after {
		t.Errorf("Replaced is %v before and %v after", before, after)
	}
}

func TestPreloadNeedsTheFileNoMore(t *testing.T) {
	path, file := filepath.Join(t.TempDir(), "a.salt"), chainFile(t, 5)
	must(0, os.WriteFile(path, file, 0o666))
	ix := must(salt.Open(path, salt.Preload()))
	defer ix.Close()
	must(0, os.Truncate(path, 0))
	if cost := must(must(ix.Metric("")).Cost(must(ix.Node("0")), must(ix.Node("299")))); cost != 5*299 {
		t.Errorf("the cost is %v", cost)
	}
	if _, err := salt.Open(path, salt.Preload()); !errors.Is(err, salt.ErrNotSALT) {
		t.Errorf("an empty file gives %v", err)
	}
	file[len(file)/2] ^= 1
	must(0, os.WriteFile(path, file, 0o666))
	if _, err := salt.Open(path, salt.Preload()); !errors.Is(err, salt.ErrCorrupt) {
		t.Errorf("a damaged file gives %v", err)
	}
}

func TestInfoSaysWhatIsCopied(t *testing.T) {
	path, file := filepath.Join(t.TempDir(), "a.salt"), chainFile(t, 5)
	must(0, os.WriteFile(path, file, 0o666))
	for ix, want := range map[*salt.Index]bool{
		must(salt.Open(path)): false, must(salt.Open(path, salt.Preload())): true,
		must(salt.OpenBytes(file)): false, must(salt.OpenBytes(append([]byte{0}, file...)[1:])): true,
	} {
		if got := must(ix.Info()).Copied; got != want {
			t.Errorf("Copied is %v, want %v", got, want)
		}
		must(0, ix.Close())
	}
}

// reportingCalls returns the calls that report progress while they hold the index open.
func reportingCalls(t *testing.T) map[string]func(*salt.Index, ...salt.Option) error {
	var changes salt.Changes
	changes.SetCost("1", "2", 1)
	return map[string]func(*salt.Index, ...salt.Option) error{
		"Verify": func(ix *salt.Index, opts ...salt.Option) error { return ix.Verify(t.Context(), opts...) },
		"With": func(ix *salt.Index, opts ...salt.Option) error {
			_, err := must(ix.Metric("")).With(t.Context(), &changes, opts...)
			return err
		},
		"RefreshLandmarks": func(ix *salt.Index, opts ...salt.Option) error {
			return must(must(ix.Metric("")).With(t.Context(), &changes)).RefreshLandmarks(t.Context(), opts...)
		},
	}
}

func TestAPanicInProgressReachesTheCaller(t *testing.T) {
	ix := must(salt.OpenBytes(chainFile(t, 5)))
	for name, call := range reportingCalls(t) {
		for _, threads := range []int{1, 4} {
			func() {
				defer func() {
					if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "runtime error: index out of range") {
						t.Errorf("%s panics with %s", name, cause)
					}
				}()
				t.Log(call(ix, salt.Threads(threads), salt.Progress(func(stage string, _, _ int64) { _ = []int{}[len(stage)] })))
			}()
		}
	}
	must(0, errors.Join(ix.Verify(t.Context()), ix.Close()))
}

func TestCloseInsideProgress(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.salt")
	must(0, os.WriteFile(path, chainFile(t, 5), 0o666))
	for name, call := range reportingCalls(t) {
		ix := must(salt.Open(path))
		if err := call(ix, salt.Threads(4), salt.Progress(func(string, int64, int64) { must(0, ix.Close()) })); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if _, err := ix.Info(); !errors.Is(err, salt.ErrClosed) {
			t.Errorf("after %s the index gives %v", name, err)
		}
		must(0, ix.Close())
	}
}
