package bench

import (
	"errors"
	"math"

	salt "salt.example/salt.git/runtime"
)

type pair struct {
	nodes    [2]uint32
	from, to salt.Place
	cost     float64
}

// randomPairs returns pairs that hardly ever share a node, which would make
// caches look better than they are. So many plain searches would take too long:
// a cost is one that the tables and CRP agree on, and the first few are also held
// against Dijkstra's.
func (s *Suite) randomPairs() []pair {
	if s.pairs != nil {
		return s.pairs
	}
	n := min(10000, 100*(s.nodes()/25+1))
	trees, nodes := s.plainTrees(), s.draw(seeded("pairs"), 2*n)
	for i, t := range trees {
		nodes[2*i] = t.source
	}
	pairs := make([]pair, n)
	for i := range pairs {
		try(s.ctx.Err())
		p := pair{nodes: [2]uint32(nodes[2*i:]), from: s.place(nodes[2*i]), to: s.place(nodes[2*i+1])}
		p.cost = get(s.metric.Cost(p.from, p.to, salt.Using(salt.CRP)))
		expect("a cost by the tables", get(s.metric.Cost(p.from, p.to)), p.cost)
		if i < len(trees) {
			expect("a cost by CRP", p.cost, s.costIn(trees[i], p.nodes[1]))
		}
		pairs[i] = p
		s.record("pair %s %s", s.names(p.nodes[:]), recorded(p.cost))
	}
	s.pairs = pairs
	return pairs
}

func (s *Suite) eachPair(answer func(*pair) float64) benchmark {
	pairs := s.randomPairs()
	got := make([]float64, len(pairs))
	return s.batch(len(pairs), func(i int) { got[i] = answer(&pairs[i]) }, func(i int) { expect("a cost", got[i], pairs[i].cost) })
}

func costs(algorithm salt.Algorithm) func(*Suite) benchmark {
	return func(s *Suite) benchmark {
		using := salt.Using(algorithm)
		return s.eachPair(func(p *pair) float64 { return get(s.metric.Cost(p.from, p.to, using)) })
	}
}

func (s *Suite) routes() benchmark {
	total := func(p *pair, of func(*salt.Route) float64) float64 {
		route, err := s.metric.Route(p.from, p.to)
		if errors.Is(err, salt.ErrNoRoute) {
			return math.Inf(1)
		}
		return of(get(route, err))
	}
	for _, p := range s.randomPairs() {
		expect("the sum of a route's arcs", total(&p, func(r *salt.Route) float64 { return get(r.CostIn(s.metric)) }), p.cost)
	}
	return s.eachPair(func(p *pair) float64 { return total(p, (*salt.Route).Cost) })
}
