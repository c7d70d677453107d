package placefile

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// maxPlaces bounds a file of places, which is held in memory.
const maxPlaces = 1 << 25

// List is a file of places.
type List struct {
	// Name is what messages call the file.
	Name    string
	Entries []Entry
	// Notes says what was left out and chosen, a line each.
	Notes []string
	// NoHeadings says that the file lacks Options.HeadingColumn. That is no error if
	// another file of the same query has it.
	NoHeadings error
}

// gatherer makes a List.
type gatherer struct {
	List
	entries  table.Pile[Entry]
	unplaced text.Tally
}

// Entry is one place of a file.
type Entry struct {
	Ref
	// ID is the user's name for the place, or empty. It need not be unique.
	ID string
	// Row counts from 1, rows that were left out included.
	Row  int
	Line int
	// Problem says why the row has no Place, or is empty.
	Problem string
}

// Label returns what the place is printed as: its id, else its node id, else
// its row number.
func (e *Entry) Label() string {
	if label := cmp.Or(e.ID, e.Node); label != "" {
		return label
	}
	return strconv.Itoa(e.Row)
}

// Read reads a table of places, a bare list of them, or GeoJSON points. A row
// with no position is left out and noted. A table's malformed row has its
// Problem, unless all have one: that is an error.
func Read(ctx context.Context, path string, opts Options) (*List, error) {
	f, err := source.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	head, err := f.Peek(1024)
	if err != nil && err != io.EOF {
		return nil, err
	}
	l := &gatherer{List: List{Name: f.Name()}}
	if isJSON(head) {
		err = l.readGeoJSON(f, opts)
	} else {
		err = l.readTable(f, opts)
	}
	if err != nil {
		return nil, err
	}
	l.Entries = l.entries.Slice()
	if len(l.Entries) == 0 && l.unplaced.N > 0 {
		return nil, fmt.Errorf("%s: no place has a position (%s)", l.Name, text.Count(l.unplaced.N, "row"))
	}
	l.Notes = l.unplaced.Note(l.Notes, l.Name, "left out %s with no position", "row")
	if len(l.Entries) == 0 {
		l.Notes = append(l.Notes, l.Name+": has no places")
	}
	return new(l.List), nil
}

func (l *gatherer) add(e Entry) error {
	switch {
	case e.Problem == "" && e.Node == "" && !e.Point.Known():
		l.unplaced.Add(e.Line)
	case l.entries.Len() == maxPlaces:
		return fmt.Errorf("%s: line %d: more than the limit of %s", l.Name, e.Line, text.Count(maxPlaces, "place"))
	default:
		l.entries.Add(e)
	}
	return nil
}

// columns says where a table has its places. A column that is not there is -1.
type columns struct {
	id, node int
	position table.Position
}

func findColumns(h *table.Header, opts Options) (c columns, ok bool) {
	c.position, ok = h.Position(opts.LatColumn, opts.LonColumn)
	c.id, c.node = h.Find(cmp.Or(opts.IDColumn, "id")), -1
	switch {
	case opts.NodeColumn != "":
		c.node = h.Find(opts.NodeColumn)
		c.position, ok = table.Position{Lat: -1, Lon: -1, Geometry: -1}, false
	case opts.LatColumn != "" || opts.LonColumn != "":
	case ok:
		// Beside a position, osmid is as likely a shop's id as a junction's.
		if c.node = h.Find("node", "node_id"); c.id < 0 && c.node < 0 {
			c.id = h.Find("osmid")
		}
	case len(h.Names) == 1:
		c.node = h.Find("node", "node_id", "osmid", "id", "source", "target")
	default:
		c.node = h.Find("node", "node_id", "osmid")
	}
	return c, ok || c.node >= 0
}

func (l *gatherer) readTable(in table.Input, opts Options) error {
	const wanted = "places need a header with node, or with lat and lon, or with a geometry; Options.NodeColumn, Options.LatColumn and Options.LonColumn name other columns"
	schema := table.Schema{Wanted: wanted, IsHeader: func(h *table.Header) bool {
		_, ok := findColumns(h, opts)
		return ok
	}}
	if cmp.Or(opts.IDColumn, opts.NodeColumn, opts.LatColumn, opts.LonColumn) == "" {
		schema.IDs = 1
	}
	r, err := table.NewReader(in, schema, opts.Options)
	if err != nil {
		return err
	}
	c := columns{-1, 0, table.Position{Lat: -1, Lon: -1, Geometry: -1}}
	if r.Header != nil {
		c, _ = findColumns(r.Header, opts)
	}
	if opts.IDColumn != "" {
		_, err = r.Column("Options.IDColumn", opts.IDColumn)
	}
	if err := cmp.Or(err, r.Use(c.id, c.node, c.position.Lat, c.position.Lon, c.position.Geometry)); err != nil {
		return err
	}
	heading, err := headingColumn(r, opts.HeadingColumn)
	if l.NoHeadings = err; err != nil && r.Header != nil && r.Header.Find(opts.HeadingColumn) >= 0 {
		return err
	}
	var firstProblem error
	anyGood := false
	for r.Next() {
		e, err := c.read(r)
		if err == nil {
			err = e.readHeading(r, heading)
		}
		if e.Row, e.Line = r.Rows(), r.Line(); err != nil {
			e.Ref, e.Problem, firstProblem = Ref{}, table.Reason(err), cmp.Or(firstProblem, err)
		}
		anyGood = anyGood || err == nil
		if r.Header == nil && e.Node != "" && bytes.ContainsAny(r.Cell(0), ",;|") {
			return r.Errorf(-1, "%s is not one node id; %s", text.Quote(e.Node), wanted)
		}
		if err := l.add(e); err != nil {
			return err
		}
	}
	if firstProblem != nil && !anyGood {
		return firstProblem
	}
	l.Notes = r.Notes()
	if c.node >= 0 && max(c.position.Lat, c.position.Geometry) >= 0 {
		l.Notes = append(l.Notes, fmt.Sprintf("%s: took %s, and the position only where that is empty; Options.LatColumn and Options.LonColumn choose the position",
			l.Name, r.Describe(c.node)))
	}
	return r.Err()
}

func (c columns) read(r *table.Reader) (e Entry, err error) {
	if err := r.Problem(); err != nil {
		return e, err
	}
	id := r.Cell(c.id)
	if normal, err := table.NormalID(id); err == nil { // it is only a label
		id = normal
	}
	e.ID = string(id)
	if len(r.Cell(c.node)) == 0 {
		e.Point, err = r.Point(c.position)
		return e, err
	}
	node, err := r.ID(c.node)
	e.Ref = inCell(string(node))
	return e, err
}
