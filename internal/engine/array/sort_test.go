package array

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortKeyedIsStable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var spare []Keyed[int]
	for bits := range 33 {
		items := make([]Keyed[int], 30*bits)
		for i := range items {
			items[i] = Keyed[int]{random.Uint32() >> (32 - bits), i}
		}
		want := slices.SortedStableFunc(slices.Values(items), func(a, b Keyed[int]) int { return cmp.Compare(a.Key, b.Key) })
		if SortKeyed(&items, &spare); !slices.Equal(items, want) {
			t.Errorf("keys of %d bits are out of order", bits)
		}
	}
}
