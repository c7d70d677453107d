package search

import "slices"

// climbedPath works back from where the two climbs met.
func (s *Searcher) climbedPath() Path {
	x, y := s.meeting.fronts[forward], s.meeting.fronts[reverse]
	if x == nil {
		leaf := s.t.OwnerOf(s.meeting.from)
		s.addSpan(leaf, s.t.Rank(leaf, s.meeting.from), s.t.Rank(leaf, s.meeting.to))
		return s.unpack(s.meeting.from)
	}
	costs, j := s.cross(x, y), 0
	for k := range costs {
		if costs[k]+y.costs[k] < costs[j]+y.costs[j] {
			j = k
		}
	}
	i := argSum(x.costs, s.t.Square(x.cell, x.slot, len(x.costs))[y.slot+j:], int(x.cell.Members), costs[j])
	start := s.trace(&s.climbs[forward], x, i)
	slices.Reverse(s.pieces)
	s.addSpan(x.cell, x.slot+i, y.slot+j)
	s.trace(&s.climbs[reverse], y, j)
	return s.unpack(start)
}

// argSum returns the i for which costs[i] + column[i*stride] is sum, or -1.
func argSum(costs, column []uint32, stride int, sum uint32) int {
	for i, cost := range costs {
		if cost <= sum && cost+column[i*stride] == sum {
			return i
		}
	}
	return -1
}

// trace adds the spans that lead from an entry of a front down to its seed,
// and returns that.
func (s *Searcher) trace(c *climb, f *front, index int) uint32 {
	for child := f.child; child != nil; child = f.child {
		rank := f.slot + index - int(child.Row)
		ends := [2]int{0, s.t.Slot(child, rank)}
		if child.Leaf() {
			ends[0] = s.t.Rank(child, f.seed)
		} else {
			f, index = s.source(c, child, rank, f.costs[index])
			ends[0] = f.slot + index
		}
		s.addSpan(child, ends[c.dir], ends[c.dir.Opposite()])
		if child.Leaf() {
			break
		}
	}
	return f.seed
}

// source finds the entry from which lift got the cost of a cell's border.
func (s *Searcher) source(c *climb, at *cell, rank int, cost uint32) (*front, int) {
	for k := range c.fronts {
		if g := &c.fronts[k]; g.cell.ID == at.ID && len(g.costs) > 0 {
			column := s.t.Up(c.dir, g.cell, g.slot, len(g.costs))[rank:]
			if i := argSum(g.costs, column, int(at.Borders), cost); i >= 0 {
				return g, i
			}
		}
	}
	panic(errNoPath)
}
