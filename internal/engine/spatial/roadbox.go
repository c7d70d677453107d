package spatial

import "math/bits"

// RoadBox holds a road, in the cells of a grid over the lowest Box that holds the road.
type RoadBox struct{ MinX, MinY, MaxX, MaxY uint8 }

// grid cuts a Box into at most 256 × 256 cells, whose sides are powers of two.
type grid struct {
	Box
	xShift, yShift uint
}

func gridOver(b Box) grid {
	return grid{b, uint(bits.Len32(uint32(b.MaxX-b.MinX) >> 8)), uint(bits.Len32(uint32(b.MaxY-b.MinY) >> 8))}
}

// cellsOf returns the cells that a box covers, or else the nearest.
func (g *grid) cellsOf(b *Box) RoadBox {
	cell := func(v, low int32, shift uint) uint8 { return uint8(min(max(int64(v)-int64(low), 0)>>(shift&63), 255)) }
	return RoadBox{cell(b.MinX, g.MinX, g.xShift), cell(b.MinY, g.MinY, g.yShift), cell(b.MaxX, g.MinX, g.xShift), cell(b.MaxY, g.MinY, g.yShift)}
}

// meet is tree.meet for the roads in g.
func (g *grid) meet(roads []RoadBox, window *Box, boxes *[fanout]Box) (set uint32) {
	w := g.cellsOf(window)
	for j := len(roads) - 1; j >= 0; j-- {
		b := &roads[j]
		overlap := (int32(w.MaxX) - int32(b.MinX)) | (int32(b.MaxX) - int32(w.MinX)) | (int32(w.MaxY) - int32(b.MinY)) | (int32(b.MaxY) - int32(w.MinY))
		set = set<<1 | uint32(^overlap)>>31
	}
	x, y, xShift, yShift := int64(g.MinX), int64(g.MinY), g.xShift&63, g.yShift&63
	for rest := set; rest != 0; rest &= rest - 1 {
		j := bits.TrailingZeros32(rest) % fanout
		b := roads[j]
		boxes[j] = Box{
			int32(x + int64(b.MinX)<<xShift), int32(y + int64(b.MinY)<<yShift),
			int32(min(x+(int64(b.MaxX)+1)<<xShift, int64(g.MaxX))), int32(min(y+(int64(b.MaxY)+1)<<yShift, int64(g.MaxY))),
		}
	}
	return set
}
