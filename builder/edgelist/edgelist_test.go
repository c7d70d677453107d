package edgelist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/reader/table/tabletest"
)

func readFile(t *testing.T, path string, opts Options) (*network.Network, error) {
	n, err := Read(t.Context(), path, opts)
	if err != nil {
		return nil, err
	}
	return (*opaque.Box[network.Network])(n).Value(), nil
}

// read takes the content of the files in place of their paths.
func read(t *testing.T, content string, opts Options) (*network.Network, error) {
	if opts.Coords != "" {
		opts.Coords = tabletest.File(t, opts.Coords)
	}
	return readFile(t, tabletest.File(t, content), opts)
}

func mustRead(t *testing.T, content string, opts Options) *network.Network {
	t.Helper()
	n, err := read(t, content, opts)
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	return n
}

// arcs lists each metric as "name/unit: from>to=weight ...".
func arcs(n *network.Network) string {
	var words []string
	for _, m := range n.Metrics {
		words = append(words, strings.TrimSuffix(m.Name+"/"+m.Unit, "/")+":")
		for arc, w := range m.Weights {
			words = append(words, fmt.Sprintf("%s>%s=%.4g", n.IDs.Name(n.NodeOf(n.Tail[arc])), n.IDs.Name(n.NodeOf(n.Head[arc])), w))
		}
	}
	return strings.Join(words, " ")
}

// arcLine returns the points of an arc from its tail to its head.
func arcLine(n *network.Network, arc int) []geo.Point {
	var bends []geo.Point
	if s := n.Shapes; s != nil {
		road := s.ArcRoad[arc] >> 1
		if bends = slices.Clone(s.Points[s.First[road]:s.First[road+1]]); s.ArcRoad[arc]&1 == 1 {
			slices.Reverse(bends)
		}
	}
	return slices.Concat([]geo.Point{n.Points[n.Tail[arc]]}, bends, []geo.Point{n.Points[n.Head[arc]]})
}

type example struct {
	content    string
	opts       Options
	want, note string
}

var arcExamples = []example{
	{"1 2 3\n", Options{}, "weight: 1>2=3", "from column 1 to column 2"},
	{"9 2 1 5\n", Options{FromColumn: "3", ToColumn: "2", Metrics: []string{"4"}}, "column4: 1>2=5", ""},
	{"head,tail,length,weight\n1,2,3,4\n", Options{}, "weight: 2>1=4", `metric "weight" is column "weight"; Options.Metrics names another`},
	{"to_vertex_id,from_vertex_id,cost\n1,2,3\n", Options{}, "cost: 2>1=3", ""},
	{"from,to,cost\n1,1,0\n1,2,0.0001\n1,2,1e9\n2,1,inf\n", Options{}, "cost: 1>1=0 1>2=0.0001 1>2=1e+09 2>1=+Inf", "1 arc closed"},
	{"u,v,oneway,length,travel_time\n1,2,False,30,4\n", Options{}, "travel_time/s: 1>2=4 2>1=4", "two-way: 1 row"},
	{"u,v,length,Time (min),toll_km\n1,2,3,4,5\n", Options{Metrics: []string{"time", "length", "toll_km"}}, "time/min: 1>2=4 length/m: 1>2=3 toll_km/km: 1>2=5", ""},
	{"from_node_id,to_node_id,directed,length\n1,2,false,3\n", Options{}, "length: 1>2=3 2>1=3", `by column "directed"`},
	{"a,b,c\n1,2,3\n", Options{FromColumn: "B", ToColumn: "a", Metrics: []string{"c"}, Undirected: true}, "c: 2>1=3 1>2=3", "two-way"},
	{"source,target,cost\n007,7,1\n7.0,-9223372036854775808,2\n", Options{}, "cost: 007>7=1 7>-9223372036854775808=2", "ids that are text"},
	{"source,target,cost\nNA,RM,1\n", Options{}, "cost: NA>RM=1", ""},
	{"source,target,cost,reverse_cost\n1,2,3,4\n2,3,5,-1\n3,4,-1,6\n4,5,-1,-1\n", Options{}, "cost: 1>2=3 2>1=4 2>3=5 4>3=6", "no arc comes from 1 row"},
	{"source,target,length,reverse_cost\n1,2,3,4\n", Options{}, "length: 1>2=3 2>1=4", ""},
	{"source,target,cost,reverse_cost,length_m\n1,2,3,4,50\n2,3,-3,4,60\n", Options{Metrics: []string{"length_m"}}, "length_m/m: 1>2=50 2>1=50 3>2=60", ""},
	{"source,target,cost,reverse_cost,cost_s,reverse_cost_s\n1,2,1,-1,5,6\n", Options{Metrics: []string{"cost_s", "cost"}}, "cost_s/s: 1>2=5 2>1=6 cost: 1>2=1 2>1=+Inf", ""},
	{"source,target,car,reverse_car\n1,2,-1,6\n", Options{Metrics: []string{"car"}}, "car: 2>1=6", ""},
}

