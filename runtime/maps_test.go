package runtime_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/geo"
	inner "salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	salt "salt.example/salt.git/runtime"
)

// projection puts a point of a grid with blocks of about 100 on the earth, or on
// a plane, at a position that a file can hold exactly.
type projection func(x, y float64) geo.Point

func degreesFrom(lat, lon float64) projection {
	round := func(degrees float64) float64 { return math.Round(degrees*1e7) / 1e7 }
	return func(x, y float64) geo.Point {
		return geo.Point{X: round(geo.Wrap(lon + x/1000)), Y: round(lat + y/1000)}
	}
}

func onPlane(x, y float64) geo.Point {
	return geo.Point{X: 500_000 + math.Round(x*10000)/100, Y: -4_000_000 + math.Round(y*10000)/100}
}

// jitteredGrid is a grid whose nodes are a little out of line, so that no roads overlap.
type jitteredGrid struct {
	projection
	random *rand.Rand
	nodes  [][2]float64
}

func newJitteredGrid(random *rand.Rand, p projection, nodes, side int) *jitteredGrid {
	s := &jitteredGrid{projection: p, random: random}
	for i := range nodes {
		s.nodes = append(s.nodes, [2]float64{float64(i%side) + random.Float64()/3, float64(i/side) + random.Float64()/3})
	}
	return s
}

func (s *jitteredGrid) node(i int) geo.Point { return s.projection(s.nodes[i][0], s.nodes[i][1]) }

func (s *jitteredGrid) bends(from, to, n int) (bends []geo.Point) {
	for i := range n {
		along := func(axis int) float64 {
			return s.nodes[from][axis] + (s.nodes[to][axis]-s.nodes[from][axis])*float64(i+1)/float64(n+1) + (s.random.Float64()-0.5)/3
		}
		bends = append(bends, s.projection(along(0), along(1)))
	}
	return bends
}

// roughMap returns a rough graph with positions, two metrics and maybe shapes.
func roughMap(random *rand.Rand, p projection, shaped bool) *builder.Network {
	nodes := 2 + random.IntN([]int{6, 30, 90}[random.IntN(3)])
	arcs, side := oracle.Rough(random, nodes)
	arcs = append(arcs, oracle.Arc{From: 0, To: 1, Weight: 3})
	s := newJitteredGrid(random, p, nodes, side)
	n := inner.Network{IDs: inner.IDs{Count: nodes}, Format: "edges", Metrics: []inner.Weighting{{Name: "cost"}, {Name: "double"}}}
	for i := range nodes {
		n.Points = append(n.Points, s.node(i))
	}
	n.Planar = !n.Points[0].InDegrees()
	shapes, roads := &inner.Shapes{First: []uint32{0}}, map[[2]int]uint32{}
	for _, a := range arcs {
		if a.Weight < inf {
			a.Weight = math.Mod(a.Weight, 97)
		}
		n.Tail, n.Head = append(n.Tail, uint32(a.From)), append(n.Head, uint32(a.To))
		for i := range n.Metrics {
			n.Metrics[i].Weights = append(n.Metrics[i].Weights, a.Weight*float64(i+1))
		}
		key, known := roads[[2]int{a.From, a.To}]
		if !known || random.IntN(8) == 0 {
			bends := []int{0, 1, 2, 3, 20}[random.IntN(5)]
			if known || a.From == a.To {
				bends += 2
			}
			key = uint32(len(shapes.First)-1) << 1
			roads[[2]int{a.From, a.To}], roads[[2]int{a.To, a.From}] = key, key|1
			shapes.Points = append(shapes.Points, s.bends(a.From, a.To, bends)...)
			shapes.First = append(shapes.First, uint32(len(shapes.Points)))
		}
		shapes.ArcRoad = append(shapes.ArcRoad, key)
	}
	if shaped {
		n.Shapes = shapes
	}
	return (*builder.Network)(opaque.Of(n))
}

// roughStreets returns a small map with one-ways, barriers, no-through zones and
// turn restrictions.
func roughStreets(tb testing.TB, random *rand.Rand, p projection) *builder.Network {
	side := 2 + random.IntN(6)
	s, x := newJitteredGrid(random, p, side*side, side), &osmXML{}
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for i := range s.nodes {
		x.node(i+1, s.node(i), pick("barrier=bollard", "barrier=gate access=private", "", "", "", "", "", "", "", "", "", ""))
	}
	type link struct{ way, to int }
	links, last := make([][]link, len(s.nodes)), len(s.nodes)
	for from := range s.nodes {
		for _, to := range []int{from + 1, from + side} {
			if to >= len(s.nodes) || to == from+1 && to%side == 0 || from > 0 && random.IntN(5) == 0 {
				continue
			}
			refs := []int{from + 1}
			for _, bend := range s.bends(from, to, random.IntN(4)) {
				last++
				x.node(last, bend, "")
				refs = append(refs, last)
			}
			last++
			x.way(last, append(refs, to+1), pick("highway=residential", "highway=primary")+" "+pick("oneway=yes", "oneway=-1", "access=destination", "", "", "", ""))
			links[from], links[to] = append(links[from], link{last, to}), append(links[to], link{last, from})
		}
	}
	for range random.IntN(2 * side) {
		via := random.IntN(len(links))
		if len(links[via]) < 2 {
			continue
		}
		order := random.Perm(len(links[via]))
		from, to := links[via][order[0]], links[via][order[1]]
		if next := links[to.to][0]; random.IntN(3) == 0 && next.way != to.way {
			x.restriction("no_u_turn", from.way, "way", to.way, next.way)
		} else {
			x.restriction(pick("no_left_turn", "only_straight_on"), from.way, "node", via+1, to.way)
		}
	}
	return x.read(tb, osm.Options{NoTurnDelays: random.IntN(3) == 0})
}

