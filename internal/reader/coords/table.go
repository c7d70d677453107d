package coords

import (
	"cmp"
	"context"
	"fmt"

	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/layer"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
	"salt.example/salt.git/internal/reader/tntp"
)

const wanted = "nodes need a header with node or id, and with lat and lon, x and y, or a geometry; Options.NodeColumn, Options.LatColumn and Options.LonColumn name other columns, or give their numbers"

// openTable reads f up to its first node.
func (p *Positions) openTable(ctx context.Context, f *source.File, opts Options) (*table.Reader, error) {
	format, err := layer.Detect(f)
	if err != nil {
		return nil, err
	}
	if format != "" {
		l, err := layer.Read(ctx, f, format, layer.Options{Encoding: opts.Encoding})
		if err != nil {
			return nil, err
		}
		p.System, p.Sources, p.Notes = l.System, l.Sources, l.Notes
		return l.Features.Reader(opts.Options)
	}
	if head, _ := f.Peek(256); tntp.IsNodes(head) {
		nodes, err := tntp.ReadNodes(f, f.Name())
		if err != nil {
			return nil, err
		}
		return nodes.Reader(opts.Options)
	}
	return table.NewReader(f, table.Schema{
		Wanted:   wanted,
		Numbered: table.ByNumber([]string{opts.LatColumn, opts.LonColumn}, opts.NodeColumn),
		IsHeader: func(h *table.Header) bool {
			_, _, ok := findColumns(h, opts)
			return ok
		},
	}, opts.Options)
}

func findColumns(h *table.Header, opts Options) (node int, position table.Position, ok bool) {
	prefix := ""
	if position, ok = h.Position(opts.LatColumn, opts.LonColumn); !ok && cmp.Or(opts.LatColumn, opts.LonColumn) == "" {
		position, prefix, ok = h.PrefixedPosition()
	}
	if node = h.Find(opts.NodeColumn); opts.NodeColumn == "" {
		node = h.Find("node", "node_id", "osmid", "id", "nodeid", prefix+"id", layer.FeatureID)
	}
	return node, position, ok && node >= 0
}

func chooseColumns(r *table.Reader, opts Options) (node int, position table.Position, err error) {
	if r.Header == nil {
		node, errNode := r.Column("Options.NodeColumn", cmp.Or(opts.NodeColumn, "1"))
		position, err = r.PositionByNumber(opts.LatColumn, opts.LonColumn)
		return node, position, cmp.Or(errNode, err)
	}
	node, position, ok := findColumns(r.Header, opts)
	if !ok {
		return 0, position, fmt.Errorf("%s: found %s; %s", r.Name(), r.Header, wanted)
	}
	if r.HasFeatures() && cmp.Or(opts.LatColumn, opts.LonColumn) == "" {
		position = table.Position{Lat: -1, Lon: -1, Geometry: table.FeatureGeometry}
	}
	return node, position, r.Use(node, position.Lat, position.Lon, position.Geometry)
}

func (p *Positions) readTable(ctx context.Context, f *source.File, opts Options) error {
	r, err := p.openTable(ctx, f, opts)
	if err != nil {
		return err
	}
	column, position, err := chooseColumns(r, opts)
	if err != nil {
		return err
	}
	var lines text.Tally
	for r.Next() {
		if isLineFeature(r) { // one file may hold both the edges and the nodes
			r.Count(&lines, r.Location())
			continue
		}
		id, errID := r.ID(column)
		point, err := r.Point(position)
		if err := cmp.Or(r.Problem(), errID, err); err != nil {
			return err
		}
		if node, found := Find(p.nodes, id); !found {
			r.Count(&p.unknown, r.Location())
		} else if !p.set(node, point) {
			return r.Errorf(-1, listedTwice, text.Quote(id))
		}
	}
	where := r.Describe(max(position.Geometry, position.Lat))
	if position.Geometry < 0 {
		where += " and " + r.Describe(position.Lon)
	}
	p.Notes = append(p.Notes, fmt.Sprintf("%s: %s; ids in %s, positions in %s", r.Name(), text.Count(r.Rows()-lines.N, "node"), r.Describe(column), where))
	p.Notes = append(lines.Note(p.Notes, r.Name(), "left out %s", "line"), r.Notes()...)
	return r.Err()
}

func isLineFeature(r *table.Reader) bool {
	if !r.HasFeatures() {
		return false
	}
	g, _ := r.Geometry(table.FeatureGeometry)
	return g.Kind == geometry.Line
}
