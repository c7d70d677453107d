package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/storage/history"
)

// database is a history.DB in the bbolt file at a path.
type database string

const (
	pageSize = 4096
	// growBy replaces bbolt's habit of doubling a small file.
	growBy = 8 * pageSize
)

// readPatience is how long a reader waits for bbolt's lock, which our own
// writers hold only to commit.
var readPatience = 5 * time.Second

// open waits for bbolt's lock. It opens the path anew for each try, because the
// file may be replaced meanwhile. It never creates one.
func open(ctx context.Context, path string, opts bolt.Options, patience time.Duration) (db *bolt.DB, file *os.File, err error) {
	opts.Timeout, opts.PageSize, opts.NoStatistics = time.Nanosecond, pageSize, true
	opts.OpenFile = func(name string, flag int, mode os.FileMode) (_ *os.File, err error) {
		file, err = os.OpenFile(name, flag&^os.O_CREATE, mode)
		return file, err
	}
	for deadline := time.Now().Add(patience); ctx.Err() == nil; time.Sleep(2 * time.Millisecond) {
		db, err = bolt.Open(path, 0, &opts)
		if err == nil {
			db.AllocSize = growBy
		}
		if !errors.Is(err, bolterrors.ErrTimeout) {
			return db, file, bare(err)
		}
		if time.Now().After(deadline) {
			return nil, nil, fmt.Errorf("%w: another program has held it for %v; close that program, or try again", ErrBusy, patience)
		}
	}
	return nil, nil, ctx.Err()
}

// bare takes the path out of an error, since the caller adds the right one.
func bare(err error) error {
	if e, ok := err.(*fs.PathError); ok {
		return e.Err
	}
	return err
}

// View implements history.DB.
func (d database) View(ctx context.Context, read func(history.Records) error) error {
	return d.view(ctx, func(r records) error { return read(r) })
}

func (d database) view(ctx context.Context, read func(records) error) error {
	if err := checkStart(string(d)); err != nil {
		return bare(err)
	}
	// The guard is for a file that is cut short while it is mapped.
	return (*format.File)(nil).Guard(func() error {
		db, file, err := open(ctx, string(d), bolt.Options{ReadOnly: true}, readPatience)
		if err != nil {
			return err
		}
		defer db.Close()
		if err := checkPages(ctx, file); err != nil {
			return err
		}
		return db.View(func(tx *bolt.Tx) error { return read(records{tx.Bucket(bucketName(formatVersion))}) })
	})
}
