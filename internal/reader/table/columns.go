package table

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/wkt"
)

// The column names that have a meaning, the preferred first.
var (
	WeightNames   = []string{"cost", "weight", "travel_time", "length"}
	GeometryNames = []string{"geometry", "geom", "wkt", "the_geom"}
	// EndWords are part of the names of a row's two positions, as in from_lat.
	EndWords = [][2]string{{"from", "to"}, {"source", "target"}, {"origin", "destination"}, {"start", "end"}, {"pickup", "dropoff"}, {"1", "2"}}

	latNames = []string{"lat", "latitude", "y", "y_coord", "ycoord"}
	lonNames = []string{"lon", "lng", "long", "longitude", "x", "x_coord", "xcoord"}
	endNames = [][2]string{
		{"source", "target"}, {"u", "v"}, {"from", "to"}, {"from_node_id", "to_node_id"},
		{"from_vertex_id", "to_vertex_id"}, {"tail", "head"}, {"from_node", "to_node"},
		{"a_node", "b_node"}, {"from_id", "to_id"}, {"init_node", "term_node"},
	}
)

// Ends returns the columns of the nodes that a row runs from and to. The two
// names are those of Options.FromColumn and Options.ToColumn, if any.
func (h *Header) Ends(fromName, toName string) (from, to int, ok bool) {
	for from, to := range h.AllEnds(fromName, toName) {
		return from, to, true
	}
	return -1, -1, false
}

// AllEnds yields every pair of columns that Ends could return, the preferred first.
func (h *Header) AllEnds(fromName, toName string) iter.Seq2[int, int] {
	names := endNames
	if h.Find("key") >= 0 && h.Find("osmid") >= 0 { // from OSMnx, where source is a tag of the road
		names = append([][2]string{{"u", "v"}}, names...)
	}
	return func(yield func(from, to int) bool) {
		for _, n := range names {
			from, to := h.Find(cmp.Or(fromName, n[0])), h.Find(cmp.Or(toName, n[1]))
			if from >= 0 && to >= 0 && from != to && !yield(from, to) {
				return
			}
		}
	}
}

// Position says where a row has a position. A column that is not there is -1.
type Position struct{ Lat, Lon, Geometry int }

// NoPosition is the Position of a table that has none.
var NoPosition = Position{-1, -1, -1}

// Position finds the columns of a position. The two names are those of
// Options.LatColumn and Options.LonColumn, if any.
func (h *Header) Position(latName, lonName string) (p Position, ok bool) {
	if latName == "" && lonName == "" {
		if p, ok = h.positionNamed(func(name string) []string { return []string{name} }); !ok {
			p.Geometry = h.Find(GeometryNames...)
		}
		return p, ok || p.Geometry >= 0
	}
	find := func(name string, usual []string) int {
		if name != "" {
			return h.Find(name)
		}
		return h.Find(usual...)
	}
	p = Position{find(latName, latNames), find(lonName, lonNames), -1}
	return p, p.Lat >= 0 && p.Lon >= 0
}

// positionNamed finds a latitude and a longitude under the names that spell
// makes of the usual ones, such as from_lat of lat.
func (h *Header) positionNamed(spell func(name string) []string) (Position, bool) {
	find := func(names []string) int {
		for _, name := range names {
			if column := h.Find(spell(name)...); column >= 0 {
				return column
			}
		}
		return -1
	}
	// Degrees go with degrees, and x with y, in a table that has both.
	for _, names := range [][2][]string{{latNames[:2], lonNames[:4]}, {latNames[2:], lonNames[4:]}, {latNames, lonNames}} {
		if p := (Position{find(names[0]), find(names[1]), -1}); p.Lat >= 0 && p.Lon >= 0 {
			return p, true
		}
	}
	return NoPosition, false
}

