package runtime_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/geo"
	salt "salt.example/salt.git/runtime"
)

// osmGraph restates a network from OpenStreetMap as a graph with turns, for tripCost.
// The middle of each road stands for the graph's bend.
func osmGraph(d dataset) *testGraph {
	n := d.network
	rules := &turnRules{delays: map[[2]int]float64{}, restarts: map[int]int{}, restartsAtNodes: map[int]int{}}
	w := &testGraph{ix: d.ix, metric: must(d.ix.Metric("")), nodes: n.IDs.Len(), bends: len(n.Shapes.First) - 1, turns: rules}
	for arc := range n.Tail {
		key, resolution := int(n.Shapes.ArcRoad[arc]), w.metric.Resolution()
		weight := math.Round(n.Metrics[0].Weights[arc]/resolution) * resolution
		w.arcs = append(w.arcs, oracle.Arc{From: int(n.NodeOf(n.Tail[arc])), To: int(n.NodeOf(n.Head[arc])), Weight: weight})
		rules.keyOf, rules.bendOf = append(rules.keyOf, key), append(rules.bendOf, w.nodes+key/2)
	}
	if n.Turns != nil {
		for i, from := range n.Turns.From {
			rules.delays[[2]int{int(from), int(n.Turns.To[i])}] = n.Metrics[0].Delays[i]
		}
		for _, r := range n.Restarts {
			rules.restarts[int(r.From)] = int(r.To) + 1
		}
		return w
	}
	// Without turns, a restart is of a vertex. One more arc, which only has turns, stands for each.
	heads := slices.Clone(n.Head)
	for _, r := range n.Restarts {
		heads = append(heads, r.To)
		for arc, head := range n.Head {
			if head != r.From {
				continue
			}
			rules.restartsAtNodes[arc] = len(heads)
			for other, key := range rules.keyOf {
				if key == rules.keyOf[arc] && n.Head[other] == r.To {
					rules.restarts[arc] = other + 1
				}
			}
		}
	}
	for from, head := range heads {
		for to, tail := range n.Tail {
			if head == tail {
				rules.delays[[2]int{from, to}] = 0
			}
		}
	}
	return w
}

// middleOf returns the point halfway along an arc, and the arc's bearing there.
func middleOf(d dataset, arc int) (salt.Point, float64) {
	n := d.network
	road := n.Shapes.ArcRoad[arc] >> 1
	bends := slices.Clone(n.Shapes.Points[n.Shapes.First[road]:n.Shapes.First[road+1]])
	if n.Shapes.ArcRoad[arc]&1 == 1 {
		slices.Reverse(bends)
	}
	line, left := slices.Concat([]geo.Point{n.Points[n.NodeOf(n.Tail[arc])]}, bends, []geo.Point{n.Points[n.NodeOf(n.Head[arc])]}), 0.0
	for i := range len(line) - 1 {
		left += geo.Metres(line[i], line[i+1]) / 2
	}
	for ; geo.Metres(line[0], line[1]) < left; line = line[1:] {
		left -= geo.Metres(line[0], line[1])
	}
	share, east, north := left/geo.Metres(line[0], line[1]), line[1].X-line[0].X, line[1].Y-line[0].Y
	return salt.Point{Lat: line[0].Y + share*north, Lon: line[0].X + share*east}, math.Atan2(east*geo.Cos(line[0].Y), north) * 180 / math.Pi
}

