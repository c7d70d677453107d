package input

import (
	"errors"
	"os"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

const (
	graph  = "c two nodes\np sp 2 1\na 1 2 3\n"
	edges  = "cost,source,target,toll\n3,1,2,4\n"
	street = `<?xml version="1.0"?><osm version="0.6"><node id="1" lat="1" lon="1"/><node id="2" lat="1" lon="1.001"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way></osm>`
)

func unbox(t *testing.T) func(*builder.Network, error) *network.Network {
	return func(n *builder.Network, err error) *network.Network {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return (*opaque.Box[network.Network])(n).Value()
	}
}

func TestFormatsFromFilesAndPipes(t *testing.T) {
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	for content, want := range map[string]string{
		graph: "dimacs", "a 0 1 3\n": "dimacs", tabletest.Gzip(graph): "dimacs",
		edges: "edges", "a b 3\n": "edges", "city1 city2 3\n": "edges", "c,p,3\n": "edges", "c d 3\na c 4\n": "edges",
		street: "osm", tabletest.Gzip(street): "osm",
	} {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		os.Stdin = r
		w.WriteString(content)
		w.Close()
		for _, path := range []string{tabletest.File(t, content), "-"} {
			n := unbox(t)(Read(t.Context(), path, Options{}))
			if n.Format != want || n.IDs.Len() < 2 || n.Sources[0].Size != int64(len(content)) {
				t.Errorf("%q at %s: got %s with %d nodes from %+v", content, path, n.Format, n.IDs.Len(), n.Sources)
			}
		}
		r.Close()
	}
}

func TestPBF(t *testing.T) {
	if n := unbox(t)(Read(t.Context(), testenv.Data(t, "osm/fiji-ferry.osm.pbf"), Options{Profile: "foot"})); n.Format != "osm" {
		t.Errorf("got %s", n.Format)
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		"<!DOCTYPE html><title>404":           "web page",
		`<?xml version="1.0"?><graphml>`:      "GraphML",
		`{"type":"Topology"}`:                 "ogr2ogr",
		`<?xml version="1.0"?><kml>`:          "ogr2ogr",
		`<gpx>`:                               "is GPX",
		"version https://git-lfs.github.com/": "git lfs pull",
		"p aux sp co 1\nv 1 2 3\n":            "Options.Coords",
		"c roads\na 1 2\n":                    "a FROM TO WEIGHT",
	} {
		_, err := Read(t.Context(), tabletest.File(t, content), Options{})
		tabletest.WantError(t, content, err, want)
	}
}

func TestOptionsThatDoNotApply(t *testing.T) {
	for _, c := range []struct {
		content string
		opts    Options
		want    string
	}{
		{graph, Options{Profile: "car"}, "is a DIMACS graph, to which Options.Profile does not apply"},
		{graph, Options{Separator: ";"}, "Options.Separator"},
		{edges, Options{LatColumn: "n"}, "there is no Options.Coords"},
		{edges, Options{Units: []string{"time=s"}}, "no such metric among cost"},
		{edges, Options{Units: []string{"cost="}}, "want UNIT"},
		{street, Options{Coords: "x"}, "Options.Coords"},
		{street, Options{Undirected: true}, "Options.Undirected"},
	} {
		_, err := Read(t.Context(), tabletest.File(t, c.content), c.opts)
		tabletest.WantError(t, c.content, err, c.want)
		if !errors.Is(err, ErrOption) {
			t.Errorf("%v is not ErrOption", err)
		}
	}
}

func TestUnits(t *testing.T) {
	n := unbox(t)(Read(t.Context(), tabletest.File(t, edges), Options{Metrics: []string{"cost", "toll"}, Units: []string{"toll=€", "min"}}))
	if n.Metrics[0].Unit != "min" || n.Metrics[1].Unit != "€" {
		t.Errorf("got %+v", n.Metrics)
	}
}
