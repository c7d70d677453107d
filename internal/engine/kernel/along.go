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

// StepAlong is [Step] with companions.
func StepAlong(dst, vec, mat Paired, stride int) {
	fillInf(dst.Cost)
	StepIntoAlong(dst, vec, mat, stride)
}

// StepIntoAlong is [StepInto] with companions.
func StepIntoAlong(dst, vec, mat Paired, stride int) {
	if len(dst.Along) < len(dst.Cost) || len(vec.Along) < len(vec.Cost) || !holds(mat.size(), len(vec.Cost), stride, len(dst.Cost)) {
		panic(boundsError("StepAlong"))
	}
	switch {
	case len(dst.Cost) == 0 || len(vec.Cost) == 0:
	case len(dst.Cost) < 4:
		stepAlongGo(dst.Cost, dst.Along, vec.Cost, vec.Along, mat.Cost, mat.Along, stride)
	default:
		stepAlong(dst.Cost, dst.Along, vec.Cost, vec.Along, mat.Cost, mat.Along, stride)
	}
}

// FloydWarshallAlong is [FloydWarshall] with companions. Those on the pivots'
// diagonal are 0.
func FloydWarshallAlong(table Paired, n, stride int, pivots []uint16) {
	if extent(pivots) > min(n, stride) || stride%8 != 0 || !holds(table.size(), n, stride, stride) {
		panic(boundsError("FloydWarshallAlong"))
	}
	for _, k := range pivots {
		for i := range n {
			if at := i*stride + int(k); i != int(k) && table.Cost[at] < Inf {
				StepIntoAlong(table.Slice(i*stride, stride), table.Slice(at, 1), table.From(int(k)*stride), stride)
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
