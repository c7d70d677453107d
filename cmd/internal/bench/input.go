package bench

import (
	"math"
	"math/rand/v2"
	"strings"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
	"salt.example/salt.git/internal/parallel"
	salt "salt.example/salt.git/runtime"
)

func (s *Suite) nodes() int { return s.inner.Index.Count() }

func (s *Suite) draw(random *rand.Rand, n int) []uint32 {
	nodes := make([]uint32, n)
	for i := range nodes {
		nodes[i] = random.Uint32N(uint32(s.nodes()))
	}
	return nodes
}

func (s *Suite) name(node uint32) string      { return s.inner.Index.Name(node) }
func (s *Suite) place(node uint32) salt.Place { return get(s.ix.Node(s.name(node))) }

func (s *Suite) places(nodes []uint32) []salt.Place {
	places := make([]salt.Place, len(nodes))
	for i, node := range nodes {
		places[i] = s.place(node)
	}
	return places
}

func (s *Suite) names(nodes []uint32) string {
	names := make([]string, len(nodes))
	for i, node := range nodes {
		names[i] = s.name(node)
	}
	return strings.Join(names, " ")
}

// recorded writes a cost for Suite.Queries.
func recorded(cost float64) string {
	if math.IsInf(cost, 1) {
		return "-1"
	}
	return decimal.String(cost)
}

func (s *Suite) seeds(node uint32) (seeds []search.Seed) {
	for _, v := range s.inner.Index.VerticesOf(node) {
		seeds = append(seeds, search.Seed{Vertex: v})
	}
	return seeds
}

// tree is the result of a plain one-to-all search.
type tree struct {
	source uint32
	costs  []uint32 // by vertex
}

func (s *Suite) grow(source uint32, costs []uint32) {
	overlay.FillInf(costs)
	s.searcher.Dijkstra(s.inner.Tables, overlay.Forward, s.seeds(source), func(v, cost uint32) bool {
		costs[v] = cost
		return true
	})
}

// plainTrees returns the searches that other answers are held against.
func (s *Suite) plainTrees() []tree {
	if s.trees == nil {
		for _, source := range s.draw(seeded("trees"), min(max(1<<23/s.nodes(), 3), 16)) {
			t := tree{source, make([]uint32, s.inner.Vertices())}
			s.grow(source, t.costs)
			s.trees = append(s.trees, t)
			s.record("source %s", s.name(source))
		}
	}
	return s.trees
}

func (s *Suite) costIn(t tree, node uint32) float64 {
	if node == t.source {
		return 0 // with turns, the search finds only paths that have an arc
	}
	least := uint32(overlay.Inf)
	for _, v := range s.inner.Index.VerticesOf(node) {
		least = min(least, t.costs[v])
	}
	return s.inner.Info.ToUnit(least)
}

// ball returns the n nodes nearest to one, or as many as it reaches, and the cost
// of the last.
func (s *Suite) ball(centre uint32, n int) (nodes []uint32, radius float64) {
	nodes, seen := []uint32{centre}, map[uint32]bool{centre: true}
	var last uint32
	s.searcher.Dijkstra(s.inner.Tables, overlay.Forward, s.seeds(centre), func(v, cost uint32) bool {
		if len(nodes) >= n && cost > last {
			return false
		}
		if node := s.inner.Index.NodeOf(v); !seen[node] {
			nodes, last, seen[node] = append(nodes, node), cost, true
		}
		return true
	})
	return nodes, s.inner.Info.ToUnit(last)
}

// batch times n short queries in samples of many, shared among the threads, since
// reading the clock or waking a thread takes about as long as one of them.
func (s *Suite) batch(n int, query, check func(i int)) benchmark {
	size := min(100, n)
	if s.Threads > 1 {
		size = n
	}
	const share = 25
	return benchmark{
		samples: n / size, queries: size,
		run: func(sample int) {
			try(parallel.Each(s.ctx, s.Threads, (size+share-1)/share, func(_, task int) {
				for i := task * share; i < min((task+1)*share, size); i++ {
					query(sample*size + i)
				}
			}))
		},
		check: func(sample int) {
			for i := range size {
				check(sample*size + i)
			}
		},
	}
}
