package builder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/parallel"
	"salt.example/salt.git/internal/storage/atomicfile"
	"salt.example/salt.git/internal/storage/history"
	"salt.example/salt.git/store"
)

func historyOf(path string) *history.Store {
	return (*opaque.Box[history.Store])(store.Of(path)).Value()
}

// Build is [Write] to the file at path, which it replaces in one step. It also
// records the build, and version 1, in the file's store. The store keeps its other
// histories. Building the same network again continues that network's history.
//
// After an error, file and store are as they were. A store that is damaged, is not
// one, or cannot be locked is left alone: the file is built without it, and a note
// says so. A device or a pipe gets no store.
func Build(ctx context.Context, path string, n *Network, opts Options) (notes []string, err error) {
	ctx, finish := parallel.RelayPanics(ctx, &opts.Progress)
	defer finish()
	record := history.Build{
		Started: time.Now().UTC(), Notes: slices.Clone(n.Notes()), Profile: n.data().Profile,
		Resolution: opts.Resolution, Landmarks: opts.Landmarks, CellSizes: opts.CellSizes,
	}
	for _, source := range n.data().Sources {
		record.Sources = append(record.Sources, history.Source(source))
	}
	h := historyOf(path)
	out, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	defer out.Abort()
	// n is not used below, so that its memory can be freed during Write.
	if notes, err = Write(ctx, out, n, opts); err != nil {
		return nil, err
	}
	if isStream(out, path) {
		return notes, out.Commit()
	}
	record.Finished, record.Notes = time.Now().UTC(), append(record.Notes, notes...)

	built, err := history.ReadState(out.Name())
	if err != nil {
		return nil, err
	}
	unlock, err := h.Lock(ctx, "build", opts.Progress)
	if err != nil {
		return nil, err
	}
	defer unlock()
	draft, err := h.Begin(ctx, built, "as built")
	if err == nil {
		draft.SetBuild(record)
		err = draft.Commit(ctx, out)
	}
	if errors.Is(err, store.ErrCorrupt) || errors.Is(err, store.ErrNewerFormat) || errors.Is(err, history.ErrNoLocks) {
		notes = append(notes, fmt.Sprintf("left the store alone, and did not record this build: %v", err))
		err = out.Commit()
	}
	if err != nil {
		return nil, err
	}
	return notes, nil
}

// isStream reports whether out writes straight to a device or a pipe.
func isStream(out *atomicfile.File, path string) bool { return out.Name() == path }
