package turns

import (
	"cmp"
	"slices"

	"salt.example/salt.git/internal/network"
)

// mergeRounds bounds the work of merge. Later rounds find next to nothing.
const mergeRounds = 8

// merge turns all arcs into one of each set of copies that have the same arcs
// and the same restart, and marks the others as gone. That can make more copies alike.
func (m *machine) merge(copies lists[uint32]) (gone []bool) {
	gone = make([]bool, len(m.states))
	same := newDisjointSets(len(m.states))
	// States that go on as themselves after a stop are alike in that.
	restart := func(s uint32) int {
		if to := same.find(m.restart[s]); to != same.find(s) {
			return int(to)
		}
		return -1
	}
	compare := func(a, b uint32) int {
		return slices.CompareFunc(m.out(a), m.out(b), func(x, y arc) int {
			return cmp.Or(cmp.Compare(x.edge, y.edge), cmp.Compare(x.head, y.head))
		})
	}
	var left []uint32
	for round, merged := 0, true; merged && round < mergeRounds; round++ {
		merged = false
		for j := range uint32(len(copies.first) - 1) {
			if len(copies.of(j)) == 1 {
				continue
			}
			left = slices.DeleteFunc(append(left[:0], copies.of(j)...), func(s uint32) bool { return gone[s] })
			slices.SortStableFunc(left, func(a, b uint32) int { return cmp.Or(compare(a, b), cmp.Compare(restart(a), restart(b))) })
			for i, s := range left[1:] {
				if compare(left[i], s) == 0 && (restart(left[i]) == restart(s) || same.find(m.restart[left[i]]) == same.find(m.restart[s])) {
					same.join(s, left[i])
					gone[s], merged = true, true
				}
			}
		}
		for i := range m.arcs {
			m.arcs[i].head = same.find(m.arcs[i].head)
		}
	}
	for s, to := range m.restart {
		m.restart[s] = same.find(to)
	}
	return gone
}

// plain numbers the states that are needed. One that no arc or restart enters
// serves only to start routes, so it can do without the arcs that an entered copy has, and
// goes if that leaves it none.
func (m *machine) plain(copies lists[uint32], gone []bool) *Plain {
	entered := make([]bool, len(m.states))
	for _, a := range m.arcs {
		entered[a.head], entered[m.restart[a.head]] = true, true
	}
	p := &Plain{
		Tail: make([]uint32, 0, len(m.arcs)),
		Head: make([]uint32, 0, len(m.arcs)),
		Edge: make([]Edge, 0, len(m.arcs)),
	}
	vertex := make([]uint32, len(m.states))
	for j := range uint32(len(copies.first) - 1) {
		all := copies.of(j)
		for _, s := range all {
			if gone[s] {
				continue
			}
			arcs := m.out(s)
			if !entered[s] && len(all) > 1 {
				if arcs = m.ownArcs(s, all, entered); len(arcs) == 0 {
					continue
				}
			}
			vertex[s] = uint32(len(p.Junction))
			p.Junction = append(p.Junction, j)
			for _, a := range arcs {
				p.Tail, p.Head, p.Edge = append(p.Tail, vertex[s]), append(p.Head, a.head), append(p.Edge, a.edge)
			}
		}
	}
	for i, s := range p.Head {
		p.Head[i] = vertex[s]
	}
	for s, to := range m.restart {
		if entered[s] && int(to) != s {
			p.Restarts = append(p.Restarts, network.Restart{From: vertex[s], To: vertex[to]})
		}
	}
	return p
}

// ownArcs returns the arcs of s that none of the entered copies has.
func (m *machine) ownArcs(s uint32, copies []uint32, entered []bool) []arc {
	shared := map[arc]bool{}
	for _, other := range copies {
		if entered[other] {
			for _, a := range m.out(other) {
				shared[a] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(m.out(s)), func(a arc) bool { return shared[a] })
}
