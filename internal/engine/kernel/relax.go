package kernel

// An Edge lets row To be reached from row From. The assembly knows its layout.
type Edge struct {
	To, From uint16
	Cost     uint32
}

// refused is what a body of Relax returns for a bad index. Otherwise it returns
// 1 if a cost fell, and 0 if none did.
const refused = -1

// maxStride keeps a row's number times the stride within an int on any CPU.
const maxStride = 1 << 14

// Relax is one round of Bellman-Ford from many sources, one in each lane. For
// each edge in order, and each j below stride:
//
//	rows[To*stride+j] = min(rows[To*stride+j], rows[From*stride+j] + Cost)
//
// It reports whether any entry fell. stride is a multiple of 8.
func Relax(rows []uint32, stride int, edges []Edge) bool {
	return relaxRound(rows, stride, edges, false)
}

// RelaxBackward is [Relax], with the edges taken from last to first.
func RelaxBackward(rows []uint32, stride int, edges []Edge) bool {
	return relaxRound(rows, stride, edges, true)
}

func relaxRound(rows []uint32, stride int, edges []Edge, backward bool) bool {
	if uint(stride) > maxStride || stride%8 != 0 {
		panic(boundsError("Relax"))
	}
	if stride == 0 || len(edges) == 0 {
		return false
	}
	result := relaxEdges(rows, stride, edges, backward)
	if result == refused {
		panic(boundsError("Relax"))
	}
	return result != 0
}