// checkOSMTrips compares trips that stay near some arcs with tripCost, and counts
// those that have a route.
func checkOSMTrips(t *testing.T, random *rand.Rand, d dataset, arcs []int) (made int) {
	w := osmGraph(d)
	for _, arc := range arcs {
		nearby, noUTurn := w.around(w.arcs[arc].From), random.IntN(2) == 0
		var trip []waypoint
		var places []salt.Place
		for range 3 + random.IntN(3) {
			p := waypoint{at: oneOf(random, nearby), headedFrom: -1}
			if p.at < w.nodes {
				p.place = must(d.ix.Node(d.network.IDs.Name(uint32(p.at))))
			} else {
				arc := slices.Index(w.turns.bendOf, p.at)
				middle, bearing := middleOf(d, arc)
				var heading salt.Option
				if w.arcs[arc].From != w.arcs[arc].To && random.IntN(2) == 0 {
					heading, p.headedFrom = salt.Heading(bearing), w.arcs[arc].From
				}
				p.place = must(w.metric.Snap(middle, salt.MaxMove(0), heading))
			}
			if len(trip) == 0 || p.at != trip[len(trip)-1].at {
				trip, places = append(trip, p), append(places, p.place)
			}
		}
		if len(trip) < 2 {
			continue
		}
		got := inf
		if route, err := w.metric.RouteThrough(places, map[bool]salt.Option{true: salt.NoUTurn()}[noUTurn]); !errors.Is(err, salt.ErrNoRoute) {
			got, made = must(route, err).Cost(), made+1
		}
		var apart float64
		for i := range len(places) - 1 {
			apart += between(w.metric, places[i], places[i+1])
		}
		if want := w.tripCost(trip, noUTurn); !near(got, want) || got < apart-1e-6 {
			t.Fatalf("the trip through %v with noUTurn %v costs %v, and its legs apart %v; want %v", trip, noUTurn, got, apart, want)
		}
	}
	return made
}

func TestStopsOnRoughStreets(t *testing.T) {
	made := 0
	seeded(t, 100, func(t *testing.T, random *rand.Rand) {
		n := roughStreets(t, random, inEurope)
		opts := roughOptions(random)
		opts.Resolution = 0.001
		d := dataset{unbox(n), open(t, build(t, n, opts))}
		made += checkOSMTrips(t, random, d, random.Perm(len(d.network.Tail))[:min(8, len(d.network.Tail))])
	})
	if made < 20 {
		t.Errorf("only %d trips could be made", made)
	}
}

func TestStopsInMonaco(t *testing.T) {
	d, random := load(t, "osm/monaco.osm.pbf"), rand.New(rand.NewPCG(5, 1))
	arcs := random.Perm(len(d.network.Tail))[:30]
	for range 20 {
		arcs = append(arcs, int(oneOf(random, d.network.Restarts).From))
	}
	if made := checkOSMTrips(t, random, d, arcs); made < 20 {
		t.Errorf("only %d trips could be made", made)
	}
}

// TestStopsObeyTheMap has its costs from the map alone. Node XY lies X blocks east
// and Y blocks north.
//
//	12 ── 22 ── 32 ── 42     No left turn from 11 by 21 to 22,
//	 │     │     │     │     nor from 21 by 31 and 32 to 22.
//	11 ── 21 ── 31 ── 41
//	       ┊           ┊     The dotted roads are for destinations only.
//	      20 ┈┈ 30 ┈┈ 40
func TestStopsObeyTheMap(t *testing.T) {
	x := &osmXML{}
	for _, id := range []int{11, 21, 31, 41, 12, 22, 32, 42, 20, 30, 40} {
		x.node(id, degreesFrom(0, 0)(float64(id/10), float64(id%10)), "")
	}
	for _, way := range []int{1121, 2131, 3141, 1222, 2232, 3242, 1112, 2122, 3132, 4142} {
		x.way(way, []int{way / 100, way % 100}, "highway=residential")
	}
	x.way(1, []int{21, 20, 30, 40, 41}, "highway=residential access=destination")
	x.restriction("no_left_turn", 1121, "node", 21, 2122)
	x.restriction("no_u_turn", 2131, "way", 3132, 2232)
	for _, noDelays := range []bool{false, true} {
		ix := open(t, build(t, x.read(t, osm.Options{NoTurnDelays: noDelays}), builder.Options{}))
		s := sketch{Index: ix, distance: must(ix.Metric("distance"))}
		through := func(option salt.Option, places ...salt.Place) float64 {
			return math.Round(must(s.distance.RouteThrough(places, option)).Cost()/block*10) / 10
		}
		var plain salt.Option
		expect(t, "a stop at a banned turn", through(plain, s.at(1.5, 1), s.node(21), s.at(2, 1.5)), 6)
		expect(t, "a stop on a via way", through(salt.NoUTurn(), s.at(2.5, 1), s.at(3, 1.5), s.at(2.5, 2)), 6)
		expect(t, "a stop in a no-through zone", through(salt.NoUTurn(), s.at(1.5, 1), s.at(2, 0.5), s.at(4, 1.5)), 5)
		expect(t, "there and back", through(plain, s.at(3.2, 2), s.at(3.5, 2), s.at(3.2, 2)), 0.6)
	}
}
