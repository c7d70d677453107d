package mapview

import (
	"math"
	"testing"

	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

func TestWindow(t *testing.T) {
	for _, c := range []struct {
		name            string
		a, b, low, high salt.Point
	}{
		{"square on the ground", salt.Point{Lat: 59, Lon: 10}, salt.Point{Lat: 61, Lon: 10}, salt.Point{Lat: 57, Lon: 4}, salt.Point{Lat: 63, Lon: 16}},
		{"across the 180th meridian", salt.Point{Lon: 179}, salt.Point{Lon: -179}, salt.Point{Lat: -3, Lon: 177}, salt.Point{Lat: 3, Lon: -177}},
		{"round the earth", salt.Point{Lon: -70}, salt.Point{Lon: 70}, salt.Point{Lat: -210, Lon: -180}, salt.Point{Lat: 210, Lon: 180}},
		{"3 km around a point", salt.Point{}, salt.Point{Lat: math.NaN()}, salt.Point{Lat: -0.027, Lon: -0.027}, salt.Point{Lat: 0.027, Lon: 0.027}},
	} {
		m := New(nil, salt.Info{})
		m.MarkPoint(render.Start, 0, render.Caption{}, c.a)
		m.MarkPoint(render.End, 0, render.Caption{}, c.b)
		m.MarkPoint(render.Object, 0, render.Caption{}, salt.Point{Lat: -40, Lon: 90})
		w, _ := m.window()
		near := func(a, b salt.Point) bool { return math.Hypot(a.Lat-b.Lat, a.Lon-b.Lon) < 1e-4 }
		if low, high := w.corners(3); !near(low, c.low) || !near(high, c.high) {
			t.Errorf("%s: got %v to %v, want %v to %v", c.name, low, high, c.low, c.high)
		}
	}
}
