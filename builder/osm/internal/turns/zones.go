package turns

// phase is how far a route has come: no-through roads, public ones, no-through ones again.
type phase uint8

const (
	leaving phase = iota
	through
	arriving
)

// zones knows the edges and gates that a route could misuse as a short cut.
type zones struct {
	graph     *Graph
	noThrough []bool // by edge
	// By junction: whether it is a gate between public roads, and whether a
	// no-through edge leaves it.
	gates, zoneExit []bool
}

// findZones treats as public each connected set of no-through roads that has
// just one entrance, as most have: a route that came out again would be back
// where it was. That holds unless the visit passed a gate between public roads,
// or dodged a rule at one of the guarded junctions.
func findZones(g *Graph, guarded []bool) *zones {
	n, edges := g.junctions(), Edge(2*len(g.Roads))
	sets := newDisjointSets(n)
	publicRoads := make([]uint8, n) // up to 2
	for r, road := range g.Roads {
		e := Along(uint32(r))
		if g.Open(e) && g.NoThrough(e) || g.Open(e.Reverse()) && g.NoThrough(e.Reverse()) {
			sets.join(road.Ends[0], road.Ends[1])
		}
		if g.public(e) || g.public(e.Reverse()) {
			for _, j := range road.Ends {
				publicRoads[j] = min(publicRoads[j]+1, 2)
			}
		}
	}
	z := &zones{g, make([]bool, edges), make([]bool, n), make([]bool, n)}
	entered, risky := make([]bool, n), make([]bool, n)
	for j := range uint32(n) {
		if set := sets.find(j); publicRoads[j] > 0 {
			z.gates[j] = g.Gates[j] && (publicRoads[j] > 1 || guarded[j])
			risky[set] = risky[set] || entered[set] || z.gates[j] || guarded[j]
			entered[set] = true
		}
	}
	for e := range edges {
		if j := g.Tail(e); g.Open(e) && g.NoThrough(e) && risky[sets.find(j)] {
			z.noThrough[e], z.zoneExit[j] = true, true
		}
	}
	return z
}

// follow returns the phase after one more edge, and whether that is allowed.
func (z *zones) follow(p phase, e Edge) (phase, bool) {
	switch inZone := z.noThrough[e]; {
	case inZone && p == leaving:
		return leaving, true
	case inZone:
		return arriving, true
	case p == arriving:
		return 0, false
	}
	switch at := z.graph.Head(e); {
	case z.gates[at]:
		return arriving, true
	case !z.zoneExit[at]: // the two phases are alike here: save a vertex
		return leaving, true
	}
	return through, true
}

// disjointSets holds each junction's parent in a union-find forest.
type disjointSets []uint32

func newDisjointSets(n int) disjointSets {
	s := make(disjointSets, n)
	for i := range s {
		s[i] = uint32(i)
	}
	return s
}

func (s disjointSets) find(i uint32) uint32 {
	for s[i] != i {
		s[i] = s[s[i]]
		i = s[i]
	}
	return i
}

func (s disjointSets) join(a, b uint32) { s[s.find(a)] = s.find(b) }
