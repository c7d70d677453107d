package changefile

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"salt.example/salt.git/internal/reader/table/tabletest"
)

func wantChanges(t *testing.T, content string, opts Options, want, note string) {
	t.Helper()
	set, notes, err := Read(t.Context(), tabletest.File(t, content), opts)
	var all []string
	if set.Graph != nil {
		all = append(all, fmt.Sprint(*set.Graph))
	}
	for _, r := range set.Rows {
		all = append(all, fmt.Sprintf("%s>%s=%v%s", r.From, r.To, r.Value, map[bool]string{true: "km/h"}[r.Speed]))
	}
	if got := strings.Join(all, " "); err != nil || got != want {
		t.Errorf("%q: got %q and %v, want %q", content, got, err, want)
	}
	tabletest.WantNote(t, notes, note)
}

var good = [][3]string{ // content, changes, a note
	{"source,target,cost\n1,2,5\n1,2,closed\nA,2.0,inf\n2,1,0\n", "1>2=5 1>2=+Inf A>2=+Inf 2>1=0", ""},
	{"u,v,length,travel_time\n1,2,3,4\n", "1>2=4", `from column "travel_time"`},
	{"9388283663,-2,50\n2,3,0,1.5\n3,4,22.5,,roadworks; until May\n", "9388283663>-2=50km/h 2>3=0km/h 3>4=22.5km/h", "ignored the rate in 1 row"},
	{"1,2,50,,first\n2,3,40", "1>2=50km/h 2>3=40km/h", ""},
	{"from_node,to_node,km/h\n1,2,50\n", "1>2=50km/h", ""},
	{"c rush hour\np sp 3 2\na 1 2 7\na 3 1 inf\n", "{[1 3] [2 1] [7 +Inf]}", ""},
	{"source,target,cost\n", "", "has no rows, so it changes nothing"},
	{"\n", "", "changes nothing"},
	{"", "", "changes nothing"},
}

func TestForms(t *testing.T) {
	for _, c := range good {
		wantChanges(t, c[0], Options{}, c[1], c[2])
	}
	wantChanges(t, "u,v,cost,toll\n1,2,3,4\n", Options{Metric: "toll"}, "1>2=4", "")
	wantChanges(t, "a,b,c\n1,2,3\n", Options{FromColumn: "b", ToColumn: "a", CostColumn: "c"}, "2>1=3", "")
	wantChanges(t, "1,2,3\n", Options{CostColumn: "3"}, "1>2=3", "")
}

func TestSavedInOtherWays(t *testing.T) {
	for _, content := range tabletest.Saved("source,target,cost\n1,Café,12.5\n007,2,closed\n") {
		wantChanges(t, content, Options{}, "1>Café=12.5 007>2=+Inf", "")
	}
}

var bad = [][2]string{
	{"source,target,cost\n1,2,3\n1,2,-3\n", `line 3: column "cost": "-3" is negative`},
	{"source,target,cost\n1,2,NaN\n", "line 2"},
	{"source,target,cost\n1,2\n", "the number is missing"},
	{"source,target,speed\n1,2,3\n", "ChangeOptions.CostColumn"},
	{"1,2\n1,2,3\n", "line 1: column 3: the number is missing"},
	{"1,2,closed\n", "add the header source,target,cost"},
	{"A,B,5\n", "add the header source,target,cost"},
	{"1,2,50,fast\n", "column 4"},
	{"p sp 3 2\na 1 2 7\n", "cut off"},
	{"p aux sp co 1\nv 1 2 3\n", "coordinates"},
	{tabletest.Gzip("1,2,3\n")[:20], "cut off"},
}

func TestOneBadRowRefusesAll(t *testing.T) {
	for _, c := range bad {
		set, _, err := Read(t.Context(), tabletest.File(t, c[0]), Options{})
		tabletest.WantError(t, c[0], err, c[1])
		if set.Rows != nil || set.Graph != nil {
			t.Errorf("%q: got changes beside the error", c[0])
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, c := range good {
		f.Add(c[0])
	}
	for _, c := range bad {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, content string) {
		set, _, _ := readTable(tabletest.Text(content), Options{})
		last := 0
		for _, r := range set.Rows {
			if r.From == "" || r.To == "" || !(r.Value >= 0) || r.Speed && math.IsInf(r.Value, 0) || r.Line <= last {
				t.Fatalf("bad row %+v", r)
			}
			last = r.Line
		}
	})
}
