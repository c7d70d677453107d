package placefile

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

func TestParse(t *testing.T) {
	for s, want := range map[string]string{
		"185304": "185304", " A-17 ": "A-17", "7.0": "7", "007": "007", "1,2": "1,2",
		"@43.7,7.4": "@43.7,7.4", "@-33.9, 151": "@-33.9,151", "@1003235,1523373": "@1003235,1523373",
	} {
		if got, err := Parse(s); err != nil || got.String() != want {
			t.Errorf("%q: got %v and %v, want %s", s, got, err, want)
		}
	}
	if p, _ := Parse("@43.7,7.4"); p.Node != "" || p.Point.Y != 43.7 {
		t.Errorf("the latitude must come first: %+v", p)
	}
	for s, want := range map[string]string{
		"": "empty", "@43.7": "not a point", "@43,7,7,4": "not a point", "@NaN,1": "not a point", "@1,inf": "not a point", "43.7,7.4": "write it as @43.7,7.4",
	} {
		_, err := Parse(s)
		tabletest.WantError(t, s, err, want)
	}
}

// readList returns the places as "label=place".
func readList(t *testing.T, content string, opts Options) (string, []string, error) {
	l, err := Read(t.Context(), tabletest.File(t, content), opts)
	if err != nil {
		return "", nil, err
	}
	var all []string
	for _, e := range l.Entries {
		all = append(all, fmt.Sprintf("%s=%s", e.Label(), cmp.Or(e.Problem, e.Ref.String())))
	}
	return strings.Join(all, " "), l.Notes, nil
}

const point = `{"type":"Point","coordinates":[7.4,43.7,12]}`

var goodLists = [][3]string{ // content, places, a note
	{"5\n5\n-7.0\n007\n", "5=5 5=5 -7=-7 007=007", ""},
	{"home\nMain Street\nA-17", "home=home Main Street=Main Street A-17=A-17", ""},
	{"5,\n6,\n", "5=5 6=6", ""},
	{"@43.7,7.4\n5\n", "1=@43.7,7.4 5=5", ""},
	{"Node ID\n5\n", "5=5", ""},
	{"id\n5\n", "5=5", ""},
	{"id,node\nshop,5\n,6\n", "shop=5 6=6", ""},
	{"name,Y,X\na,43.7,7.4\nb,,\nc,NA,NA\nd,1,2\n", "1=@43.7,7.4 4=@1,2", "left out 2 rows with no position (lines 3, 4)"},
	{"x,y,latitude,lng\n500000,4000000,43.7,7.4\n", "1=@43.7,7.4", ""},
	{"lat\tlong\n43,731\t7,425\n", "1=@43.731,7.425", ""},
	{"WKT,id\nPOINT (7.4 43.7),3.0\nPOINT EMPTY,4\n", "3=@43.7,7.4", "left out 1 row"},
	{"node,lat,lon\n5,1,2\n,3,4\n", "5=5 2=@3,4", `took column "node"`},
	{"osmid,lat,lon\n5,1,2\n", "5=@1,2", ""},
	{"id,lat,lon\na,1,east\nb,1,2\n", `a=column "lon": "east" is not a number b=@1,2`, ""},
	{"node\n", "", "has no places"},
	{point, "1=@43.7,7.4", ""},
	{"\ufeff" + `{"geometry":` + point + `,"type":"Feature","id":"a"}` + "\n" + point, "a=@43.7,7.4 2=@43.7,7.4", ""},
	{`{"type":"FeatureCollection","crs":{},"features":[
		{"type":"Feature","id":1,"properties":{"ID":"</script>"},"geometry":` + point + `},
		{"type":"Feature","properties":null,"geometry":null},
		{"type":"Feature","id":9007199254740993,"geometry":{"type":"MultiPoint","coordinates":[[2,1]]}}]}`,
		"</script>=@43.7,7.4 9007199254740993=@1,2", "left out 1 row with no position (line 3)"},
}

func TestGoodLists(t *testing.T) {
	for _, c := range goodLists {
		got, notes, err := readList(t, c[0], Options{})
		if err != nil || got != c[1] {
			t.Errorf("%q: got %q and %v, want %q", c[0], got, err, c[1])
		}
		tabletest.WantNote(t, notes, c[2])
	}
}

