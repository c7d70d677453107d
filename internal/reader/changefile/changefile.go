// Package changefile reads a file of changes to a network's weights: a table of
// costs with a header, OSRM's traffic file of speeds without one, or a DIMACS
// graph with the same arcs.
package changefile

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/reader/dimacsfile"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// maxRows bounds a table of changes, which is held in memory.
const maxRows = 1 << 27

// Options settles what a table leaves open.
type Options struct {
	table.Options
	FromColumn, ToColumn, CostColumn string
	// Metric is the name of the metric that is to change. A column of that name
	// is preferred to the usual ones.
	Metric string
}

// Read reads the changes at path, or on standard input for "-". One malformed
// row refuses them all. The notes say what was skipped and chosen, a line each.
//
// Nothing is matched against a network here. In particular, the caller must
// refuse rows of speeds for a network that is not from OpenStreetMap.
func Read(ctx context.Context, path string, opts Options) (set change.Set, notes []string, err error) {
	f, err := source.Open(ctx, path)
	if err == nil {
		defer f.Close()
		set, notes, err = read(f, opts)
	}
	// A traffic file has no header, so one with no rows is empty.
	if err != nil && !errors.Is(err, source.ErrEmpty) {
		return change.Set{}, nil, err
	}
	if set.Graph == nil && len(set.Rows) == 0 {
		notes = append(notes, source.Name(path)+": has no rows, so it changes nothing")
	}
	return set, notes, nil
}

func read(f *source.File, opts Options) (set change.Set, notes []string, err error) {
	isGraph, err := dimacsfile.Is(f)
	if err != nil {
		return set, nil, err
	}
	if !isGraph {
		return readTable(f, opts)
	}
	s := dimacsfile.NewScanner(f, f.Name(), dimacsfile.Arcs)
	set.Graph, err = dimacsfile.ReadGraph(s)
	return set, s.Notes(), err
}

// layout says where a table has its changes.
type layout struct {
	from, to, value int
	speed           bool
}

func readTable(in table.Input, opts Options) (set change.Set, notes []string, err error) {
	r, err := table.NewReader(in, table.Schema{
		Wanted: "changes need a header with source,target,cost, or no header and rows of from_node,to_node,km/h; ChangeOptions.FromColumn, ChangeOptions.ToColumn and ChangeOptions.CostColumn name other columns",
		IDs:    2, Numbers: 1, Ragged: true,
		IsHeader: func(h *table.Header) bool {
			_, _, ok := h.Ends(opts.FromColumn, opts.ToColumn)
			return ok
		},
	}, opts.Options)
	if err != nil {
		return set, nil, err
	}
	l, err := findLayout(r, opts)
	if err != nil {
		return set, nil, err
	}
	var rows table.Pile[change.Row]
	var rates text.Tally
	for r.Next() {
		row, err := l.read(r)
		if err == nil && rows.Len() == maxRows {
			err = r.Errorf(-1, "more than the limit of %s", text.Count(maxRows, "change"))
		}
		if err != nil {
			return set, nil, err
		}
		if l.speed && r.Header == nil && len(r.Cell(3)) > 0 {
			if _, err := r.Number(3); err != nil {
				return set, nil, err
			}
			rates.Add(r.Line())
		}
		rows.Add(row)
	}
	notes = rates.Note(r.Notes(), r.Name(), "ignored the rate in %s; only the speed counts", "row")
	if r.Header != nil && r.Width() > 3 {
		notes = append(notes, fmt.Sprintf("%s: took the new values from %s, for one direction only; ChangeOptions.CostColumn names another", r.Name(), r.Describe(l.value)))
	}
	return change.Set{Rows: rows.Slice()}, notes, r.Err()
}

func findLayout(r *table.Reader, opts Options) (l layout, err error) {
	h := r.Header
	if h == nil {
		l.value, l.speed = 2, opts.CostColumn == ""
		l.from, l.to, err = r.EndsByNumber(opts.FromColumn, opts.ToColumn)
	} else {
		l.from, l.to, _ = h.Ends(opts.FromColumn, opts.ToColumn)
		if l.value = h.Find(append([]string{opts.Metric}, table.WeightNames...)...); l.value < 0 && opts.CostColumn == "" {
			l.value, l.speed = h.Find("km/h", "kmh", "speed_kmh", "speed_kph"), true
		}
	}
	if err == nil && opts.CostColumn != "" {
		l.value, err = r.Column("ChangeOptions.CostColumn", opts.CostColumn)
	}
	if err == nil && l.value < 0 {
		err = fmt.Errorf("%s: there is no column of costs among %s; call it cost (or km/h, if it holds speeds), or name it with ChangeOptions.CostColumn", r.Name(), h)
	}
	return l, cmp.Or(err, r.Use(l.from, l.to, l.value))
}

func (l layout) read(r *table.Reader) (change.Row, error) {
	from, errFrom := r.ID(l.from)
	to, errTo := r.ID(l.to)
	value, err := r.Weight(l.value)
	if err := cmp.Or(r.Problem(), errFrom, errTo, err); err != nil {
		return change.Row{}, err
	}
	row := change.Row{From: string(from), To: string(to), Value: value, Speed: l.speed, Line: r.Line()}
	if value < 0 {
		return row, r.Errorf(l.value, "%s is negative; to close an arc give the cost \"closed\" or the speed 0", text.Quote(r.Cell(l.value)))
	}
	if !l.speed {
		return row, nil
	}
	const advice = "a file with no header holds speeds between OpenStreetMap nodes; for costs, add the header source,target,cost"
	if _, err := r.Number(l.value); err != nil {
		return row, r.Errorf(l.value, "%s is not a speed: %s", text.Quote(r.Cell(l.value)), advice)
	}
	for _, id := range [][]byte{from, to} {
		if _, ok := table.Int(id); !ok {
			return row, r.Errorf(-1, "%s is not an OpenStreetMap id: %s", text.Quote(id), advice)
		}
	}
	return row, nil
}
