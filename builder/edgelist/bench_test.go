package edgelist

import (
	"fmt"
	"strings"
	"testing"

	"salt.example/salt.git/internal/reader/shapefile/shapefiletest"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

// gridFiles returns a square grid of about so many streets in each format. Each
// street has four bends.
func gridFiles(streets int) map[string]string {
	var features, cells, records []string
	var links, python strings.Builder
	side := 1
	for 2*side*side < streets {
		side++
	}
	for i := range 2 * side * side {
		x, y, east := i/2%side, i/2/side, i%2
		var json, wkt []string
		for step := range 6 {
			lon, lat := float64(5*x+step*east)/5000, 40+float64(5*y+step*(1-east))/5000
			json, wkt = append(json, fmt.Sprintf("[%v,%v]", lon, lat)), append(wkt, fmt.Sprint(lon, lat))
		}
		features = append(features, feature(fmt.Sprintf(`"name":"Street %d","oneway":%d`, i/20, i%3/2), strings.Join(json, ",")))
		cells, records = append(cells, "LINESTRING("+strings.Join(wkt, ",")+")"), append(records, fmt.Sprintf("Street %d|%d", i/20, i%3/2))
		from, to := x+y*(side+1), x+east+(y+1-east)*(side+1)
		fmt.Fprintf(&links, "\t%d\t%d\t900\t1.5\t2.5\t0.15\t4\t;\n", from, to)
		fmt.Fprintf(&python, "%d %d {'weight': 1.5, 'name': 'Street %d'}\n", from, to, i/20)
	}
	return map[string]string{
		"GeoJSON":   collection("", features...),
		"Shapefile": shapefiletest.Zip(map[string]string{"a.shp": shapefiletest.Shapes(false, cells...), "a.dbf": shapefiletest.Table(0, "name:C,oneway:N", records...)}),
		"WKT":       strings.Join(cells, "\n"),
		"TNTP":      "<FIRST THRU NODE> 100\n" + links.String(),
		"networkx":  python.String(),
	}
}

// BenchmarkFormats reads a large city and ten times that. The time and the bytes
// should grow in step.
func BenchmarkFormats(b *testing.B) {
	for _, streets := range []int{50_000, 500_000} {
		for format, content := range gridFiles(streets) {
			path := tabletest.File(b, content)
			b.Run(fmt.Sprintf("%s/%d", format, streets), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(b.Context(), path, Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
