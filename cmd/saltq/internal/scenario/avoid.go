package scenario

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"salt.example/salt.git/internal/reader/geojson"
	"salt.example/salt.git/internal/reader/source"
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
		return false, fmt.Errorf("--avoid %q: want one of %s, or a GeoJSON file of polygons", what, ClassNames)
	}
	return true, nil
}

// Avoid closes the roads of some classes, or those in the polygons of a GeoJSON
// file. It returns warnings.
func (s *Scenario) Avoid(ctx context.Context, info salt.Info, what string) (notes []string, err error) {
	if s.avoid == nil {
		s.avoid = new(salt.Changes)
	}
	if classes, ok := parseClasses(what); ok {
		s.avoid.Avoid(classes)
		return nil, nil
	}
	polygons, err := geojson.ReadPolygons(ctx, what)
	onMap := false
	for _, polygon := range polygons {
		rings := make([][]salt.Point, len(polygon))
		for i, ring := range polygon {
			for _, p := range ring {
				rings[i] = append(rings[i], salt.Point{Lat: p.Y, Lon: p.X})
			}
		}
		s.avoid.AvoidArea(rings[0], rings[1:]...)
		onMap = onMap || overlaps(rings[0], info.Low, info.High)
	}
	switch {
	case err != nil || onMap || !info.Low.Known():
	case len(polygons) == 0:
		notes = append(notes, source.Name(what)+": has no polygons, so nothing is avoided")
	default:
		notes = append(notes, source.Name(what)+": no polygon lies on the network, so nothing is avoided; GeoJSON has longitude first")
	}
	return notes, err
}

// overlaps reports whether the box around a ring meets that of the network.
func overlaps(ring []salt.Point, low, high salt.Point) bool {
	var north, south, east, west bool
	for _, p := range ring {
		north, south = north || p.Lat >= low.Lat, south || p.Lat <= high.Lat
		east, west = east || p.Lon >= low.Lon, west || p.Lon <= high.Lon
	}
	return north && south && (east && west || low.Lon > high.Lon)
}
