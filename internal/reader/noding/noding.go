// Package noding makes a graph of lines that have no node ids: it splits them
// where they share a point. Lines that cross without one stay apart, as at a
// bridge. It assumes fewer than 2³¹ points, all finite.
package noding

import (
	"context"
	"math"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
)

// Piece is the stretch of a line between two nodes.
type Piece struct {
	// Line is the number of the line among all parts.
	Line uint32
	// Start and End say where its points are, the two nodes included.
	Start, End uint32
	From, To   uint32
}

// pointKey holds the bits of two rounded coordinates, which hash faster than floats.
type pointKey [2]uint64

// key returns the same value for points that count as the same. It rounds away the
// noise that arithmetic leaves in the last digits: to about a centimetre for
// degrees, which is what an index stores.
func key(p geo.Point, planar bool) pointKey {
	scale := 1e7
	if planar {
		scale = 1e4
	}
	return pointKey{math.Float64bits(math.Round(p.X*scale) + 0), math.Float64bits(math.Round(p.Y*scale) + 0)} // -0 + 0 is 0
}

// checkEvery is how many points are handled between two looks at the context.
const checkEvery = 1 << 16

// Split returns the pieces of the lines, in order, and the positions of the nodes.
// A node is an end of a line, or a point that is passed twice. It first removes
// repeats of a point from lines.Points, so a line of no length has no piece.
func Split(ctx context.Context, lines *geometry.Geometry, planar bool) (pieces []Piece, nodes []geo.Point, err error) {
	dropRepeats(lines, planar)
	const bend, unnumbered = math.MaxUint32, math.MaxUint32 - 1
	distinct := make(map[pointKey]uint32, len(lines.Points))
	numbers := make([]uint32, len(lines.Points)) // of each point among the distinct ones
	var node []uint32                            // of each distinct point
	for i, p := range lines.Points {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		number, seen := distinct[key(p, planar)]
		if seen {
			node[number] = unnumbered
		} else {
			number, node = uint32(len(node)), append(node, bend)
			distinct[key(p, planar)] = number
		}
		numbers[i] = number
	}
	nodeAt := func(i int) uint32 {
		n := &node[numbers[i]]
		if *n >= unnumbered {
			*n, nodes = uint32(len(nodes)), append(nodes, lines.Points[i])
		}
		return *n
	}
	start := 0
	for line, end := range lines.PartEnds {
		for i := start + 1; i < end; i++ {
			if i == end-1 || node[numbers[i]] != bend {
				pieces = append(pieces, Piece{uint32(line), uint32(start), uint32(i + 1), nodeAt(start), nodeAt(i)})
				start = i
			}
		}
		start = end
	}
	return pieces, nodes, nil
}

// dropRepeats keeps one of each run of equal points, and empties a line that is
// only one such run.
func dropRepeats(lines *geometry.Geometry, planar bool) {
	kept, start := lines.Points[:0], 0
	for line, end := range lines.PartEnds {
		first := len(kept)
		for _, p := range lines.Points[start:end] {
			if len(kept) == first || key(p, planar) != key(kept[len(kept)-1], planar) {
				kept = append(kept, p)
			}
		}
		if len(kept) == first+1 {
			kept = kept[:first]
		}
		start, lines.PartEnds[line] = end, len(kept)
	}
	lines.Points = kept
}
