package source

import (
	"context"
	"os"
)

// Reading is the stage that importers report.
const Reading = "reading"

// Meter reports progress through several files that are read one after another.
type Meter struct {
	report      func(stage string, done, total int64)
	done, total int64
}

// NewMeter returns a meter for the paths that are not empty. report may be nil.
func NewMeter(report func(stage string, done, total int64), paths ...string) *Meter {
	m := &Meter{report: report}
	for _, path := range paths {
		if path == "" {
			continue
		}
		info, err := os.Stat(path)
		if path == Stdin || err != nil || !info.Mode().IsRegular() {
			m.total = -1
			break
		}
		m.total += info.Size()
	}
	return m
}

// Open opens the next file.
func (m *Meter) Open(ctx context.Context, path string, accept ...Format) (*File, error) {
	f, err := Open(ctx, path, accept...)
	if err != nil || m.report == nil {
		return f, err
	}
	before := m.done
	f.OnProgress(func(done, _ int64) {
		m.done = before + done
		m.report(Reading, m.done, m.total)
	})
	return f, nil
}
