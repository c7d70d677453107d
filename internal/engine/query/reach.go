package query

import (
	"cmp"
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
)

// Reach is the vertices within a cost of a spot.
type Reach struct {
	m        *index.MetricData
	dir      overlay.Dir
	origin   RoadPosition
	vertices []search.Seed
	limit    uint32
	island   []NodeCost
	// stranded is the search from the origin's Nearest position, if that is not Main.
	stranded     *Reach
	islandNumber uint32
}

// Reach searches in direction d up to a limit below Inf.
func (s *Solver) Reach(m *index.MetricData, d overlay.Dir, origin *Endpoint, limit uint32) Reach {
	from := func(start *RoadPosition) Reach {
		s.reached = s.Range(m.Tables, d, s.Seeds(m, start, d), limit, s.reached[:0])
		return Reach{m: m, dir: d, origin: *start, vertices: slices.Clone(s.reached), limit: limit}
	}
	r := from(&origin.Main)
	if origin.Nearest != origin.Main {
		r.island, r.stranded, r.islandNumber = s.Island(m, d, origin), new(from(&origin.Nearest)), origin.Island
	}
	return r
}

// Nodes lists the nodes reached, by cost and then by number.
func (r *Reach) Nodes() []NodeCost {
	nodes := r.reachedNodes()
	if len(r.island) > 0 {
		nodes = slices.DeleteFunc(nodes, func(n NodeCost) bool { _, found := CostOf(r.island, n.Node); return found })
		nodes = slices.DeleteFunc(append(nodes, r.island...), func(n NodeCost) bool { return n.Cost > r.limit })
	}
	slices.SortFunc(nodes, func(a, b NodeCost) int { return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Node, b.Node)) })
	return nodes
}

// interval is a part of a road, in stretches from its start.
type interval struct{ low, high float64 }

// cover is the parts of roads that lie within a limit.
type cover struct {
	roads []spatial.Road // in the order found
	spans map[spatial.Road][]interval
}

// Lines returns the parts of roads that lie within a limit, which is at most
// that of the search. With rest it also returns the other roads around them.
func (r *Reach) Lines(limit uint32, rest bool) (reached, unreached [][]geo.Point) {
	roads, c := &r.m.Index.Map, r.cover(limit)
	reached = [][]geo.Point{{r.origin.Point(roads)}}
	if r.stranded != nil {
		reached = append(reached, []geo.Point{r.stranded.origin.Point(roads)})
		onIsland := func(node uint32) bool { return spatial.IslandOf(&roads.NodeIslands, node) == r.islandNumber }
		more := r.stranded.cover(limit)
		for _, road := range more.roads {
			for _, s := range more.spans[road] {
				if onIsland(road.From) && onIsland(road.To) {
					c.add(road, s)
				}
			}
		}
	}
	for _, road := range c.roads {
		for _, s := range c.spans[road] {
			reached = append(reached, cut(roads, road, s))
		}
	}
	reached = slices.DeleteFunc(reached, func(line []geo.Point) bool { return !line[0].Known() || !line[len(line)-1].Known() })
	if !rest || len(reached) == 0 {
		return reached, nil
	}
	for _, number := range roads.Within(roads.Around(reached)) {
		road := roads.Road(number)
		at, end := 0.0, float64(roads.Stretches(road))
		for _, s := range append(c.spans[road], interval{end, end}) {
			if s.low > at {
				unreached = append(unreached, cut(roads, road, interval{at, s.low}))
			}
			at = s.high
		}
	}
	return reached, unreached
}

func cut(m *spatial.Map, road spatial.Road, s interval) []geo.Point {
	line := make([]geo.Point, 0, int(s.high-s.low)+3)
	for at := s.low; at < s.high; at = math.Floor(at) + 1 {
		line = append(line, m.PointAt(road, at))
	}
	return append(line, m.PointAt(road, s.high))
}

func (r *Reach) cover(limit uint32) cover {
	ix, c := r.m.Index, cover{spans: map[spatial.Road][]interval{}}
	// walk follows an arc from a point of its road, or from its near end.
	walk := func(way index.DirectedRoad, arc uint32, from *Offset, budget uint32) {
		costs, weight := r.m.Stretches(way), r.m.Weight(arc)
		if way.Shape == 0 && way.From == way.To {
			return // a loop without a shape is no road
		} else if weight <= budget && from == nil {
			c.add(way.Road, interval{0, float64(ix.Map.Stretches(way.Road))})
			return
		} else if costs == nil {
			costs = ix.SplitByLength(way.Road, weight)
		}
		down, start := way.Against == (r.dir == forward), 0.0
		if from != nil {
			start = from.At
		} else if down {
			start = float64(len(costs))
		}
		if end := advance(costs, start, down, float64(budget)); end != start {
			c.add(way.Road, interval{min(start, end), max(start, end)})
		}
	}
	if _, isNode := r.origin.Node(); !isNode {
		r.origin.eachArc(ix, func(way index.DirectedRoad, _ uint32, e overlay.Edge) { walk(way, e.Arc, &r.origin.Offset, limit) })
	}
	r.enteredArcs(limit, func(way index.DirectedRoad, arc, cost uint32) { walk(way, arc, nil, limit-cost) })
	return c
}

// advance returns how far a budget goes along stretches from a position.
func advance(costs []uint32, at float64, down bool, budget float64) float64 {
	for {
		stretch, next := math.Floor(at), math.Floor(at)+1
		if down {
			stretch, next = math.Ceil(at)-1, math.Ceil(at)-1
		}
		if stretch < 0 || int(stretch) >= len(costs) || costs[int(stretch)]&index.ClosedStretch != 0 {
			return at
		}
		cost := float64(costs[int(stretch)]) * math.Abs(next-at)
		if cost > budget {
			return at + (next-at)*budget/cost
		}
		at, budget = next, budget-cost
	}
}

// add keeps the spans of each road sorted and apart.
func (c *cover) add(road spatial.Road, s interval) {
	spans, known := c.spans[road]
	if !known {
		c.roads = append(c.roads, road)
	}
	spans = slices.DeleteFunc(spans, func(other interval) bool {
		meets := other.low <= s.high && s.low <= other.high
		if meets {
			s = interval{min(s.low, other.low), max(s.high, other.high)}
		}
		return meets
	})
	at, _ := slices.BinarySearchFunc(spans, s, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
	c.spans[road] = slices.Insert(spans, at, s)
}
