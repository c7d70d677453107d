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
// A writer makes a ticket and then looks for others: of two that do so, at
// least one sees the other and steps back. A ticket is a temporary file that is
// never committed, so Ctrl-C removes it and the next writer knows a dead one.
func (s *Store) Lock(ctx context.Context, verb string, progress func(stage string, done, total int64)) (unlock func(), err error) {
	folder, name := filepath.Split(s.Path)
	host, _ := os.Hostname()
	for last := "another writer"; ctx.Err() == nil; {
		ticket, err := atomicfile.Create(folder + "writer." + name)
		if err != nil {
			return nil, s.lockError(err)
		}
		_ = os.Chmod(ticket.Name(), 0o644) // so that other users can read whom they wait for
		var holder string
		_, err = fmt.Fprintf(ticket, "%s, pid %d on %s, since %s", verb, os.Getpid(), host, time.Now().Format(time.TimeOnly))
		taken := false
		if err == nil {
			holder, taken, err = otherTicket(ticket)
		}
		if err == nil && !taken {
			atomicfile.Sweep(s.File)
			atomicfile.Sweep(s.Path)
			return ticket.Abort, nil
		}
		if ticket.Abort(); err != nil {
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

// lockError leaves out the name under which tickets are made, which no file has.
func (s *Store) lockError(err error) error {
	err = cmp.Or(errors.Unwrap(err), err)
	return fmt.Errorf("cannot take the writer's lock beside %s: %w", s.File, err)
}

// otherTicket finds the oldest ticket except mine, which is the holder's.
func otherTicket(mine *atomicfile.File) (holder string, found bool, err error) {
	others, err := mine.OtherWriters()
	var oldest time.Time
	for _, path := range others {
		if info, err := os.Stat(path); err == nil && (oldest.IsZero() || info.ModTime().Before(oldest)) {
			oldest, holder = info.ModTime(), readTicket(path)
		}
	}
	return holder, len(others) > 0, err
}

func readTicket(path string) string {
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
