package runtime

import (
	"context"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/query"
)

// Costs is the cost from one place to everywhere.
type Costs struct {
	m        Metric
	dir      overlay.Dir
	origin   query.Endpoint
	byVertex []uint32
	island   []query.NodeCost
}

// All returns the cost from a place to everywhere. It heeds [Threads] and
// [Reuse].
func (m *Metric) All(from Place, opts ...Option) (*Costs, error) {
	if from.ix != m.ix {
		return nil, errForeign
	}
	s := applyOptions(opts)
	c := s.reuse
	if c == nil {
		c = new(Costs)
	}
	*c = Costs{m: *m, dir: s.dir, origin: from.data, byVertex: c.byVertex}
	err := m.ix.run(func(w *worker) error {
		c.byVertex, c.island = array.Sized(&c.byVertex, m.data.Vertices()), w.Island(m.data, s.dir, &from.data)
		return w.All(context.Background(), m.data.Tables, s.dir, w.Seeds(m.data, &from.data.Main, s.dir), c.byVertex, s.threads)
	})
	if err != nil {
		*c = Costs{}
		return nil, err
	}
	return c, nil
}

// At returns the cost of one place, or +Inf.
func (c *Costs) At(p Place) (cost float64, err error) {
	if p.ix != c.m.ix {
		return 0, errForeign
	}
	err = c.m.ix.run(func(w *worker) error {
		cost = c.m.data.Info.ToUnit(w.CostAfterAll(c.m.data, c.dir, c.byVertex, &c.origin, &p.data))
		return nil
	})
	return cost, err
}

// Each calls visit for every junction, in order of id, until it returns an
// error. One that cannot be reached costs +Inf.
func (c *Costs) Each(visit func(Step) error) error {
	if err := c.m.ix.usable(); err != nil {
		return err
	}
	return c.m.eachNode(c.m.ix.data.Count(), visit, func(i int) query.NodeCost {
		if cost, found := query.CostOf(c.island, uint32(i)); found {
			return query.NodeCost{Node: uint32(i), Cost: cost}
		}
		return query.NodeCost{Node: uint32(i), Cost: query.CostOfNode(c.m.data, c.dir, &c.origin.Main, c.byVertex, uint32(i))}
	})
}

// eachNode describes n nodes a batch at a time, and visits them outside of run.
func (m *Metric) eachNode(n int, visit func(Step) error, at func(i int) query.NodeCost) error {
	if visit == nil {
		return errNoFunc
	}
	data, batch := m.ix.data, make([]Step, min(n, 512))
	for first := 0; first < n; first += len(batch) {
		batch = batch[:min(len(batch), n-first)]
		err := m.ix.run(func(*worker) error {
			for i := range batch {
				node := at(first + i)
				batch[i] = Step{data.Name(node.Node), pointOf(data.Map.Position(node.Node)), m.data.Info.ToUnit(node.Cost)}
			}
			return nil
		})
		for i := 0; err == nil && i < len(batch); i++ {
			err = visit(batch[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
