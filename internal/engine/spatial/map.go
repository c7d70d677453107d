// Package spatial holds the geometry of a network and finds roads by position.
//
// A road is a line between two nodes. The points at which it bends divide it
// into stretches. In a network without shapes, two nodes that any arc joins have
// one straight road between them.
//
// It knows nothing of weights. A Map from a file must be read inside the file's Guard.
package spatial

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
)

// Map is the geometry of an index.
type Map struct {
	Frame
	// Positions is by node, or empty.
	Positions format.Array[XY]
	// Roads follow a Hilbert curve, and Boxes is the packed R-tree over them.
	Roads format.Array[Ends]
	Boxes format.Array[Box]
	// RoadBoxes spares a search the bends of most roads near a point. It is empty without
	// shapes, and in older formats.
	RoadBoxes format.Array[RoadBox]

	// These are empty without shapes. Road r bends at
	// Bends[FirstBend[r]:FirstBend[r+1]]. ArcRoad is road<<1, plus 1 for an arc
	// that runs against its road.
	FirstBend format.Array[uint32]
	Bends     format.Array[XY]
	ArcRoad   format.Array[uint32]
	// BendIDs, unless empty, gives the user's id of each bend, and BendsByID
	// lists the bends in order of those.
	BendIDs   array.Narrow[int64]
	BendsByID array.Narrow[uint32]
	// Factors and Heights are as in a network.Shapes.
	Factors format.Array[network.Factor]
	Heights format.Array[network.Height]

	// RoadIslands lists the roads that lie off the main network, and
	// NodeIslands their ends.
	RoadIslands, NodeIslands format.Array[IslandMember]
}

// Ends is the two nodes of a road.
type Ends struct{ From, To uint32 }

// Road identifies a road. Without shapes its ends do that, so that finding the road
// of an arc needs no search.
type Road struct {
	Ends
	// Shape is the road's number from 1, or 0 in a Map without shapes.
	Shape uint32
}

// IslandMember gives the island, from 1, of the road or node with a number.
type IslandMember struct{ Number, Island uint32 }

// IslandOf looks a number up in a sorted list, and returns 0 if it is missing.
func IslandOf(list *format.Array[IslandMember], number uint32) uint32 {
	if list.Len() == 0 {
		return 0
	}
	var at uint32
	for n := uint32(list.Len()); n > 1; n -= n / 2 {
		// The sign of the difference stands in for a branch that cannot be predicted.
		at += n / 2 &^ uint32((int64(number)-int64(list.At(at+n/2).Number))>>63)
	}
	if member := list.At(at); member.Number == number {
		return member.Island
	}
	return 0
}

// Shaped reports whether the roads have shapes of their own.
func (m *Map) Shaped() bool { return m.FirstBend.Len() > 0 }

// Road returns the road with a number.
func (m *Map) Road(number uint32) Road {
	r := Road{Ends: *m.Roads.At(number)}
	if m.Shaped() {
		r.Shape = number + 1
	}
	return r
}

// RoadOfArc returns the road of an arc between two nodes, and whether the arc
// runs against it.
func (m *Map) RoadOfArc(arc, tail, head uint32) (r Road, against bool) {
	if !m.Shaped() {
		return Road{Ends: Ends{min(tail, head), max(tail, head)}}, tail > head
	}
	key := *m.ArcRoad.At(arc)
	return m.Road(key >> 1), key&1 != 0
}

// Position returns the point of a node.
func (m *Map) Position(node uint32) geo.Point {
	if m.Positions.Len() == 0 {
		return geo.Unknown()
	}
	return m.Decode(*m.Positions.At(node))
}

// bendsOf returns the bends of a road, and the number of the first.
func (m *Map) bendsOf(r Road) (bends []XY, first uint32) {
	if r.Shape == 0 {
		return nil, 0
	}
	span := m.FirstBend.Slice(int(r.Shape-1), 2)
	return m.Bends.Slice(int(span[0]), int(span[1]-span[0])), span[0]
}

// PrefetchBends asks for what Stretches reads.
func (m *Map) PrefetchBends(r Road) {
	if r.Shape != 0 {
		kernel.PrefetchBytes(m.FirstBend.Bytes(int(r.Shape-1), 2))
	}
}

// PrefetchLine asks for the ends of a road, and for its first bends.
func (m *Map) PrefetchLine(number uint32) {
	road := m.Road(number)
	kernel.PrefetchBytes(m.Positions.Bytes(int(road.From), 1))
	kernel.PrefetchBytes(m.Positions.Bytes(int(road.To), 1))
	if road.Shape != 0 {
		span := m.FirstBend.Slice(int(number), 2)
		kernel.PrefetchBytes(m.Bends.Bytes(int(span[0]), int(min(span[1]-span[0], 8))))
	}
}

// Stretches returns the number of stretches of a road.
func (m *Map) Stretches(r Road) int {
	bends, _ := m.bendsOf(r)
	return len(bends) + 1
}