// osmXML writes an OpenStreetMap file. Tags are "key=value", apart by spaces.
type osmXML struct{ bytes []byte }

func (x *osmXML) end(element, tags string) {
	for tag := range strings.FieldsSeq(tags) {
		key, value, _ := strings.Cut(tag, "=")
		x.bytes = fmt.Appendf(x.bytes, `<tag k="%s" v="%s"/>`, key, value)
	}
	x.bytes = fmt.Appendf(x.bytes, "</%s>\n", element)
}

func (x *osmXML) node(id int, p geo.Point, tags string) {
	x.bytes = fmt.Appendf(x.bytes, `<node id="%d" lat="%.7f" lon="%.7f">`, id, p.Y, p.X)
	x.end("node", tags)
}

func (x *osmXML) way(id int, refs []int, tags string) {
	x.bytes = fmt.Appendf(x.bytes, `<way id="%d">`, id)
	for _, ref := range refs {
		x.bytes = fmt.Appendf(x.bytes, `<nd ref="%d"/>`, ref)
	}
	x.end("way", tags)
}

func (x *osmXML) restriction(kind string, from int, viaType string, via, to int) {
	x.bytes = fmt.Appendf(x.bytes, `<relation id="%d"><member type="way" ref="%d" role="from"/><member type="%s" ref="%d" role="via"/><member type="way" ref="%d" role="to"/>`,
		len(x.bytes), from, viaType, via, to)
	x.end("relation", "type=restriction restriction="+kind)
}

func (x *osmXML) read(tb testing.TB, opts osm.Options) *builder.Network {
	path := filepath.Join(tb.TempDir(), "map.osm")
	check(os.WriteFile(path, fmt.Appendf(nil, "<osm>%s</osm>", x.bytes), 0o644))
	return must(osm.Read(tb.Context(), path, opts))
}

// block is the side of a sketch's grid in metres. A car takes a tenth as many
// seconds, and no time to turn.
const block = geo.MetresPerDegree / 1000

// sketch is a map drawn by hand. Node XY lies X blocks east and Y blocks north of
// 0°, 0°.
type sketch struct {
	*salt.Index
	time, distance *salt.Metric
}

// draw takes ways such as "11,12,13 oneway=yes", numbered from 1, and turn bans
// such as "ban 1 13 2": from way 1 by node 13 to way 2.
func draw(tb testing.TB, lines ...string) sketch {
	x, drawn := &osmXML{}, map[int]bool{}
	for i, line := range lines {
		var from, via, to int
		if n, _ := fmt.Sscanf(line, "ban %d %d %d", &from, &via, &to); n == 3 {
			x.restriction("no_left_turn", from, "node", via, to)
			continue
		}
		list, tags, _ := strings.Cut(line, " ")
		var refs []int
		for ref := range strings.SplitSeq(list, ",") {
			id := must(strconv.Atoi(ref))
			if refs = append(refs, id); !drawn[id] {
				x.node(id, degreesFrom(0, 0)(float64(id/10), float64(id%10)), "")
			}
			drawn[id] = true
		}
		x.way(i+1, refs, "highway=primary maxspeed=45 "+tags)
	}
	ix := open(tb, build(tb, x.read(tb, osm.Options{NoTurnDelays: true}), builder.Options{CellSizes: []int{2, 4}}))
	return sketch{ix, must(ix.Metric("time")), must(ix.Metric("distance"))}
}

func blocks(x, y float64) salt.Point { return salt.Point{Lat: y / 1000, Lon: x / 1000} }

func (s sketch) at(x, y float64) salt.Place { return must(s.Snap(blocks(x, y))) }
func (s sketch) node(id int) salt.Place     { return must(s.Node(strconv.Itoa(id))) }

// near reports whether two costs differ by no more than rounding and snapping.
func near(got, want float64) bool { return got == want || math.Abs(got-want) < 0.03 }

func expect(t *testing.T, what string, got, want float64) {
	if !near(got, want) {
		t.Helper()
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}
