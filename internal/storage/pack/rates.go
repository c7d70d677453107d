package pack

import "math/bits"

// example is an arc's length and the number to be coded for its weight.
type example struct{ length, level uint32 }

func (e example) miss(rate uint64) uint64 {
	off := int64(e.level) - predict(e.length, rate)
	return uint64(max(off, -off))
}

func nearestRate(rates []uint64, e example) (best uint32) {
	least := e.miss(rates[0])
	for i := 1; i < len(rates) && least > 1; i++ {
		if miss := e.miss(rates[i]); miss < least {
			best, least = uint32(i), miss
		}
	}
	return best
}

// sample returns up to a few thousand of the arcs that have no twin.
func sample(twins, lengths []uint32, level func(arc uint32) uint32) (examples []example) {
	for arc := 0; arc < len(twins); arc += len(twins)>>13<<1 + 1 {
		if twins[arc] == noTwin && lengths[arc] > 0 {
			examples = append(examples, example{lengths[arc], level(uint32(arc))})
		}
	}
	return examples
}

// chooseRates adds the examples' own rate that saves most bits, again and again,
// until telling the rates apart would cost more than that.
func chooseRates(examples []example) (rates []uint64) {
	costs, candidates := make([]int, len(examples)), []uint64{0}
	for i, e := range examples {
		if costs[i] = 32; i%(len(examples)>>8+1) == 0 {
			candidates = append(candidates, uint64(e.level)<<rateShift/uint64(e.length))
		}
	}
	for len(rates) < maxRates {
		best, most := uint64(0), 0
		for _, rate := range candidates {
			saved := 0
			for i, e := range examples {
				saved += max(costs[i]-bits.Len64(e.miss(rate)), 0)
			}
			if saved > most {
				best, most = rate, saved
			}
		}
		if len(rates) > 0 && most <= len(examples)/(4*len(rates)) {
			break
		}
		rates = append(rates, best)
		for i, e := range examples {
			costs[i] = min(costs[i], bits.Len64(e.miss(best)))
		}
	}
	return rates
}
