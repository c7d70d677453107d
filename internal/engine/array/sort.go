package array

// Keyed is a value with the key by which it is sorted.
type Keyed[T any] struct {
	Key   uint32
	Value T
}

// SortKeyed sorts *items stably by key, a byte at a time. It may swap their memory
// with that of *spare.
func SortKeyed[T any](items, spare *[]Keyed[T]) {
	var all uint32
	for _, item := range *items {
		all |= item.Key
	}
	for shift := 0; all>>shift != 0; shift += 8 {
		from, to := *items, Sized(spare, len(*items))
		var next [256]uint32
		for i := range from {
			next[uint8(from[i].Key>>shift)]++
		}
		var sum uint32
		for digit, count := range next {
			next[digit], sum = sum, sum+count
		}
		for i := range from {
			digit := uint8(from[i].Key >> shift)
			to[next[digit]] = from[i]
			next[digit]++
		}
		*items, *spare = to, from
	}
}
