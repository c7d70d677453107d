package search

import (
	"cmp"
	"slices"
)

// climbedPath works back from where the two climbs met.
func (s *Searcher) climbedPath() Path {
	x, y := s.meeting.fronts[forward], s.meeting.fronts[reverse]
	if x == nil {
		leaf := s.t.OwnerOf(s.meeting.to)
		from, to := s.nearestSeed(leaf), s.t.Rank(leaf, s.meeting.to)
		s.addSpan(leaf, s.t.Rank(leaf, from), to, exitToEntry)
		return s.unpack(from)
	}
	i, j := s.meetingEntries(x, y)
	start := s.trace(&s.climbs[forward], x, i)
	slices.Reverse(s.pieces)
	s.addSpan(x.cell, x.slot+i, y.slot+j, exitToEntry)
	s.trace(&s.climbs[reverse], y, j)
	return s.unpack(start)
}

// meetingEntries returns the entries of two fronts between which the best path crosses their cell.
func (s *Searcher) meetingEntries(x, y *front) (i, j int) {
	costs := s.cross(x, y)
	for k := range costs {
		if costs[k]+y.costs[k] < costs[j]+y.costs[j] {
			j = k
		}
	}
	return argSum(x.costs, s.t.Square(x.cell, x.slot, len(x.costs))[y.slot+j:], int(x.cell.Members), costs[j]), j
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
	seed := f.seed
	for child := f.child; child != nil; child = f.child {
		rank := f.slot + index - int(child.Row)
		ends := [2]int{0, s.t.Slot(child, rank)}
		if child.Leaf() {
			seed = s.seedOf(c, child, rank, f.costs[index])
			ends[0] = s.t.Rank(child, seed)
		} else {
			f, index = s.source(c, child, rank, f.costs[index])
			seed, ends[0] = f.seed, f.slot+index
		}
		s.addSpan(child, ends[c.dir], ends[c.dir.Opposite()], [2]spanSides{exitToExit, entryToEntry}[c.dir])
		if child.Leaf() {
			break
		}
	}
	return seed
}

// seedOf finds the seed from which start got the cost of a leaf's border.
func (s *Searcher) seedOf(c *climb, leaf *cell, rank int, cost uint32) uint32 {
	row := s.t.Down(c.dir.Opposite(), leaf)[rank*leaf.Interior():]
	for _, seed := range c.seeds {
		if leaf.Owns(seed.Vertex) && seed.Cost+row[seed.Vertex-leaf.FirstVertex] == cost {
			return seed.Vertex
		}
	}
	panic(errNoPath)
}

// nearestSeed finds the seed at which the best path starts, if that stays in a leaf.
func (s *Searcher) nearestSeed(leaf *cell) uint32 {
	best := s.meeting.from[0]
	if len(s.meeting.from) > 1 {
		costs := s.inLeaf(reverse, leaf, []Seed{{Vertex: s.meeting.to}})
		best = slices.MinFunc(s.meeting.from, func(a, b Seed) int {
			return cmp.Compare(a.Cost+costs[s.t.Rank(leaf, a.Vertex)], b.Cost+costs[s.t.Rank(leaf, b.Vertex)])
		})
	}
	return best.Vertex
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
