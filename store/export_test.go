package store

import (
	"context"
	"os"
	"syscall"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"
)

var BucketName = bucketName

// NoWaitForLock makes readers give up on a locked store at once.
func NoWaitForLock(t *testing.T) {
	was := readTimeout
	readTimeout = 10 * time.Millisecond
	t.Cleanup(func() { readTimeout = was })
}

// WithoutLocks stands in for a file system on which flock fails.
func WithoutLocks(t *testing.T) {
	openBolt = func(string, os.FileMode, *bolt.Options) (*bolt.DB, error) { return nil, syscall.ENOLCK }
	t.Cleanup(func() { openBolt = bolt.Open })
}

// AsOnWindows makes writers take an open store for one that cannot be replaced.
func AsOnWindows(t *testing.T) {
	was := canReplaceOpen
	canReplaceOpen = false
	t.Cleanup(func() { canReplaceOpen = was })
}

// Lock takes the writer's lock of the file at path.
func Lock(ctx context.Context, path string, progress func(string, int64, int64)) (unlock func(), err error) {
	return Of(path).data().Lock(ctx, "test", progress)
}
