package edgelist

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"salt.example/salt.git/internal/reader/layer"
	"salt.example/salt.git/internal/reader/networkx"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/tntp"
)

// openTable finds the format of a file and its columns, and leaves e.table before the
// first row.
func (e *importer) openTable(ctx context.Context, f *source.File) error {
	records, err := e.readRecords(ctx, f)
	switch {
	case err != nil:
	case records == nil:
		e.table, err = table.NewReader(f, schema(e.opts), e.opts.table())
	case e.opts.Separator != "":
		err = fmt.Errorf("%s: is no table with a separator, so Options.Separator does not apply", f.Name())
	case records.Len() == 0:
		err = fmt.Errorf("%s: has no lines or edges", f.Name())
	default:
		e.table, err = records.Reader(e.opts.table())
	}
	if err != nil {
		return err
	}
	if err := e.findEnds(records); err != nil {
		return err
	}
	return e.findColumns()
}

// readRecords reads the whole of a file that is not plain rows of cells. For plain
// rows it reads nothing, and returns nil.
func (e *importer) readRecords(ctx context.Context, f *source.File) (*table.Records, error) {
	format, err := layer.Detect(f)
	if err != nil {
		return nil, err
	}
	switch head, _ := f.Peek(4096); {
	case format != "":
		l, err := layer.Read(ctx, f, format, layer.Options{Encoding: e.opts.Encoding, Lines: true})
		if err != nil {
			return nil, err
		}
		e.system, e.Sources, e.Notes = l.System, l.Sources, l.Notes
		return l.Features, nil
	case tntp.Is(head):
		n, err := tntp.Read(f, f.Name())
		if err != nil {
			return nil, err
		}
		e.firstThruNode, e.defaultMetrics = n.FirstThruNode, []string{"free_flow_time", "length"}
		return n.Links, nil
	case networkx.Is(head) && e.opts.Separator == "":
		return networkx.Read(f, f.Name())
	}
	return nil, nil
}

func schema(opts Options) table.Schema {
	s := table.Schema{
		Wanted: "edges need a header such as source,target,cost or with a geometry, or none and rows of two ids and a weight; Options.FromColumn, Options.ToColumn and Options.Metrics name other columns",
		IDs:    2, Numbers: 1,
		IsHeader: func(h *table.Header) bool {
			_, _, ok := h.Ends(opts.FromColumn, opts.ToColumn)
			return ok || cmp.Or(opts.FromColumn, opts.ToColumn) == "" && findGeometry(h, opts.GeometryColumn) >= 0
		},
	}
	if weights := slices.DeleteFunc(slices.Clone(opts.Metrics), isMeasured); len(weights) > 0 {
		s.Numbered = table.ByNumber(weights, cmp.Or(opts.FromColumn, "1"), cmp.Or(opts.ToColumn, "2"))
	} else if opts.FromColumn != "" && opts.ToColumn != "" && max(opts.FromColumn, opts.ToColumn) > "2" {
		s.Numbered = table.ByNumber(nil, opts.FromColumn, opts.ToColumn)
	}
	return s
}

func findGeometry(h *table.Header, name string) int {
	switch name {
	case "":
		return h.Find(table.GeometryNames...)
	case noColumn:
		return -1
	}
	return h.Find(name)
}
