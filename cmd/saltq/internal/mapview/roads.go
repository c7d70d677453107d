package mapview

import (
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

const (
	// maxRoads bounds the work for a page, which keeps fewer still.
	maxRoads = 400_000
	// A window is at least this far from its middle to each side, in metres.
	minReach = 3000
	// On a plane no unit says how far that is, so a window grows to this many roads.
	minRoads = 5000
)

// window is a rectangle around an answer.
type window struct {
	middle geo.Point
	// reach is half the answer's longer side, in the unit of y.
	reach float64
	// stretch is the units of x that are as long as one of y.
	stretch float64
	planar  bool
}

// addRoads takes enough roads to fill a wide screen around the answer, and fewer
// where that many would leave room for only a sample of them.
func (m *Map) addRoads() error {
	w, ok := m.window()
	if !ok {
		return nil
	}
	var roads [][]salt.Point
	var streets []salt.Street
	fetch := func(times float64) (err error) {
		low, high := w.corners(times)
		roads, streets, err = m.ix.Streets(low, high, maxRoads)
		return err
	}
	err := fetch(3)
	if err == nil && len(roads) == maxRoads {
		err = fetch(1.2)
	} else if m.Planar {
		for times := 12.0; err == nil && len(roads) < minRoads && times < 1e4; times *= 4 {
			err = fetch(times)
		}
	}
	for i, street := range streets {
		if street.Class&salt.Ferry != 0 {
			m.Ferries = append(m.Ferries, geo.Line(roads[i]))
		} else {
			m.Roads = append(m.Roads, geo.Line(roads[i]))
		}
	}
	return err
}

func (m *Map) window() (w window, ok bool) {
	var first, low, high geo.Point
	m.eachPoint(func(p geo.Point) {
		if !p.Known() {
			return
		}
		if !ok {
			first, low, high, ok = p, p, p, true
		}
		if !m.Planar {
			p.X = first.X + geo.Wrap(p.X-first.X)
		}
		low, high = geo.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, geo.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	})
	w = window{middle: geo.Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}, stretch: 1, planar: m.Planar}
	least := m.extent / 5000
	if !m.Planar {
		w.stretch, least = 1/max(geo.Cos(w.middle.Y), 0.01), minReach/3/geo.MetresPerDegree
	}
	w.reach = max((high.X-low.X)/2/w.stretch, (high.Y-low.Y)/2, least)
	return w, ok
}

// eachPoint visits what a page shows at first, which is not the crowd of objects.
func (m *Map) eachPoint(visit func(geo.Point)) {
	each := func(lines ...[]geo.Point) {
		for _, points := range lines {
			for _, p := range points {
				visit(p)
			}
		}
	}
	for _, marker := range m.Markers {
		if marker.Kind != render.Object {
			visit(marker.Point)
		}
	}
	for _, route := range m.Routes {
		each(route.Line)
	}
	for _, area := range m.Areas {
		for _, rings := range area.Polygons {
			each(rings...)
		}
	}
	for _, spot := range m.NodeCosts {
		visit(spot.Point)
	}
	for i := range m.Measures.All {
		each(m.Measures.All[i].Parts()...)
	}
}

// corners returns the window enlarged some times, as Index.Roads takes it.
func (w window) corners(times float64) (low, high salt.Point) {
	y := float64(w.reach * times)
	x := float64(y * w.stretch)
	low, high = salt.Point{Lat: w.middle.Y - y, Lon: w.middle.X - x}, salt.Point{Lat: w.middle.Y + y, Lon: w.middle.X + x}
	switch {
	case w.planar:
	case x >= 180:
		low.Lon, high.Lon = -180, 180
	default:
		low.Lon, high.Lon = geo.Wrap(low.Lon), geo.Wrap(high.Lon)
	}
	return low, high
}
