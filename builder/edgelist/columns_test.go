package edgelist

import (
	"fmt"
	"strings"
	"testing"

	"salt.example/salt.git/internal/reader/table/tabletest"
)

// oneEach returns a table with a row of cost 1 for each direction: from 1 to 2, from
// 3 to 4, and so on.
func oneEach(column string, directions ...string) string {
	content := "source,target,cost," + column + "\n"
	for i, d := range directions {
		content += fmt.Sprintf("%d,%d,1,%s\n", 2*i+1, 2*i+2, d)
	}
	return content
}

const eachKind = "cost: 1>2=1 4>3=1 5>6=1 6>5=1" // one-way, against the row, two-way

var directionExamples = []example{
	{oneEach("oneway", "yes", "-1", "no"), Options{}, eachKind, "one-way: 2 rows (1 row against its order); two-way: 1 row"},
	{oneEach("One Way", "TRUE", "-1.0", "0.0"), Options{}, eachKind, ""},
	{oneEach("dir", "FT", "tf", "B"), Options{}, eachKind, ""},
	{oneEach("oneway", "F", "T", "B"), Options{}, eachKind, ""},
	{oneEach("ow", "1", "-1", "0"), Options{DirectionColumn: "ow"}, eachKind, ""},
	{"1 2 1 1\n3 4 1 -1\n5 6 1 0\n", Options{DirectionColumn: "4"}, "weight" + eachKind[4:], ""},
	{oneEach("oneway", "t", "f"), Options{}, "cost: 1>2=1 3>4=1 4>3=1", "t and f are taken as true and false"},
	{oneEach("oneway", "Y", "N"), Options{}, "cost: 1>2=1 3>4=1 4>3=1", ""},
	{oneEach("oneway", "FT", "N"), Options{}, "cost: 1>2=1 3>4=1", "not understood in 1 row (line 3)"},
	{oneEach("oneway", "no", "", "reversible"), Options{}, "cost: 1>2=1 2>1=1 3>4=1 5>6=1", "not understood in 1 row (line 4)"},
	{oneEach("direction", "NB", "N", "0"), Options{}, "cost: 1>2=1 3>4=1 5>6=1", `no direction, such as "NB"`},
	{oneEach("one_way,dir", "EB,0", "WB,1"), Options{}, "cost: 1>2=1 2>1=1 3>4=1", `by column "dir"`},
	{oneEach("oneway", "no"), Options{DirectionColumn: "none"}, "cost: 1>2=1", "one directed arc"},
	{oneEach("oneway", "yes"), Options{Undirected: true}, "cost: 1>2=1 2>1=1", "not read, because of Options.Undirected"},
	{oneEach("oneway", "yes", ""), Options{Undirected: true, DirectionColumn: "oneway"}, "cost: 1>2=1 3>4=1 4>3=1", ""},
	{oneEach("oneway,reverse_cost", "yes,2", "no,-1"), Options{}, "cost: 1>2=1 2>1=2 3>4=1", ""},
	{"u,v,cost,oneway\n1,2,4,False\n2,1,7,False\n2,2,1,False\n", Options{}, "cost: 1>2=4 2>1=7 2>2=1", "added no opposite arc for 3"},
	// A crescent is not the opposite arc of the straight street beside it.
	{"u;v;cost;oneway;wkt\n1;2;4;no;LINESTRING(0 0,2 0)\n2;1;7;no;LINESTRING(2 0,1 1,0 0)\n", Options{}, "cost: 1>2=4 2>1=4 2>1=7 1>2=7", ""},
	{"u;v;cost;oneway;wkt\n1;2;4;no;LINESTRING(0 0,1 1,2 1,3 0)\n2;1;7;no;LINESTRING(3 0,2 1,1 1,0 0)\n", Options{}, "cost: 1>2=4 2>1=7", ""},
}

// numbered returns eight rows with no header, whose first column counts from 0.
func numbered(rest func(row int) string) (content string) {
	for row := range 8 {
		content += fmt.Sprintln(row, rest(row))
	}
	return content
}

const (
	planarNodes = "id,x,y\n1,1000,0\n2,1003,4\n"
	tntpLinks   = "<NUMBER OF LINKS> 2\n<ORIGINAL HEADER>~ Tail Head Capacity Length (ft) Free Flow Time (min) ;\n<END OF METADATA>\n\n" +
		"~\tInit node\tTerm node\t;\n\t1 \t2\t900\t70\t1.125\t0.15\t4\t;\n 2 3 900 80 2 0.15 4;\n"
	pythonEdges = "# made by a script\n1 2 {'weight': 4, 'name': \"St Mary's, {x}: y\"}\n2 3 {'osmid': [1, 2], u'weight': np.float64(5.125), 'source': 'survey'}\n"
)

