package httpapi

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	salt "salt.example/salt.git/runtime"
)

// pollInterval is how often a path is looked at. Polling works on every system and
// file system, and through symbolic links, which notifications do not.
const pollInterval = 100 * time.Millisecond

// source is a profile, with the dataset that new requests get.
type source struct {
	Profile
	// current is nil when there is nothing to serve.
	current atomic.Pointer[dataset]
	// stale says that the path no longer names the file that is served.
	stale atomic.Bool

	// The rest belongs to follow.
	log  *slog.Logger
	mmap bool
	// served is the file of current, and tried the last one that needs no second try.
	served, tried os.FileInfo
	lastFailure   string
}

func newSource(p Profile, opts *Options) (s *source, err error) {
	s = &source{Profile: p, log: opts.Log.With("file", p.Path), mmap: opts.Mmap}
	if p.Index != nil {
		data, err := newDataset(p.Index, p.Name)
		s.current.Store(data)
		return s, err
	}
	if s.served, err = stat(p.Path); err != nil {
		return nil, err
	}
	data, err := s.open()
	if err != nil {
		return nil, err
	}
	s.current.Store(data)
	s.tried = s.served
	if absolute, err := filepath.Abs(p.Path); err == nil {
		s.Path = absolute // the program may change its folder
	}
	return s, nil
}

// open checks the whole file first, so that no request meets damage.
func (s *source) open() (*dataset, error) {
	load := salt.Preload()
	if s.mmap {
		load = salt.Check(salt.OnOpen)
	}
	ix, err := salt.Open(s.Path, load)
	if err != nil {
		return nil, err
	}
	data, err := newDataset(ix, s.Name)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", s.Path, err), ix.Close())
	}
	data.owned = true
	return data, nil
}

// acquire returns the current dataset, which stays open until it is released.
func (s *source) acquire() (*dataset, error) {
	for {
		data := s.current.Load()
		if data == nil {
			return nil, unavailable(unavailableFile, "The file is being overwritten, or the server is stopping")
		}
		if data.retain() {
			return data, nil
		}
	}
}

func (s *source) replace(next *dataset) {
	if old := s.current.Swap(next); old != nil {
		old.release()
	}
}

// follow moves to each new file at the path, until ctx ends.
func (s *source) follow(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if err := s.refresh(); err != nil {
			if err.Error() != s.lastFailure {
				s.log.Warn("cannot use the new file", "error", err, "serving_old", s.current.Load() != nil)
			}
			s.lastFailure = err.Error()
			s.stale.Store(true)
		}
	}
}

// refresh opens the file at the path if that has changed.
func (s *source) refresh() error {
	now, err := stat(s.Path)
	if err != nil {
		s.tried = nil // the same file may come back
		return err
	}
	if s.tried != nil && unchanged(now, s.tried) {
		return nil
	}
	data, err := s.open()
	if err != nil {
		if s.mmap && os.SameFile(now, s.served) && !unchanged(now, s.served) {
			s.replace(nil) // written in place, so the old bytes are gone
		}
		// A lack of permission, memory or descriptors may pass without the file changing.
		for _, lasting := range []error{salt.ErrCorrupt, salt.ErrNotSALT, salt.ErrNewerFormat, errNoDegrees} {
			if errors.Is(err, lasting) {
				s.tried = now
			}
		}
		return err
	}
	s.replace(data)
	s.served, s.tried, s.lastFailure = now, now, ""
	s.stale.Store(false)
	s.log.Info("serving a new file", "version", data.info.Version, "fingerprint", data.info.Fingerprint)
	return nil
}

func stat(path string) (os.FileInfo, error) {
	info, err := os.Stat(path)
	if err == nil {
		os.SameFile(info, info) // Windows reads a file's identity on first use
	}
	return info, err
}

// unchanged differs from Index.Replaced in that it also notices a file that is written
// in place, and can compare with one that did not open.
func unchanged(a, b os.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}
