package render

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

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
	var browser string
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if path, err := exec.LookPath(name); err == nil {
			browser = path
		}
	}
	if browser == "" || testing.Short() {
		t.Skip("needs chromium, and is not run with -short")
	}
	// Animation frames do not follow the browser's virtual clock; timers do.
	const prelude = `<body><script>const errors = []; onerror = e => errors.push(e);
onsecuritypolicyviolation = e => errors.push(e.blockedURI); requestAnimationFrame = f => setTimeout(f, 16)</script>`
	text := strings.NewReplacer("<body>", prelude, "</body>", "<script>"+driver+"</script></body>").Replace(written(t, HTML, s))
	dir := t.TempDir()
	path := filepath.Join(dir, "page.html")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + filepath.Join(dir, "profile"),
		"--window-size=900,700", "--force-device-scale-factor=2", "--blink-settings=preferredColorScheme=1",
		"--virtual-time-budget=20000", "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, browser, append(args, path)...)
	cmd.Stderr, cmd.WaitDelay = &stderr, 10*time.Second
	dom, err := cmd.Output()
	_, title, _ := strings.Cut(string(dom), "<title>")
	title, _, _ = strings.Cut(title, "</title>")
	report, _ := url.PathUnescape(strings.TrimPrefix(title, "found:"))
	if json.Unmarshal([]byte(report), &found) != nil {
		t.Fatalf("title %q; %v\n%s", title, err, &stderr)
	}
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
	s.Areas = []Area{{Polygons: isochrone.Polygons([][]geo.Point{s.Routes[0].Line}, nil, false)}}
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
