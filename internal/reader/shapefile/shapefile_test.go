package shapefile

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"salt.example/salt.git/internal/reader/shapefile/shapefiletest"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

type files = map[string]string

var (
	twoLines = shapefiletest.Shapes(false, "LINESTRING(1 2,3 4)", "MULTILINESTRING((0 0,1 1),(2 2,3 3))")
	onePoint = shapefiletest.Shapes(false, "POINT(1 2)")
	twoNames = shapefiletest.Table(0, "NAME:C", "a", "b")
)

func read(f files, encoding string) (*Shapefile, error) {
	return Read(strings.NewReader(f[".shp"]), "in", func(extension string) (io.Reader, error) {
		if f[extension] == "" {
			return nil, nil
		}
		return strings.NewReader(f[extension]), nil
	}, encoding)
}

// show lists each feature's geometry and its cells that are not empty.
func show(s *Shapefile) string {
	var words []string
	r, _ := s.Features.Reader(table.Options{})
	for r.Next() {
		g, _ := r.Geometry(table.FeatureGeometry)
		words = append(words, fmt.Sprint(g.Points, g.PartEnds, g.PolygonEnds))
		for column, name := range r.Header.Names {
			if cell := r.Cell(column); len(cell) > 0 {
				words = append(words, name+"="+string(cell))
			}
		}
	}
	return strings.Join(words, " ")
}

func TestShapes(t *testing.T) {
	for cell, want := range map[string]string{
		"POINT(1 2)":                           "[{1 2}] [] []",
		"POINT EMPTY":                          "[] [] []",
		"MULTILINESTRING((0 0,1 1),(2 2,3 3))": "[{0 0} {1 1} {2 2} {3 3}] [2 4] []",
		// An outline, its hole, and another outline.
		"POLYGON((0 0,0 9,9 0),(1 1,2 1,1 2),(20 0,20 1,21 0))": "[{0 0} {0 9} {9 0} {1 1} {2 1} {1 2} {20 0} {20 1} {21 0}] [3 6 9] [2 3]",
	} {
		for _, heights := range []bool{false, true} {
			s, err := read(files{".shp": shapefiletest.Shapes(heights, cell)}, "")
			if err != nil || show(s) != want {
				t.Fatalf("%s: got %v, want %s", cell, err, want)
			}
			tabletest.WantNote(t, s.Notes, ".dbf file is missing")
		}
	}
}

