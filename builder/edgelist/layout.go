package edgelist

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"salt.example/salt.git/internal/reader/table"
)

// layout says what the columns are for. One that is not there is -1.
type layout struct {
	from, to int
	metrics  []metric
	// The signs in gate and backGate, pgRouting's cost and reverse_cost, say in
	// which directions a row has an arc.
	gate, backGate int
	geometry       int
	ends           [2]table.Position // x1, y1 and x2, y2
	directed       int
}

type metric struct {
	name, unit string
	column     int
	back       int // its weight in the opposite direction, if that differs
	chosen     bool
}

func schema(opts Options) table.Schema {
	return table.Schema{
		Wanted: "edges need a header such as source,target,cost, or none and rows of two ids and a weight; Options.FromColumn, Options.ToColumn and Options.Metrics name other columns",
		IDs:    2, Numbers: 1,
		IsHeader: func(h *table.Header) bool {
			_, _, ok := h.Ends(opts.FromColumn, opts.ToColumn)
			return ok
		},
	}
}

func findLayout(r *table.Reader, opts Options) (l layout, err error) {
	h := r.Header
	if h != nil {
		l.from, l.to, _ = h.Ends(opts.FromColumn, opts.ToColumn)
	} else if l.from, l.to, err = r.EndsByNumber(opts.FromColumn, opts.ToColumn); err != nil {
		return l, err
	}
	switch opts.GeometryColumn {
	case "":
		l.geometry = h.Find(table.GeometryNames...)
	case "none":
		l.geometry = -1
	default:
		if l.geometry, err = r.Column("Options.GeometryColumn", opts.GeometryColumn); err != nil {
			return l, err
		}
	}
	for i, digit := range []string{"1", "2"} {
		l.ends[i], _ = h.PositionNamed(func(axis string) []string { return []string{axis + digit} })
	}
	l.directed = h.Find("directed")
	if err := l.findMetrics(r, opts.Metrics); err != nil {
		return l, err
	}
	l.findOpposites(h)
	if l.gate >= 0 && opts.Undirected {
		return l, fmt.Errorf("%s: %s already says which roads are two-way; drop Options.Undirected", r.Name(), r.Describe(l.backGate))
	}
	used := []int{l.from, l.to, l.geometry, l.gate, l.backGate, l.ends[0].Lat, l.ends[0].Lon, l.ends[1].Lat, l.ends[1].Lon}
	for _, m := range l.metrics {
		used = append(used, m.column, m.back)
	}
	return l, r.Use(used...)
}

func (l *layout) findMetrics(r *table.Reader, names []string) error {
	h := r.Header
	for _, name := range names {
		column, err := r.Column("Options.Metrics", name)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(l.metrics, func(m metric) bool { return m.column == column }) {
			return fmt.Errorf("Options.Metrics %s: that column is given twice", name)
		}
		if h == nil {
			name = "column" + name
		}
		l.metrics = append(l.metrics, metric{name: name, column: column})
	}
	switch column := h.Find(table.WeightNames...); {
	case len(names) > 0:
	case column >= 0:
		l.metrics = []metric{{name: h.Key(column), column: column, chosen: true}}
	case h != nil:
		return fmt.Errorf("%s: there is no column of weights (%s) among %s; name one with Options.Metrics", r.Name(), strings.Join(table.WeightNames, ", "), h)
	case r.Width() < 3 || l.from == 2 || l.to == 2:
		return fmt.Errorf("%s: with no header, the weight is the third column, which is missing or holds nodes; add it, or give its number with Options.Metrics", r.Name())
	default:
		l.metrics = []metric{{name: "weight", column: 2, chosen: true}}
	}
	for i, m := range l.metrics {
		if h != nil {
			l.metrics[i].unit = unitOf(h, m.column, h.Key(l.from) == "u")
		}
	}
	return nil
}

// findOpposites pairs each metric with its reverse_ column. In a table with no
// cost, reverse_cost goes with the column that stands in for it.
func (l *layout) findOpposites(h *table.Header) {
	l.gate, l.backGate = h.Find(table.WeightNames...), h.Find("reverse_cost")
	if l.gate < 0 {
		l.gate = l.metrics[0].column
	}
	for i := range l.metrics {
		m := &l.metrics[i]
		if m.back = -1; h != nil {
			m.back = h.Find("reverse_" + h.Key(m.column))
		}
		switch {
		case m.back < 0 && m.column == l.gate:
			m.back = l.backGate
		case m.back >= 0 && l.backGate < 0:
			l.gate, l.backGate = m.column, m.back
		}
	}
	if l.backGate < 0 {
		l.gate = -1
	}
}

var units = map[string]string{
	"s": "s", "sec": "s", "secs": "s", "seconds": "s", "min": "min", "mins": "min", "minutes": "min", "h": "h", "hours": "h",
	"m": "m", "metres": "m", "meters": "m", "km": "km", "mi": "mi", "miles": "mi", "ft": "ft", "feet": "ft",
}

// unitOf goes by a name such as "length (km)" or length_m, or by the habits of OSMnx.
func unitOf(h *table.Header, column int, osmnx bool) string {
	key := h.Key(column)
	suffix := key[strings.LastIndexByte(key, '_')+1:]
	switch {
	case h.Unit(column) != "":
		return units[h.Unit(column)]
	case suffix == "min" && !strings.Contains(key, "time"): // it may be a minimum
		return ""
	case osmnx && key == "length":
		return "m"
	case osmnx && key == "travel_time":
		return "s"
	}
	return units[suffix]
}

func (m metric) describe(r *table.Reader) string {
	s := fmt.Sprintf("metric %q is %s", m.name, r.Describe(m.column))
	if m.back >= 0 {
		s += ", and " + r.Describe(m.back) + " the opposite way"
	}
	if m.unit != "" {
		s += ", in " + m.unit
	}
	if m.chosen && r.Width() > 3 {
		s += "; Options.Metrics names another"
	}
	return s
}

func isFalse(cell []byte) bool { return string(cell) == "0" || bytes.EqualFold(cell, []byte("false")) }
