package array

import (
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/format"
)

func TestNarrowTakesTheFewestBytes(t *testing.T) {
	for _, c := range []struct {
		last         int64
		least, width int
	}{{0, 0, 1}, {255, 0, 1}, {256, 0, 2}, {1 << 32, 0, 5}, {math.MaxInt64, 0, 8}, {-1, 0, 8}, {math.MinInt64, 0, 8}, {7, 4, 4}} {
		values := []int64{0, c.last, 0, 0, c.last, 0, 0, 0, 0, c.last}
		loaded := Narrow[int64]{Bytes: NarrowOf(values, c.least).Bytes}
		if !loaded.SetLen(len(values)) || loaded.Bytes.Len() != c.width*len(values) || !slices.Equal(loaded.Values(), values) {
			t.Errorf("%v took %d bytes and came back as %v; want %d bytes each", values, loaded.Bytes.Len(), loaded.Values(), c.width)
		}
	}
}

func TestNarrowRefusesImpossibleWidths(t *testing.T) {
	for _, n := range []int{0, 2, 4, 19} {
		if a := (Narrow[uint32]{Bytes: format.Of(make([]byte, 18))}); a.SetLen(n) {
			t.Errorf("18 bytes pass as %d values", n)
		}
	}
}