func TestArcs(t *testing.T) {
	for _, c := range slices.Concat(arcExamples, directionExamples, columnExamples, lineExamples) {
		n := mustRead(t, c.content, c.opts)
		if got := arcs(n); got != c.want {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		}
		tabletest.WantNote(t, n.Notes, c.note)
	}
}

// In these, want lists each arc's road and line.
var shapeExamples = []example{
	{"u;v;cost;geom\n1;2;1;LINESTRING(0 0,1 5,2 5,3 0)\n2;1;1;LINESTRING(3 0,2 5,1 5,0 0)\n2;1;1;LINESTRING(3 0,2 9,0 0)\n2;1;1;\n", Options{},
		"1[{0 0} {1 5} {2 5} {3 0}] 1[{3 0} {2 5} {1 5} {0 0}] 2[{3 0} {2 9} {0 0}] 0[{3 0} {0 0}]", ""},
	{"u;v;cost;reverse_cost;wkt\n1;2;-1;1;LINESTRING(0 0,1 5,2 5,3 0)\n", Options{}, "0[{3 0} {2 5} {1 5} {0 0}]", ""},
	{"u;v;cost;geom\n1;1;1;LINESTRING(0 0,2 5,1 5,0 0)\n1;1;1;LINESTRING(0 0,1 5,2 5,0 0)\n", Options{},
		"0[{0 0} {2 5} {1 5} {0 0}] 0[{0 0} {1 5} {2 5} {0 0}]", ""},
	{"u;v;cost;geom\n1;1;1;LINESTRING(0 0,2 5,1 5,0 0)\n", Options{Undirected: true}, "0[{0 0} {2 5} {1 5} {0 0}] 0[{0 0} {1 5} {2 5} {0 0}]", ""},
	{"u;v;cost;geom\n1;2;1;LINESTRING(3 0,2 5,1 5,0 0)\n2;3;1;LINESTRING(6 0,3 0)\n", Options{},
		"0[{0 0} {1 5} {2 5} {3 0}] 1[{3 0} {6 0}]", "turned round the geometry of 2 rows"},
	{"u;v;cost;shape\n1;2;1;LINESTRING(3 0,2 5,0 0)\n2;3;1;\n", Options{GeometryColumn: "shape", Coords: "id,x,y\n1,0.1,0\n2,3,0\n3,6,0\n"},
		"0[{0 0} {2 5} {3 0}] 1[{3 0} {6 0}]", "others only where"},
	{"u;v;cost;geom\n1;2;1;LINESTRING(0 0,9 0)\n2;1;1;LINESTRING(9 0,0 0.1)\n2;3;1;LINESTRING(9 0,9 9)\n", Options{},
		"[{0 0} {9 0}] [{9 0} {0 0}] [{9 0} {9 9}]", ""},
	{"u,v,cost,geom\n1,2,1,curvy\n", Options{GeometryColumn: "none", Coords: "id,x,y\n1,7,43\n2,8,44\n"}, "[{7 43} {8 44}]", ""},
	{"u,v,cost,x1,y1,x2,y2\n1,2,1,7,43,8,44\n", Options{Coords: "id,x,y\n1,0,0\n2,0,0\n"}, "[{7 43} {8 44}]", ""},
	{"u;v;cost;geom\n1;2;1;LINESTRING(500 0,600 0)\n", Options{Coords: "id,x,y\n1,7,43\n"}, "[{500 0} {600 0}]", "another coordinate system"},
	{"u,v,cost\nA,2,1\n", Options{Coords: "id,osmid,geometry\n0,2.0,POINT (8 44)\n1,A,POINT (7 43)\n2,B,\n"}, "[{7 43} {8 44}]", "left out 1 node"},
	{"u,v,cost\n1,2,1\n", Options{Coords: "v 1 7000000 43000000\n"}, "[{7 43} {NaN NaN}]", "no position for 1 node"},
	{"u,v,cost\n1,2,1\n", Options{Coords: "k,n,e\n1,139,35\n2,140,36\n", NodeColumn: "k", LatColumn: "n", LonColumn: "e"}, "[{35 139} {36 140}]", "swapped"},
}

