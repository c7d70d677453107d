package bench

import (
	"slices"

	"salt.example/salt.git/internal/engine/landmark"
	"salt.example/salt.git/internal/engine/overlay"
	salt "salt.example/salt.git/runtime"
)

// customize writes into the same memory each time, so that it times arithmetic
// and not the system's page faults.
func (s *Suite) customize() benchmark {
	stored, weights := s.inner.Tables, s.inner.AllWeights()
	var tables *overlay.Tables
	return benchmark{
		samples: 1,
		run: func(int) {
			tables = get(overlay.Customize(s.ctx, stored.Topology, overlay.Weighting{Weights: weights, Delays: stored.Delays}, tables, overlay.Run{Threads: s.Threads}))
		},
		check: func(int) {
			same := slices.Equal(tables.Table.All(), stored.Table.All())
			for d := range tables.Downs {
				same = same && slices.Equal(tables.Downs[d].All(), stored.Downs[d].All())
			}
			expect("whether the tables are the file's", same, true)
		},
	}
}

// landmarks compares as it goes, which costs about what storing the rows would.
func (s *Suite) landmarks() benchmark {
	var rest []int32
	return benchmark{
		samples: 1,
		run: func(int) {
			rest = s.inner.Lower().Costs.All()
			try(landmark.Fill(s.ctx, s.inner.Tables, s.inner.Index.LandmarkSet(), overlay.Run{Threads: s.Threads}, func(rows []int32) error {
				expect("whether the rows are the file's", slices.Equal(rows, rest[:len(rows)]), true)
				rest = rest[len(rows):]
				return nil
			}))
		},
		check: func(int) { expect("the number of costs left out", len(rest), 0) },
	}
}

// tripled returns changes that triple n random arcs, and the ends of the last.
func (s *Suite) tripled(n int) (changes *salt.Changes, from, to uint32) {
	changes = new(salt.Changes)
	for i := 0; i < n && s.inner.Arcs() > 0; i++ {
		arc := s.random.Uint32N(uint32(s.inner.Arcs()))
		tail, head := s.inner.EndsOfArc(arc)
		from, to = s.inner.Index.NodeOf(tail), s.inner.Index.NodeOf(head)
		changes.SetCost(s.name(from), s.name(to), 3*s.inner.Info.ToUnit(s.inner.Weight(arc)))
	}
	return changes, from, to
}

func with(arcs int) func(*Suite) benchmark {
	return func(s *Suite) benchmark {
		type sample struct {
			changes  *salt.Changes
			from, to salt.Place
		}
		samples := make([]sample, max(200/arcs, 5))
		for i := range samples {
			changes, from, to := s.tripled(arcs)
			samples[i] = sample{changes, s.place(from), s.place(to)}
		}
		samples[0].to = s.place(s.draw(s.random, 1)[0]) // one check reaches the top cells
		var changed *salt.Metric
		return benchmark{
			samples: len(samples),
			run:     func(i int) { changed = get(s.metric.With(s.ctx, samples[i].changes, salt.Threads(s.Threads))) },
			check: func(i int) {
				from, to := samples[i].from, samples[i].to
				expect("a changed cost", get(changed.Cost(from, to)), get(changed.Cost(from, to, salt.Using(salt.Dijkstra))))
			},
		}
	}
}
