// Package wkt reads points and lines from well-known text, and from the
// hexadecimal well-known binary that PostGIS exports. Heights and measures are
// dropped, and the parts of a line are joined.
package wkt

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/text"
)

// Kind is a kind of geometry, with its code in well-known binary.
type Kind uint32

// The kinds. Each includes its MULTI form.
const (
	Point Kind = 1
	Line  Kind = 2
)

func (k Kind) String() string {
	if k == Point {
		return "POINT"
	}
	return "LINESTRING"
}

// Append appends the points of a geometry: none for an empty one, else one for
// a Point and several for a Line.
func Append(points []geo.Point, cell []byte, kind Kind) ([]geo.Point, error) {
	start := len(points)
	parse := parseText
	if len(cell) > 0 && cell[0] == '0' || bytes.HasPrefix(cell, []byte(`\x`)) {
		parse = parseBinary
	}
	points, ok := parse(points, cell, kind)
	if n := len(points) - start; ok && n > 0 {
		ok = (n == 1) == (kind == Point)
		for _, p := range points[start:] {
			ok = ok && p.Known() && !math.IsInf(p.X, 0) && !math.IsInf(p.Y, 0)
		}
	}
	if !ok {
		return nil, fmt.Errorf("%s is not a whole %v in WKT or hexadecimal WKB", text.Quote(cell), kind)
	}
	return points, nil
}

func parseText(points []geo.Point, s []byte, kind Kind) ([]geo.Point, bool) {
	if _, ok := cutWord(s, "SRID="); ok {
		_, s, _ = bytes.Cut(s, []byte(";"))
	}
	s, multi := cutWord(s, "MULTI")
	s, ok := cutWord(s, kind.String())
	s, _ = cutWord(s, "Z")
	s, _ = cutWord(s, "M")
	if rest, empty := cutWord(s, "EMPTY"); empty || !ok {
		return points, ok && len(rest) == 0
	}
	if rest, ok := cutWord(s, "("); !multi || !ok || !bytes.HasPrefix(rest, []byte("(")) {
		points, s, ok = parseList(points, s)
		return points, ok && len(s) == 0
	}
	for s, ok = cutWord(s, "("); ok; s, ok = cutWord(s, ",") {
		if points, s, ok = parseList(points, s); !ok {
			return nil, false
		}
	}
	return points, string(s) == ")"
}

// parseList reads "(x y, x y)" and returns what follows.
func parseList(points []geo.Point, s []byte) (_ []geo.Point, rest []byte, ok bool) {
	s, opened := cutWord(s, "(")
	s, rest, closed := bytes.Cut(s, []byte(")"))
	if !opened || !closed {
		return nil, nil, false
	}
	for position := range bytes.SplitSeq(s, []byte(",")) {
		var xyzm [4]float64
		n := 0
		for word := range bytes.FieldsSeq(position) {
			v, err := strconv.ParseFloat(string(word), 64)
			if err != nil || n == len(xyzm) {
				return nil, nil, false
			}
			xyzm[n] = v
			n++
		}
		if n < 2 {
			return nil, nil, false
		}
		points = append(points, geo.Point{X: xyzm[0], Y: xyzm[1]})
	}
	return points, bytes.TrimSpace(rest), true
}

// cutWord drops word, in any case, and the spaces after it.
func cutWord(s []byte, word string) ([]byte, bool) {
	if len(s) < len(word) || !bytes.EqualFold(s[:len(word)], []byte(word)) {
		return s, false
	}
	return bytes.TrimSpace(s[len(word):]), true
}
