package kernel

// Paired holds costs and, in the same layout, their companions: the total of a
// second metric along the path that gave each cost.
//
// A kernel replaces a companion only when its cost falls, so among paths that
// tie the first one counts. Companions are at most Inf, and are clamped to it.
// The companion of a cost of Inf means nothing.
type Paired struct{ Cost, Along []uint32 }

// From returns the entries from i on.
func (p Paired) From(i int) Paired { return Paired{p.Cost[i:], p.Along[i:]} }

// Slice returns n entries from i on.
func (p Paired) Slice(i, n int) Paired { return Paired{p.Cost[i:][:n], p.Along[i:][:n]} }

func (p Paired) size() int { return min(len(p.Cost), len(p.Along)) }

// StepIntoAlong is [StepInto] with companions. It takes no Paired, since copying those
// would take longer than a small step.
func StepIntoAlong(dst, dstAlong, vec, vecAlong, mat, matAlong []uint32, stride int) {
	if len(dstAlong) < len(dst) || len(vecAlong) < len(vec) || !holds(min(len(mat), len(matAlong)), len(vec), stride, len(dst)) {
		panic(boundsError("StepIntoAlong"))
	}
	switch {
	case len(dst) == 0 || len(vec) == 0:
	case len(dst) < 4:
		stepAlongGo(dst, dstAlong, vec, vecAlong, mat, matAlong, stride)
	default:
		stepAlong(dst, dstAlong, vec, vecAlong, mat, matAlong, stride)
	}
}

// FloydWarshallAlong is [FloydWarshall] with companions. Those on the pivots'
// diagonal are 0.
func FloydWarshallAlong(table Paired, n, stride int, pivots []uint16) {
	if extent(pivots) > min(n, stride) || stride%8 != 0 || !holds(table.size(), n, stride, stride) {
		panic(boundsError("FloydWarshallAlong"))
	}
	for _, k := range pivots {
		pivot, pivotAlong := table.Cost[int(k)*stride:], table.Along[int(k)*stride:]
		for i := range n {
			row, along := table.Cost[i*stride:][:stride], table.Along[i*stride:]
			if i != int(k) && row[k] < Inf {
				StepIntoAlong(row, along, row[k:][:1], along[k:], pivot, pivotAlong, stride)
			}
		}
	}
}

// RelaxAlong is [Relax], or [RelaxBackward], with companions. along[i] is the
// companion of edges[i].
func RelaxAlong(rows Paired, stride int, edges []Edge, along []uint32, backward bool) bool {
	if uint(stride) > maxStride || stride%8 != 0 || len(along) < len(edges) {
		panic(boundsError("RelaxAlong"))
	}
	if stride == 0 || len(edges) == 0 {
		return false
	}
	result := relaxAlong(rows.Cost[:rows.size()], rows.Along, stride, edges, along, backward)
	if result == refused {
		panic(boundsError("RelaxAlong"))
	}
	return result != 0
}
