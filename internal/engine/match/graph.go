package match

import (
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/spatial"
)

// graph holds the roads that traces have come near, in the form that matching needs:
// with lengths, directions and the price of each turn. It is filled on demand.
type graph struct {
	m *index.MetricData
	// roadOfArc gives a position in roads, from 1, and so does roadOfNumber once a fix has lain near the road.
	roadOfArc, roadOfNumber array.Paged[int32]
	roads                   []road
	links                   []link
	turns                   []turn
	// sums holds, for each point of each road, the metres from the road's start.
	sums []float32
	line []spatial.XY
	// arcs has those with and against the road that is being added.
	arcs [2][]index.RoadArc
}

// mostLinks is the size at which a graph starts afresh with the next trace.
const mostLinks = 1 << 19

type road struct {
	spatial.Road
	firstSum, stretches int32
	firstLink, endLink  int32
}

// link is an open arc.
type link struct {
	label
	metres float32
	// pace is the arc's weight for each metre.
	pace float32
	end  spatial.XY
	// turns[firstTurn:endTurn] lead on from it. endTurn is unlisted until they are needed.
	firstTurn, endTurn int32
	road               int32
	against            bool
	arc, tail, head    uint32
	// entering and leaving are its directions at both ends.
	entering, leaving direction
}

// direction is a unit vector, in half the room of a spatial.Vector.
type direction struct{ east, north float32 }

func directionOf(v spatial.Vector) direction {
	unit := v.Unit()
	return direction{float32(unit.East), float32(unit.North)}
}

func (d direction) reversed() direction { return direction{-d.east, -d.north} }

func (d direction) cosineTo(e direction) float64 { return float64(d.east*e.east + d.north*e.north) }

const unlisted = -1

type turn struct {
	to    int32
	price float32
}

// use makes g a graph of m.
func (g *graph) use(m *index.MetricData) {
	if g.m != m || len(g.links) > mostLinks {
		*g = graph{m: m, roads: g.roads[:0], links: g.links[:0], turns: g.turns[:0], sums: g.sums[:0]}
		g.roadOfArc, g.roadOfNumber = array.NewPaged[int32](m.Arcs()), array.NewPaged[int32](m.Index.Map.Roads.Len())
	}
}

// road returns the road with a number, and adds it with its links if it is new. It lasts until another is added.
func (g *graph) road(number uint32) *road {
	known := g.roadOfNumber.At(number)
	if *known == 0 {
		*known = g.find(g.m.Index.Map.Road(number))
	}
	return &g.roads[*known-1]
}

// find returns the position of a road, from 1, and adds it if it is new.
func (g *graph) find(r spatial.Road) (known int32) {
	ix := g.m.Index
	only, single := ix.OnlyArcs(r)
	for d, directed := range index.Directions(r) {
		arcs := g.arcs[d][:0]
		if !single {
			ix.ArcsAlong(directed, func(tail uint32, e overlay.Edge) { arcs = append(arcs, index.RoadArc{Tail: tail, Edge: e}) })
		} else if only[d].Arc != overlay.NoArc {
			arcs = append(arcs, only[d])
		}
		g.arcs[d] = arcs
		for _, a := range arcs {
			at := g.roadOfArc.At(a.Arc)
			if *at != 0 && *at <= int32(len(g.roads)) {
				return *at
			}
			*at = int32(len(g.roads) + 1)
		}
	}
	g.roads = array.Append(g.roads, g.measure(r, int32(len(g.roads))))
	return int32(len(g.roads))
}

// sight is how far along a road its direction at a junction is taken, in metres. The
// last stretch alone is often too short to tell.
const sight = 10

