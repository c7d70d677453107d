package array

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestForksLeaveTheirOriginsAlone(t *testing.T) {
	const n = 3 * pageSize
	random := rand.New(rand.NewPCG(1, 1))
	arrays, models := []Paged[*int]{{}}, [][]*int{make([]*int, n)}
	for range 100 {
		from := random.IntN(len(arrays))
		fork, model := arrays[from].Fork(n), slices.Clone(models[from])
		for range random.IntN(6) {
			i := random.Uint32N(12) * n / 12 // few, so that entries are set again
			model[i] = []*int{nil, new(int), new(int)}[random.IntN(3)]
			fork.Set(&arrays[from], i, model[i])
		}
		arrays, models = append(arrays, fork), append(models, model)
	}
	for k, a := range arrays {
		for i, want := range models[k] {
			if a.Get(uint32(i)) != want {
				t.Fatalf("entry %d of array %d is not what was set", i, k)
			}
		}
		if a.Unused() != (k == 0) || a.Get(1<<31) != nil {
			t.Errorf("array %d: unused is %v, and far past its end is %v", k, a.Unused(), a.Get(1<<31))
		}
	}
}
