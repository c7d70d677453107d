// Package wkt reads points, lines and polygons from well-known text, and from the
// hexadecimal well-known binary that PostGIS exports. Heights and measures are
// dropped.
package wkt

import (
	"bytes"
	"fmt"
	"strconv"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/text"
)

// Parse reads a cell into g, and reuses the memory of g.
func Parse(g *geometry.Geometry, cell []byte) error {
	g.Reset()
	parse := parseText
	if len(cell) > 0 && cell[0] == '0' || bytes.HasPrefix(cell, []byte(`\x`)) {
		parse = parseBinary
	}
	if !parse(g, cell) || !g.Finite() {
		return fmt.Errorf("%s is not a whole point, line or polygon in WKT or hexadecimal WKB", text.Quote(cell))
	}
	if len(g.Points) == 0 {
		g.Reset()
	}
	return nil
}

var keywords = [...]string{geometry.Point: "POINT", geometry.Line: "LINESTRING", geometry.Polygon: "POLYGON"}

func parseText(g *geometry.Geometry, s []byte) bool {
	if _, ok := cutWord(s, "SRID="); ok {
		_, s, _ = bytes.Cut(s, []byte(";"))
	}
	s, multi := cutWord(s, "MULTI")
	for kind := geometry.Point; kind <= geometry.Polygon && g.Kind == geometry.Empty; kind++ {
		if rest, ok := cutWord(s, keywords[kind]); ok {
			s, g.Kind = rest, kind
		}
	}
	s, _ = cutWord(s, "Z")
	s, _ = cutWord(s, "M")
	if rest, empty := cutWord(s, "EMPTY"); empty || g.Kind == geometry.Empty {
		return g.Kind != geometry.Empty && len(rest) == 0
	}
	depth := 1 // of the brackets around a list of positions
	if g.Kind == geometry.Polygon {
		depth++
	}
	// MULTIPOINT (1 2, 3 4) may leave out its inner brackets.
	if inner, _ := cutWord(s, "("); multi && (g.Kind == geometry.Polygon || bytes.HasPrefix(inner, []byte("("))) {
		depth++
	}
	s, ok := parseNested(g, s, depth)
	return ok && len(s) == 0
}

// parseNested reads a list in depth pairs of brackets, and returns what follows.
func parseNested(g *geometry.Geometry, s []byte, depth int) (rest []byte, ok bool) {
	s, more := cutWord(s, "(")
	if !more {
		return nil, false
	}
	if depth == 1 {
		positions, rest, closed := bytes.Cut(s, []byte(")"))
		return bytes.TrimSpace(rest), closed && parsePositions(g, positions)
	}
	for ; more; s, more = cutWord(s, ",") {
		if s, ok = parseNested(g, s, depth-1); !ok {
			return nil, false
		}
	}
	if depth == 2 && g.Kind == geometry.Polygon {
		g.EndPolygon()
	}
	return cutWord(s, ")")
}

// parsePositions reads "x y, x y".
func parsePositions(g *geometry.Geometry, s []byte) bool {
	for position := range bytes.SplitSeq(s, []byte(",")) {
		var xyzm [4]float64
		n := 0
		for word := range bytes.FieldsSeq(position) {
			v, err := strconv.ParseFloat(string(word), 64)
			if err != nil || n == len(xyzm) {
				return false
			}
			xyzm[n] = v
			n++
		}
		if n < 2 {
			return false
		}
		g.Points = append(g.Points, geo.Point{X: xyzm[0], Y: xyzm[1]})
	}
	g.EndPart()
	return true
}

// cutWord drops word, in any case, and the spaces after it.
func cutWord(s []byte, word string) ([]byte, bool) {
	if len(s) < len(word) || !bytes.EqualFold(s[:len(word)], []byte(word)) {
		return s, false
	}
	return bytes.TrimSpace(s[len(word):]), true
}