func TestAttributes(t *testing.T) {
	s, err := read(files{
		".shp": shapefiletest.Shapes(false, "POINT(1 1)", "POINT(2 2)", "POINT(3 3)"),
		".dbf": shapefiletest.Table(0, "id:N,travel_time:F,oneway:L,zip:C", "   7.000|1.50e+00|T|02100", "*8|2|T|x", "100|*******|f|\x00junk"),
	}, "")
	const want = "[{1 1}] [] [] id=7 travel_time=1.50e+00 oneway=true zip=02100 [{3 3}] [] [] id=100 oneway=false"
	if err != nil || show(s) != want {
		t.Fatalf("got %v, want %s", err, want)
	}
	tabletest.WantNote(t, s.Notes, "1 feature marked as deleted (feature 2)")
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct {
		cell, cpg, option string
		language          byte
		want              string
	}{
		{cell: "Café", want: "Café"},
		{cell: "Caf\xe9", language: 0x57, want: "Café"},
		{cell: "Caf\x82", language: 0x02, want: "Café"},
		{cell: "Caf\xe9", cpg: "88591", language: 0x02, want: "Café"},
		{cell: "\xcc\xe8\xf0", cpg: "ANSI 1251\r\n", want: "Мир"},
		{cell: "\xcc\xe8\xf0", cpg: "UTF-8", option: "cp1251", want: "Мир"},
		{cell: "Мир\xd0", cpg: "\ufeffutf8", want: "Мир"},
		{cell: "\xb6\xab\xc3\xc5", cpg: "936", want: "东门"},
		{cell: "\x83\x5c", language: 0x13, want: "ソ"},
	} {
		s, err := read(files{".shp": onePoint, ".dbf": shapefiletest.Table(c.language, "n:C", c.cell), ".cpg": c.cpg}, c.option)
		if err != nil {
			t.Fatal(err)
		}
		if got := show(s); !strings.HasSuffix(got, "n="+c.want) {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, f := range map[string]files{
		"feature 2: the file is cut off":                {".shp": twoLines[:len(twoLines)-1]},
		"feature 2: its .dbf file: the file is cut off": {".shp": twoLines, ".dbf": twoNames[:len(twoNames)-2]},
		"has 1 shape, but its .dbf file has 2 records":  {".shp": onePoint, ".dbf": twoNames},
		"has only 1 record":                             {".shp": twoLines, ".dbf": shapefiletest.Table(0, "n:C", "a")},
		"no header of a dBASE table":                    {".shp": twoLines, ".dbf": strings.Repeat("\x00", 99)},
		"limit of 64 MiB":                               {".shp": twoLines[:104] + "\x7f" + twoLines[105:]},
		"type 31":                                       {".shp": twoLines[:108] + "\x1f" + twoLines[109:]},
		"feature 1: the shape is damaged":               {".shp": twoLines[:148] + "\xff\xff\xff\xff" + twoLines[152:]},
	} {
		_, err := read(f, "")
		tabletest.WantError(t, want, err, want)
	}
}

func TestZip(t *testing.T) {
	archive := shapefiletest.Zip(files{
		"city/Roads.SHP": twoLines, "city/roads.dbf": twoNames, "city/ROADS.PRJ": "PROJCS[]\r\n",
		"__MACOSX/city/._Roads.SHP": "x", "stops.shp": onePoint,
	})
	for wantLines, want := range map[bool]string{true: "[{1 2} {3 4}] [2] [] NAME=a", false: "[{1 2}] [] []"} {
		s, err := ReadZip(t.Context(), []byte(archive), "in", wantLines, "")
		if err != nil || !strings.HasPrefix(show(s), want) || (s.Projection == "PROJCS[]") != wantLines {
			t.Fatalf("got %+v and %v, want %s", s, err, want)
		}
		tabletest.WantNote(t, s.Notes, "left out 1 other Shapefile")
	}
	one := shapefiletest.Zip(files{"a.shp": twoLines})
	checksum := strings.Index(one, "PK\x01\x02") + 16
	for want, archive := range map[string]string{
		`"rails.shp", "roads.shp"; unpack it`: shapefiletest.Zip(files{"roads.shp": twoLines, "rails.shp": twoLines}),
		"no Shapefile in it":                  shapefiletest.Zip(files{"edges.csv": "1,2,3"}),
		"workbook":                            shapefiletest.Zip(files{"xl/workbook.xml": ""}),
		"bomb":                                shapefiletest.Zip(files{"a.shp": twoLines + strings.Repeat("\x00", 16<<20)}),
		"cut off":                             one[:len(one)-30],
		"checksum":                            one[:checksum] + "oops" + one[checksum+4:],
	} {
		_, err := ReadZip(t.Context(), []byte(archive), "in", true, "")
		tabletest.WantError(t, want, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(twoLines, twoNames, "UTF-8")
	f.Add(shapefiletest.Shapes(true, "POLYGON((0 0,0 9,9 0),(1 1,2 1,1 2))"), shapefiletest.Table(0x13, "a:N,b:L,c:I", "1.0|T|2"), "")
	f.Add(shapefiletest.Zip(files{"a.shp": twoLines, "a.dbf": twoNames}), "", "")
	f.Fuzz(func(t *testing.T, shp, dbf, cpg string) {
		s, err := read(files{".shp": shp, ".dbf": dbf, ".cpg": cpg}, "")
		if err != nil {
			if s, err = ReadZip(t.Context(), []byte(shp), "in", true, ""); err != nil {
				return
			}
		}
		r, _ := s.Features.Reader(table.Options{})
		for r.Next() {
			g, _ := r.Geometry(table.FeatureGeometry)
			if g.Position(); !g.Finite() || len(g.PartEnds) > 0 && g.PartEnds[len(g.PartEnds)-1] != len(g.Points) {
				t.Fatalf("bad geometry %+v", g)
			}
		}
	})
}
