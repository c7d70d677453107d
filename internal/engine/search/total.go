package search

import "salt.example/salt.git/internal/engine/overlay"

// Total adds up the companions along the path of the last Between, which must have used
// Auto and found one. It reads one companion for each cell that the climbs went through,
// and so takes a fraction of the time of Path. ends has the path's two seeds.
//
// It fails if the path stays in one leaf, or if a companion is Inf.
func (s *Searcher) Total(companions *overlay.Companions) (total uint64, ends [2]uint32, ok bool) {
	x, y := s.meeting.fronts[forward], s.meeting.fronts[reverse]
	if x == nil {
		return 0, ends, false
	}
	add := func(companion uint32) { total, ok = total+uint64(companion), ok && companion < inf }
	i, j := s.meetingEntries(x, y)
	ok = true
	add(companions.Square(x.cell, x.slot+i, 1)[y.slot+j])
	for d, index := range [2]int{forward: i, reverse: j} {
		c, f := &s.climbs[d], s.meeting.fronts[d]
		for f.child != nil && !f.child.Leaf() {
			child, rank := f.child, f.slot+index-int(f.child.Row)
			f, index = s.source(c, child, rank, f.costs[index])
			add(companions.Up(c.dir, child, f.slot+index, 1)[rank])
		}
		if ends[d] = f.seed; f.child != nil {
			leaf, rank := f.child, f.slot+index-int(f.child.Row)
			ends[d] = s.seedOf(c, leaf, rank, f.costs[index])
			add(companions.Down(c.dir.Opposite(), leaf)[rank*leaf.Interior()+int(ends[d]-leaf.FirstVertex)])
		}
	}
	return total, ends, ok
}
