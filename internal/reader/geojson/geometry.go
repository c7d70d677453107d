package geojson

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/text"
)

// shape is a geometry that is being read. Its type may come after its
// coordinates, so those are read first and checked against the type at the end.
type shape struct {
	*geometry.Geometry
	typeName string
	depth    int  // how many arrays enclose each number, or 0 before the first
	isMember bool // of a GeometryCollection
}

func newShape(g *geometry.Geometry) shape {
	g.Reset()
	return shape{Geometry: g}
}

var errCoordinates = errors.New("its coordinates are not [longitude, latitude] in the arrays that its type calls for")

// geometry reads the value of a "geometry" member into g.
func (r *reader) geometry(g *geometry.Geometry) error {
	s := newShape(g)
	s.isMember = g == &r.member
	if r.json.PeekKind() == 'n' {
		return r.json.SkipValue()
	}
	if err := r.open('{', errNoFeature); err != nil {
		return err
	}
	if err := r.members(func(name []byte) error { return r.shapeMember(&s, name) }); err != nil {
		return err
	}
	return s.finish()
}

func (r *reader) shapeMember(s *shape, name []byte) error {
	switch {
	case is(name, "type"):
		value, err := r.scalar()
		s.typeName = string(value)
		return err
	case is(name, "coordinates"):
		if s.Reset(); r.json.PeekKind() != 'n' {
			return r.coordinates(s, 1)
		}
	case is(name, "geometries"):
		if s.Reset(); s.isMember {
			return errors.New("has a GeometryCollection within another")
		}
		if err := r.open('[', errNoFeature); err != nil {
			return err
		}
		return r.elements(func() error { return r.collect(s) })
	}
	return r.json.SkipValue()
}

// collect adds one member of a GeometryCollection. Points beside lines or
// polygons are dropped: clipping leaves them where a line touches the boundary.
func (r *reader) collect(s *shape) error {
	if err := r.geometry(&r.member); err != nil {
		return err
	}
	switch kind := r.member.Kind; {
	case kind == s.Kind:
	case min(kind, s.Kind) == geometry.Line:
		return errors.New("is a GeometryCollection of both lines and polygons")
	case kind < s.Kind:
		return nil
	default:
		s.Reset()
	}
	s.Add(&r.member)
	return nil
}

// coordinates reads an array that lies depth arrays deep, itself included.
func (r *reader) coordinates(s *shape, depth int) error {
	if err := r.open('[', errCoordinates); err != nil {
		return err
	}
	if kind := r.json.PeekKind(); kind != '[' && kind != ']' {
		return r.position(s, depth)
	}
	if depth > 4 {
		return errCoordinates
	}
	err := r.elements(func() error { return r.coordinates(s, depth+1) })
	switch s.depth - depth {
	case 1:
		s.EndPart()
	case 2:
		s.EndPolygon()
	}
	return err
}

// position reads the numbers of an array that is open. Null is read as NaN.
func (r *reader) position(s *shape, depth int) error {
	var xy [2]float64
	n := 0
	err := r.elements(func() error {
		value, err := r.json.ReadValue()
		switch {
		case err != nil || n >= len(xy):
		case value[0] == 'n' || string(value) == `""`:
			xy[n] = math.NaN()
		default:
			if xy[n], err = strconv.ParseFloat(string(value), 64); err != nil {
				err = errCoordinates
			}
		}
		n++
		return err
	})
	if err == nil && (n < 2 || s.depth != 0 && s.depth != depth) {
		return errCoordinates
	}
	s.depth, s.Points = depth, append(s.Points, geo.Point{X: xy[0], Y: xy[1]})
	return err
}

func (s *shape) finish() error {
	name, multi := strings.CutPrefix(strings.ToLower(s.typeName), "multi")
	var kind geometry.Kind
	switch name {
	case "point":
		kind = geometry.Point
	case "linestring":
		kind = geometry.Line
	case "polygon":
		kind = geometry.Polygon
	case "geometrycollection":
		if s.depth != 0 {
			return errCoordinates
		}
		return nil
	case "":
		return errNoFeature
	default:
		return fmt.Errorf("has the type %s, so it %w", text.Quote(s.typeName), errNoFeature)
	}
	depth := int(kind)
	if multi {
		depth++
	}
	switch {
	case len(s.Points) == 0 || kind == geometry.Point && len(s.Points) == 1 && !s.Points[0].Known():
		s.Reset()
		return nil
	case s.depth != depth || !s.Finite():
		return errCoordinates
	}
	if s.Kind = kind; kind != geometry.Polygon {
		s.PolygonEnds = s.PolygonEnds[:0]
	}
	return nil
}
