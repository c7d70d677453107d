package runtime_test

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"salt.example/salt.git/internal/dev/oracle"
	"salt.example/salt.git/internal/geo"
	inner "salt.example/salt.git/internal/network"
	salt "salt.example/salt.git/runtime"
)

// roadOracle is the oracle for points on roads. It snaps by looking at every stretch,
// and finds costs by making each point a vertex of a plain graph. Where the
// network has turns, arc i runs from vertex 2i to 2i+1, and turns join the arcs.
type roadOracle struct {
	*inner.Network
	vertices   int
	turns      []oracle.Arc
	delays     map[[2]int]float64 // of turns, by their ends
	roads      []*road
	verticesOf [][]int
	nodeIsland map[int]*road
	ending     map[[2]float64][]stretch
}

type road struct {
	from, to int
	points   []salt.Point
	ids      []string // of the points; a bend may have none
	arcs     []*roadArc
	class    inner.Class
	island   *road // one road stands for each island
}

// roadArc is an arc, with the cost of each stretch in the order of its road.
type roadArc struct {
	tail, head int
	against    bool
	costs      []float64
	closed     []bool
}

// roadPosition is a node, if it has no road, or lies so many stretches along a road.
type roadPosition struct {
	node int
	road *road
	at   float64
}

// oraclePlace is what the oracle knows of a place.
type oraclePlace struct {
	place      salt.Place
	main, near roadPosition
	island     *road
}

func newRoadOracle(n *inner.Network, metric int, resolution float64) *roadOracle {
	a := &roadOracle{Network: n, verticesOf: make([][]int, n.IDs.Len()), nodeIsland: map[int]*road{}}
	if n.Turns != nil {
		a.addTurns(n.Metrics[metric].Delays, resolution)
	} else {
		a.vertices = n.Vertices()
		for v := range a.vertices {
			a.verticesOf[n.NodeOf(uint32(v))] = append(a.verticesOf[n.NodeOf(uint32(v))], v)
		}
	}
	roads := map[[2]int]*road{}
	for arc, weight := range n.Metrics[metric].Weights {
		l := &roadArc{tail: int(n.Tail[arc]), head: int(n.Head[arc])}
		if n.Turns != nil {
			l.tail, l.head = 2*arc, 2*arc+1
		}
		from, to := int(n.NodeOf(n.Tail[arc])), int(n.NodeOf(n.Head[arc]))
		key := [2]int{min(from, to), max(from, to)}
		if l.against = from > to; n.Shapes != nil {
			key, l.against = [2]int{int(n.Shapes.ArcRoad[arc] >> 1)}, n.Shapes.ArcRoad[arc]&1 == 1
		}
		if l.against {
			from, to = to, from
		} else if from == to && n.Shapes == nil {
			continue // a loop without a shape is no road
		}
		if roads[key] == nil {
			roads[key] = a.addRoad(from, to, key[0])
		}
		if n.Streets != nil {
			roads[key].class = n.Streets[n.ArcStreet[arc]].Class
		}
		a.setWeight(roads[key], l, math.Round(weight/resolution)*resolution)
		roads[key].arcs = append(roads[key].arcs, l)
	}
	a.findIslands()
	return a
}

func (a *roadOracle) addTurns(delays []float64, resolution float64) {
	a.vertices, a.delays = 2*len(a.Tail), map[[2]int]float64{}
	for arc, tail := range a.Tail {
		a.verticesOf[tail] = append(a.verticesOf[tail], 2*arc)
		a.verticesOf[a.Head[arc]] = append(a.verticesOf[a.Head[arc]], 2*arc+1)
	}
	for i, from := range a.Turns.From {
		turn := oracle.Arc{From: 2*int(from) + 1, To: 2 * int(a.Turns.To[i])}
		if delays != nil {
			turn.Weight = math.Round(delays[i]/resolution) * resolution
		}
		a.turns, a.delays[[2]int{turn.From, turn.To}] = append(a.turns, turn), turn.Weight
	}
}

func (a *roadOracle) addRoad(from, to, shape int) *road {
	r := &road{from: from, to: to}
	add := func(p geo.Point, id string) {
		r.points, r.ids = append(r.points, salt.Point{Lat: p.Y, Lon: p.X}), append(r.ids, id)
	}
	add(a.Points[from], a.IDs.Name(uint32(from)))
	if s := a.Shapes; s != nil {
		for i := s.First[shape]; i < s.First[shape+1]; i++ {
			if add(s.Points[i], ""); s.IDs != nil {
				r.ids[len(r.ids)-1] = strconv.FormatInt(s.IDs[i], 10)
			}
		}
	}
	add(a.Points[to], a.IDs.Name(uint32(to)))
	a.roads = append(a.roads, r)
	return r
}

