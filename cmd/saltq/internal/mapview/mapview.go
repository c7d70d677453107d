// Package mapview turns the library's answers into a render.Scene, and adds the
// roads around them.
package mapview

import (
	"cmp"
	"io"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

// Map is a scene being made. It keeps the first error for when it is written.
type Map struct {
	render.Scene
	ix     *salt.Index
	extent float64 // of the network's longer side
	err    error
}

// New returns an empty map of the index that info describes.
func New(ix *salt.Index, info salt.Info) *Map {
	extent := max(info.High.Lon-info.Low.Lon, info.High.Lat-info.Low.Lat)
	return &Map{Scene: render.Scene{Credit: info.Credit, Planar: info.Planar}, ix: ix, extent: extent}
}

// Mark adds a marker where a place lies on the network.
func (m *Map) Mark(kind render.Kind, rank int, c render.Caption, p salt.Place) {
	at, err := p.Locate()
	m.err = cmp.Or(m.err, err)
	m.MarkPoint(kind, rank, c, at.Point)
}

// MarkPoint adds a marker anywhere.
func (m *Map) MarkPoint(kind render.Kind, rank int, c render.Caption, at salt.Point) {
	m.Markers = append(m.Markers, render.Marker{Caption: c, Point: point(at), Kind: kind, Rank: rank})
}

// Route adds a route. Nil stands for one that does not exist, and has no geometry.
func (m *Map) Route(c render.Caption, rank int, r *salt.Route) {
	var points []salt.Point
	var heights []float64
	if r != nil {
		var noLine, noHeights error
		points, noLine = r.Line()
		heights, noHeights = r.Heights()
		m.err = cmp.Or(m.err, noLine, noHeights)
	}
	m.Routes = append(m.Routes, render.Route{Caption: c, Line: geo.Line(points), Heights: heights, Rank: rank})
}

// Direction adds an instruction to the list beside the map.
func (m *Map) Direction(c render.Caption, at salt.Point) {
	m.Directions = append(m.Directions, render.Marker{Caption: c, Point: point(at)})
}

// NodeCost adds a node, coloured by its cost. Its source shows if the map HasSources.
func (m *Map) NodeCost(s salt.Step, source string) {
	m.NodeCosts = append(m.NodeCosts, render.NodeCost{Point: point(s.Point), Node: s.Node, Cost: s.Cost, Source: source})
}

// Area adds an isochrone, which must hold those added before.
func (m *Map) Area(c render.Caption, polygons []salt.Polygon) {
	area := render.Area{Caption: c}
	for _, rings := range polygons {
		area.Polygons = append(area.Polygons, lines(rings))
	}
	m.Areas = append(m.Areas, area)
}

// GeoJSON writes the answer alone.
func (m *Map) GeoJSON(w io.Writer) error {
	if m.err != nil {
		return m.err
	}
	return render.GeoJSON(w, &m.Scene)
}

// HTML writes a page with the answer and the roads around it.
func (m *Map) HTML(w io.Writer) error {
	if err := cmp.Or(m.err, m.addRoads()); err != nil {
		return err
	}
	return render.HTML(w, &m.Scene)
}

func point(p salt.Point) geo.Point { return geo.Point{X: p.Lon, Y: p.Lat} }

func lines(all [][]salt.Point) [][]geo.Point {
	out := make([][]geo.Point, len(all))
	for i, points := range all {
		out[i] = geo.Line(points)
	}
	return out
}
