package httpapi

import (
	"bytes"
	"cmp"
	"embed"
	"math"
	"net/url"
	"slices"
	"sync"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

//go:embed page
var pageFiles embed.FS

// pageRoads bounds the work for a page, which keeps fewer still. Tests lower it.
var pageRoads = 400_000

const (
	// windowRoads is the most that the page fetches for a closer look.
	windowRoads  = 30_000
	bytesPerRoad = 300
	// markerRadius is how far from a road a marker may lie, in metres.
	markerRadius = 1000
)

// cachedPage is made when it is first asked for.
type cachedPage struct {
	once sync.Once
	html []byte
	err  error
}

// pageSettings is scene.app in the scripts of the page.
type pageSettings struct {
	Profile  string   `json:"profile"`
	Profiles []string `json:"profiles"`
	// Sampled says that the page has only a sample of the roads.
	Sampled      bool    `json:"sampled"`
	MaxIsochrone float64 `json:"maxIsochrone"`
	// Timeout is how many seconds the page waits for an answer.
	Timeout float64 `json:"timeout"`
	Radius  float64 `json:"radius"`
	// Metric is that of requests which name none, and Quickest that of durations.
	Metrics  []string `json:"metrics"`
	Metric   string   `json:"metric"`
	Quickest string   `json:"quickest"`
	// Timed says that a time of departure can change an answer.
	Timed bool `json:"timed"`
}

// parsePageRequest reads /?profile=NAME, and /roads?profile=NAME&corners=LON,LAT;LON,LAT.
func parsePageRequest(path string, query url.Values) (req *request, err error) {
	req = &request{service: pageService, profile: query.Get("profile")}
	if path == "roads" {
		req.service = roadsService
		if req.coordinates, err = parseCoordinates(query.Get("corners"), 2); err == nil && len(req.coordinates) != 2 {
			err = invalid(invalidOptions, "A window has two corners")
		}
	}
	return req, err
}

func (j *job) mapPage() error {
	j.page.once.Do(func() { j.page.html, j.page.err = j.renderPage() })
	if j.page.err != nil {
		return j.page.err
	}
	j.out.Header().Set("Cache-Control", "no-cache")
	return j.out.sendText("text/html; charset=utf-8", j.page.html)
}

func (j *job) pageSettings() pageSettings {
	opts := &j.handler.opts
	s := pageSettings{
		Profile: j.profile, Profiles: j.handler.profileNames(), MaxIsochrone: opts.MaxIsochrone.Seconds(),
		Timeout: math.Ceil(1.2 * opts.Timeout.Seconds()), Radius: min(markerRadius, opts.DefaultRadius),
		Metrics: j.info.Metrics, Metric: cmp.Or(opts.Metrics[j.profile], opts.Metrics[""], j.info.Metrics[0]),
		Timed: j.info.Patterns > 0 || j.info.Closures > 0,
	}
	if j.duration.Metric != nil {
		s.Quickest = j.duration.Name()
	}
	return s
}

func (j *job) renderPage() ([]byte, error) {
	roads, streets, err := j.ix.Streets(salt.Point{Lat: -90, Lon: -180}, salt.Point{Lat: 90, Lon: 180}, pageRoads)
	if err != nil {
		return nil, err
	}
	settings := j.pageSettings()
	settings.Sampled = len(roads) == pageRoads
	script := render.PageText(pageFiles, "address.js", "ask.js", "answer.js", "place.js", "streets.js", "controls.js")
	scene := render.Scene{Title: "SALT", Credit: j.info.Credit, App: &render.App{Script: script, Style: render.PageText(pageFiles, "app.css"), Settings: settings}}
	var lats, lons []float64
	for k, road := range roads {
		line := geo.Line(road)
		if streets[k].Class&salt.Ferry != 0 {
			scene.Ferries = append(scene.Ferries, line)
			continue
		}
		scene.Roads, lats, lons = append(scene.Roads, line), append(lats, road[0].Lat), append(lons, road[0].Lon)
	}
	slices.Sort(lats)
	slices.Sort(lons)
	// The markers start on either side of where most roads are.
	for i, kind := range []render.Kind{render.Start, render.End} {
		at := j.info.Low
		if n := len(lats) * (1 + i) / 3; len(lats) > 0 {
			at = salt.Point{Lat: lats[n], Lon: lons[n]}
		}
		if place, err := j.weight.Snap(at, salt.MaxSnap(math.Inf(1))); err == nil { // every road may be closed
			location, _ := place.Locate()
			at = cmp.Or(location.Point, at)
		}
		scene.Markers = append(scene.Markers, render.Marker{Point: geo.Point{X: at.Lon, Y: at.Lat}, Kind: kind})
	}
	var html bytes.Buffer
	err = render.HTML(&html, &scene)
	return html.Bytes(), err
}

// roads answers with the roads between a south-west and a north-east corner, and their names.
// It leaves out the ferries, which the page has already.
func (j *job) roads() error {
	if err := j.reserveAndQueue(windowRoads * bytesPerRoad); err != nil {
		return err
	}
	roads, streets, err := j.ix.Streets(j.coordinates[0], j.coordinates[1], windowRoads)
	if err != nil {
		return err
	}
	out := j.out
	out.begin(codeOk)
	if len(roads) == windowRoads { // the page has a sample already
		return out.ok()
	}
	var names encoder
	out.openArray("roads")
	for i, street := range streets {
		if street.Class&salt.Ferry == 0 {
			out.locations("", roads[i])
			names.text("", cmp.Or(street.Name, street.Ref))
		}
	}
	out.closeArray()
	out.array("names", &names)
	return out.ok()
}
