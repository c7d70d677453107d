package wkt

import (
	"fmt"
	"testing"

	"salt.example/salt.git/internal/reader/geometry"
)

// The numbers 1 to 4 and NaN in little-endian hexadecimal.
const one, two, three, four, nan = "000000000000F03F", "0000000000000040", "0000000000000840", "0000000000001040", "000000000000F87F"

const line, bad, empty = "line [{1 2} {3 4}] [2] []", "bad", "empty geometry [] [] []"

// The examples give a geometry's kind, points, ends of parts and ends of polygons.
var examples = map[string]string{
	"LINESTRING (1 2, 3 4)":                  line,
	"SRID=4326;linestring(1 2,3e0 4.0)":      line,
	"LineStringZ (1 2 9, 3 4 9)":             line,
	"LINESTRING ZM (1 2 9 9, 3 4 9 9)":       line,
	"MULTILINESTRING ((1 2, 3 4))":           line,
	"MULTILINESTRING((1 2,3 4), (3 4,5 6) )": "line [{1 2} {3 4} {3 4} {5 6}] [2 4] []",
	"LINESTRING EMPTY":                       empty,
	"LINESTRING (1 2, 3":                     bad,
	"LINESTRING (1,5 2,5, 3,5 4,5)":          bad,
	"LINESTRING (1 2, NaN 4)":                bad,
	"LINESTRING (1 2, 3 4) x":                bad,
	"CIRCULARSTRING (1 2, 3 4, 5 6)":         bad,
	"POINT(1 2)":                             "point [{1 2}] [1] []",
	"MULTIPOINT ((1 2))":                     "point [{1 2}] [1] []",
	"MULTIPOINT (1 2, 3 4)":                  "point [{1 2} {3 4}] [2] []",
	"POLYGON ((1 2, 3 4), (5 6))":            "polygon [{1 2} {3 4} {5 6}] [2 3] [2]",
	"MULTIPOLYGON (((1 2, 3 4)), ((5 6)))":   "polygon [{1 2} {3 4} {5 6}] [2 3] [1 2]",
	"POLYGON (1 2, 3 4)":                     bad,

	"010200000002000000" + one + two + three + four:                           line,
	"0105000020E610000001000000010200000002000000" + one + two + three + four: line,
	"01020000A0E610000002000000" + one + two + one + three + four + one:       line,
	"01EA03000002000000" + one + two + one + three + four + one:               line,
	"01030000000100000002000000" + one + two + three + four:                   "polygon [{1 2} {3 4}] [2] [1]",
	"0102000000FFFFFFFF" + one + two:                                          bad,
	"0103000000FFFFFFFF":                                                      bad,
	"0105000000FFFFFFFF":                                                      bad,
	"00000000013FF00000000000004000000000000000":                              "point [{1 2}] [] []",
	"0101000000" + nan + nan:                                                  empty,
}

func TestParse(t *testing.T) {
	var g geometry.Geometry
	for cell, want := range examples {
		got := bad
		if Parse(&g, []byte(cell)) == nil {
			got = fmt.Sprint(g.Kind, g.Points, g.PartEnds, g.PolygonEnds)
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", cell, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for cell := range examples {
		f.Add(cell)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		var g geometry.Geometry
		if Parse(&g, []byte(cell)) != nil {
			return
		}
		if _, ok := g.Position(); g.Kind == geometry.Polygon && !ok || g.Kind >= geometry.Line && g.PartEnds[len(g.PartEnds)-1] != len(g.Points) {
			t.Fatalf("bad geometry %+v", g)
		}
	})
}
