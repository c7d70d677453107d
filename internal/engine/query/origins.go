package query

import (
	"cmp"
	"slices"
	"sort"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/engine/spatial"
)

// Arrival is the cost between a place and its nearest origin, and the number of that
// origin. Of two that tie, it is the first. Origin means nothing if Cost is Inf.
type Arrival struct{ Cost, Origin uint32 }

var noArrival = Arrival{Cost: inf}

func (a Arrival) compare(b Arrival) int {
	return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Origin, b.Origin))
}

func (a *Arrival) lower(cost, origin uint32) {
	if cost < a.Cost || cost == a.Cost && origin < a.Origin {
		*a = Arrival{cost, origin}
	}
}

// NodeArrival is a node with its Arrival.
type NodeArrival struct {
	Node uint32
	Arrival
}

// origins is the places from which one search starts, or in reverse at which it ends.
// It adds what that search cannot see: direct paths, and the paths across an island.
type origins struct {
	m      *index.MetricData
	dir    overlay.Dir
	places []Endpoint
	// byNode lists each origin under its directEnds, and byIsland under its island.
	byNode, byIsland originList
	// moved says that some origin has been moved off its island.
	moved bool
}

// originList is sorted by key.
type originList []keyedOrigin

type keyedOrigin struct{ key, origin uint32 }

func (l originList) under(key uint32) originList {
	first := sort.Search(len(l), func(i int) bool { return l[i].key >= key })
	end := first
	for end < len(l) && l[end].key == key {
		end++
	}
	return l[first:end]
}

// set keeps places, and reuses the memory of o.
func (o *origins) set(m *index.MetricData, d overlay.Dir, places []Endpoint) {
	*o = origins{m: m, dir: d, places: places, byNode: o.byNode[:0], byIsland: o.byIsland[:0]}
	for i := range places {
		p := &places[i]
		for node := range directEnds(m, &p.Main) {
			o.byNode = append(o.byNode, keyedOrigin{node, uint32(i)})
		}
		if p.Island != 0 {
			o.byIsland, o.moved = append(o.byIsland, keyedOrigin{p.Island, uint32(i)}), o.moved || p.Nearest != p.Main
		}
	}
	for _, list := range []originList{o.byNode, o.byIsland} {
		slices.SortFunc(list, func(a, b keyedOrigin) int { return cmp.Compare(a.key, b.key) })
	}
}

// labelledSeeds returns the seeds of all origins, each labelled with its origin. They
// last until the next call.
func (s *Solver) labelledSeeds(o *origins) search.PairedSeeds {
	s.pairedSeeds.Reset()
	for i := range o.places {
		for _, seed := range s.Seeds(o.m, &o.places[i].Main, o.dir) {
			s.pairedSeeds.Add(seed, uint32(i))
		}
	}
	return s.pairedSeeds
}

// lowerByDirectPaths tries the direct paths between a position and the origins at a node.
func (o *origins) lowerByDirectPaths(best *Arrival, at *RoadPosition, near originList) {
	for _, k := range near {
		from, to := oriented(o.dir, &o.places[k.origin].Main, at)
		best.lower(directCost(o.m, from, to), k.origin)
	}
}

// arrival returns the Arrival of a place, given those that the search found for vertices.
func (s *Solver) arrival(o *origins, p *Endpoint, ofVertex func(v uint32) Arrival) Arrival {
	main := noArrival
	for _, seed := range s.Seeds(o.m, &p.Main, o.dir.Opposite()) {
		a := ofVertex(seed.Vertex)
		main.lower(a.Cost+seed.Cost, a.Origin)
	}
	for node := range directEnds(o.m, &p.Main) {
		o.lowerByDirectPaths(&main, &p.Main, o.byNode.under(node))
	}
	best := main
	for _, k := range o.byIsland.under(p.Island) {
		from, to := oriented(o.dir, &o.places[k.origin], p)
		if !onOneIsland(from, to) {
			continue
		}
		cost := s.between(o.m, search.Auto, &from.Nearest, &to.Nearest)
		if k.origin == main.Origin && main.Cost < cost && cost < inf {
			// The path across the island counts though it is longer, and the search has
			// not kept the second nearest origin.
			return s.arrivalByPairs(o, p)
		}
		best.lower(cost, k.origin)
	}
	return best
}

func (s *Solver) arrivalByPairs(o *origins, p *Endpoint) Arrival {
	best := noArrival
	for i := range o.places {
		from, to := oriented(o.dir, &o.places[i], p)
		best.lower(s.Cost(o.m, search.Auto, from, to), uint32(i))
	}
	return best
}

// islandOf returns the island of a node. That matters only if an origin has been moved,
// and is 0 otherwise.
func (o *origins) islandOf(node uint32) uint32 {
	if !o.moved {
		return 0
	}
	return spatial.IslandOf(&o.m.Index.Map.NodeIslands, node)
}

func nodeEndpoint(node, island uint32) *Endpoint {
	return &Endpoint{Main: atNode(node), Nearest: atNode(node), Island: island}
}
