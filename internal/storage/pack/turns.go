package pack

import (
	"cmp"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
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
	links, quarter := c.linksAt(), c.pole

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
			leaving = append(leaving, c.awayFrom(node, exit, false, quarter))
		}
		for _, entry := range entries {
			for _, turn := range turnsFrom[firstTurn[entry]:firstTurn[entry+1]] {
				classInto[given.To[turn]] = given.Class[turn]
			}
			back := c.awayFrom(node, entry, true, quarter)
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

// codeRestarts codes pairs of arcs if there are turns, and else of vertices.
func (c *contents) codeRestarts(s *streams) {
	if s.version < 2 {
		return
	}
	states := len(c.order)
	if c.Turns != nil {
		states = len(c.Tail)
	}
	list(&s.counts, &c.Restarts, &s.restarts)
	var next uint32
	for i, r := range c.Restarts {
		r.From = next + s.restarts.below(r.From-next, states-int(next))
		r.To = s.restarts.nearBelow(r.To, r.From, states)
		c.Restarts[i], next = r, r.From+1
	}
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

type vector struct{ x, y int64 }

// awayFrom returns the direction in which an arc leaves a node, which is its head
// if backwards is set, and else its tail.
func (c *contents) awayFrom(node, arc uint32, backwards bool, quarter uint32) vector {
	if c.Positions == nil {
		return vector{}
	}
	from, to := c.Positions[node], c.Positions[c.Head[arc]]
	if backwards {
		to = c.Positions[c.Tail[arc]]
	}
	if c.Shapes != nil {
		key := c.Shapes.ArcRoad[arc]
		if bends := c.bendsOf(key >> 1); len(bends) > 0 {
			if to = bends[0]; backwards != (key&1 == 1) {
				to = bends[len(bends)-1]
			}
		}
	}
	return direction(from, to, quarter)
}

func direction(from, to spatial.XY, quarter uint32) vector {
	const longest = 1 << 20 // keeps the products of turnShape in range
	v := vector{narrow(int64(to.X)-int64(from.X), from.Y, quarter), int64(to.Y) - int64(from.Y)}
	for max(v.x, -v.x, v.y, -v.y) > longest {
		v = vector{v.x / 2, v.y / 2}
	}
	return v
}

const (
	rightAngle = 64 // in steps of turnShape
	turnShapes = 4*rightAngle + 2
)

// turnShape returns a number that grows with the angle between two directions, on
// each side apart. It needs no trigonometry, which could differ between machines.
func turnShape(a, b vector) int64 {
	dot, cross := a.x*b.x+a.y*b.y, a.x*b.y-a.y*b.x
	shape := rightAngle - rightAngle*dot/max(max(dot, -dot)+max(cross, -cross), 1)
	if cross < 0 {
		shape += 2*rightAngle + 1
	}
	return shape
}
