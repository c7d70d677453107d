package render

import (
	"encoding/json"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"salt.example/salt.git/internal/engine/isochrone"
	"salt.example/salt.git/internal/geo"
)

// line takes x and y in turn.
func line(xy ...float64) (points []geo.Point) {
	for ; len(xy) > 0; xy = xy[2:] {
		points = append(points, geo.Point{X: xy[0], Y: xy[1]})
	}
	return points
}

func written(t *testing.T, write func(io.Writer, *Scene) error, s *Scene) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, s); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestGeoJSON(t *testing.T) {
	triangle := isochrone.Polygon{line(0, 0, 10, 0, 0, 10, 0, 0)}
	got := written(t, GeoJSON, &Scene{
		Credit: "© us",
		Roads:  [][]geo.Point{line(1, 1, 2, 2)},
		Areas: []Area{
			{},
			{Caption{Label: "5 min", Properties: []Property{{"limit", 300}}}, []isochrone.Polygon{triangle}},
			{Polygons: []isochrone.Polygon{triangle, triangle}},
		},
		Routes:    []Route{{Line: line(7.123456789, 43.1, math.NaN(), 0, 179, 0, -179, 2), Rank: 1}},
		NodeCosts: []NodeCost{{geo.Point{X: 100, Y: -20}, "007", 1.5, ""}, {geo.Unknown(), "far", math.Inf(1), ""}},
		Markers: []Marker{
			{Caption{Label: "</script>\"\xff", Properties: []Property{{"rank", "own"}}}, geo.Point{X: 1, Y: 2}, Nearest, 1},
		},
	})
	want := `{"type":"FeatureCollection","attribution":"© us","features":[
{"type":"Feature","properties":{"kind":"area"},"geometry":null},
{"type":"Feature","properties":{"kind":"area","label":"5 min","limit":300},"geometry":{"type":"Polygon","coordinates":[[[0,0],[10,0],[0,10],[0,0]]]}},
{"type":"Feature","properties":{"kind":"area"},"geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[10,0],[0,10],[0,0]]],[[[0,0],[10,0],[0,10],[0,0]]]]}},
{"type":"Feature","properties":{"kind":"route","rank":1},"geometry":{"type":"MultiLineString","coordinates":[[[7.1234568,43.1],[179,0],[180,1]],[[-180,1],[-179,2]]]}},
{"type":"Feature","properties":{"kind":"node","node":"007","cost":1.5},"geometry":{"type":"Point","coordinates":[100,-20]}},
{"type":"Feature","properties":{"kind":"node","node":"far","cost":null},"geometry":null},
{"type":"Feature","properties":{"kind":"nearest","label":"\u003c/script\u003e\"\ufffd","rank":"own"},"geometry":{"type":"Point","coordinates":[1,2]}}
]}
`
	if got != want || !json.Valid([]byte(got)) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if got := written(t, GeoJSON, &Scene{}); !json.Valid([]byte(got)) {
		t.Errorf("an empty scene gave %s", got)
	}
}

func TestPieces(t *testing.T) {
	for _, c := range []struct {
		line   []geo.Point
		planar bool
		want   [][]geo.Point
	}{
		{line(1, 2), false, [][]geo.Point{line(1, 2, 1, 2)}},
		{line(-179, 0, 177, 4), false, [][]geo.Point{line(-179, 0, -180, 1), line(180, 1, 177, 4)}},
		{line(180, 0, -179, 1), false, [][]geo.Point{line(-180, 0, -179, 1)}},
		{line(179, 0, 180, 1, -180, 1, -179, 2), false, [][]geo.Point{line(179, 0, 180, 1), line(-180, 1, -179, 2)}},
		{line(-179, 0, 177, 4), true, [][]geo.Point{line(-179, 0, 177, 4)}},
	} {
		if got := pieces(c.line, c.planar); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%v: got %v, want %v", c.line, got, c.want)
		}
	}
}

func TestWriteError(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	for _, write := range []func(io.Writer, *Scene) error{GeoJSON, HTML} {
		if err := write(w, &Scene{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("error %v", err)
		}
	}
}
