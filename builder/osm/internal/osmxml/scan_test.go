package osmxml

import (
	"compress/gzip"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/builder/osm/internal/elementtest"
	"salt.example/salt.git/internal/dev/testenv"
)

func dump(ctx context.Context, text string) (string, error) {
	return elementtest.Dump(ctx, Scan, strings.NewReader(text))
}

const (
	sample = `<osm version="0.6">
 <bounds minlat="0" minlon="0" maxlat="1" maxlon="1"/>
 <node id="-1" lat="-0.5" lon="179.9999999"><tag k="a" v="b &amp; c"/></node>
 <way id='2'><nd ref='-1'/><tag k="a" v="b"/><nd ref="9007199254740993"/></way>
 <relation id="3"><member type="way" ref="2" role="from"/><member type="node" ref="-1"/></relation>
</osm>`
	sampleDump = "n-1 Ta=b & c x179.9999999 y-0.5\nw2 Ta=b Nn-1,n9007199254740993\nr3 T Mw2@from,n-1@\n"
)

func utf16(order unicode.Endianness) string {
	text, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + sample)
	return text
}

var sound = []struct{ name, text, want string }{
	{"plain", sample, sampleDump},
	{"BOM and CRLF", "\uFEFF" + strings.ReplaceAll(sample, "\n", "\r\n"), sampleDump},
	{"UTF-16LE", utf16(unicode.LittleEndian), sampleDump},
	{"UTF-16BE", utf16(unicode.BigEndian), sampleDump},
	{"Latin-1", "<?xml version='1.0' encoding='ISO-8859-1'?><osm><node id='1' lat='1' lon='2' user='Zo\xeb'/></osm>", "n1 T x2 y1\n"},
	{"comments", "\n<!-- a --><!DOCTYPE osm>" + sample + "<!-- b -->\n", sampleDump},
	{"rounding", `<osm><node id="1" lat="1.00000006" lon=" -1e-7 "/></osm>`, "n1 T x-0.0000001 y1.0000001\n"},
	{"no position", `<osm><node id="1"/></osm>`, "n1 T x y\n"},
	{"deleted in JOSM", `<osm><way id="1" action="delete"><nd ref="1"/></way><way id="2" action="modify"/></osm>`, "w2 T N\n"},
	{"locations on ways", `<osm><way id="1"><nd ref="1" lat="1" lon="2"/><nd ref="2"/></way></osm>`, "w1 T Nn1x2y1,n2xy\n"},
	{"geometry in members", `<osm><relation id="1"><member type="way" ref="2" role=""><nd lat="1" lon="2"/></member></relation></osm>`, "r1 T Mw2@\n"},
	{"repeated", `<osm><way id="1" version="2"/><way id="1" version="2"/><way id="1"/></osm>`, strings.Repeat("w1 T N\n", 3)},
}

func TestSound(t *testing.T) {
	many := struct{ name, text, want string }{
		"several batches", "<osm>" + strings.Repeat(`<way id="1"/>`, 2*batchSize+1) + "</osm>", strings.Repeat("w1 T N\n", 2*batchSize+1),
	}
	for _, c := range append(sound, many) {
		if got, err := dump(t.Context(), c.text); err != nil || got != c.want || !Detect([]byte(c.text)) {
			t.Errorf("%s: got %.200q, %v; want %.200q", c.name, got, err, c.want)
		}
	}
}

var broken = []struct{ text, want string }{
	{" ", "no <osm> element"},
	{"<html></html>", `root element is "html"`},
	{"<osmChange></osmChange>", "change file"},
	{`<osm><node id="1" visible="false"/></osm>`, "history file"},
	{`<osm><way id="1" version="1"/><way id="1" version="2"/></osm>`, "history file"},
	{"<osm><remark> runtime error: Query timed out </remark></osm>", "incomplete"},
	{"<osm>\n<way id='x'/></osm>", `line 2, column 14: the id of <way> is "x"`},
	{"<osm><way id='1'><nd/></way></osm>", `the ref of <nd> is ""`},
	{`<osm><node id="1" lat="1,5" lon="2"/></osm>`, `the lat of <node> is "1,5"`},
	{`<osm><node id="1" lat="91" lon="2"/></osm>`, "within ±90"},
	{`<osm><node id="1" lat="1" lon="NaN"/></osm>`, "within ±180"},
	{`<osm><relation id="1"><member type="area" ref="1"/></relation></osm>`, `"area"`},
	{"<osm><way id='1'></node></osm>", "malformed XML"},
	{`<!DOCTYPE osm [<!ENTITY a "aa">]><osm><way id="&a;"/></osm>`, "malformed XML"},
}

func TestRefusals(t *testing.T) {
	for _, c := range broken {
		if _, err := dump(t.Context(), c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.text, err, c.want)
		}
	}
	for size := 1; size < len(sample); size++ {
		if _, err := dump(t.Context(), sample[:size]); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Errorf("cut at %d: %v", size, err)
		}
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i], e.at = e.text[e.at], (e.at+1)%len(e.text)
	}
	return len(p), nil
}

func TestEndlessInput(t *testing.T) {
	for _, c := range []struct{ start, repeat, want string }{
		{"<osm>", "<a>", "nested deeper than the limit"},
		{"<osm>", " ", "token is longer than the limit"},
		{"<osm><!--", "x", "token is longer than the limit"},
		{"<osm><way id='", "1", "token is longer than the limit"},
		{"<osm><way", " a='1'", "token is longer than the limit"},
		{"<osm><way id='1'>", "<tag/>", element.ErrTooLarge.Error()},
		{"<osm><way id='1'>", "<tag k='" + strings.Repeat("k", 1<<16) + "'/>", "more text than the limit"},
	} {
		r := io.MultiReader(strings.NewReader(c.start), &endless{text: c.repeat})
		if _, err := elementtest.Dump(t.Context(), Scan, r); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s%.20s...: got %v, want %q", c.start, c.repeat, err, c.want)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := Scan(ctx, io.MultiReader(strings.NewReader("<osm>"), &endless{text: "<way id='1'/>"}), func() element.Batch {
		return element.Batch{Way: func(*element.Way) { cancel() }}
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestOtherWritersMatchOsmium(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Data(t, "pbf/*.osm"))
	for _, path := range append(paths, testenv.Data(t, "osm/moscow.osm.gz")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			f, err := os.Open(path)
			if err != nil {
				t.Fatal(err)
			}
			defer f.Close()
			var r io.Reader = f
			if filepath.Ext(path) == ".gz" {
				if r, err = gzip.NewReader(f); err != nil {
					t.Fatal(err)
				}
			}
			got, err := elementtest.Dump(t.Context(), Scan, r)
			if err != nil {
				t.Fatal(err)
			}
			elementtest.MatchOsmium(t, got, path, false)
		})
	}
}

func FuzzScan(f *testing.F) {
	for _, c := range sound {
		f.Add(c.text)
	}
	for _, c := range broken {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := dump(t.Context(), text); err != nil && !strings.HasPrefix(err.Error(), "line ") && !strings.Contains(err.Error(), "no <osm>") {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