var columnExamples = []example{
	{"link_id,a_node,b_node,direction,distance\n1,1,2,0,4\n2,2,3,-1,5\n3,3,4,1,1\n", Options{}, "distance/m: 1>2=4 2>1=4 3>2=5 3>4=1", ""},
	{"a_node,b_node,direction,time_ab,time_ba\n1,2,0,4,6\n2,3,-1,,5\n", Options{Metrics: []string{"time_ab"}}, "time_ab: 1>2=4 2>1=6 3>2=5", ""},
	{"from_id,from_lon,from_lat,to_id,to_lon,to_lat,d\n1,7,43,2,8,44,5\n", Options{}, "d/m: 1>2=5", `positions from column "from_lon"`},
	{"source,target,length,cost\n1,2,4,0\n2,3,5,0\n", Options{}, "length: 1>2=4 2>3=5", `"cost" has only zeros`},
	{"source,target,length,cost\n1,2,NA,0\n2,3,,2\n", Options{}, "cost: 1>2=0 2>3=2", ""},
	{"source,target,cost,reverse_cost,length\n1,2,0,-1,4\n2,3,0,0,5\n", Options{}, "length: 1>2=4 2>3=5 3>2=5", ""},
	{"source,target,cost\n1,2,0\n", Options{}, "cost: 1>2=0", "no weight above zero"},
	{"source,target,cost\n1,2,0\n", Options{Coords: planarNodes}, "length: 1>2=5", "only zeros"},
	{"source,target,length,cost\n1,2,4,0\n", Options{Metrics: []string{"cost"}}, "cost: 1>2=0", ""},
	{"source,target\n1,2\n", Options{Coords: "id,lat,lon\n1,0,0\n2,0,0.002\n"}, "length/m: 1>2=222.4", "straight distance"},
	{"1 2\n", Options{Coords: "1 1000 0\n2 1003 4\n", LonColumn: "2", LatColumn: "3"}, "length: 1>2=5", ""},
	{"1 2\n", Options{Coords: "north,east,no\n0,1000,1\n4,1003,2\n", NodeColumn: "3", LonColumn: "2", LatColumn: "1"}, "length: 1>2=5", "skipped 1 line"},
	{"1 2\n", Options{Coords: "stop_id,stop_lat,stop_lon\n1,0,0\n2,0,0.002\n"}, "length/m: 1>2=222.4", ""},
	{"1 2\n", Options{Coords: "Node \tX \tY \t;\n1 \t1000 \t \t0 \t;\n2 1003 4;\n"}, "length: 1>2=5", ""},
	{"1 2\n", Options{Coords: collection("EPSG:2263", `{"type":"Feature","id":1,"geometry":{"type":"Point","coordinates":[0,0]}}`,
		`{"type":"Feature","id":2,"geometry":{"type":"Point","coordinates":[3,4]}}`)}, "length/ft: 1>2=5", "planar, in ft"},
	{"u,v,cost\n1,2,9\n", Options{Coords: planarNodes, Metrics: []string{"cost", "geometry"}}, "cost: 1>2=9 length: 1>2=5", ""},
	{"source,target,cost,reverse_cost\n1,2,4,1000000\n", Options{}, "cost: 1>2=4 2>1=1e+06", "an old way to say closed"},
	{"e1,A,B,5\n", Options{FromColumn: "2", ToColumn: "3", Metrics: []string{"4"}}, "column4: A>B=5", ""},
	{numbered(func(row int) string { return fmt.Sprint(row/2, 9, 0.5) }), Options{},
		"weight: 0>9=0.5 0>9=0.5 1>9=0.5 1>9=0.5 2>9=0.5 2>9=0.5 3>9=0.5 3>9=0.5", "taken as the edge's id"},
	{numbered(func(row int) string { return fmt.Sprint(row+1, 9, 5) }), Options{}, "weight: 0>1=9 1>2=9 2>3=9 3>4=9 4>5=9 5>6=9 6>7=9 7>8=9", "as in a chain"},
	{numbered(func(int) string { return "9 0.5 3" }), Options{}, "weight: 0>9=0.5 1>9=0.5 2>9=0.5 3>9=0.5 4>9=0.5 5>9=0.5 6>9=0.5 7>9=0.5", ""},
	{"0 5 6 1\n1 5 7 2\n", Options{}, "weight: 0>5=6 1>5=7", ""},
	{tntpLinks, Options{}, "free_flow_time/min: 1>2=1.125 2>3=2", ""},
	{tntpLinks, Options{Metrics: []string{"length"}}, "length/ft: 1>2=70 2>3=80", ""},
	{pythonEdges, Options{}, "weight: 1>2=4 2>3=5.125", "1 street name"},
	{"New York\tBoston, MA\t{'weight': 4}\n", Options{}, "weight: New York>Boston, MA=4", ""},
	{"New York,Boston,{'weight': 4}\nBoston,Salem,{'weight': 1}\n", Options{}, "weight: New York>Boston=4 Boston>Salem=1", ""},
	{"(0, 0) (0, 1) {'weight': 4}\n", Options{}, "weight: (0, 0)>(0, 1)=4", ""},
	{"a,b,{'length': 4, 'oneway': False}\n", Options{}, "length: a>b=4 b>a=4", ""},
}

