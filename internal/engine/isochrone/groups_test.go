package isochrone

import (
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/internal/geo"
)

func inGroups(reached [][]geo.Point, inner []Polygon, planar bool) (area []Polygon) {
	for _, g := range Groups(reached, inner, planar) {
		g.samples = leastSamplesAcross // the coarsest grid has the widest areas
		area = append(area, g.Polygons(nil, planar)...)
	}
	return area
}

func TestFarAreasKeepTheirDetail(t *testing.T) {
	// Two streets of 1 km, 500 km apart. The point lies 200 m beside the first.
	lines, beside := [][]geo.Point{{pt(0, 0), pt(0.009, 0)}, {pt(4, 2), pt(4.009, 2)}}, pt(0.004, 0.0018)
	if cover(areaOf(lines, nil, false), beside) == 0 {
		t.Fatal("one grid is fine enough, so this tests nothing")
	}
	area := inGroups(lines, nil, false)
	if check(t, area, lines, false); len(area) != 2 || cover(area, beside) != 0 {
		t.Errorf("there are %d polygons, and %d hold the point", len(area), cover(area, beside))
	}
}

func TestGroupsNestAndNeverOverlap(t *testing.T) {
	for seed := range uint64(4) {
		random, planar := rand.New(rand.NewPCG(seed, 2)), seed%2 == 1
		var lines [][]geo.Point
		var inner []Polygon
		for range 2 {
			for range 12 {
				p := pt(10+random.Float64()/40, 60+random.Float64()/40)
				lines = append(lines, []geo.Point{p, pt(p.X+random.Float64()/500, p.Y+random.Float64()/500)})
			}
			if n := len(Groups(lines, inner, planar)); n < 2 || n >= len(lines)+len(inner) && inner != nil {
				t.Fatalf("seed %d: %d lines make %d groups", seed, len(lines), n)
			}
			area := inGroups(lines, inner, planar)
			check(t, area, slices.Concat(lines, slices.Concat(inner...)), planar)
			for i, polygon := range area {
				for _, p := range polygon[0] {
					if cover(area[:i], p)+cover(area[i+1:], p) > 0 {
						t.Fatalf("seed %d: two polygons hold %v", seed, p)
					}
				}
			}
			inner = area
		}
	}
}
