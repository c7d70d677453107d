package builder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/internal/storage/history"
)

// edition is an open .salt file, from which to make another with other weights.
type edition struct {
	*history.State
	ix      *index.Index
	history *history.Store
	job     index.Job
}

func openEdition(path string, job index.Job) (*edition, error) {
	ix, err := index.Open(path)
	if err != nil {
		return nil, err
	}
	state, err := history.StateOf(ix)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), ix.File.Close())
	}
	return &edition{state, ix, historyOf(path), job}, nil
}

// close may be called twice.
func (e *edition) close() { e.ix.File.Close() }

// guard is the index's Guard, with the file's name on any damage.
func (e *edition) guard(read func() error) error {
	err := e.ix.File.Guard(read)
	if errors.Is(err, format.ErrCorrupt) {
		return fmt.Errorf("%s: %w", e.history.File, err)
	}
	return err
}

// reissue writes the file with the weights w as a version, customizing only the
// metrics that differ. It closes the edition, since Windows replaces no mapped file.
func (e *edition) reissue(ctx context.Context, out *atomicfile.File, version int, w history.Weights) error {
	defer e.close()
	_, differs := w.Compare(e.Weights)
	return e.guard(func() error {
		writer, err := index.Rewrite(stoppable{ctx, out}, e.ix, e.job)
		for i := 0; err == nil && i < len(w); i++ {
			if differs[i] {
				err = writer.Add(ctx, e.ix.Metrics[i].Info, w[i])
			} else {
				err = writer.Copy()
			}
		}
		if err != nil {
			return err
		}
		writer.Meta.Version = version
		return writer.Close()
	})
}

// stoppable ends a long copy when its context does.
type stoppable struct {
	ctx context.Context
	out io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.out.Write(p)
}

// revision is new weights, and the stored version to lay them on.
type revision struct {
	weights history.Weights
	base    int
	from    history.Weights
	note    string
}

// publish makes a revision the file's next version.
func (e *edition) publish(ctx context.Context, draft *history.Draft, r revision) (Report, error) {
	v := history.Version{Note: r.note}
	var differs []bool
	v.Changed, differs = r.weights.Compare(e.Weights)
	for i, name := range e.Metrics {
		if differs[i] {
			v.Metrics = append(v.Metrics, name)
		}
	}
	if err := draft.Add(ctx, &v, r.weights, r.base, r.from); err != nil {
		return Report{}, err
	}
	out, err := atomicfile.Create(e.history.File)
	if err != nil {
		return Report{}, err
	}
	defer out.Abort()
	if isStream(out, e.history.File) {
		return Report{}, fmt.Errorf("%s cannot be replaced; give the file's own path", e.history.File)
	}
	if err := e.reissue(ctx, out, v.Number, r.weights); err != nil {
		return Report{}, err
	}
	if err := draft.Commit(ctx, out); err != nil {
		return Report{}, err
	}
	return Report{Version: v.Number, Changed: v.Changed, Metrics: v.Metrics, Notes: draft.Notes}, nil
}

// revise calls change with the file at path open and no other writer at work.
func revise(ctx context.Context, path, verb string, job index.Job, change func(*edition) (Report, error)) (Report, error) {
	// A wrong path should be called that, not a lock that cannot be taken.
	if _, err := os.Stat(path); err != nil {
		return Report{}, err
	}
	unlock, err := historyOf(path).Lock(ctx, verb, job.Progress)
	if err != nil {
		return Report{}, err
	}
	defer unlock()
	e, err := openEdition(path, job)
	if err != nil {
		return Report{}, err
	}
	defer e.close()
	return change(e)
}
