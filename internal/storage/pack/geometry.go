package pack

import (
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/network/unit"
)

func (c *contents) codeGeometry(s *streams) {
	if !s.counts.flag(len(c.Positions) > 0) {
		return
	}
	allocate(&c.Positions, c.IDs.Len())
	p := pointCoder{s, s.codeStep(c.commonStep())}
	c.codePositions(p)
	if s.counts.flag(c.Shapes != nil) {
		if c.Shapes == nil {
			c.Shapes = new(spatial.Shapes)
		}
		c.codeRoads(s)
		c.codeBends(p)
	}
}

// commonStep returns the gcd of all coordinates, which is large where the input
// had fewer decimals than the file keeps.
func (c *contents) commonStep() (step uint32) {
	add := func(p spatial.XY) { step = unit.GCD(unit.GCD(step, uint32(max(p.X, -p.X))), uint32(max(p.Y, -p.Y))) }
	for _, p := range c.Positions {
		if p != spatial.Nowhere {
			add(p)
		}
	}
	if c.Shapes != nil {
		for _, p := range c.Shapes.Bends {
			add(p)
		}
	}
	if step > math.MaxInt32 {
		return 1
	}
	return step
}

// pointCoder codes points whose coordinates are multiples of step.
type pointCoder struct {
	*streams
	step int64
}

func (p pointCoder) point(at, guess spatial.XY) spatial.XY {
	return spatial.XY{
		X: int32(p.step * p.x.near(int64(at.X)/p.step, int64(guess.X)/p.step)),
		Y: int32(p.step * p.y.near(int64(at.Y)/p.step, int64(guess.Y)/p.step)),
	}
}

// codePositions places each node from a neighbour where it can, and else from the
// node placed last.
func (c *contents) codePositions(p pointCoder) {
	var missing []uint32
	for node, at := range c.Positions {
		if at == spatial.Nowhere {
			missing = append(missing, uint32(node))
		}
	}
	list(&p.counts, &missing, &p.ids)
	done := make([]bool, len(c.Positions))
	var next uint32
	for _, node := range missing {
		node = next + p.ids.below(node-next, len(done)-int(next))
		c.Positions[node], done[node], next = spatial.Nowhere, true, node+1
	}

	var last spatial.XY
	place := func(node, neighbour uint32) {
		if done[node] {
			return
		}
		if done[neighbour] && c.Positions[neighbour] != spatial.Nowhere {
			last = c.Positions[neighbour]
		}
		last = p.point(c.Positions[node], last)
		c.Positions[node], done[node] = last, true
	}
	for _, l := range c.links {
		low, high := c.NodeOf(c.order[l.low]), c.NodeOf(c.order[l.high])
		place(low, high)
		place(high, low)
	}
	for _, v := range c.order {
		place(c.NodeOf(v), c.NodeOf(v))
	}
}

// codeRoads codes each arc's road: mostly a new one, or for a link's second arc
// the first one's, the other way.
func (c *contents) codeRoads(s *streams) {
	allocate(&c.Shapes.ArcRoad, len(c.Tail))
	keys, roads := c.Shapes.ArcRoad, uint32(0)
	c.eachArc(func(arc int, _ link, second bool) {
		if second {
			keys[arc] = s.pairs.nearBelow(keys[arc], keys[arc-1]^1, 2*int(roads)+2)
		} else {
			keys[arc] = s.roads.nearBelow(keys[arc], 2*roads, 2*int(roads)+2)
		}
		roads = max(roads, keys[arc]>>1+1)
	})
	allocate(&c.ties, int(roads))
	for road, tie := range c.ties {
		c.ties[road] = s.ties.below(tie, len(c.ties))
	}
}

// roadEnds returns the nodes of each road, by its first arc.
func (c *contents) roadEnds() []spatial.Ends {
	ends := make([]spatial.Ends, len(c.Shapes.FirstBend)-1)
	for arc, key := range slices.Backward(c.Shapes.ArcRoad) {
		nodes := [2]uint32{c.NodeOf(c.Tail[arc]), c.NodeOf(c.Head[arc])}
		ends[key>>1] = spatial.Ends{From: nodes[key&1], To: nodes[key&1^1]}
	}
	return ends
}

func (c *contents) bendsOf(road uint32) []spatial.XY {
	return c.Shapes.Bends[c.Shapes.FirstBend[road]:c.Shapes.FirstBend[road+1]]
}

// codeBends expects each bend an even share of the way on to its road's end.
func (c *contents) codeBends(p pointCoder) {
	shapes := c.Shapes
	list(&p.counts, &shapes.Bends, &p.x)
	allocate(&shapes.FirstBend, len(c.ties)+1)
	for road, ends := range c.roadEnds() {
		first := shapes.FirstBend[road]
		shapes.FirstBend[road+1] = first + p.bends.below(shapes.FirstBend[road+1]-first, len(shapes.Bends)-int(first)+1)
		at, end, bends := c.Positions[ends.From], c.Positions[ends.To], c.bendsOf(uint32(road))
		for i, bend := range bends {
			toward := func(from, to int32) int32 { return from + int32((int64(to)-int64(from))/int64(len(bends)-i+1)) }
			at = p.point(bend, spatial.XY{X: toward(at.X, end.X), Y: toward(at.Y, end.Y)})
			bends[i] = at
		}
	}
	p.bends.require(int(shapes.FirstBend[len(c.ties)]) == len(shapes.Bends), "does not hold every bend")
	if p.counts.flag(len(shapes.BendIDs) > 0) {
		allocate(&shapes.BendIDs, len(shapes.Bends))
		var last int64
		for i, id := range shapes.BendIDs {
			last = p.bendIDs.near(id, last)
			shapes.BendIDs[i] = last
		}
	}
}
