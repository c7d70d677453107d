package geometry

import (
	"testing"

	"salt.example/salt.git/internal/geo"
)

// polygons takes the rings of each polygon as x, y, x, y, ...
func polygons(all ...[][]float64) *Geometry {
	g := &Geometry{Kind: Polygon}
	for _, rings := range all {
		for _, ring := range rings {
			for i := 0; i < len(ring); i += 2 {
				g.Points = append(g.Points, geo.Point{X: ring[i], Y: ring[i+1]})
			}
			g.EndPart()
		}
		g.EndPolygon()
	}
	return g
}

func TestPositionIsInside(t *testing.T) {
	square := []float64{0, 0, 10, 0, 10, 10, 0, 10, 0, 0}
	for name, c := range map[string]struct {
		g    *Geometry
		want geo.Point
	}{
		"square":    {polygons([][]float64{square}), geo.Point{X: 5, Y: 5}},
		"courtyard": {polygons([][]float64{square, {1, 1, 6, 1, 6, 9, 1, 9}}), geo.Point{X: 8, Y: 5}},
		"U":         {polygons([][]float64{{0, 0, 10, 0, 10, 10, 9, 10, 9, 2, 2, 2, 2, 10, 0, 10}}), geo.Point{X: 1, Y: 6}},
		"islet":     {polygons([][]float64{{20, 20, 21, 20, 21, 21}}, [][]float64{square}), geo.Point{X: 5, Y: 5}},
		"no area":   {polygons([][]float64{{1, 2, 3, 2, 1, 2}}), geo.Point{X: 1, Y: 2}},
	} {
		if got, ok := c.g.Position(); !ok || got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
