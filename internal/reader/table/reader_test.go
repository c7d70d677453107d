package table

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"salt.example/salt.git/internal/reader/table/tabletest"
)

var edgeSchema = Schema{Wanted: "use flags", IDs: 2, Numbers: 1, IsHeader: func(h *Header) bool {
	_, _, ok := h.Ends("", "")
	return ok
}}

// readEdges returns the rows as "from>to=weight".
func readEdges(content string, opts Options) (rows string, notes []string, err error) {
	r, err := NewReader(tabletest.Text(content), edgeSchema, opts)
	if err != nil {
		return "", nil, err
	}
	from, to, cost := 0, 1, 2
	if r.Header != nil {
		from, to, _ = r.Header.Ends("", "")
		cost = r.Header.Find(WeightNames...)
	}
	if err := r.Use(from, to, cost); err != nil {
		return "", nil, err
	}
	var all []string
	for r.Next() {
		a, errA := r.ID(from)
		b, errB := r.ID(to)
		w, err := r.Weight(cost)
		if err := cmp.Or(r.Problem(), errA, errB, err); err != nil {
			return "", nil, err
		}
		all = append(all, fmt.Sprintf("%s>%s=%v", a, b, w))
	}
	return strings.Join(all, " "), r.Notes(), r.Err()
}

var goodTables = [][3]string{ // content, rows, a note
	{"1,2,3\n4,5,6", "1>2=3 4>5=6", ""},
	{"1;2;3,5\n", "1>2=3.5", "decimal comma"},
	{"  1   2  3,5\n", "1>2=3.5", ""},
	{"1, 2, 3\n", "1>2=3", ""},
	{"1,2,3,a;b;7\n", "1>2=3", ""},
	{"New York,Boston,4\nBoston,New York,5\n", "New York>Boston=4 Boston>New York=5", ""},
	{"# Directed graph\n# FromNodeId\tToNodeId\n1\t2\t3\n# end\n", "1>2=3", "skipped 1 comment line (line 4)"},
	{"2\n1 2 3\n4 5 6\n", "1>2=3 4>5=6", "skipped 1 line above the table (line 1)"},
	{"# source target cost\n1 2 3\n", "1>2=3", ""},
	{"#source,target,cost\n#1,#a,3\n#a,#1,4\n", "#1>#a=3 #a>#1=4", ""},
	{"Roads from A to B\nFrom Node ID;To-Node-ID;\"Cost\n(s)\"\n1;2;3\n", "1>2=3", "skipped 1 line above"},
	{"Roads from A to B\nu v cost\n1 2 3\n", "1>2=3", ""},
	{" u | v | cost\n---+---+-----\n 1 | 2 |    3\n(1 row)\n", "1>2=3", "skipped 2 stray lines with only one cell (lines 2, 4)"},
	{"u,v,cost,name\n1,2,3,5\" pipe\n4,5,6,\"Big\" Street\n7,8,9\n", "1>2=3 4>5=6 7>8=9", ""},
	{"u,v,cost\n\"a\"\"b\", \"c,d\" ,3\n", "a\"b>c,d=3", ""},
	{"u,v,key,osmid,source,target,length\n1,2,0,9,survey,x,3\n", "1>2=3", ""},
	{"u,v,cost\ncaf\xe9,café,1\n", "café>café=1", "read as Windows 1252"},
	{"u,v,cost\n'=1+1,'tis,1\n", "=1+1>'tis=1", ""},
	{"u,v,cost\n1,2,inf\n1,2,Closed\n1,2,-0\n\x1a", "1>2=+Inf 1>2=+Inf 1>2=0", ""},
	{"u,v,cost\n1,2,1.234\n", "1>2=1.234", ""},
	{"u;v;cost\n1;2;1,234\n", "1>2=1.234", "decimal comma"},
	{"u;v;cost\n1;2;1.234\n1;2;0.123\n", "1>2=1.234 1>2=0.123", ""},
	{"u\tv\tcost\n1\t2\t1,234\n1\t2\t2,5\n", "1>2=1.234 1>2=2.5", ""},
	{"u|v|cost\n1|2|1,234.5\n1|2|1,234,567\n1|2|1'234.5\n", "1>2=1234.5 1>2=1.234567e+06 1>2=1234.5", ""},
	{"u;v;cost\n1;2;1.234,5\n1;2;1\u00a0234,5\n1;2;1,5E+02\n1;2;−2,5\n", "1>2=1234.5 1>2=1234.5 1>2=150 1>2=-2.5", ""},
	{strings.Repeat("\n", 2000) + "u,v,cost\n1,2,3\n", "1>2=3", ""},
	{"u,v,cost\n", "", ""},
}

