package kernel

import "math/bits"

// A boundsError names the kernel that refused its arguments. It is a
// runtime.Error, so one recover handles it and an ordinary index out of range.
type boundsError string

func (e boundsError) Error() string {
	return "runtime error: length or index out of range in kernel." + string(e)
}

func (boundsError) RuntimeError() {}

// holds reports whether size entries hold rows rows of width entries that
// start stride apart. Neither overflow nor a negative stride can mislead it.
func holds(size, rows, stride, width int) bool {
	hi, last := bits.Mul64(uint64(rows-1), uint64(stride))
	return stride >= 0 && (rows == 0 || width == 0 || hi == 0 && width <= size && last <= uint64(size-width))
}

// extent returns the least length that every index in list is valid for.
func extent(list []uint16) int {
	n := 0
	for _, i := range list {
		n = max(n, int(i)+1)
	}
	return n
}
