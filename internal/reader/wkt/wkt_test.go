package wkt

import (
	"fmt"
	"testing"
)

// The numbers 1 to 4 and NaN in little-endian hexadecimal.
const one, two, three, four, nan = "000000000000F03F", "0000000000000040", "0000000000000840", "0000000000001040", "000000000000F87F"

func TestAppend(t *testing.T) {
	const line, bad = "[{1 2} {3 4}]", "bad"
	for kind, cases := range map[Kind]map[string]string{
		Line: {
			"LINESTRING (1 2, 3 4)":                  line,
			"SRID=4326;linestring(1 2,3e0 4.0)":      line,
			"LineStringZ (1 2 9, 3 4 9)":             line,
			"LINESTRING ZM (1 2 9 9, 3 4 9 9)":       line,
			"MULTILINESTRING ((1 2, 3 4))":           line,
			"MULTILINESTRING((1 2,3 4), (3 4,5 6) )": "[{1 2} {3 4} {3 4} {5 6}]",
			"LINESTRING EMPTY":                       "[]",
			"LINESTRING (1 2)":                       bad,
			"LINESTRING (1 2, 3":                     bad,
			"LINESTRING (1,5 2,5, 3,5 4,5)":          bad,
			"LINESTRING (1 2, NaN 4)":                bad,
			"LINESTRING (1 2, 3 4) x":                bad,
			"POINT (1 2)":                            bad,

			"010200000002000000" + one + two + three + four:                           line,
			"0105000020E610000001000000010200000002000000" + one + two + three + four: line,
			"01020000A0E610000002000000" + one + two + one + three + four + one:       line,
			"01EA03000002000000" + one + two + one + three + four + one:               line,
			"0102000000FFFFFFFF" + one + two:                                          bad,
			"0105000000FFFFFFFF":                                                      bad,
		},
		Point: {
			"POINT(1 2)":            "[{1 2}]",
			"MULTIPOINT ((1 2))":    "[{1 2}]",
			"MULTIPOINT (1 2, 3 4)": bad,

			"00000000013FF00000000000004000000000000000": "[{1 2}]",
			"0101000000" + nan + nan:                     "[]",
		},
	} {
		for cell, want := range cases {
			points, err := Append(nil, []byte(cell), kind)
			got := fmt.Sprint(points)
			if err != nil {
				got = bad
			}
			if got != want {
				t.Errorf("%s: got %s, want %s", cell, got, want)
			}
		}
	}
}
