package kernel

var infs = func() (a [256]uint32) {
	for i := range a {
		a[i] = Inf
	}
	return a
}()

// FillInf sets every cost to Inf.
func FillInf(costs []uint32) {
	for len(costs) > 0 {
		costs = costs[copy(costs, infs[:]):]
	}
}
