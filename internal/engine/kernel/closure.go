package kernel

// groupSize is how many pivots, or rows, the assembly takes at once.
const groupSize = 4

// FloydWarshall closes a table of n rows over the distinct pivots listed: each
// entry becomes the cost of the best path whose inner vertices are all pivots,
// clamped to Inf.
//
// The rows are whole, and stride is a multiple of 8. The table need not be
// square, but row k and column k stand for one vertex if k is a pivot, and the
// entry where they meet is 0. Unused columns hold Inf.
//
// Overflow can be detected afterwards with [MaxFinite]: if every input is
// below 2^30 or Inf, then either the result is exact or it holds a finite
// entry of 2^30 or more.
func FloydWarshall(table []uint32, n, stride int, pivots []uint16) {
	if extent(pivots) > min(n, stride) || stride%8 != 0 || !holds(len(table), n, stride, stride) {
		panic(boundsError("FloydWarshall"))
	}
	if len(pivots) == 0 {
		return
	}
	// This is Gaussian elimination in min-plus arithmetic. The textbook's three
	// loops soon fill the table with finite entries. This order keeps most of
	// those that it multiplies by at Inf, and skips them.
	//
	// First each pivot's row gets the paths through the pivots before it.
	for first := 0; first < len(pivots); first += groupSize {
		eliminateGroup(table, stride, pivots[first:])
	}
	// The last row is now final. Any other path leaves its pivot by such a
	// path to a later pivot, and follows that pivot's final row.
	var buffer [maxTerms]uint16
	for end := (len(pivots) - 1) &^ (groupSize - 1); end > 0; end -= groupSize {
		p := pivots[end-groupSize:]
		substitute(table, stride, [groupSize]int{int(p[0]), int(p[1]), int(p[2]), int(p[3])}, pivots[end:], &buffer)
	}
	// So does a path from any other row, after its first entry.
	for first := 0; first < n; first += window {
		var isPivot [window]bool
		for _, k := range pivots {
			if i := uint(int(k) - first); i < window {
				isPivot[i] = true
			}
		}
		var rows [groupSize]int
		count := 0
		for i := range min(window, n-first) {
			if rows[count%groupSize] = first + i; !isPivot[i] {
				count++
			}
			if count == groupSize {
				substitute(table, stride, rows, pivots, &buffer)
				count = 0
			}
		}
		if count > 0 {
			for i := count; i < groupSize; i++ {
				rows[i] = rows[0]
			}
			substitute(table, stride, rows, pivots, &buffer)
		}
	}
}

const (
	maxTerms = 1024 // pivots in one call of lowerRows
	shortRow = 24   // up to this stride, a test for Inf costs more than it saves
	window   = 256  // rows that are sorted into pivots and others at a time
)

// eliminateGroup closes the rows of the first pivots over those pivots, and
// lowers the later pivots' rows with them. Assembly cannot be preempted but the
// entry to this function can, so a large table does not hold up the collector.
//
//go:noinline
func eliminateGroup(table []uint32, stride int, pivots []uint16) { eliminate(table, stride, pivots) }

// substitute lowers four rows with the rows of the pivots that they reach.
func substitute(table []uint32, stride int, rows [groupSize]int, pivots []uint16, terms *[maxTerms]uint16) {
	if stride <= shortRow {
		lowerRows(table, stride, rows[:], pivots)
		return
	}
	for len(pivots) > 0 {
		some := min(len(pivots), maxTerms)
		count := reached(terms, pivots[:some], table[rows[0]*stride:][:stride], table[rows[1]*stride:], table[rows[2]*stride:], table[rows[3]*stride:])
		if count > 0 {
			lowerRows(table, stride, rows[:], terms[:count])
		}
		pivots = pivots[some:]
	}
}

// reached lists the pivots that any of four rows reaches, and counts them.
// Inlined, its loop would spill registers.
//
//go:noinline
func reached(list *[maxTerms]uint16, pivots []uint16, r0, r1, r2, r3 []uint32) (count uint) {
	r1, r2, r3 = r1[:len(r0)], r2[:len(r0)], r3[:len(r0)]
	for _, k := range pivots {
		all := r0[k] & r1[k] & r2[k] & r3[k]
		list[count%maxTerms] = k
		count += uint((all - Inf) >> 31) // 1 unless all four are Inf
	}
	return count
}
