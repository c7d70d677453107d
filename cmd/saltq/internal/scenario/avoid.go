package scenario

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geojson"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
	salt "salt.example/salt.git/runtime"
)

// ClassNames lists the classes that Avoid takes.
const ClassNames = "toll, ferry, motorway, tunnel, unpaved, steps"

// parseClasses reads one class, or several with commas between them.
func parseClasses(list string) (classes salt.RoadClass, ok bool) {
	known := map[string]salt.RoadClass{
		"toll": salt.Toll, "ferry": salt.Ferry, "motorway": salt.Motorway,
		"tunnel": salt.Tunnel, "unpaved": salt.Unpaved, "steps": salt.Steps,
	}
	for name := range strings.SplitSeq(list, ",") {
		class, ok := known[strings.ToLower(strings.TrimSpace(name))]
		if !ok {
			return 0, false
		}
		classes |= class
	}
	return classes, true
}

// AreaFile reports whether an argument of Avoid names a file. It refuses a word
// that is neither a class nor a file, which is most likely a misspelt class.
func AreaFile(what string) (bool, error) {
	if _, ok := parseClasses(what); ok {
		return false, nil
	}
	if _, err := os.Stat(what); err != nil && what != source.Stdin && filepath.Ext(what) == "" && !strings.ContainsAny(what, `/\`) {
		return false, fmt.Errorf("--avoid %q: want one of %s, or a GeoJSON file of polygons or lines", what, ClassNames)
	}
	return true, nil
}

// avoidance is the polygons and lines of a file.
type avoidance struct {
	changes *salt.Changes
	file    string
	shapes  int
}

// Avoid closes the roads of some classes, or the stretches that the polygons and lines
// of a GeoJSON file touch.
func (s *Scenario) Avoid(ctx context.Context, what string) error {
	if classes, ok := parseClasses(what); ok {
		s.classes |= classes
		return nil
	}
	areas, err := geojson.ReadAreas(ctx, what)
	a := avoidance{new(salt.Changes), source.Name(what), len(areas.Polygons) + len(areas.Lines)}
	for _, polygon := range areas.Polygons {
		var rings [][]salt.Point
		for _, ring := range polygon {
			rings = append(rings, geo.LatLons[salt.Point](ring))
		}
		a.changes.AvoidArea(rings[0], rings[1:]...)
	}
	for _, line := range areas.Lines {
		a.changes.AvoidLine(geo.LatLons[salt.Point](line))
	}
	s.areas = append(s.areas, a)
	return err
}

// avoiding returns m without the roads to avoid, and warnings about shapes that touch none.
func (s *Scenario) avoiding(ctx context.Context, m *salt.Metric, opts []salt.Option) (_ *salt.Metric, notes []string, err error) {
	if s.classes != 0 {
		var changes salt.Changes
		changes.Avoid(s.classes)
		if m, err = m.With(ctx, &changes, opts...); err != nil {
			return nil, nil, err
		}
	}
	var idle []avoidance
	for _, a := range s.areas {
		missed := 0
		m, err = m.With(ctx, a.changes, append(opts, salt.SkipUnmatched(func(error) { missed++ }))...)
		switch {
		case err != nil:
			return nil, nil, fmt.Errorf("%s: %w", a.file, err)
		case missed == a.shapes:
			idle = append(idle, a)
		case missed > 0:
			notes = append(notes, fmt.Sprintf("%s: no road is touched by %d of its %s", a.file, missed, text.Count(a.shapes, "shape")))
		}
	}
	result := "it closes no road"
	if s.classes == 0 && len(idle) == len(s.areas) {
		result = "nothing is avoided"
	}
	for _, a := range idle {
		if a.shapes == 0 {
			notes = append(notes, a.file+": has no polygons or lines, so "+result)
		} else {
			notes = append(notes, a.file+": no polygon lies on the network, and no line crosses it, so "+result+"; GeoJSON has longitude first")
		}
	}
	return m, notes, nil
}
