package runtime

import "salt.example/salt.git/internal/geo"

// Roads returns the whole lines of the roads in and about a rectangle, for
// drawing. If low.Lon is greater than high.Lon, the rectangle lies across the
// 180th meridian. Where there are more roads than most, it returns an even sample
// of that many.
func (ix *Index) Roads(low, high Point, most int) (lines [][]Point, err error) {
	return ix.window(low, high, most, func(uint32) {})
}

// Streets is [Index.Roads] with the street of each line, for a map with names.
func (ix *Index) Streets(low, high Point, most int) (lines [][]Point, streets []Street, err error) {
	lines, err = ix.window(low, high, most, func(road uint32) {
		streets = append(streets, streetOf(ix.data, ix.data.StreetOfRoad(ix.data.Map.Road(road))))
	})
	return lines, streets, err
}

// window returns the lines of Roads, and calls each, inside Index.run, with their numbers.
func (ix *Index) window(low, high Point, most int, each func(road uint32)) (lines [][]Point, err error) {
	err = ix.run(func(*worker) error {
		m := &ix.data.Map
		if m.Roads.Len() == 0 {
			return errNoPositions
		}
		var points []geo.Point
		roads := m.Within(low.geo(), high.geo())
		n := max(min(most, len(roads)), 0)
		for i := range n {
			road := roads[int64(i)*int64(len(roads))/int64(n)]
			points = m.Points(points[:0], m.Road(road))
			lines = append(lines, geo.LatLons[Point](points))
			each(road)
		}
		return nil
	})
	return lines, err
}
