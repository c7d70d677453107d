package kernel

// Divide sets dst[i] to costs[i] / divisor, or to +Inf for a cost of Inf. It reports whether
// there was such a cost. divisor is above 0, and dst is at least as long as costs.
func Divide(dst []float64, costs []uint32, divisor float64) (anyInf bool) {
	if len(dst) < len(costs) {
		panic(boundsError("Divide"))
	}
	if len(costs) < 4 {
		return divideGo(dst, costs, divisor)
	}
	return divide(dst, costs, divisor)
}