func TestGoodTables(t *testing.T) {
	for _, c := range goodTables {
		got, notes, err := readEdges(c[0], Options{})
		if err != nil || got != c[1] {
			t.Errorf("%q: got %q and %v, want %q", c[0], got, err, c[1])
		}
		tabletest.WantNote(t, notes, c[2])
	}
}

var badTables = [][2]string{
	{" \n\n", "the input is empty"},
	{"\x89PNG\r\n\x1a\n\x01\x02\xfe,\x03\x9c\x10\n", "is not a text file"},
	{"Title\na,b,len\n1,2,3\n", `line 2: no known header: found "a", "b", "len"; use flags`},
	{"\x89PNG\x00\x00\x00", "not a text file"},
	{"u,v,cost,Cost\n", `columns 3 and 4 are both named "Cost"`},
	{"u,v,cost\n1,2,3,5\n", "line 2: the row has 4 cells, but the header has 3; put quotes"},
	{"u,v,cost,name\n1,2,3,a\n1,2,3,5,\n", "line 3: the row has 5 cells"},
	{"u,v,cost\n1,2,3\n4;5;6\n", "line 3: the row has 1 cell, but the header has 3; use one separator"},
	{"u v name cost\n1 2 a 3\n1 2 3\n", `write an empty cell as ""`},
	{"u,v,cost,name\n1,2,30,a\n4,5,6", "cut off"},
	{"u,v,cost\n1,2,30\n4", "cut off"},
	{"u,v,cost,name\n1,2,3,\"a\n4,5,6,b\n", "line 2: a quote opens a cell and is not closed"},
	{"u,v,cost,name\n1,2,3,\"a\n4,5,6,\"b\"\n", "line 2: a quote opens a cell and is not closed"},
	{"u,v,name,cost\n1,2,\"a\nb\",3\n1,2,c,x\n", `line 4: column "cost": "x" is not a number`},
	{"u,v,cost\n1,2,0x10\n", "not a number"},
	{"u,v,cost\n1,2,1e999\n", "not a number"},
	{"u;v;cost\n1;2;1,23,4\n", "not a number"},
	{"u;v;cost\n1;2;1.234.5\n", "not a number"},
	{"u,v,cost\n1,2,\"1,500\"\n1,2,7\n", `line 2: column "cost": in "1,500" the ',' may be the decimal mark`},
	{"u;v;cost\n1;2;1.500\n1;2;7\n", "Options.Decimal"},
	{"u|v|cost\n1|2|1.500\n1|2|7,5\n", "Options.Decimal"},
	{"u;v;cost\n1;2;1,500\n1;2;7.5\n", "Options.Decimal"},
	{"u,v,cost\n4.24E+09,2,3\n", "lost digits"},
}

func TestBadTables(t *testing.T) {
	for _, c := range badTables {
		_, _, err := readEdges(c[0], Options{})
		tabletest.WantError(t, c[0], err, c[1])
	}
}