var badLists = [][2]string{
	{"stops\n1\n2\n", "Options.NodeColumn"},
	{"43.7,7.4\n43.8,7.5\n", "no known header"},
	{"name,north,east\na,1,2\n", `found "name", "north", "east"`},
	{"1\n2,3\n", "line 2"},
	{"lat,lon\n43.7,east\n", `line 2: column "lon": "east" is not a number`},
	{"lat;lon\n43.731.123;7,4\n", "not a number of degrees"},
	{"lat,lon\n43,7,7,4\n", "the row has 4 cells"},
	{"id,lat,lon\na,,\n", "no place has a position"},
	{"geometry\n\"LINESTRING (1 2, 3 4)\"\n", "not a whole POINT"},
	{`{"features":[` + point + `,`, "cut off"},
	{`{"features":[` + point + `]`, "cut off"},
	{"{\"features\":[\n" + `{"type":"Polygon"}]}`, `line 2: feature 1: is a "Polygon"`},
	{`{"type":"Point","coordinates":["1","2"]}`, "coordinates are not"},
	{`[{"lat":1,"lon":2}]`, "not a GeoJSON feature"},
	{"{\"type\":\"Feature\",\"id\":\"caf\xe9\"}", "not UTF-8"},
}

func TestBadLists(t *testing.T) {
	for _, c := range append([][2]string{
		{`{"features":[` + strings.Repeat("[", 20000), "max depth"},
		{`{"features":["` + strings.Repeat("x", 9<<20), "limit of 8 MiB"},
	}, badLists...) {
		_, _, err := readList(t, c[0], Options{})
		tabletest.WantError(t, c[0], err, c[1])
	}
}

func TestNamedColumns(t *testing.T) {
	const content = "name,stop,north,east,node\na,5,1,2,9\n"
	for want, opts := range map[string]Options{
		"a=5":    {IDColumn: "Name", NodeColumn: "stop"},
		"1=@1,2": {LatColumn: "north", LonColumn: "east"},
	} {
		if got, _, err := readList(t, content, opts); err != nil || got != want {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
	_, _, err := readList(t, content, Options{IDColumn: "title"})
	tabletest.WantError(t, content, err, "Options.IDColumn title: there is no such column")
}

func TestListsSavedInOtherWays(t *testing.T) {
	for way, content := range tabletest.Saved("id,lat,lon\nCafé,43.731,7.4197\n007,-43.75,7.125\n") {
		if got, _, err := readList(t, content, Options{}); err != nil || got != "Café=@43.731,7.4197 007=@-43.75,7.125" {
			t.Errorf("%s: got %q and %v", way, got, err)
		}
	}
}

func TestRealLists(t *testing.T) {
	for name, want := range map[string]string{
		"poi-andorra-culture.csv":    "71 131746 @42.507019,1.522528",
		"poi-baltimore-artworks.csv": "1009 1992.001.BMP.BoBon @39.310488,-76.628156",
	} {
		l, err := Read(t.Context(), testenv.Data(t, "csv/"+name), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%d %s %v", len(l.Entries), l.Entries[0].ID, l.Entries[0].Ref); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func FuzzPlaces(f *testing.F) {
	for _, c := range goodLists {
		f.Add(c[0])
	}
	for _, c := range append(append([][2]string{}, badLists...), goodPairs...) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, content string) {
		l := new(gatherer)
		if isJSON([]byte(content)) {
			l.readGeoJSON(strings.NewReader(content), Options{})
		} else {
			l.readTable(tabletest.Text(content), Options{})
		}
		for _, e := range l.entries.Slice() {
			if back, err := Parse(e.Ref.String()); e.Row < 1 || e.Line < 1 || e.Node == "" && (err != nil || back != e.Ref) {
				t.Fatalf("bad entry %+v", e)
			}
		}
		var p Pairs
		if p.start(tabletest.Text(content), Options{}) != nil {
			return
		}
		for p.Next() {
			if pair := p.Pair(); len(pair.Cells) != len(p.Header) || pair.Problem == "" && !pair.From.Point.Known() {
				t.Fatalf("bad pair %+v", pair)
			}
		}
	})
}