// setWeight shares a weight out by length. +Inf closes an arc and keeps its costs.
func (a *roadOracle) setWeight(r *road, l *roadArc, weight float64) {
	if l.closed = slices.Repeat([]bool{weight == inf}, len(r.points)-1); weight == inf && l.costs != nil {
		return
	}
	l.costs = nil
	total := 0.0
	for i := range l.closed {
		l.costs = append(l.costs, max(a.distance(r.points[i], r.points[i+1]), 1e-9))
		total += l.costs[i]
	}
	for i := range l.costs {
		l.costs[i] *= weight / total
	}
}

// cost is that of an arc between two positions of its road.
func (l *roadArc) cost(from, to float64) (sum float64) {
	for i, cost := range l.costs {
		if share := min(max(from, to), float64(i+1)) - max(min(from, to), float64(i)); share > 0 && l.closed[i] {
			return inf
		} else if share > 0 {
			sum += share * cost
		}
	}
	return sum
}

// offset is the way from p to q in metres, on a plane that is true at p.
func (a *roadOracle) offset(p, q salt.Point) (east, north float64) {
	if east, north = q.Lon-p.Lon, q.Lat-p.Lat; a.Planar {
		return east, north
	}
	return geo.Wrap(east) * geo.MetresPerDegree * math.Cos(p.Lat*math.Pi/180), north * geo.MetresPerDegree
}

func (a *roadOracle) distance(p, q salt.Point) float64 {
	if a.Planar {
		return math.Hypot(a.offset(p, q))
	}
	return geo.Metres(geo.Point{X: p.Lon, Y: p.Lat}, geo.Point{X: q.Lon, Y: q.Lat})
}

// project returns how far along a segment its nearest point to p lies, and how
// far that is from p.
func (a *roadOracle) project(p, from, to salt.Point) (along, away float64) {
	x, y := a.offset(p, from)
	dx, dy := a.offset(p, to)
	if dx, dy = dx-x, dy-y; dx != 0 || dy != 0 {
		along = min(max(-(x*dx+y*dy)/(dx*dx+dy*dy), 0), 1)
	}
	return along, math.Hypot(x+along*dx, y+along*dy)
}

func (r *road) position(at float64) roadPosition {
	switch at {
	case 0:
		return roadPosition{node: r.from}
	case float64(len(r.points) - 1):
		return roadPosition{node: r.to}
	}
	return roadPosition{road: r, at: at}
}

func (a *roadOracle) point(s roadPosition) salt.Point {
	if s.road == nil {
		return salt.Point{Lat: a.Points[s.node].Y, Lon: a.Points[s.node].X}
	}
	p, q, along := s.road.points[int(s.at)], s.road.points[int(s.at)+1], s.at-math.Floor(s.at)
	if a.Planar {
		return salt.Point{Lat: p.Lat + (q.Lat-p.Lat)*along, Lon: p.Lon + (q.Lon-p.Lon)*along}
	}
	return salt.Point{Lat: p.Lat + (q.Lat-p.Lat)*along, Lon: geo.Wrap(p.Lon + geo.Wrap(q.Lon-p.Lon)*along)}
}

// nearest is nearestWithout, with the rules that keep a point off ferries and out of tunnels.
func (a *roadOracle) nearest(p salt.Point, islands bool) (best roadPosition, on *road, sure bool) {
	best, on, sure = a.nearestWithout(0, p, islands)
	if on == nil || a.distance(p, a.point(best)) <= 1 {
		return best, on, sure
	}
	prefer := func(without inner.Class, farther float64) {
		if other, road, sureToo := a.nearestWithout(without, p, islands); road != nil && a.distance(p, a.point(other)) <= a.distance(p, a.point(best))+farther {
			best, on, sure = other, road, sure && sureToo
		}
	}
	if on.class&inner.Ferry != 0 {
		prefer(inner.Ferry, inf)
	}
	if on.class&inner.Tunnel != 0 {
		prefer(inner.Ferry|inner.Tunnel, 100)
	}
	return best, on, sure
}

// counted is the distance to a position on a road, with what a tunnel adds.
func (a *roadOracle) counted(p salt.Point, at roadPosition, on *road) float64 {
	distance := a.distance(p, a.point(at))
	if distance > 1 && on.class&inner.Tunnel != 0 {
		return distance + 100
	}
	return distance
}

// nearestWithout returns the nearest position on an open stretch within 1000, and its road
// or nil. It is not sure where another position is as near, or a bend nearly so.
func (a *roadOracle) nearestWithout(classes inner.Class, p salt.Point, islands bool) (best roadPosition, on *road, sure bool) {
	least, next := 1000.0, inf
	for _, r := range a.roads {
		for i := 0; i+1 < len(r.points) && r.class&classes == 0 && (islands || r.island == nil); i++ {
			along, away := a.project(p, r.points[i], r.points[i+1])
			s := r.position(float64(i) + along)
			if away > least+1 || on != nil && s == best || !slices.ContainsFunc(r.arcs, func(l *roadArc) bool { return !l.closed[i] }) {
				continue
			}
			if next = min(next, max(away, least)); away < least {
				best, on, least = s, r, away
			}
		}
	}
	return best, on, next > least+0.001
}

