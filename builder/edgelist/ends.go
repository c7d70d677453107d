package edgelist

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/table"
)

// findEnds finds the columns of the two nodes, or leaves them -1 for lines with no
// node ids. The records are nil for plain rows of cells.
func (e *importer) findEnds(records *table.Records) (err error) {
	r, o := e.table, e.opts
	named := cmp.Or(o.FromColumn, o.ToColumn) != ""
	switch {
	case r.Header == nil && !named && e.startsWithEdgeID():
		e.from, e.to, e.firstWeight, e.edgeIDs = 1, 2, 3, true
		e.note("column 1 numbers the rows, so it is taken as the edge's id; Options.FromColumn and Options.ToColumn choose the nodes")
	case r.Header == nil:
		e.firstWeight = 2
		e.from, e.to, err = r.EndsByNumber(o.FromColumn, o.ToColumn)
	case r.HasFeatures() && !named && o.GeometryColumn != noColumn:
		return e.findFeatureEnds(records)
	default:
		var ok bool
		if e.from, e.to, ok = r.Header.Ends(o.FromColumn, o.ToColumn); !ok && records != nil {
			err = fmt.Errorf("%s: there are no columns of nodes among %s; name both with Options.FromColumn and Options.ToColumn", r.Name(), r.Header)
		}
	}
	return err
}

// startsWithEdgeID reports whether the first rows of a table with no header are an
// edge's id, two nodes and a weight. Rows such as "1 2 5 9" and "2 3 7 4" are more
// likely a chain of nodes with two weights.
func (e *importer) startsWithEdgeID() bool {
	const fewestRows = 8
	r := e.table
	fits := r.Width() >= 4 && !slices.ContainsFunc(e.opts.Metrics, func(m string) bool { return m == "3" })
	var rows, chained int
	var last int64
	r.Preview(func() {
		id, isNumbered := table.Int(r.Cell(0))
		from, fromIsInt := table.Int(r.Cell(1))
		_, toIsInt := table.Int(r.Cell(2))
		fits = fits && isNumbered && (rows == 0 || id == last+1) && fromIsInt == toIsInt && table.IsWeight(r.Cell(3)) &&
			(toIsInt || !table.IsWeight(r.Cell(2)))
		if fromIsInt && from == id+1 {
			chained++
		}
		rows, last = rows+1, id
	})
	if !fits || rows < fewestRows {
		return false
	}
	if 4*chained >= 3*rows {
		e.note("column 1 numbers the rows, but column 2 follows it as in a chain, so both are taken as nodes; Options.FromColumn and Options.ToColumn choose others")
		return false
	}
	return true
}

// findFeatureEnds takes the first pair of columns whose ids agree with the lines.
// In a city's centre lines, "from" and "to" are as often the names of the cross
// streets, or house numbers.
func (e *importer) findFeatureEnds(records *table.Records) error {
	r := e.table
	var refused []string
	for from, to := range r.Header.AllEnds("", "") {
		fresh, err := records.Reader(e.opts.table())
		if err != nil {
			return err
		}
		if e.from, e.to = from, to; idsMatchLines(fresh, from, to) {
			return nil
		}
		refused = append(refused, r.Describe(from)+" and "+r.Describe(to))
	}
	if e.from, e.to = -1, -1; len(refused) > 0 {
		e.note("%s do not match the ends of the lines, so they are not taken as nodes; Options.FromColumn and Options.ToColumn take them all the same", refused[0])
	}
	return nil
}

// idsMatchLines reports whether every line has two ids, and whether nine times out
// of ten the same id stands at the same end point, and the other way round.
func idsMatchLines(r *table.Reader, from, to int) bool {
	pointOf, idAt := map[string]geo.Point{}, map[geo.Point][]byte{}
	var agree, disagree int
	for r.Next() {
		g, _ := r.Geometry(table.FeatureGeometry)
		if g.Kind != geometry.Line {
			continue
		}
		ends := [2]geo.Point{g.Points[0], g.Points[len(g.Points)-1]}
		for i, column := range [2]int{from, to} {
			id, err := r.ID(column)
			if err != nil {
				return false
			}
			earlier, idSeen := pointOf[string(id)]
			other, pointSeen := idAt[ends[i]]
			switch {
			case idSeen && gap(earlier, ends[i]) <= gap(ends[0], ends[1])/4: // lines need not meet exactly
				agree++
			case idSeen, pointSeen && !bytes.Equal(other, id):
				disagree++
			}
			if !idSeen {
				pointOf[string(id)], idAt[ends[i]] = ends[i], id
			}
		}
	}
	return 9*disagree <= agree
}