// PositionOf finds the position of something that a row names, in columns such as
// from_lat and from_lon, or lat1 and lon1.
func (h *Header) PositionOf(name string) (Position, bool) {
	return h.positionNamed(func(axis string) []string {
		return []string{name + "_" + axis, axis + "_" + name, name + axis, axis + name}
	})
}

// EndPositions finds the positions that a row runs from and to.
func (h *Header) EndPositions() (from, to Position, ok bool) {
	for _, words := range EndWords {
		from, okFrom := h.PositionOf(words[0])
		if to, okTo := h.PositionOf(words[1]); okFrom && okTo {
			return from, to, true
		}
	}
	return NoPosition, NoPosition, false
}

// PrefixedPosition finds the one pair of columns that end in lat and lon or their
// long forms, such as stop_lat and stop_lon, and returns what they start with. It
// finds none in a table with several such pairs.
func (h *Header) PrefixedPosition() (p Position, prefix string, ok bool) {
	starts := func(endings []string) map[string]int {
		columns := map[string]int{}
		for column, key := range slices.Backward(h.keys) {
			for _, ending := range endings {
				if start, found := strings.CutSuffix(key, ending); found {
					columns[start] = column
				}
			}
		}
		return columns
	}
	lons := starts(lonNames[:4])
	for start, lat := range starts(latNames[:2]) {
		if lon, found := lons[start]; found && ok {
			return NoPosition, "", false
		} else if found {
			p, prefix, ok = Position{lat, lon, -1}, start, true
		}
	}
	if !ok {
		p = NoPosition
	}
	return p, prefix, ok
}

// PositionByNumber is Position for a table with no header.
func (r *Reader) PositionByNumber(latName, lonName string) (Position, error) {
	if latName == "" || lonName == "" {
		return NoPosition, fmt.Errorf("%s: the table has no known header, so give column numbers with both Options.LatColumn and Options.LonColumn", r.Name())
	}
	lat, errLat := r.Column("Options.LatColumn", latName)
	lon, errLon := r.Column("Options.LonColumn", lonName)
	return Position{lat, lon, -1}, cmp.Or(errLat, errLon)
}

// Point returns the row's position, which is unknown if a cell of it is empty. A
// polygon stands for a point inside it.
func (r *Reader) Point(p Position) (geo.Point, error) {
	if p.Geometry >= 0 {
		g, err := r.Geometry(p.Geometry)
		if err != nil {
			return geo.Unknown(), err
		}
		point, ok := g.Position()
		switch {
		case ok:
		case g.Kind == geometry.Point:
			err = r.Errorf(p.Geometry, "has %d points, but a position must be one point or a polygon", len(g.Points))
		default:
			err = r.Errorf(p.Geometry, "is a line, but a position must be one point or a polygon")
		}
		return point, err
	}
	if p.Lat < 0 || Missing(r.Cell(p.Lat)) || Missing(r.Cell(p.Lon)) {
		return geo.Unknown(), nil
	}
	y, errY := r.coordinate(p.Lat)
	x, errX := r.coordinate(p.Lon)
	return geo.Point{X: x, Y: y}, cmp.Or(errY, errX)
}

// Geometry returns the geometry in a cell, which may be empty. The caller must not
// change it, and it is valid until the next call.
func (r *Reader) Geometry(column int) (*geometry.Geometry, error) {
	if r.isFeatureGeometry(column) {
		return &r.record().geometry, nil
	}
	if cell := r.Cell(column); Missing(cell) {
		r.parsed.Reset()
	} else if err := wkt.Parse(&r.parsed, cell); err != nil {
		return nil, r.Errorf(column, "%v", err)
	}
	return &r.parsed, nil
}

// isDegrees reports whether a column's name says that it holds degrees.
func (h *Header) isDegrees(column int) bool {
	if h == nil {
		return false
	}
	key := h.keys[column]
	return slices.ContainsFunc([]string{"lat", "lon", "lng"}, func(part string) bool { return strings.Contains(key, part) })
}