func TestLimits(t *testing.T) {
	for _, c := range [][2]string{
		{"u,v,cost\n1,2,\"" + strings.Repeat(strings.Repeat("x", 1023)+"\n", 8200), "line 2: a quoted cell runs past the limit of 8 MiB"},
		{"u,v,cost\n1" + strings.Repeat(",", maxCells), "limit of 65,536 cells"},
		{"u,v,cost\n\"1\"" + strings.Repeat(",", maxCells), "limit of 65,536 cells"},
	} {
		_, _, err := readEdges(c[0], Options{})
		tabletest.WantError(t, c[0], err, c[1])
	}
}

func TestOptionsSettle(t *testing.T) {
	for _, c := range []struct {
		content string
		opts    Options
		want    string
	}{
		{"u;v;cost\n1;2;1.500\n1;2;1,500\n", Options{Decimal: "comma"}, "1>2=1500 1>2=1.5"},
		{"u;v;cost\n1;2;1.500\n1;2;1,500\n", Options{Decimal: "."}, "1>2=1.5 1>2=1500"},
		{"u:v:cost\n1:2:3\n", Options{Separator: ":"}, "1>2=3"},
		{"a,b c,d 3\n", Options{Separator: "space"}, "a,b>c,d=3"},
		{"u,v,cost\n\xa3\xf3d\x9f,2,3\n", Options{Encoding: "Windows-1250"}, "Łódź>2=3"},
		{"u,v,cost\n\x82,2,3\n", Options{Encoding: "cp850"}, "é>2=3"},
		{"u,v,cost\n\xe9,2,3\n", Options{Encoding: "latin-1"}, "é>2=3"},
		{"u,v,cost\n\xb6\xab\xc3\xc5,2,3\n", Options{Encoding: "gbk"}, "东门>2=3"},
		{"u,v,cost\n东门,2,3\n", Options{Encoding: "gbk"}, "东门>2=3"},
		{"u|v|cost\n\x83\x7c|2|3\n", Options{Encoding: "Shift_JIS"}, "ポ>2=3"}, // its second byte is a bar
	} {
		if got, _, err := readEdges(c.content, c.opts); err != nil || got != c.want {
			t.Errorf("%q with %+v: got %q and %v, want %q", c.content, c.opts, got, err, c.want)
		}
	}
	for flag, opts := range map[string]Options{"Options.Decimal": {Decimal: "x"}, "Options.Separator": {Separator: `"`}, "Options.Encoding": {Encoding: "runes"}} {
		_, _, err := readEdges("1,2,3\n", opts)
		tabletest.WantError(t, flag, err, flag)
	}
}

func TestPlainRowsDoNotAllocate(t *testing.T) {
	r, err := NewReader(tabletest.Text("u,v,cost,lat,lon\n"+strings.Repeat("185304,A-17,12.345,43.7384,7.425\n", 2000)), edgeSchema, Options{})
	if err != nil {
		t.Fatal(err)
	}
	position, _ := r.Header.Position("", "")
	allocs := testing.AllocsPerRun(1000, func() {
		r.Next()
		r.ID(0)
		r.ID(1)
		r.Weight(2)
		r.Point(position)
	})
	if allocs != 0 || r.Rows() != 1001 {
		t.Errorf("%v allocations a row, over %d rows", allocs, r.Rows())
	}
}

func FuzzReader(f *testing.F) {
	for _, c := range goodTables {
		f.Add(c[0])
	}
	for _, c := range badTables {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, content string) {
		rows, _, err := readEdges(content, Options{})
		if err != nil && !strings.HasPrefix(err.Error(), "in: ") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		if strings.ContainsAny(content, "\r\x00") || strings.Contains(content, "\xfe") {
			return
		}
		if again, _, errAgain := readEdges(strings.ReplaceAll(content, "\n", "\r\n"), Options{}); again != rows || (err == nil) != (errAgain == nil) {
			t.Fatalf("with LF %q and %v, with CRLF %q and %v", rows, err, again, errAgain)
		}
	})
}
