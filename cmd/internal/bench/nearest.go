package bench

import (
	"math"
	"slices"
	"strconv"

	salt "salt.example/salt.git/runtime"
)

const neighbours = 4

// scatter returns n random nodes. Clustered ones lie among the nodes nearest to a
// random centre: 4n of them, or at least a sixteenth of the network.
func (s *Suite) scatter(n int, clustered bool) []uint32 {
	nodes := s.draw(s.random, n)
	if clustered {
		ball, _ := s.ball(nodes[0], min(max(4*n, s.nodes()/16), s.nodes()/4+1))
		for i := range nodes {
			nodes[i] = ball[s.random.IntN(len(ball))]
		}
	}
	return nodes
}

// sample says how many queries to make, so that plain searches can check them all.
func (s *Suite) sample(objects, k int, clustered bool) int {
	settled := s.nodes()/max(objects/k, 1) + 1
	if clustered {
		settled = s.nodes()
	}
	return min(max(1<<25/settled/100*100, 20), 2000, 100*(s.nodes()/100+1))
}

func nearest(name string, n int, clustered bool) func(*Suite) benchmark {
	return func(s *Suite) benchmark {
		objects, nodes := s.ix.NewObjects(), s.scatter(n, clustered)
		for i, node := range nodes {
			try(objects.Put(strconv.Itoa(i), s.place(node)))
		}
		s.record("objects %s %s", name, s.names(nodes))
		sources := s.draw(s.random, s.sample(n, neighbours, clustered))
		from := s.places(sources)
		got, want := make([][]salt.Neighbour, len(from)), make([][]salt.Neighbour, len(from))
		for i := range from {
			try(s.ctx.Err())
			want[i] = get(s.metric.Nearest(from[i], objects, neighbours, salt.Using(salt.Dijkstra)))
			last := math.Inf(1)
			if len(want[i]) == neighbours {
				last = want[i][neighbours-1].Cost
			}
			s.record("knn %s %s %s", name, s.name(sources[i]), recorded(last))
		}
		return s.batch(len(from),
			func(i int) { got[i] = get(s.metric.Nearest(from[i], objects, neighbours)) },
			func(i int) { expect("whether the nearest are Dijkstra's", slices.Equal(got[i], want[i]), true) })
	}
}
