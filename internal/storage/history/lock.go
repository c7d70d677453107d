package history

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"salt.example/salt.git/internal/storage/atomicfile"
)

// Waiting begins the stage that Lock reports. The holder follows.
const Waiting = "waiting for "

// Lock makes the caller the one writer of the file and its store, and clears
// away what killed writers left. It waits until ctx ends, and meanwhile names the
// holder to progress, which may be nil.
//
// A writer lays down a card and then looks for others: of two that do so, at
// least one sees the other and steps back. A card is a temporary file that is
// never committed, so Ctrl-C removes it and the next writer knows a dead one.
func (s *Store) Lock(ctx context.Context, verb string, progress func(stage string, done, total int64)) (unlock func(), err error) {
	folder, name := filepath.Split(s.Path)
	host, _ := os.Hostname()
	for last := "another writer"; ctx.Err() == nil; {
		card, err := atomicfile.Create(folder + "writer." + name)
		if err != nil {
			return nil, s.lockError(err)
		}
		var holder string
		_, err = fmt.Fprintf(card, "%s, pid %d on %s, since %s", verb, os.Getpid(), host, time.Now().Format(time.TimeOnly))
		taken := false
		if err == nil {
			holder, taken, err = otherCard(card.Name())
		}
		if err == nil && !taken {
			atomicfile.Sweep(s.File)
			atomicfile.Sweep(s.Path)
			return card.Abort, nil
		}
		if card.Abort(); err != nil {
			return nil, s.lockError(err)
		}
		if holder != "" {
			last = holder
		}
		if progress != nil {
			progress(Waiting+last, 0, 0)
		}
		select {
		case <-time.After(5*time.Millisecond + rand.N(60*time.Millisecond)):
		case <-ctx.Done():
			return nil, fmt.Errorf("%s is held by %s: %w", s.Path, last, ctx.Err())
		}
	}
	return nil, ctx.Err()
}

// lockError leaves out the name under which cards are made, which no file has.
func (s *Store) lockError(err error) error {
	err = cmp.Or(errors.Unwrap(err), err)
	return fmt.Errorf("cannot take the writer's lock beside %s: %w", s.File, err)
}

// otherCard finds the oldest card but mine, which is the holder's.
func otherCard(mine string) (holder string, found bool, err error) {
	folder, name := filepath.Split(mine)
	suffix := filepath.Ext(name)
	stem := strings.TrimSuffix(name, suffix)
	prefix := stem[:strings.LastIndexByte(stem, '.')+1]
	entries, err := os.ReadDir(folder + ".")
	var oldest os.FileInfo
	for _, e := range entries {
		other := e.Name()
		if other == name || len(other) != len(name) || !strings.HasPrefix(other, prefix) || !strings.HasSuffix(other, suffix) {
			continue
		}
		found = true
		if info, err := e.Info(); err == nil && info.Mode().IsRegular() && (oldest == nil || info.ModTime().Before(oldest.ModTime())) {
			oldest = info
		}
	}
	if oldest != nil {
		holder = readCard(folder + oldest.Name())
	}
	return holder, found, err
}

func readCard(path string) string {
	f, err := os.Open(path)
	if errors.Is(err, os.ErrPermission) {
		return "another user, who made " + path
	} else if err != nil {
		return ""
	}
	defer f.Close()
	words, _ := io.ReadAll(io.LimitReader(f, 400))
	return strings.Map(printable, string(words))
}

func printable(r rune) rune {
	if !unicode.IsPrint(r) {
		return -1
	}
	return r
}
