package pack

import (
	"cmp"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/overlay"
)

// codeTurns codes every pair of an arc that enters a node and one that leaves it:
// whether that turn is allowed, and then its class. Delays mostly follow from the
// angle, so each turn is expected to be like the last one of the same shape.
func (c *contents) codeTurns(s *streams) {
	if s.version < 2 || !s.counts.flag(c.Turns != nil) {
		return
	}
	classes := c.classesByDelay()
	s.turns.require(c.VertexNode == nil && len(classes) > 0, "has turns that the description does not allow")
	levels := make([]uint32, len(classes))
	for level, class := range classes {
		levels[class] = uint32(level)
	}
	given, coded := c.Turns, &overlay.Turns{}
	if given == nil {
		given = coded
	}
	firstTurn, turnsFrom := array.Group(given.From, len(c.Tail))
	firstIn, in := array.Group(c.Head, len(c.order))
	firstOut, out := array.Group(c.Tail, len(c.order))
	links := c.linksAt()

	var last [2][turnShapes]struct {
		allowed bool
		level   uint32
	}
	classInto := make([]uint16, len(c.Tail)) // in writing, from the current entry
	var leaving []vector
	for _, node := range c.order {
		entries, exits := in[firstIn[node]:firstIn[node+1]], out[firstOut[node]:firstOut[node+1]]
		leaving = leaving[:0]
		for _, exit := range exits {
			leaving = append(leaving, c.awayFrom(node, exit, false))
		}
		for _, entry := range entries {
			for _, turn := range turnsFrom[firstTurn[entry]:firstTurn[entry+1]] {
				classInto[given.To[turn]] = given.Class[turn]
			}
			back := c.awayFrom(node, entry, true)
			for i, exit := range exits {
				class, like := classInto[exit], &last[min(links[node]/3, 1)][turnShape(back, leaving[i])]
				classInto[exit] = overlay.Banned
				if like.allowed = like.allowed != s.bans.flag(like.allowed != (class != overlay.Banned)); !like.allowed {
					continue
				}
				like.level = s.turns.nearBelow(levels[class], like.level, len(classes)-1)
				coded.From, coded.To, coded.Class = append(coded.From, entry), append(coded.To, exit), append(coded.Class, classes[like.level])
			}
		}
	}
	c.Turns = coded
}

// classesByDelay lists the classes of turns by their delay in the first metric,
// then in the second, and so on. So Banned comes last.
func (c *contents) classesByDelay() []uint16 {
	classes := make([]uint16, min(len(c.Meta.Metrics[0].Delays), 1<<16))
	for i := range classes {
		classes[i] = uint16(i)
	}
	slices.SortStableFunc(classes, func(a, b uint16) (order int) {
		for _, m := range c.Meta.Metrics {
			order = cmp.Or(order, cmp.Compare(m.Delays[a], m.Delays[b]))
		}
		return order
	})
	return classes
}

// linksAt counts the ends of links at each vertex.
func (c *contents) linksAt() []uint32 {
	counts := make([]uint32, len(c.order))
	for _, l := range c.links {
		counts[c.order[l.low]]++
		counts[c.order[l.high]]++
	}
	return counts
}

// junctionBytes returns a lower bound on the size of the turn tables in the index.
func (c *contents) junctionBytes() (size uint64) {
	if c.Turns == nil {
		return 0
	}
	arcs := make([][2]uint64, len(c.order))
	for arc, tail := range c.Tail {
		arcs[tail][0]++
		arcs[c.Head[arc]][1]++
	}
	for _, n := range arcs {
		ports := max(n[0], n[1])
		size += 2 * ports * ports
	}
	return size
}
