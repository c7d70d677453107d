package httpapi

import (
	"errors"
	"math"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geojson"
	salt "salt.example/salt.git/runtime"
)

// maxAvoidPoints bounds the work of testing roads against areas.
const maxAvoidPoints = 10_000

// parseAvoid reads the GeoJSON of a POST. It returns nil if that has no shapes.
func parseAvoid(text string) (*salt.Changes, error) {
	if text == "null" {
		return nil, nil
	}
	areas, err := geojson.DecodeAreas(strings.NewReader(text), "avoid")
	if err != nil {
		return nil, invalid(invalidValue, "The areas to avoid must be GeoJSON polygons or lines: %v", err)
	}
	count, inDegrees := 0, true
	convert := func(line []geo.Point) []salt.Point {
		for _, p := range line {
			inDegrees = inDegrees && math.Abs(p.X) <= 360 && math.Abs(p.Y) <= 90
		}
		count += len(line)
		return geo.LatLons[salt.Point](line)
	}
	changes := new(salt.Changes)
	for _, polygon := range areas.Polygons {
		var rings [][]salt.Point
		for _, ring := range polygon {
			rings = append(rings, convert(ring))
		}
		changes.AvoidArea(rings[0], rings[1:]...)
	}
	for _, line := range areas.Lines {
		changes.AvoidLine(convert(line))
	}
	switch {
	case count == 0:
		return nil, nil
	case count > maxAvoidPoints:
		return nil, invalid(tooBig, "The areas to avoid have more points than the limit of %d", maxAvoidPoints)
	case !inDegrees:
		return nil, invalid(invalidValue, "The areas to avoid must be in longitudes and latitudes, in that order")
	}
	return changes, nil
}

// avoidBytes is the memory of the tables that the request's areas may change: at most a metric's.
func (j *job) avoidBytes() int64 {
	const bytesPerArc = 48
	if j.avoid == nil {
		return 0
	}
	// On a large network, areas rarely touch most of the cells.
	return min(int64(j.info.Arcs)*bytesPerArc, j.handler.opts.MaxMemory/4)
}

// avoiding returns a metric without the roads in the request's areas. No other request gets it.
func (j *job) avoiding(base *salt.Metric) (*salt.Metric, error) {
	if j.avoid == nil {
		return base, nil
	}
	if err := j.queue(); err != nil {
		return nil, err
	}
	defer j.leaveQueue()
	m, err := base.With(j.context(), j.avoid, salt.SkipUnmatched(nil))
	if err != nil && j.interrupted() == nil && !errors.Is(err, salt.ErrCorrupt) && !errors.Is(err, salt.ErrClosed) {
		err = invalid(invalidValue, "The areas to avoid cannot be used: %v", err)
	}
	return m, err
}
