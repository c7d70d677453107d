package placefile

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

func readPairs(t *testing.T, path string, opts Options) (header []string, pairs []Pair, err error) {
	p, err := OpenPairs(t.Context(), path, opts)
	if err != nil {
		return nil, nil, err
	}
	defer p.Close()
	for p.Next() {
		pairs = append(pairs, p.Pair())
	}
	return p.Header, pairs, p.Err()
}

func wantPairs(t *testing.T, content string, opts Options, want string) {
	t.Helper()
	_, pairs, err := readPairs(t, tabletest.File(t, content), opts)
	var all []string
	for _, p := range pairs {
		if p.Problem != "" {
			all = append(all, fmt.Sprintf("[%d: %.32s]", p.Line, p.Problem))
		} else {
			all = append(all, fmt.Sprintf("%v>%v", p.From, p.To))
		}
	}
	if got := strings.Join(all, " "); err != nil || got != want {
		t.Errorf("%q: got %q and %v, want %q", content, got, err, want)
	}
}

var goodPairs = [][2]string{
	{"1 2\n3.0 4\n", "1>2 3>4"},
	{"a,b\nb,c\n", "a>b b>c"},
	{"target,source\n1,\"@43.7,7.4\"\n", "@43.7,7.4>1"},
	{"origin,destination\n1,2\n", "1>2"},
	{"from,to_lat,to_lon\n1,2,3\n", "1>@2,3"},
	{"pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude\n1,2,3,4\n", "@2,1>@4,3"},
	{"from,to,from_lat,from_lon,to_lat,to_lon\n8,9,1,2,3,4\n", "@1,2>@3,4"},
	{"from_id,to_id,from_lat,from_lon,to_lat,to_lon\n8,9,1,2,3,4\n", "@1,2>@3,4"},
	{"from_node,to_node,from_lat,from_lon,to_lat,to_lon\n8,9,1,2,3,4\n", "8>9"},
	{"lon1,lat1,lon2,lat2\n1,2,3,4\n", "@2,1>@4,3"},
	{"start_lat,start_lng,end_lat,end_lng\n1,2,3,4\n", "@1,2>@3,4"},
	{"source,target\n1,\n1,2,3\n4,5\n", `[2: column "target": the node id is ] [3: the row has 3 cells, but the hea] 4>5`},
	{"from_lat,from_lon,to_lat,to_lon\n1,x,3,4\n,,3,4\n1,2,3,4\n", `[2: column "from_lon": "x" is not a ] [3: no position in column "from_lat"] @1,2>@3,4`},
	{"43.7,7.4,43.8,7.5\n", `[1: column 1: "43.7" looks like a co]`},
}

func TestPairs(t *testing.T) {
	for _, c := range goodPairs {
		wantPairs(t, c[0], Options{}, c[1])
	}
	wantPairs(t, "pickup_lat,pickup_lon,shop\n1,2,3\n", Options{FromColumn: "pickup", ToColumn: "shop"}, "@1,2>3")
	const labelled = "from,to,from_lat,from_lon,to_lat,to_lon\n8,9,1,2,3,4\n"
	wantPairs(t, labelled, Options{NoPositions: true}, "8>9")
	wantPairs(t, labelled, Options{FromColumn: "from", ToColumn: "to"}, "8>9")
	wantPairs(t, "3,2,1\n", Options{FromColumn: "3", ToColumn: "2"}, "1>2")
	for content, want := range map[string]string{
		"trip,here,there\n1,2,3\n":                         "Options.FromColumn",
		"source,target" + strings.Repeat(",x", maxColumns): "limit of 1,024 columns",
	} {
		_, _, err := readPairs(t, tabletest.File(t, content), Options{})
		tabletest.WantError(t, content, err, want)
	}
}

func TestPairsSavedInOtherWays(t *testing.T) {
	for clean, want := range map[string]string{
		"source,target\n1,Café\n007,-2\n":                             "1>Café 007>-2",
		"from_lat,from_lon,to_lat,to_lon\n43.731,7.425,-43.745,7.4\n": "@43.731,7.425>@-43.745,7.4",
	} {
		for _, content := range tabletest.Saved(clean) {
			wantPairs(t, content, Options{}, want)
		}
	}
}

func TestPairsKeepTheirCells(t *testing.T) {
	header, pairs, err := readPairs(t, tabletest.File(t, "Trip;Source;Target;Note\n\"a;b\";1.0;2;'=x\nc;3;4\n"), Options{})
	if err != nil || !slices.Equal(header, []string{"Trip", "Source", "Target", "Note"}) ||
		!slices.Equal(pairs[0].Cells, []string{"a;b", "1.0", "2", "=x"}) || !slices.Equal(pairs[1].Cells, []string{"c", "3", "4", ""}) {
		t.Errorf("got %q, %+v and %v", header, pairs, err)
	}
}

// The test would hang if a row were held back until more came.
func TestPairsFromAPipeComeAtOnce(t *testing.T) {
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	for _, first := range []string{"1 2\n", "source,target\r1,2\r", "source target\n1 2\n"} {
		r, w, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		os.Stdin = r
		w.WriteString(first)
		p, err := OpenPairs(t.Context(), "-", Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !p.Next() || p.Pair().To.Node != "2" {
			t.Errorf("%q: got %+v", first, p.Pair())
		}
		p.Close()
		w.Close()
	}
}

func TestRealPairs(t *testing.T) {
	for name, want := range map[string]string{
		"USA-road-d.NY.csv": "100 185304 78004",
		"malta-car.csv":     "200 @36.049939,14.2998074 @35.8975884,14.4867463",
	} {
		_, pairs, err := readPairs(t, testenv.Data(t, "expected/"+name), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(len(pairs), pairs[0].From, pairs[0].To); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func BenchmarkPairs(b *testing.B) {
	const rows = 100000
	for name, content := range map[string]string{
		"nodes":  "source,target\n" + strings.Repeat("185304,78004\n", rows),
		"points": "from_lat,from_lon,to_lat,to_lon\n" + strings.Repeat("36.0499390,14.2998074,35.8975884,14.4867463\n", rows),
	} {
		path := tabletest.File(b, content)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				p, err := OpenPairs(b.Context(), path, Options{})
				if err != nil {
					b.Fatal(err)
				}
				for p.Next() {
				}
				p.Close()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
		})
	}
}
