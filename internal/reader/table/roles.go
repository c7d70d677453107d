package table

import (
	"cmp"
	"slices"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/wkt"
)

// The column names that have a meaning, the preferred first.
var (
	WeightNames   = []string{"cost", "weight", "travel_time", "length"}
	GeometryNames = []string{"geometry", "geom", "wkt", "the_geom"}

	latNames = []string{"lat", "latitude", "y", "y_coord"}
	lonNames = []string{"lon", "lng", "long", "longitude", "x", "x_coord"}
	endNames = [][2]string{
		{"source", "target"}, {"u", "v"}, {"from", "to"}, {"from_node_id", "to_node_id"},
		{"from_vertex_id", "to_vertex_id"}, {"tail", "head"}, {"from_node", "to_node"},
	}
)

// Ends returns the columns of the nodes that a row runs from and to. The two
// names are those of Options.FromColumn and Options.ToColumn, if any.
func (h *Header) Ends(fromName, toName string) (from, to int, ok bool) {
	names := endNames
	if h.Find("key") >= 0 && h.Find("osmid") >= 0 { // from OSMnx, where source is a tag of the road
		names = append([][2]string{{"u", "v"}}, names...)
	}
	for _, n := range names {
		from, to = h.Find(cmp.Or(fromName, n[0])), h.Find(cmp.Or(toName, n[1]))
		if from >= 0 && to >= 0 && from != to {
			return from, to, true
		}
	}
	return -1, -1, false
}

// Position says where a row has a position. A column that is not there is -1.
type Position struct{ Lat, Lon, Geometry int }

// Position finds the columns of a position. The two names are those of
// Options.LatColumn and Options.LonColumn, if any.
func (h *Header) Position(latName, lonName string) (p Position, ok bool) {
	if latName == "" && lonName == "" {
		if p, ok = h.PositionNamed(func(name string) []string { return []string{name} }); !ok {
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

// PositionNamed finds a latitude and a longitude under the names that spell
// makes of the usual ones, such as from_lat of lat.
func (h *Header) PositionNamed(spell func(name string) []string) (Position, bool) {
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
	return Position{-1, -1, -1}, false
}

// Point returns the row's position, which is unknown if a cell of it is empty.
func (r *Reader) Point(p Position) (geo.Point, error) {
	if p.Geometry >= 0 {
		var one [1]geo.Point
		points, err := r.Geometry(one[:0], p.Geometry, wkt.Point)
		if len(points) == 0 {
			return geo.Unknown(), err
		}
		return points[0], err
	}
	if p.Lat < 0 || Missing(r.Cell(p.Lat)) || Missing(r.Cell(p.Lon)) {
		return geo.Unknown(), nil
	}
	y, errY := r.coordinate(p.Lat)
	x, errX := r.coordinate(p.Lon)
	return geo.Point{X: x, Y: y}, cmp.Or(errY, errX)
}

// Geometry appends the points of a cell, none if it is empty.
func (r *Reader) Geometry(points []geo.Point, column int, kind wkt.Kind) ([]geo.Point, error) {
	cell := r.Cell(column)
	if Missing(cell) {
		return points, nil
	}
	points, err := wkt.Append(points, cell, kind)
	if err != nil {
		return nil, r.Errorf(column, "%v", err)
	}
	return points, nil
}

// isDegrees reports whether a column's name says that it holds degrees.
func (h *Header) isDegrees(column int) bool {
	key := h.keys[column]
	return slices.ContainsFunc([]string{"lat", "lon", "lng"}, func(part string) bool { return strings.Contains(key, part) })
}
