// Package history keeps the versions of a .salt file's weights as records of a
// key-value store. Package store supplies that store. spec/STORE.md gives the
// format.
package history

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"salt.example/salt.git/format"
)

// The errors that package store documents.
var (
	ErrNoHistory      = errors.New("no history")
	ErrUnknownVersion = errors.New("no such version")
)

// ErrNoLocks means that a store lies where the system cannot lock it.
var ErrNoLocks = errors.New("its file system has no locks, which a store needs")

// DB is a file of records.
type DB interface {
	// View calls read with the records as they are at one moment. Its error
	// matches fs.ErrNotExist if there is no file.
	View(ctx context.Context, read func(Records) error) error
	// Write makes all the edits or none, and the file if need be. The caller
	// holds the Lock.
	Write(ctx context.Context, edits Edits) error
}

// Records is a view of a DB.
type Records interface {
	// Get returns a checked copy of a value, or nil if there is none.
	Get(key string) ([]byte, error)
	// Keys lists, in order, the keys that have a prefix.
	Keys(prefix string) []string
}

// Edits gives keys their new values. Nil deletes a key.
type Edits map[string][]byte

// Store is the place of the history of one .salt file.
type Store struct {
	// File is the path of the .salt file, and Path that of its DB.
	File, Path string
	DB         DB
}

// PathFor returns the path of a file's store. A symbolic link shares the store
// of its target, since that is the file which an update replaces.
func PathFor(file string) string {
	const maxLinks = 255
	for range maxLinks {
		next, err := os.Readlink(file)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(file); !filepath.IsAbs(next) {
			next = folder + next
		}
		file = next
	}
	return file + ".db"
}

// view is DB.View with the store's name, and advice, in its errors.
func (s *Store) view(ctx context.Context, read func(Records) error) error {
	return s.explain(s.DB.View(ctx, read))
}

func (s *Store) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrNotExist):
		return &missingError{s}
	case errors.Is(err, format.ErrCorrupt):
		return fmt.Errorf("%s: %w; queries do not need it: restore it from a copy, or move it away and the next update starts a new history", s.Path, err)
	}
	return fmt.Errorf("%s: %w", s.Path, err)
}

type missingError struct{ *Store }

func (e *missingError) Error() string {
	return fmt.Sprintf("%s has %v: there is no %s; copy it along with the file, or let the next update start one", e.File, ErrNoHistory, e.Path)
}

func (e *missingError) Is(target error) bool {
	return target == ErrNoHistory || target == os.ErrNotExist
}
