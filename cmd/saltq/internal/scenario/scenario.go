// Package scenario turns the metrics of a file into what they were at another
// version, or would be after an update. It writes nothing.
package scenario

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/opaque"
	"salt.example/salt.git/internal/reader/changefile"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
	salt "salt.example/salt.git/runtime"
)

// Scenario is a version with changes on top. The zero value is the file as it is.
type Scenario struct {
	set  change.Set
	name string // of the file of changes
}

// SetVersion starts from a version in the store of ix, which was opened from path.
func (s *Scenario) SetVersion(ctx context.Context, path string, ix *salt.Index, version int) error {
	changes, err := builder.ChangesTo(ctx, path, ix, version)
	if err == nil {
		s.set.Exact = (*opaque.Box[change.Set])(changes).Value().Exact
	}
	return err
}

// Read adds a file of changes, and returns the reader's notes.
func (s *Scenario) Read(ctx context.Context, path string, opts changefile.Options) ([]string, error) {
	// Package builder/input would link every importer, and slow each start.
	set, notes, err := changefile.Read(ctx, path, opts)
	s.set.Graph, s.set.Rows, s.name = set.Graph, set.Rows, source.Name(path)
	return notes, err
}

// Apply returns the metric that the changes are meant for, and warnings about
// those that match no arc.
func (s *Scenario) Apply(ctx context.Context, m *salt.Metric, opts ...salt.Option) (_ *salt.Metric, notes []string, err error) {
	var unmatched int
	var first error
	m, err = s.with(ctx, m, s.set, append(opts, salt.SkipUnmatched(func(err error) {
		if unmatched++; first == nil {
			first = err
		}
	})))
	if unmatched > 0 {
		notes = append(notes, fmt.Sprintf("%s: passed over %s that matched no arc; the first: %v", s.name, text.Count(unmatched, "row"), first))
	}
	return m, notes, err
}

// ApplyToOther returns another metric than the one that the changes are meant for. As
// in an update, it takes the version and the speeds, but not the costs.
func (s *Scenario) ApplyToOther(ctx context.Context, m *salt.Metric, opts ...salt.Option) (*salt.Metric, error) {
	speeds := slices.DeleteFunc(slices.Clone(s.set.Rows), func(row change.Row) bool { return !row.Speed })
	return s.with(ctx, m, change.Set{Exact: s.set.Exact, Rows: speeds}, append(opts, salt.SkipUnmatched(nil)))
}

func (s *Scenario) with(ctx context.Context, m *salt.Metric, set change.Set, opts []salt.Option) (*salt.Metric, error) {
	if set.Exact == nil && set.Graph == nil && len(set.Rows) == 0 {
		return m, nil
	}
	m, err := m.With(ctx, (*salt.Changes)(opaque.Of(set)), opts...)
	if err != nil && s.name != "" && !errors.Is(err, salt.ErrCorrupt) {
		err = fmt.Errorf("%s: %w", s.name, err)
	}
	return m, err
}
