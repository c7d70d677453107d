// Package placefile reads where queries start and end: one place, a file of
// places, or a file of pairs.
package placefile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// Ref is a node id or a point, as the user gave it.
type Ref struct {
	// Node is the node id. If it is empty, the place is Point.
	Node  string
	Point geo.Point
}

// String returns the place as Parse takes it.
func (p Ref) String() string {
	if p.Node != "" {
		return p.Node
	}
	return "@" + strconv.FormatFloat(p.Point.Y, 'f', -1, 64) + "," + strconv.FormatFloat(p.Point.X, 'f', -1, 64)
}

// Parse reads a node id such as 185304, or a point such as @43.7384,7.4246. The
// latitude, or on a planar network y, comes first. Only the network can tell
// whether a point is in range.
func Parse(s string) (Ref, error) {
	s = strings.TrimSpace(s)
	if s == "" {
		return Ref{}, fmt.Errorf("a place is empty; give a node id or @LAT,LON")
	}
	coordinates, marked := strings.CutPrefix(s, "@")
	point, ok := parsePoint(coordinates)
	switch {
	case marked && ok:
		return Ref{Point: point}, nil
	case marked:
		return Ref{}, fmt.Errorf("%s is not a point; write @LAT,LON with decimal points, as in @43.7384,7.4246", text.Quote(s))
	case ok && strings.Count(s, ".") == 2:
		return Ref{}, fmt.Errorf("%s looks like a point; write it as %v", text.Quote(s), Ref{Point: point})
	}
	id, err := table.NormalID([]byte(s))
	return Ref{Node: string(id)}, err
}

func parsePoint(s string) (geo.Point, bool) {
	lat, lon, _ := strings.Cut(s, ",")
	y, errY := strconv.ParseFloat(strings.TrimSpace(lat), 64)
	x, errX := strconv.ParseFloat(strings.TrimSpace(lon), 64)
	p := geo.Point{X: x, Y: y}
	return p, errX == nil && errY == nil && p.Known() && !math.IsInf(x, 0) && !math.IsInf(y, 0)
}

// inCell returns the place that a cell for a node id holds. It may be a point.
func inCell(id string) Ref {
	if coordinates, marked := strings.CutPrefix(id, "@"); marked {
		if point, ok := parsePoint(coordinates); ok {
			return Ref{Point: point}
		}
	}
	return Ref{Node: id}
}

// Options settles what a file leaves open.
type Options struct {
	table.Options
	// For a file of places.
	IDColumn, NodeColumn, LatColumn, LonColumn string
	// For a file of pairs.
	FromColumn, ToColumn string
}
