package edgelist

import (
	"fmt"
	"math"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/coords"
	"salt.example/salt.git/internal/reader/text"
	"salt.example/salt.git/internal/reader/wkt"
)

// lines holds the rows' geometries, their ends included.
type lines struct {
	list   []line
	points []geo.Point
}

type line struct {
	nodes      [2]uint32 // the row's from and to
	start, end uint32    // in points
}

// noLine is the line of a row with no geometry.
const noLine = 1<<31 - 1

// maxPoints bounds the points of all geometries together.
const maxPoints = 1<<31 - 1

func (ls *lines) ends(l line) [2]geo.Point {
	return [2]geo.Point{ls.points[l.start], ls.points[l.end-1]}
}

// readGeometry takes the current row's positions, and returns its line.
func (e *edges) readGeometry(from, to uint32) (uint32, error) {
	r := e.table
	if e.ends[0].Lat >= 0 && e.ends[1].Lat >= 0 {
		for len(e.stated) < e.nodes.Len() {
			e.stated = append(e.stated, geo.Unknown())
		}
		for i, node := range [2]uint32{from, to} {
			p, err := r.Point(e.ends[i])
			if err != nil {
				return 0, err
			}
			if !e.stated[node].Known() {
				e.stated[node] = p
			}
		}
	}
	start := len(e.lines.points)
	points, err := r.Geometry(e.lines.points, e.geometry, wkt.Line)
	if err != nil {
		return 0, fmt.Errorf("%w; Options.GeometryColumn none ignores the column", err)
	}
	if len(points) == start {
		return noLine, nil
	}
	if len(points) > maxPoints {
		return 0, r.Errorf(e.geometry, "more than the limit of %s", text.Count(maxPoints, "point"))
	}
	e.lines.points = points
	e.lines.list = append(e.lines.list, line{[2]uint32{from, to}, uint32(start), uint32(len(points))})
	return uint32(len(e.lines.list) - 1), nil
}

// locate gives each node the end of a geometry as its position, else its x1,y1
// or x2,y2, else its position in listed, which may be nil.
func (e *edges) locate(listed []geo.Point) {
	e.Points = listed
	var note string
	if slices.ContainsFunc(e.stated, geo.Point.Known) {
		note = e.prefer(e.stated, e.table.Describe(e.ends[0].Lon)+" and its like")
	}
	if len(e.lines.list) > 0 {
		hints := e.Points
		if coords.Planar(hints) != coords.Planar(e.lines.points) {
			hints = nil
		}
		note = e.prefer(e.lines.locate(e.nodes.Len(), hints), e.table.Describe(e.geometry))
	}
	if note != "" {
		e.Notes = append(e.Notes, note)
	}
}

// prefer puts points in place of the positions found so far, which fill its
// gaps, and returns a note that says so.
func (e *edges) prefer(points []geo.Point, where string) string {
	note := e.table.Name() + ": positions from " + where
	switch {
	case e.Points == nil:
	case coords.Planar(e.Points) != coords.Planar(points):
		note += " alone, for the others are in another coordinate system"
	default:
		note += ", and others only where that has none"
		for node, p := range points {
			if !p.Known() {
				points[node] = e.Points[node]
			}
		}
	}
	e.Points = points
	return note
}

// locate returns the nodes' positions. A line may be drawn against its row, so a
// node lies at one end or the other of its first line: at the one that its other
// lines share, else the one that the far node leaves over, else the one nearer
// its hint, else as drawn.
func (ls *lines) locate(nodes int, hints []geo.Point) []geo.Point {
	at, other := coords.Unknown(nodes), make([]geo.Point, nodes)
	votes := make([]int32, nodes) // for at, less those for other
	for _, l := range ls.list {
		ends := ls.ends(l)
		away := func(p geo.Point) float64 { return min(gap(p, ends[0]), gap(p, ends[1])) }
		for i, node := range l.nodes {
			if !at[node].Known() {
				at[node], other[node] = ends[i], ends[1-i]
			}
			// Lines need not meet exactly, so a near tie is no evidence.
			if lead := away(other[node]) - away(at[node]); 4*math.Abs(lead) > gap(at[node], other[node]) {
				votes[node] += int32(math.Copysign(1, lead))
			}
		}
	}
	for node, v := range votes {
		if v < 0 {
			at[node] = other[node]
		}
	}
	for _, l := range ls.list {
		for i, node := range l.nodes {
			far, swap := l.nodes[1-i], false
			switch {
			case votes[node] != 0:
				continue
			case votes[far] != 0:
				swap = gap(at[node], at[far]) < gap(other[node], at[far])
			case hints != nil:
				swap = gap(other[node], hints[node]) < gap(at[node], hints[node])
			}
			if votes[node] = 1; swap {
				at[node] = other[node]
			}
		}
	}
	return at
}

// gap is a distance that serves to tell two ends apart.
func gap(a, b geo.Point) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }
