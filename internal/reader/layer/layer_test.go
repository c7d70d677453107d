package layer

import (
	"path/filepath"
	"testing"

	"salt.example/salt.git/internal/reader/shapefile/shapefiletest"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

func open(t *testing.T, path string) *source.File {
	t.Helper()
	f, err := source.Open(t.Context(), path, Binary...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}

func TestDetect(t *testing.T) {
	for content, want := range map[string]Format{
		` [{"type":"Feature"}]`:                      GeoJSON,
		"<?xml version='1.0'?>\n<gpx>":               GPX,
		"\"multilinestring z((1 2 3, 4 5 6))\"\r\n":  WKT,
		shapefiletest.Shapes(false, "POINT(1 2)"):    Shapefile,
		shapefiletest.Zip(map[string]string{"": ""}): Shapefile,
		"POINT (1 2),shop\n":                         "",
		"{a},{b},3\n":                                "",
	} {
		if got, err := Detect(open(t, tabletest.File(t, content))); err != nil || got != want {
			t.Errorf("%q: got %q and %v, want %q", content, got, err, want)
		}
	}
}

func TestLooseShapefile(t *testing.T) {
	shp := shapefiletest.Folder(t, map[string]string{
		"a.shp": shapefiletest.Shapes(false, "POINT(1 2)"), "a.dbf": shapefiletest.Table(0, "id:N", "7"), "a.prj": "", "ab.prj": `PROJCS["x"]`,
	})
	l, err := Read(t.Context(), open(t, shp), Shapefile, Options{})
	if err != nil || l.System.Planar || len(l.Sources) != 2 || l.Sources[0].SHA256 == "" || l.Sources[1].SHA256 == "" {
		t.Fatalf("got %+v and %v", l, err)
	}
	if files := Files(shp); len(files) != 2 || files[1] != l.Sources[1].Path {
		t.Errorf("got the files %q", files)
	}
	_, err = Detect(open(t, filepath.Join(filepath.Dir(shp), "a.dbf")))
	tabletest.WantError(t, "a.dbf", err, "name its .shp file")
}
