package gpx

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

const sample = `<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><name>Tour</name></metadata>
<wpt lat="43.7" lon="7.4"><link><name>no</name></link><name> <![CDATA[Café]]> </name></wpt>
</gpx>`

func declared(encoding string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + "\r\n" + sample
}

func TestSpellings(t *testing.T) {
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(declared("UTF-16"))
	for _, content := range []string{
		sample, "\ufeff" + declared("utf-8"), wide,
		strings.ReplaceAll(declared("ISO-8859-1"), "é", "\xe9"),
		strings.NewReplacer("gpx", "GPX", "wpt", "WPT", "lat=", "Lat=", "\n", "\r").Replace(sample),
	} {
		waypoints, _, err := Read(strings.NewReader(content), "in")
		if err != nil || !Is([]byte(content)) || waypoints.Len() != 1 {
			t.Fatalf("%q: %v", content, err)
		}
		r, _ := waypoints.Reader(table.Options{})
		r.Next()
		g, _ := r.Geometry(table.FeatureGeometry)
		if got := fmt.Sprintf("%s %v", r.Cell(r.Header.Find("name")), g.Points); got != "Café [{7.4 43.7}]" {
			t.Errorf("%q: got %s", content, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		sample[:len(sample)-6]:                    "unexpected EOF",
		"<gpx>\n<wpt lat='43,7' lon='7'/></gpx>":  "line 2: a waypoint needs lat and lon",
		"<gpx><trk/></gpx>":                       "only waypoints are places",
		declared("runes"):                         "encoding is unknown",
		strings.Repeat("<gpx>", maxDepth+1):       "limit of 32",
		"<gpx>" + strings.Repeat("x", maxToken+1): "limit of 1 MiB",
	} {
		_, _, err := Read(strings.NewReader(content), "in")
		tabletest.WantError(t, content, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add(declared("gbk"))
	f.Fuzz(func(t *testing.T, content string) {
		waypoints, _, err := Read(strings.NewReader(content), "in")
		if err != nil {
			return
		}
		for r, _ := waypoints.Reader(table.Options{}); r.Next(); {
			if g, _ := r.Geometry(table.FeatureGeometry); len(g.Points) != 1 || !g.Points[0].InDegrees() {
				t.Fatalf("bad waypoint %+v", g)
			}
		}
	})
}