func (a *roadOracle) snap(p salt.Point) (s oraclePlace, found, sure bool) {
	near, on, sure := a.nearest(p, true)
	if on == nil {
		return s, false, sure
	}
	if s = a.placeAt(near); on.island != nil {
		if main, on, sureToo := a.nearest(p, false); on != nil && a.counted(p, main, on) <= a.distance(p, a.point(near))+150 {
			s.main, sure = main, sure && sureToo
		}
	}
	return s, true, sure
}

func (a *roadOracle) placeAt(at roadPosition) oraclePlace {
	if at.road == nil {
		return oraclePlace{main: at, near: at, island: a.nodeIsland[at.node]}
	}
	return oraclePlace{main: at, near: at, island: at.road.island}
}

// findIslands marks the roads that do not lie on a way between large strongly
// connected components, whatever is closed.
func (a *roadOracle) findIslands() {
	var arcs []oracle.Arc
	for i, tail := range a.Tail {
		arcs = append(arcs, oracle.Arc{From: int(tail), To: int(a.Head[i])})
	}
	large, start := 1000, func(l *roadArc) int { return l.tail }
	if a.Turns != nil { // components are made of arcs then, and each one's head stands for it
		arcs, large, start = nil, 2000, func(l *roadArc) int { return l.head }
		for _, turn := range a.turns {
			arcs = append(arcs, oracle.Arc{From: turn.From, To: turn.To + 1})
		}
	}
	out, in := oracle.New(a.vertices, arcs, false), oracle.New(a.vertices, arcs, true)
	components := strongComponents(out, in)
	largest := len(slices.MaxFunc(components, func(a, b []int) int { return cmp.Compare(len(a), len(b)) }))
	main := slices.Concat(slices.DeleteFunc(components, func(c []int) bool { return len(c) < large && 2*len(c) < largest })...)
	from, to := out.Costs(main...), in.Costs(main...)
	touching := map[int][]*road{}
	for _, r := range a.roads {
		entered := slices.ContainsFunc(r.arcs, func(l *roadArc) bool { return from[start(l)] < inf })
		left := slices.ContainsFunc(r.arcs, func(l *roadArc) bool { return to[l.head] < inf })
		if !entered || !left {
			touching[r.from], touching[r.to] = append(touching[r.from], r), append(touching[r.to], r)
		}
	}
	var spread func(node int, island *road)
	spread = func(node int, island *road) {
		if a.nodeIsland[node] == nil {
			a.nodeIsland[node] = island
			for _, r := range touching[node] {
				r.island = island
				spread(r.from+r.to-node, island)
			}
		}
	}
	for node, roads := range touching {
		spread(node, roads[0])
	}
}

func strongComponents(out, in oracle.Graph) (components [][]int) {
	done := make([]bool, len(out))
	flood := func(g oracle.Graph, start int, within map[int]bool) map[int]bool {
		seen := map[int]bool{start: true}
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, arc := range g[queue[0]] {
				if !seen[arc.To] && !done[arc.To] && (within == nil || within[arc.To]) {
					seen[arc.To], queue = true, append(queue, arc.To)
				}
			}
		}
		return seen
	}
	for v := range out {
		if !done[v] {
			component := slices.Collect(maps.Keys(flood(in, v, flood(out, v, nil))))
			for _, member := range component {
				done[member] = true
			}
			components = append(components, component)
		}
	}
	return components
}

// costs returns the cost between each two positions of some places. Every arc gets
// its own vertex for a position, so that no path turns round or changes arc there.
func (a *roadOracle) costs(known []oraclePlace) map[[2]roadPosition]float64 {
	copies, marks := map[roadPosition][]int{}, map[*road][]float64{}
	for _, s := range known {
		for _, s := range []roadPosition{s.main, s.near} {
			if s.road == nil {
				copies[s] = a.verticesOf[s.node]
			} else if !slices.Contains(marks[s.road], s.at) {
				marks[s.road] = append(marks[s.road], s.at)
			}
		}
	}
	arcs, vertices := slices.Clone(a.turns), a.vertices
	for _, r := range a.roads {
		for _, l := range r.arcs {
			stops, tail, at, end := slices.Sorted(slices.Values(marks[r])), l.tail, 0.0, float64(len(l.costs))
			if l.against {
				slices.Reverse(stops)
				at, end = end, at
			}
			for _, stop := range stops {
				arcs = append(arcs, oracle.Arc{From: tail, To: vertices, Weight: l.cost(at, stop)})
				copies[r.position(stop)] = append(copies[r.position(stop)], vertices)
				tail, at, vertices = vertices, stop, vertices+1
			}
			arcs = append(arcs, oracle.Arc{From: tail, To: l.head, Weight: l.cost(at, end)})
		}
	}
	graph, table := oracle.New(vertices, arcs, false), map[[2]roadPosition]float64{}
	for from, sources := range copies {
		costs := graph.Costs(sources...)
		for to, targets := range copies {
			least := inf
			for _, v := range targets {
				least = min(least, costs[v])
			}
			table[[2]roadPosition{from, to}] = least
		}
	}
	return table
}
