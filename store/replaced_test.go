package store_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/store"
)

// atStep has do called before the nth step of writing from now on. stop reports
// whether there was such a step.
func atStep(n int, do func()) (stop func() bool) {
	seen := 0
	restore := atomicfile.SetHook(func(step string) error {
		if step != "syncdir" {
			if seen++; seen == n {
				do()
			}
		}
		return nil
	})
	return func() bool { restore(); return seen >= n }
}

func TestUpdateNoticesThatItsFileIsReplaced(t *testing.T) {
	other := newFile(t, 5)
	const afterOpening = 3 // the lock takes two steps
	for name, replace := range map[string]func(link, target string){
		"renamed":     func(_, target string) { check(os.Rename(other.withoutStore(t).path(), target)) },
		"overwritten": func(_, target string) { copyFile(target, other.path()) },
		"repointed":   func(link, _ string) { check(os.Remove(link)); check(os.Symlink(other.withoutStore(t).path(), link)) },
	} {
		t.Run(name, func(t *testing.T) {
			for step := afterOpening; ; step++ {
				f, link := newFile(t, 3), file(filepath.Join(t.TempDir(), "current.salt"))
				if os.Symlink(f.path(), link.path()) != nil {
					t.Skip("this system makes no symbolic links")
				}
				original := f.withoutStore(t)
				stop := atStep(step, func() { replace(link.path(), f.path()) })
				_, err := link.set(0, 10)
				if !stop() {
					check(err)
					return
				}
				wantError(t, err, nil, "was replaced")
				if !bytes.Equal(must(os.ReadFile(link.path())), must(os.ReadFile(other.path()))) {
					t.Fatalf("at step %d, the new file is lost", step)
				}
				if name != "repointed" {
					copyFile(f.path(), original.path())
				}
				f.wantHistory(t, 1, lengths{1: 3})
				f.wantTidy(t)
			}
		})
	}
}

func TestALinkIsRepointedWhileAnUpdateCustomizes(t *testing.T) {
	first, second, link := newFile(t, 3), newFile(t, 5), filepath.Join(t.TempDir(), "current.salt")
	if os.Symlink(first.path(), link) != nil {
		t.Skip("this system makes no symbolic links")
	}
	repoint := sync.OnceFunc(func() { check(os.Remove(link)); check(os.Symlink(second.path(), link)) })
	_, err := builder.Update(ctx, link, setCost(0, 10), builder.UpdateOptions{Progress: func(string, int64, int64) { repoint() }})
	wantError(t, err, nil, "run the update again")
	first.wantHistory(t, 1, lengths{1: 3})
	second.wantHistory(t, 1, lengths{1: 5})
}

func TestBuildNeedsNoLocks(t *testing.T) {
	for _, f := range []file{newFile(t, 3), file(filepath.Join(t.TempDir(), "road.salt"))} {
		t.Run("", func(t *testing.T) {
			store.WithoutLocks(t)
			notes := must(builder.Build(ctx, f.path(), chain(5).network(), builder.Options{}))
			wantError(t, fmt.Errorf("%q", notes), nil, "has no locks")
			_, err := f.set(0, 10)
			wantError(t, err, nil, "has no locks")
			if got := must(f.length(0)); got != 5 || len(f.neighbours()) > 2 {
				t.Errorf("the length is %v, and the folder holds %q", got, f.neighbours())
			}
		})
	}
}

// On Windows and macOS, the two spellings are one file.
func TestTheLockIgnoresLetterCase(t *testing.T) {
	folder := t.TempDir()
	unlock := must(store.Lock(ctx, filepath.Join(folder, "Road.SALT"), nil))
	waited := false
	must(store.Lock(ctx, filepath.Join(folder, "road.salt"), func(string, int64, int64) { waited = true; unlock() }))()
	if unlock(); !waited {
		t.Error("two writers held the lock at once")
	}
}