func TestColumnRefusals(t *testing.T) {
	var renumbered string
	for row := range 40 {
		renumbered += fmt.Sprintln(row%39, 7, 8, 9)
	}
	for _, c := range []example{
		{content: "source,target,cost,length\n1,2,,4\n", want: "the number is missing; Options.Metrics names another column, such as length"},
		{content: oneEach("dir", "NB"), opts: Options{DirectionColumn: "dir"}, want: "most of its values are no direction"},
		{content: oneEach("dir", "1"), opts: Options{DirectionColumn: "way"}, want: "no such column"},
		{content: oneEach("dir,reverse_cost", "1,1"), opts: Options{DirectionColumn: "dir"}, want: "drop Options.DirectionColumn"},
		{content: oneEach("dir", "1"), opts: Options{Tolerance: 1}, want: "Options.Tolerance does not apply"},
		{content: "source,target\n1,2\n2,3\n", opts: Options{Coords: planarNodes}, want: `node "3" has no position`},
		{content: renumbered, want: "line 40: column 1: it numbered the rows up to here"},
		{content: strings.Replace(tntpLinks, "> 2", "> 3", 1), want: "cut off"},
		{content: tntpLinks + "3 4 900;\n", want: "line 8: a link needs"},
		{content: tntpLinks + "3 x 900 1 1;\n", want: "line 8: a link starts with the numbers of two nodes"},
		{content: tntpLinks + strings.Repeat("1 ", 257), want: "limit of 256"},
		{content: pythonEdges + "3 4 {'weight': 1", want: "line 4: this is not two nodes and a dictionary"},
		{content: pythonEdges + "3 4 {}", want: `line 4: column "weight": the number is missing`},
	} {
		_, err := read(t, c.content, c.opts)
		tabletest.WantError(t, c.content, err, c.want)
	}
}

func TestZonesAreNotPassedThrough(t *testing.T) {
	n := mustRead(t, "<FIRST THRU NODE> 3\n1 3 9 7 1;\n3 2 9 7 1;\n2 4 9 7 1;\n3 4 9 7 10;\n", Options{})
	for _, c := range []struct {
		from, to string
		want     float64
	}{{"1", "4", 11}, {"1", "2", 2}, {"2", "4", 1}} {
		if got := cheapest(n, c.from, c.to); got != c.want {
			t.Errorf("from %s to %s: got %v, want %v", c.from, c.to, got, c.want)
		}
	}
}

func TestStreetNames(t *testing.T) {
	const content = "u;v;cost;Name;ref;label\n1;2;1;Quay\x1b\u00a0 Road;A 8;x\n2;3;1;nan;;y\n3;4;1;['Mill Lane', \"Abbot's Way\"];;z\n"
	for column, want := range map[string]string{"": "Quay Road|A 8,|,Abbot's Way / Mill Lane|,", "label": "x|A 8,y|,z|,", "none": ""} {
		n, got := mustRead(t, content, Options{NameColumn: column}), ""
		for _, street := range n.ArcStreet {
			got += n.Streets[street].Name + "|" + n.Streets[street].Ref + ","
		}
		if got != want {
			t.Errorf("column %q: got %s, want %s", column, got, want)
		}
	}
}