func (g *graph) measure(r spatial.Road, number int32) road {
	ix := g.m.Index
	g.line = ix.Map.Line(g.line[:0], r)
	last := len(g.line) - 1
	added := road{r, int32(len(g.sums)), int32(last), int32(len(g.links)), int32(len(g.links))}
	if g.line[0] == spatial.Nowhere || g.line[last] == spatial.Nowhere || r.Shape == 0 && r.From == r.To {
		return added
	}
	plane := ix.Map.PlaneAt(ix.Map.Decode(g.line[0]))
	var metres float64
	var before spatial.Vector
	for _, position := range g.line {
		at := plane.Locate(position)
		metres += at.Minus(before).Length()
		g.sums = array.Append(g.sums, float32(metres))
		before = at
	}
	sums := g.sums[added.firstSum:]
	ahead, behind := 1, last-1
	for ahead < last && sums[ahead] < sight {
		ahead++
	}
	for behind > 0 && sums[last]-sums[behind] < sight {
		behind--
	}
	first := directionOf(plane.Locate(g.line[ahead]))
	final := directionOf(before.Minus(plane.Locate(g.line[behind])))
	for d, arcs := range g.arcs {
		for _, a := range arcs {
			weight := g.m.Weight(a.Arc)
			if weight >= overlay.Inf {
				continue
			}
			// Set in place, since a copy of so many small fields waits for their stores.
			g.links = array.Append(g.links, link{})
			l := &g.links[len(g.links)-1]
			l.metres, l.endTurn, l.road, l.against = sums[last], unlisted, number, d == 1
			l.arc, l.tail, l.head, l.pace = a.Arc, a.Tail, a.To, float32(weight)/max(l.metres, 1)
			l.end, l.entering, l.leaving = g.line[last], first, final
			if l.against {
				l.end, l.entering, l.leaving = g.line[0], final.reversed(), first.reversed()
			}
		}
	}
	added.endLink = int32(len(g.links))
	return added
}

// metresTo returns how far from its road's start a hit lies.
func (g *graph) metresTo(r *road, hit spatial.Hit) float32 {
	sums := g.sums[int(r.firstSum)+hit.Stretch:]
	return sums[0] + (sums[1]-sums[0])*float32(hit.At-float64(hit.Stretch))
}

// linkOf returns the link of an arc, or none.
func (g *graph) linkOf(tail uint32, e overlay.Edge) int32 {
	known := g.roadOfArc.Get(e.Arc)
	if known == 0 {
		known = g.find(g.m.Index.RoadOfArc(e.Arc, tail, e.To).Road)
	}
	r := &g.roads[known-1]
	for l := r.firstLink; l < r.endLink; l++ {
		if g.links[l].arc == e.Arc {
			return l
		}
	}
	return none
}

func (g *graph) directed(l *link) index.DirectedRoad {
	return index.DirectedRoad{Road: g.roads[l.road].Road, Against: l.against}
}

// turnsFrom returns the turns at the end of a link. It may move g.links.
func (g *graph) turnsFrom(from int32) []turn {
	if g.links[from].endTurn == unlisted {
		g.listTurns(from)
	}
	return g.turns[g.links[from].firstTurn:g.links[from].endTurn]
}

func (g *graph) listTurns(from int32) {
	first, l := len(g.turns), g.links[from]
	g.appendTurns(first, l.head, 0)
	// A van that calls at a no-through zone leaves it again.
	onward := query.ArcAfterStop(g.m.Index, g.directed(&l), overlay.Edge{To: l.head, Arc: l.arc})
	for other := g.roads[l.road].firstLink; onward != l.arc && other < g.roads[l.road].endLink; other++ {
		if g.links[other].arc == onward {
			g.appendTurns(first, g.links[other].head, zonePrice)
		}
	}
	turns, choices := g.turns[first:], 0
	isBack := func(t turn) bool { return g.links[t.to].road == l.road && g.links[t.to].against != l.against }
	for _, t := range turns {
		if !isBack(t) {
			choices++
		}
	}
	for i, t := range turns {
		if isBack(t) {
			turns[i].price += reversalPrice
		} else if choices > 1 {
			turns[i].price += cornerPrice(l.leaving.cosineTo(g.links[t.to].entering))
		}
	}
	g.links[from].firstTurn, g.links[from].endTurn = int32(first), int32(len(g.turns))
}

// appendTurns adds the turns that the network allows from a vertex, unless
// turns[first:] has them.
func (g *graph) appendTurns(first int, entry uint32, price float32) {
	ix := g.m.Index
	for _, exit := range ix.VerticesOf(ix.NodeOf(entry)) {
		edges := ix.Topology.EdgesOf(overlay.Forward, exit)
		if len(edges) == 0 || g.m.Delay(entry, exit) >= overlay.Inf {
			continue
		}
		for _, e := range edges {
			to := g.linkOf(exit, e)
			if to != none && !slices.ContainsFunc(g.turns[first:], func(t turn) bool { return t.to == to }) {
				g.turns = array.Append(g.turns, turn{to, price})
			}
		}
	}
}
