package render

import (
	_ "embed"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"salt.example/salt.git/internal/dev/browser"
	"salt.example/salt.git/internal/engine/isochrone"
	"salt.example/salt.git/internal/geo"
)

//go:embed testdata/drive.js
var driver string

// A sight is where the start marker is, and the end marker from it, in pixels.
type sight struct{ X, Y, East, North float64 }

// findings is what testdata/drive.js saw.
type findings struct {
	Views  map[string]sight
	Pixels map[string]int
	Text   map[string]string
	Ratio  float64
	Scale  struct {
		Text  string
		Width float64
	}
	Errors []string
}

func drive(t *testing.T, s *Scene) (found findings) {
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(browser.WithDriver(written(t, HTML, s), driver)), 0o666); err != nil {
		t.Fatal(err)
	}
	browser.Run(t, path, &found)
	return found
}

func TestPageInABrowser(t *testing.T) {
	const text = `</script></title><img src=x onerror="errors.push('ran')"><!-- {{data}} &amp; =1+1`
	start, end := geo.Point{X: 179.99, Y: 60}, geo.Point{X: -179.99, Y: 60.005}
	s := &Scene{
		Title: text, Subtitle: text, Credit: text,
		Routes: []Route{{Line: []geo.Point{start, {X: end.X, Y: start.Y}, end}}},
		Markers: []Marker{
			{Caption: Caption{Label: text, Properties: []Property{{"cost", math.Inf(1)}}}, Point: start, Kind: Start},
			{Point: end, Kind: End},
			{Point: geo.Unknown(), Kind: Via, Rank: 1},
		},
		NodeCosts: []NodeCost{{geo.Point{X: 179.995, Y: 60.004}, text, 0, ""}},
	}
	s.Areas = []Area{{Polygons: isochrone.Group{Reached: [][]geo.Point{s.Routes[0].Line}}.Polygons(nil, false)}}
	for y := 59.99; y < 60.02; y += 0.001 {
		s.Roads = append(s.Roads, line(179.97, y, -179.97, y))
	}
	found := drive(t, s)

	if len(found.Errors) > 0 || math.Abs(found.Ratio-2) > 0.01 {
		t.Errorf("errors %q; %g canvas pixels to a CSS pixel", found.Errors, found.Ratio)
	}
	for part, least := range map[string]int{"road": 20000, "route": 5000, "area": 10000, "spot": 100} {
		if found.Pixels[part] < least {
			t.Errorf("%d pixels of %s", found.Pixels[part], part)
		}
	}
	for _, part := range []string{"tab", "title", "subtitle", "credit", "legend", "tip"} {
		if !strings.Contains(found.Text[part], text) {
			t.Errorf("the %s reads %q", part, found.Text[part])
		}
	}
	if !strings.Contains(found.Text["tip"], "unreachable") {
		t.Errorf("the tooltip reads %q", found.Text["tip"])
	}

	rest := found.Views["rest"]
	var metres float64
	fmt.Sscanf(found.Scale.Text, "%g m", &metres)
	near := func(a, b float64) bool { return math.Abs(a-b) < 1.5 }
	pixels := func(p geo.Point) float64 { return geo.Metres(start, p) * found.Scale.Width / metres }
	if !near(rest.East, pixels(geo.Point{X: end.X, Y: start.Y})) || !near(rest.North, pixels(geo.Point{X: start.X, Y: end.Y})) {
		t.Errorf("the markers at %+v disagree with the scale bar %+v", rest, found.Scale)
	}
	zoomed := found.Views["button"]
	for action, want := range map[string]sight{
		"drag":   {rest.X + 30, rest.Y - 20, rest.East, rest.North},
		"arrow":  {rest.X - 80, rest.Y, rest.East, rest.North},
		"wheel":  {rest.X, rest.Y, rest.East / 2, rest.North / 2},
		"pinch":  {rest.X, rest.Y, rest.East / 2, rest.North / 2},
		"button": {zoomed.X, zoomed.Y, rest.East * 2, rest.North * 2},
	} {
		if got := found.Views[action]; !near(got.X, want.X) || !near(got.Y, want.Y) || !near(got.East, want.East) || !near(got.North, want.North) {
			t.Errorf("after %s: %+v, want %+v", action, got, want)
		}
	}
}
