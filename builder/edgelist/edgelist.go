// Package edgelist reads a road network from a table with one arc a row, as
// OSMnx, pgRouting, GMNS, osm2ch and spreadsheets write them.
//
// The separator, encoding, decimal mark and columns are found from the content.
// Options name them where it is ambiguous. The network's Notes say what
// was chosen and skipped. Any file may be compressed with gzip, zstd or bzip2.
package edgelist

import (
	"cmp"
	"context"
	"fmt"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/opaque"
	"salt.example/salt.git/internal/reader/coords"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// Options says how to read a table. The zero value suits most.
//
// A column is given by name, in any case, or in a table with no header by its
// number from 1.
type Options struct {
	// Coords is the path of a table of nodes or of a DIMACS .co file.
	Coords string
	// Metrics lists the columns of weights. The first is the default metric. If
	// there are none, the first of cost, weight, travel_time and length is taken.
	Metrics []string
	// Undirected makes each row a two-way road.
	Undirected bool
	// FromColumn, ToColumn and GeometryColumn name columns of the edges. The
	// GeometryColumn "none" leaves the geometry unread.
	FromColumn, ToColumn, GeometryColumn string
	// NodeColumn, LatColumn and LonColumn name columns of the table of nodes.
	NodeColumn, LatColumn, LonColumn string
	// Separator is that of the edges: one character, or "comma", "semicolon",
	// "tab", "bar" or "space".
	Separator string
	// Encoding is the code page of text that is not Unicode. The default is
	// "windows-1252".
	Encoding string
	// Decimal is "point" or "comma": the decimal mark, in a number such as 1,234.
	Decimal string
	// Progress is as in [builder.Options]. Its total is -1 if an input is a pipe.
	Progress func(stage string, done, total int64)
}

// Read reads the table at path, or on standard input for "-".
func Read(ctx context.Context, path string, opts Options) (*builder.Network, error) {
	meter := source.NewMeter(opts.Progress, path, opts.Coords)
	f, err := meter.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	e, err := readEdges(f, opts)
	if err != nil {
		return nil, err
	}
	e.Sources = append(e.Sources, f.Source())
	var listed []geo.Point
	if opts.Coords != "" {
		p, err := coords.Read(ctx, meter, opts.Coords, &e.nodes, coords.Options{
			Options:    table.Options{Encoding: opts.Encoding, Decimal: opts.Decimal},
			NodeColumn: opts.NodeColumn, LatColumn: opts.LatColumn, LonColumn: opts.LonColumn,
		})
		if err != nil {
			return nil, err
		}
		listed, e.Sources, e.Notes = p.Points, append(e.Sources, p.Source), append(e.Notes, p.Notes...)
	}
	e.locate(listed)
	if err := e.shape(ctx); err != nil {
		return nil, err
	}
	coords.Settle(&e.Network)
	return (*builder.Network)(opaque.Of(e.Network)), nil
}

// edges is a network in the making.
type edges struct {
	network.Network
	table *table.Reader
	layout
	nodes nodes

	stated  []geo.Point // the nodes' positions by x1, y1, x2 and y2
	lines   lines       // of the rows that have a geometry
	arcLine []uint32    // with a column of geometry: line<<1, |1 for a row's opposite arc

	values                   []weights // of the current row
	closed, unusable, twoWay text.Tally
}

func readEdges(in table.Input, opts Options) (*edges, error) {
	r, err := table.NewReader(in, schema(opts), table.Options{Separator: opts.Separator, Encoding: opts.Encoding, Decimal: opts.Decimal})
	if err != nil {
		return nil, err
	}
	e := &edges{table: r}
	if e.layout, err = findLayout(r, opts); err != nil {
		return nil, err
	}
	e.Format, e.Undirected = "edges", opts.Undirected
	e.values = make([]weights, len(e.metrics))
	for _, m := range e.metrics {
		e.Metrics = append(e.Metrics, network.Weighting{Name: m.name, Unit: m.unit})
	}
	for r.Next() {
		if err := e.addRow(); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(r.Err(), e.nodes.check()); err != nil {
		return nil, err
	}
	if len(e.Tail) == 0 {
		return nil, fmt.Errorf("%s: the table has no arcs", r.Name())
	}
	e.IDs = e.nodes.ids()
	e.report()
	return e, nil
}

func (e *edges) addRow() error {
	r := e.table
	from, errFrom := e.nodes.add(r, e.from)
	to, errTo := e.nodes.add(r, e.to)
	if err := cmp.Or(r.Problem(), errFrom, errTo, e.readWeights()); err != nil {
		return err
	}
	line, err := e.readGeometry(from, to)
	if err != nil {
		return err
	}
	before := len(e.Tail)
	e.addArc(from, to, line, forward)
	e.addArc(to, from, line, backward)
	switch {
	case len(e.Tail) > network.MaxArcs:
		return r.Errorf(-1, "more than the limit of %s", text.Count(network.MaxArcs, "arc"))
	case len(e.Tail) == before:
		e.unusable.Add(r.Line())
	case len(e.Tail) == before+1 && isFalse(r.Cell(e.directed)):
		e.twoWay.Add(r.Line())
	}
	return nil
}

func (e *edges) report() {
	r := e.table
	name := r.Name()
	note := func(format string, args ...any) { e.Notes = append(e.Notes, name+": "+fmt.Sprintf(format, args...)) }
	note("table of %s, making %s and %s; from %s to %s", text.Count(r.Rows(), "row"),
		text.Count(e.IDs.Len(), "node"), text.Count(len(e.Tail), "arc"), r.Describe(e.from), r.Describe(e.to))
	for _, m := range e.metrics {
		note("%s", m.describe(r))
	}
	switch {
	case e.Undirected:
		note("each row is taken as a two-way road")
	case e.gate < 0:
		note("each row is one directed arc; Options.Undirected would add its opposite")
	}
	e.Notes = e.twoWay.Note(e.Notes, name, `the column "directed" is false in %s, which adds no opposite arc`, "row")
	e.Notes = e.unusable.Note(e.Notes, name, "no arc comes from %s with a negative cost both ways", "row")
	e.Notes = e.closed.Note(e.Notes, name, "%s closed by an infinite weight", "arc")
	e.Notes = append(e.Notes, e.nodes.notes(name)...)
	e.Notes = append(e.Notes, r.Notes()...)
}
