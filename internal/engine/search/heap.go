package search

// heap is a 4-ary min-heap of numbers below 2^28, by keys below 2^36. An entry
// whose key falls is pushed again, and the caller skips the stale one.
type heap []uint64

const itemBits = 28

func (h heap) least() uint64 { return h[0] >> itemBits }

func (h *heap) push(key uint64, item uint32) {
	entry := key<<itemBits | uint64(item)
	a := append(*h, entry)
	i := len(a) - 1
	for i > 0 && a[(i-1)/4] > entry {
		a[i], i = a[(i-1)/4], (i-1)/4
	}
	a[i], *h = entry, a
}

func (h *heap) pop() (key uint64, item uint32) {
	a := *h
	top, n := a[0], len(a)-1
	last, i := a[n], 0
	for child := 1; child < n; child = 4*i + 1 {
		least := a[child]
		if child+3 <= n { // a[n] is last itself, which never wins
			four := a[child : child+4 : child+4]
			left, right := min(four[0], four[1]), min(four[2], four[3])
			x, y, second := less(four[1], four[0]), less(four[3], four[2]), less(right, left)
			least, child = min(left, right), child+2*second+(x^(x^y)&second)
		} else if a[child+1] < least {
			least, child = a[child+1], child+1
		}
		if least >= last {
			break
		}
		a[i], i = least, child
	}
	a[i], *h = last, a[:n]
	return top >> itemBits, uint32(top & (1<<itemBits - 1))
}

// less is 1 if a < b. Arithmetic on it replaces branches that cannot be predicted.
func less(a, b uint64) int {
	if a < b {
		return 1
	}
	return 0
}
