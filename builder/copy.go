package builder

import (
	"context"
	"os"

	"salt.example/salt.git/internal/storage/atomicfile"
)

// CopyOptions is for [Export], [Pack] and [Unpack], which write one file from
// another. The zero value suits most.
type CopyOptions struct {
	// Threads and Progress are as in [Options].
	Threads  int
	Progress func(stage string, done, total int64)
}

// commitLocked commits f while it holds the writer's lock of path. Otherwise an
// update of path that is under way would overwrite it.
func commitLocked(ctx context.Context, f *atomicfile.File, path, verb string, progress func(stage string, done, total int64)) error {
	if !isStream(f, path) {
		unlock, err := historyOf(path).Lock(ctx, verb, progress)
		if err != nil {
			return err
		}
		defer unlock()
	}
	return f.Commit()
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
