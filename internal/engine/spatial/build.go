package spatial

import (
	"cmp"
	"slices"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/network"
)

// Shapes is the geometry of roads before they are sorted. Its fields are those
// of a Map.
type Shapes struct {
	ArcRoad   []uint32
	FirstBend []uint32
	Bends     []XY
	BendIDs   []int64
	Factors   []network.Factor
	Heights   []network.Height
}

// SetRoads sorts roads into m, which has its Positions, and builds the tree. shapes
// may be nil. A road whose From is NoNode is dropped.
func (m *Map) SetRoads(roads []Ends, shapes *Shapes) {
	order := m.hilbertOrder(roads)
	sorted := make([]Ends, len(order))
	for i, key := range order {
		sorted[i] = roads[uint32(key)]
	}
	m.Roads = format.Of(sorted)
	if shapes != nil && len(sorted) > 0 {
		m.setShapes(shapes, order)
	}

	l := m.tree()
	boxes := slices.Repeat([]Box{emptyBox}, int(l.first[l.top]+l.size[l.top]))
	roadBoxes := make([]RoadBox, max(m.FirstBend.Len()-1, 0))
	for i := range int(l.size[1]) {
		var below [fanout]Box
		first, n := l.below(1, i)
		for j := range n {
			below[j] = m.boxOf(uint32(first + j))
			boxes[i] = boxes[i].union(below[j])
		}
		g := gridOver(boxes[i])
		for j := range n {
			if m.Shaped() && below[j] != emptyBox {
				roadBoxes[first+j] = g.cellsOf(&below[j])
			}
		}
	}
	for level := 2; level <= l.top; level++ {
		for i, box := range boxes[l.first[level-1]:l.first[level]] {
			above := &boxes[int(l.first[level])+i/fanout]
			*above = above.union(box)
		}
	}
	m.Boxes, m.RoadBoxes = format.Of(boxes), format.Of(roadBoxes)
}

// NoNode is the number of no node.
const NoNode = 1<<32 - 1

// hilbertOrder returns keys whose low halves list the roads along the curve.
func (m *Map) hilbertOrder(roads []Ends) []uint64 {
	positions, all := m.Positions.All(), emptyBox
	for _, p := range positions {
		if p != Nowhere {
			all = all.union(boxAround(p, p))
		}
	}
	side := 2*max(int64(all.MaxX)-int64(all.MinX), int64(all.MaxY)-int64(all.MinY), 0) + 1
	keys := make([]uint64, 0, len(roads))
	for i, r := range roads {
		if r.From == NoNode {
			continue
		}
		var along uint32
		if a, b := positions[r.From], positions[r.To]; a != Nowhere && b != Nowhere {
			x, y := int64(a.X)+int64(b.X)-2*int64(all.MinX), int64(a.Y)+int64(b.Y)-2*int64(all.MinY)
			along = hilbert(uint32(x<<16/side), uint32(y<<16/side))
		}
		keys = append(keys, uint64(along)<<32|uint64(i))
	}
	slices.Sort(keys)
	return keys
}

// hilbert returns how far along the curve over a 2^16 square a point lies.
func hilbert(x, y uint32) (along uint32) {
	for bit := 15; bit >= 0; bit-- {
		right, up := x>>bit&1, y>>bit&1
		along = along<<2 | (3*right ^ up)
		// The lower quarters are mirrored in a diagonal. Masks, not branches:
		// these bits are random.
		flip := -(right &^ up)
		swap := (x ^ y) & (up - 1)
		x, y = x^swap^flip, y^swap^flip
	}
	return along
}

func (m *Map) setShapes(shapes *Shapes, order []uint64) {
	laid := Shapes{
		FirstBend: make([]uint32, 1, len(order)+1), Bends: make([]XY, 0, len(shapes.Bends)), BendIDs: make([]int64, 0, len(shapes.BendIDs)),
		Factors: make([]network.Factor, 0, len(shapes.Factors)), Heights: make([]network.Height, 0, len(shapes.Heights)),
	}
	number := make([]uint32, len(shapes.FirstBend))
	for i, key := range order {
		road := uint32(key)
		number[road] = uint32(i)
		laid.AppendRoad(shapes, road)
	}
	laid.ArcRoad = make([]uint32, len(shapes.ArcRoad))
	for arc, key := range shapes.ArcRoad {
		laid.ArcRoad[arc] = number[key>>1]<<1 | key&1
	}
	byID := make([]uint32, len(laid.BendIDs))
	for i := range byID {
		byID[i] = uint32(i)
	}
	slices.SortFunc(byID, func(a, b uint32) int { return cmp.Or(cmp.Compare(laid.BendIDs[a], laid.BendIDs[b]), cmp.Compare(a, b)) })

	m.FirstBend, m.Bends = format.Of(laid.FirstBend), format.Of(laid.Bends)
	m.Factors, m.Heights = format.Of(laid.Factors), format.Of(laid.Heights)
	m.ArcRoad, m.BendIDs, m.BendsByID = format.Of(laid.ArcRoad), array.NarrowOf(laid.BendIDs, 0), array.NarrowOf(byID, 0)
}