func TestShapes(t *testing.T) {
	for _, c := range shapeExamples {
		n := mustRead(t, c.content, c.opts)
		var got []string
		for arc := range n.Tail {
			road := ""
			if n.Shapes != nil {
				road = fmt.Sprint(n.Shapes.ArcRoad[arc] >> 1)
			}
			got = append(got, road+fmt.Sprint(arcLine(n, arc)))
		}
		if got := strings.Join(got, " "); got != c.want {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		}
		if want := slices.ContainsFunc(n.Points, func(p geo.Point) bool { return p.X > 180 || p.Y > 90 }); n.Planar != want {
			t.Errorf("%q: Planar is %v", c.content, n.Planar)
		}
		tabletest.WantNote(t, n.Notes, c.note)
	}
}

func TestRefusals(t *testing.T) {
	const header = "source,target,cost\n"
	for _, c := range []example{
		{content: header, want: "no arcs"},
		{content: header + "1,2,3\n1,2,\n", want: `line 3: column "cost": the number is missing`},
		{content: header + "1,2,NaN\n", want: "line 2"},
		{content: header + "1,2,-1\n", want: `line 2: column "cost": the weight "-1" is negative`},
		{content: header + "1,,1\n", want: "the node id is missing"},
		{content: header + "1,2,1\n2,NA,1\n", want: `line 3: column "target": the node id is missing`},
		{content: header + strings.Repeat("x", maxID+1) + ",2,1\n", want: "longer than the limit"},
		{content: "1,2\n", want: "the weight is the third column"},
		{content: "a,b,c\n1,2,3\n", want: "Options.FromColumn"},
		{content: "source,target,km\n1,2,3\n", want: "name one with Options.Metrics"},
		{content: header, opts: Options{Metrics: []string{"time"}}, want: `Options.Metrics time: there is no such column among "source", "target", "cost"`},
		{content: header, opts: Options{Metrics: []string{"cost", "Cost"}}, want: "given twice"},
		{content: "u,v,cost,reverse_cost\n", opts: Options{Undirected: true}, want: "drop Options.Undirected"},
		{content: "u;v;cost;geom\n1;2;3;LINESTRING(1 2,3\n", want: `line 2: column "geom"`},
		{content: header + "1,2,3\n", opts: Options{Coords: "id,x,y\n1,1,1\n1,2,2\n"}, want: "listed again"},
		{content: header + "1,2,3\n", opts: Options{Coords: "1,7,43\n"}, want: "Options.LatColumn"},
	} {
		_, err := read(t, c.content, c.opts)
		tabletest.WantError(t, c.content, err, c.want)
	}
}

func TestSavedInOtherWays(t *testing.T) {
	const edges = "source,target,cost,geometry\nCafé,007,12.5,\"LINESTRING (7.1 43.1, 7.2 43.3, 7.3 43.2)\"\n007,-3,1.125,\"LINESTRING EMPTY\"\n"
	const nodes = "node,lat,lon\nCafé,43.1,7.1\n-3,43.125,7.5\n"
	savedNodes := tabletest.Saved(nodes)
	for way, content := range tabletest.Saved(edges) {
		n := mustRead(t, content, Options{Coords: savedNodes[way]})
		const want = "cost: Café>007=12.5 007>-3=1.125[{7.1 43.1} {7.2 43.3} {7.3 43.2}] [{7.3 43.2} {7.5 43.125}]"
		if got := fmt.Sprint(arcs(n), arcLine(n, 0), arcLine(n, 1)); got != want {
			t.Errorf("%s: got %s", way, got)
		}
	}
}

// FuzzEdges also covers TNTP, networkx and lines with no node ids.
func FuzzEdges(f *testing.F) {
	for _, c := range slices.Concat(arcExamples, shapeExamples, directionExamples, columnExamples, lineExamples) {
		f.Add(c.content, c.opts.Undirected)
	}
	f.Add("u,v,cost,geom\n1,2,3,010200000002000000000000000000F03F000000000000004000000000000008400000000000001040\n", false)
	f.Fuzz(func(t *testing.T, content string, undirected bool) {
		e, err := read(t, content, Options{Undirected: undirected})
		if err != nil {
			return
		}
		ends := map[uint32][2]uint32{}
		for arc, w := range e.Metrics[0].Weights {
			pair := [2]uint32{e.Tail[arc], e.Head[arc]}
			if !(w >= 0) || e.IDs.Name(e.NodeOf(pair[0])) == "" || e.IDs.Name(e.NodeOf(pair[1])) == "" {
				t.Fatalf("bad arc in %s", arcs(e))
			}
			if e.Shapes == nil {
				continue
			}
			arcLine(e, arc)
			road := e.Shapes.ArcRoad[arc]
			if road&1 == 1 {
				slices.Reverse(pair[:])
			}
			if other, seen := ends[road>>1]; seen && other != pair {
				t.Fatalf("road %d has the ends %v and %v", road>>1, other, pair)
			}
			ends[road>>1] = pair
		}
	})
}
