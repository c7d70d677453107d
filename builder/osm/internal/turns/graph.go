// Package turns expresses turn restrictions and no-through zones in a graph that
// needs no rules. [Split] gives a junction one vertex for each thing that a route
// must remember there. [List] leaves junctions whole, lists the allowed turns,
// and copies edges where one arc cannot remember enough.
//
// A route may start at any vertex of a junction, or on any arc of an edge, and
// end likewise. Whatever the weights, its best cost is then the best among the
// walks that
//
//   - follow every Rule,
//   - do not turn round within two edges of a rule's junctions, except at a dead
//     end or where a rule demands it, and
//   - use no-through roads and gates only before their first public road and
//     after their last. With List, a route may also turn round by way of a zone
//     that has one entrance.
package turns

// Edge is a road in one direction: road<<1 with it, road<<1|1 against it.
type Edge uint32

// Along returns the edge that runs with a road.
func Along(road uint32) Edge { return Edge(road << 1) }

// Road returns the index of the edge's road.
func (e Edge) Road() uint32 { return uint32(e >> 1) }

// Reverse returns the same road in the other direction.
func (e Edge) Reverse() Edge { return e ^ 1 }

// Road joins two junctions, or one to itself.
type Road struct {
	Ends [2]uint32
	// Open says whether the road can be taken from each of its ends.
	Open [2]bool
	// NoThrough keeps through traffic out, from each of its ends.
	NoThrough [2]bool
	Ferry     bool
	Metres    float64
}

// Rule restricts a path of two or more open edges.
type Rule struct {
	Path []Edge
	// Only makes a route that takes the first edge follow the path for as long
	// as it goes on; where such rules part, it may follow either. Without Only,
	// no route may take the whole path.
	Only bool
}

// Graph is a road network before its junctions are split.
type Graph struct {
	Roads []Road
	// Gates has an entry for each junction: whether it keeps through traffic out.
	Gates []bool
}

// Tail returns the junction that an edge leaves.
func (g *Graph) Tail(e Edge) uint32 { return g.Roads[e>>1].Ends[e&1] }

// Head returns the junction that an edge reaches.
func (g *Graph) Head(e Edge) uint32 { return g.Tail(e.Reverse()) }

// Open reports whether an edge can be taken.
func (g *Graph) Open(e Edge) bool { return g.Roads[e>>1].Open[e&1] }

// NoThrough reports whether an edge keeps through traffic out.
func (g *Graph) NoThrough(e Edge) bool { return g.Roads[e>>1].NoThrough[e&1] }

func (g *Graph) public(e Edge) bool { return g.Open(e) && !g.NoThrough(e) }

// RoadsAt counts the roads that end at each junction, up to 3.
func (g *Graph) RoadsAt() []uint8 {
	roads := make([]uint8, g.junctions())
	for _, road := range g.Roads {
		for _, j := range road.Ends {
			roads[j] = min(roads[j]+1, 3)
		}
	}
	return roads
}

func (g *Graph) junctions() int { return len(g.Gates) }

// lists holds a list of numbers for each of the first few integers.
type lists[T ~uint32] struct {
	first []uint32
	items []T
}

func (l lists[T]) of(i uint32) []T { return l.items[l.first[i]:l.first[i+1]] }

// group lists the items below count by their key, in order. An item without a
// key is left out.
func group[T ~uint32](count, keys int, key func(T) (uint32, bool)) lists[T] {
	first := make([]uint32, keys+2)
	for item := range T(count) {
		if k, ok := key(item); ok {
			first[k+2]++
		}
	}
	for k := range keys {
		first[k+2] += first[k+1]
	}
	items := make([]T, first[keys+1])
	for item := range T(count) {
		if k, ok := key(item); ok {
			items[first[k+1]] = item
			first[k+1]++
		}
	}
	return lists[T]{first[:keys+1], items}
}

// exits lists the open edges that leave each junction.
func (g *Graph) exits() lists[Edge] {
	return group(2*len(g.Roads), g.junctions(), func(e Edge) (uint32, bool) { return g.Tail(e), g.Open(e) })
}