// Points appends the points of a road, its ends included.
func (m *Map) Points(points []geo.Point, r Road) []geo.Point {
	points = append(points, m.Position(r.From))
	points = m.AppendBends(points, r, 0, m.Stretches(r)-1)
	return append(points, m.Position(r.To))
}

// AppendBends appends a road's bends from number first up to number end. Bend 0 is its point 1.
func (m *Map) AppendBends(points []geo.Point, r Road, first, end int) []geo.Point {
	if first >= end {
		return points
	}
	bends, _ := m.bendsOf(r)
	for _, bend := range bends[first:end] {
		points = append(points, m.Decode(bend))
	}
	return points
}

// AppendPath appends the points of whole arcs that follow each other, apart from the first
// point. The map must have shapes.
//
// Each arc needs three loads that wait for each other. So it takes some arcs at a time, in
// a short loop for each load, whose cache misses overlap.
func (m *Map) AppendPath(points []geo.Point, arcs int, arc func(i int) uint32) []geo.Point {
	const batch = 32
	var keys, heads [batch]uint32
	var bends [batch][2]uint32
	var ends [batch]XY
	for first := 0; first < arcs; first += batch {
		n := min(batch, arcs-first)
		for i := range n {
			keys[i] = *m.ArcRoad.At(arc(first + i))
		}
		for i, key := range keys[:n] {
			road := m.Roads.At(key >> 1)
			heads[i], bends[i] = [2]uint32{road.To, road.From}[key&1], [2]uint32(m.FirstBend.Slice(int(key>>1), 2))
		}
		for i, head := range heads[:n] {
			ends[i] = *m.Positions.At(head)
			if bends[i][0] < bends[i][1] {
				kernel.PrefetchBytes(m.Bends.Bytes(int(bends[i][0]), 1))
			}
		}
		for i, key := range keys[:n] {
			start := len(points)
			for _, bend := range m.Bends.Slice(int(bends[i][0]), int(bends[i][1]-bends[i][0])) {
				points = append(points, m.Decode(bend))
			}
			if key&1 != 0 {
				slices.Reverse(points[start:])
			}
			points = append(points, m.Decode(ends[i]))
		}
	}
	return points
}

// Lengths appends the length of each stretch of a line. It is NaN where an end has no position.
func (m *Map) Lengths(lengths []float64, line []geo.Point) []float64 {
	for i := 1; i < len(line); i++ {
		lengths = append(lengths, m.Distance(line[i-1], line[i]))
	}
	return lengths
}

// Shares appends, for each of the points of a line, the share of the line's
// length that lies before it: from 0 up to 1.
func (m *Map) Shares(shares []float64, line []geo.Point) []float64 {
	var lengths [64]float64
	return SharesOf(shares, m.Lengths(lengths[:0], line))
}

// SharesOf is Shares for a line whose Lengths are known.
func SharesOf(shares, lengths []float64) []float64 {
	first, total := len(shares), 0.0
	shares = append(shares, 0)
	for _, length := range lengths {
		if !math.IsNaN(length) {
			total += length
		}
		shares = append(shares, total)
	}
	for i := range len(lengths) + 1 {
		if total > 0 {
			shares[first+i] /= total
		} else {
			shares[first+i] = float64(i) / float64(len(lengths))
		}
	}
	return shares
}

// FindBend returns the road that bends at the node with an id, and which of
// the road's points that is.
func (m *Map) FindBend(id int64) (road uint32, point int, ok bool) {
	idAt := func(i int) int64 { return m.BendIDs.At(m.BendsByID.At(uint32(i))) }
	i := sort.Search(m.BendsByID.Len(), func(i int) bool { return idAt(i) >= id })
	if i == m.BendsByID.Len() || idAt(i) != id {
		return 0, 0, false
	}
	bend := m.BendsByID.At(uint32(i))
	road = uint32(sort.Search(m.Roads.Len(), func(r int) bool { return *m.FirstBend.At(uint32(r + 1)) > bend }))
	return road, int(bend-*m.FirstBend.At(road)) + 1, true
}

// BendName returns the id of one of a road's inner points, or "".
func (m *Map) BendName(r Road, point int) string {
	if m.BendIDs.Len() == 0 {
		return ""
	}
	_, first := m.bendsOf(r)
	return strconv.FormatInt(m.BendIDs.At(first+uint32(point)-1), 10)
}

// PointAt returns the point of a road that lies so many stretches along it.
func (m *Map) PointAt(r Road, at float64) geo.Point {
	bends, _ := m.bendsOf(r)
	point := func(i int) geo.Point {
		switch i {
		case 0:
			return m.Position(r.From)
		case len(bends) + 1:
			return m.Position(r.To)
		}
		return m.Decode(bends[i-1])
	}
	stretch := int(at)
	if at == float64(stretch) {
		return point(stretch)
	}
	return m.Between(point(stretch), point(stretch+1), at-float64(stretch))
}
