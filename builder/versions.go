package builder

import (
	"cmp"
	"context"
	"fmt"

	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/parallel"
	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/internal/storage/history"
	salt "salt.example/salt.git/runtime"
)

// RollbackOptions says how to roll back. The zero value suits most.
type RollbackOptions struct {
	// Note is kept with the version. With "", it says which one came back.
	Note string
	// Threads and Progress are as in [Options].
	Threads  int
	Progress func(stage string, done, total int64)
}

// Rollback gives the file at path the weights of an earlier version, as a new
// version. It waits for other writers of the file until ctx ends.
func Rollback(ctx context.Context, path string, version int, opts RollbackOptions) (Report, error) {
	ctx, finish := parallel.RelayPanics(ctx, &opts.Progress)
	defer finish()
	return withRewriter(ctx, path, "rollback", newJob(opts.Threads, opts.Progress), func(rw *rewriter) (Report, error) {
		w, err := rw.history.Load(ctx, rw.State, version)
		if err != nil {
			return Report{}, err
		}
		draft, err := rw.history.Begin(ctx, rw.State, importedNote)
		if err != nil {
			return Report{}, err
		}
		return rw.publish(ctx, draft, revision{w, version, w, cmp.Or(opts.Note, fmt.Sprintf("rollback to version %d", version))})
	})
}

// Export writes a version of the file at path to the file at out, with the bytes
// that the file had when that version was current. It writes no store.
func Export(ctx context.Context, path string, version int, out string, opts CopyOptions) error {
	ctx, finish := parallel.RelayPanics(ctx, &opts.Progress)
	defer finish()
	rw, err := openForRewrite(historyOf(path), newJob(opts.Threads, opts.Progress))
	if err != nil {
		return err
	}
	defer rw.close()
	if sameFile(out, path) || sameFile(out, rw.history.Path) {
		return fmt.Errorf("cannot export to %s, which the version is read from; give another name, or use rollback to make it current", out)
	}
	w, err := rw.history.Load(ctx, rw.State, version)
	if err != nil {
		return err
	}
	f, err := atomicfile.Create(out)
	if err != nil {
		return err
	}
	defer f.Abort()
	if err := rw.rewrite(ctx, f, version, w); err != nil {
		return err
	}
	return commitLocked(ctx, f, out, "export", opts.Progress)
}

// ChangesTo returns the changes with which [salt.Metric.With] turns any metric of
// ix into what it was at a version. ix was opened from path, which may have been
// updated since. ChangesTo writes nothing and waits for no update.
func ChangesTo(ctx context.Context, path string, ix *salt.Index, version int) (*salt.Changes, error) {
	info, err := ix.Info()
	if err != nil {
		return nil, err
	}
	fingerprint, w, err := historyOf(path).Fetch(ctx, version)
	if err != nil {
		return nil, err
	}
	if fingerprint != info.Fingerprint {
		return nil, fmt.Errorf("%w of the open index is at %s, which now holds another network; open it again", history.ErrNoHistory, path)
	}
	return (*salt.Changes)(opaque.Of(change.Set{Exact: w.Exact(fingerprint)})), nil
}
