package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/storage/history"
)

// Errors to test for with errors.Is, here and in package builder.
var (
	// ErrNoHistory means that there is no store, in which case the error also
	// matches fs.ErrNotExist, or that the file's weights are not in it.
	ErrNoHistory = history.ErrNoHistory
	// ErrUnknownVersion means that the history has no version of a number.
	ErrUnknownVersion = history.ErrUnknownVersion
	// ErrBusy means that another program has kept the database locked for seconds.
	ErrBusy = errors.New("the store is locked")
	// ErrCorrupt means that the store or its file is damaged, or that something
	// else lies in the store's place.
	ErrCorrupt = format.ErrCorrupt
	// ErrNewerFormat means that it takes a later release to read either.
	ErrNewerFormat = format.ErrNewerFormat
)

// Store is the history of one .salt file.
type Store opaque.Box[history.Store]

func (s *Store) data() *history.Store { return (*opaque.Box[history.Store])(s).Value() }

// Of returns the store of the .salt file at path. Neither need exist yet.
func Of(path string) *Store {
	db := history.PathFor(path)
	return (*Store)(opaque.Of(history.Store{File: path, Path: db, DB: database{db, path}}))
}

// Path returns where the store lies: beside the file, or beside its target if
// the file is a symbolic link.
func (s *Store) Path() string { return s.data().Path }

// Log is the history of a file.
type Log struct {
	// Build is nil if the file was built elsewhere.
	Build *Build
	// Versions is in order of number.
	Versions []Version
	// Current is the number of the version that the file holds.
	Current int
}

// Version describes one set of weights.
type Version struct {
	// Number is 1 for the network as built. No number is used twice.
	Number int
	Time   time.Time
	// Metrics names the metrics that changed.
	Metrics []string
	// Changed counts the arcs that differ from what the file held before.
	Changed int
	Note    string
}

// Build says how a file was last built.
type Build struct {
	Started, Finished time.Time
	Sources           []Source
	// These are the fields of builder.Options, as they were given.
	Resolution float64
	Landmarks  int
	CellSizes  []int
	// Notes says what was read, dropped and chosen, a line each.
	Notes []string
	// Profile is the TOML text of the profile, for a build from OpenStreetMap.
	Profile string
}

// Source is an input file.
type Source struct {
	Path string
	Size int64
	// SHA256 is in hexadecimal.
	SHA256 string
}

// Log returns the file's history.
func (s *Store) Log(ctx context.Context) (*Log, error) {
	head, versions, current, err := s.data().Log(ctx)
	if err != nil {
		return nil, err
	}
	log := &Log{Current: current}
	for _, v := range versions {
		log.Versions = append(log.Versions, Version{v.Number, v.Time, v.Metrics, v.Changed, v.Note})
	}
	if b := head.Build; b != nil {
		log.Build = &Build{b.Started, b.Finished, nil, b.Resolution, b.Landmarks, b.CellSizes, b.Notes, b.Profile}
		for _, source := range b.Sources {
			log.Build.Sources = append(log.Build.Sources, Source(source))
		}
	}
	return log, nil
}

// Verify checks every page and record of the store, decodes every version of
// the file's history, and compares the current one with the file.
func (s *Store) Verify(ctx context.Context) error { return s.data().Verify(ctx) }

// PruneOptions says what to keep, beside the first version and the current one.
type PruneOptions struct {
	// Keep is how many of the latest versions stay.
	Keep int
	// DropOthers drops the histories of the other networks that were once built
	// at the file's path.
	DropOthers bool
	// Progress, unless nil, is told for whom Prune is waiting.
	Progress func(stage string, done, total int64)
}

// Pruned says what Prune did.
type Pruned struct {
	// Kept and Dropped count the file's versions.
	Kept, Dropped int
	// Others counts the histories of other networks that the store had.
	Others int
	// Before and After are the store's sizes in bytes.
	Before, After int64
}

// Prune drops old versions and gives their space back. It writes a new store and
// renames it over the old, so it needs room for what it keeps. It waits for other
// writers until ctx ends.
func (s *Store) Prune(ctx context.Context, opts PruneOptions) (Pruned, error) {
	if opts.Keep < 0 {
		return Pruned{}, fmt.Errorf("cannot keep %d versions; give 0 or more", opts.Keep)
	}
	if _, err := os.Stat(s.data().File); err != nil {
		return Pruned{}, err
	}
	unlock, err := s.data().Lock(ctx, "prune", opts.Progress)
	if err != nil {
		return Pruned{}, err
	}
	defer unlock()
	before := s.size()
	p, err := s.data().Prune(ctx, opts.Keep, opts.DropOthers)
	if err != nil {
		return Pruned{}, err
	}
	return Pruned{p.Kept, p.Dropped, p.Others, before, s.size()}, nil
}

func (s *Store) size() int64 {
	info, err := os.Stat(s.Path())
	if err != nil {
		return 0
	}
	return info.Size()
}
