package spatial

import (
	"math"

	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/geo"
)

// fanout is the number of roads, or of lower boxes, in a box.
const fanout = 8

// Box is a rectangle, edges included. It is empty if MinX > MaxX.
type Box struct{ MinX, MinY, MaxX, MaxY int32 }

var emptyBox = Box{math.MaxInt32, math.MaxInt32, math.MinInt32, math.MinInt32}

func (b Box) union(o Box) Box {
	return Box{min(b.MinX, o.MinX), min(b.MinY, o.MinY), max(b.MaxX, o.MaxX), max(b.MaxY, o.MaxY)}
}

// meets has one branch in place of four that cannot be predicted.
func (b *Box) meets(o Box) bool { return b.overlap(&o) >= 0 }

// overlap is negative if two boxes do not meet, since then one of the differences is.
func (b *Box) overlap(o *Box) int64 {
	return (int64(o.MaxX) - int64(b.MinX)) | (int64(b.MaxX) - int64(o.MinX)) | (int64(o.MaxY) - int64(b.MinY)) | (int64(b.MaxY) - int64(o.MinY))
}

// clamp returns the nearest coordinate that is not that of Nowhere or of an empty box.
func clamp(steps float64) int32 {
	if math.Abs(steps) < math.MaxInt32-1 { // min and max of floats are slow
		return int32(steps)
	}
	return int32(math.Copysign(math.MaxInt32-1, steps))
}

// tree is the R-tree of a Map. Level 0 is the roads. Each later one is a run of
// Boxes, and the last has a single box.
type tree struct {
	*Map
	first, size [12]int32
	top         int
}

func (m *Map) tree() tree {
	t := tree{Map: m}
	t.size[0] = int32(m.Roads.Len())
	for t.size[0] > 0 && (t.top == 0 || t.size[t.top] > 1) {
		t.top++
		if t.top > 1 {
			t.first[t.top] = t.first[t.top-1] + t.size[t.top-1]
		}
		t.size[t.top] = (t.size[t.top-1]-1)/fanout + 1
	}
	return t
}

// below returns the entries one level down from box i of a level.
func (t *tree) below(level, i int) (first, n int) {
	return i * fanout, min(fanout, int(t.size[level-1])-i*fanout)
}

// meet finds the entries of box i of a level whose boxes meet a window, and sets a bit for each.
// It also returns the boxes, of which only those are valid. It may use buffer to hold them.
func (t *tree) meet(level, i int, window *Box, buffer *[fanout]Box) (set uint32, boxes []Box) {
	first, n := t.below(level, i)
	boxes = buffer[:n]
	switch {
	case level > 1:
		boxes = t.Boxes.Slice(int(t.first[level-1])+first, n)
	case t.RoadBoxes.Len() > 0:
		g := gridOver(*t.Boxes.At(uint32(i)))
		return g.meet(t.RoadBoxes.Slice(first, n), window, buffer), boxes
	case t.Shaped() || !t.Planar && t.Boxes.At(uint32(i)).MinX == -halfTurn:
		for j := range boxes {
			boxes[j] = t.boxOf(uint32(first + j))
		}
	default: // straight roads, none across the 180th meridian
		for j, road := range t.Roads.Slice(first, n) {
			boxes[j] = boxAround(*t.Positions.At(road.From), *t.Positions.At(road.To))
		}
	}
	w := *window
	for j := len(boxes) - 1; j >= 0; j-- {
		set = set<<1 | uint32(uint64(^w.overlap(&boxes[j]))>>63)
	}
	return set, boxes
}

// prefetch asks for what a search reads in entry i of a level, if that is likely to be cold.
func (t *tree) prefetch(level, i int) {
	switch {
	case t.RoadBoxes.Len() == 0:
	case level == 1:
		first, n := t.below(1, i)
		kernel.PrefetchBytes(t.RoadBoxes.Bytes(first, n))
		kernel.PrefetchBytes(t.Roads.Bytes(first, n))
		kernel.PrefetchBytes(t.FirstBend.Bytes(first, n+1))
	case level == 0:
		t.PrefetchLine(uint32(i))
	}
}

// boxOf returns one box that holds a road.
func (m *Map) boxOf(number uint32) Box {
	sides := m.boxesOf(m.Road(number))
	return sides[0].union(sides[1])
}

// boxesOf returns boxes that hold a road: one for each side of the 180th meridian
// if it crosses that, and none if an end has no position.
func (m *Map) boxesOf(r Road) [2]Box {
	boxes := [2]Box{emptyBox, emptyBox}
	a, end := *m.Positions.At(r.From), *m.Positions.At(r.To)
	if a == Nowhere || end == Nowhere {
		return boxes
	}
	bends, _ := m.bendsOf(r)
	for stretch, side := 0, 0; stretch <= len(bends); stretch++ {
		b := end
		if stretch < len(bends) {
			b = bends[stretch]
		}
		if step := int64(b.X) - int64(a.X); !m.Planar && max(step, -step) > halfTurn {
			edge := int32(math.Copysign(halfTurn, float64(a.X)))
			boxes[side] = boxes[side].union(boxAround(a, XY{edge, b.Y}))
			side, a.X = 1-side, -edge
		}
		boxes[side], a = boxes[side].union(boxAround(a, b)), b
	}
	return boxes
}

func boxAround(a, b XY) Box { return Box{min(a.X, b.X), min(a.Y, b.Y), max(a.X, b.X), max(a.Y, b.Y)} }

// Extent returns the corners of a rectangle that holds every road.
func (m *Map) Extent() (low, high geo.Point) {
	if n := m.Boxes.Len(); n > 0 {
		if b := m.Boxes.At(uint32(n - 1)); b.MinX <= b.MaxX {
			return m.Decode(XY{b.MinX, b.MinY}), m.Decode(XY{b.MaxX, b.MaxY})
		}
	}
	return geo.Unknown(), geo.Unknown()
}

// Within returns the roads whose boxes meet a rectangle. In degrees, one with
// low.X > high.X lies across the 180th meridian.
func (m *Map) Within(low, high geo.Point) (roads []uint32) {
	if !(low.Y <= high.Y && (low.X <= high.X || !m.Planar && low.X > high.X)) {
		return nil // upside down, or unknown
	}
	x0, y0 := m.steps(low)
	x1, y1 := m.steps(high)
	east := Box{clamp(x0 - 1), clamp(y0 - 1), clamp(x1 + 1), clamp(y1 + 1)}
	west := east
	if !m.Planar && low.X > high.X {
		east.MaxX, west.MinX = halfTurn, -halfTurn
	}
	meets := func(b Box) bool { return b.meets(east) || b.meets(west) }
	roadMeets := func(r Road) bool {
		from, to := *m.Positions.At(r.From), *m.Positions.At(r.To)
		if to != Nowhere && east.meets(boxAround(from, from)) {
			return true // as for most roads, with no look at the bends
		}
		boxes := m.boxesOf(r)
		return meets(boxes[0]) || meets(boxes[1])
	}
	l := m.tree()
	var visit func(level, i int)
	visit = func(level, i int) {
		if level == 0 {
			if roadMeets(m.Road(uint32(i))) {
				roads = append(roads, uint32(i))
			}
		} else if meets(*m.Boxes.At(uint32(int(l.first[level]) + i))) {
			first, n := l.below(level, i)
			for j := range n {
				visit(level-1, first+j)
			}
		}
	}
	if l.top > 0 {
		visit(l.top, 0)
	}
	return roads
}
