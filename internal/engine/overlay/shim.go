package overlay

type kedge struct {
	To, From uint16
	Cost     uint32
}

func relax1(rows []uint32, stride int, e kedge) (fell bool) {
	to, from := rows[int(e.To)*stride:][:stride], rows[int(e.From)*stride:][:stride]
	for i := range to {
		if c := from[i] + e.Cost; c < to[i] {
			to[i], fell = c, true
		}
	}
	return fell
}
func kRelax(rows []uint32, stride int, edges []kedge) (fell bool) {
	for _, e := range edges {
		fell = relax1(rows, stride, e) || fell
	}
	return fell
}
func kRelaxBack(rows []uint32, stride int, edges []kedge) (fell bool) {
	for i := len(edges) - 1; i >= 0; i-- {
		fell = relax1(rows, stride, edges[i]) || fell
	}
	return fell
}
