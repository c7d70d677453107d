package pack

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/network/unit"
)

// codeMetrics codes each weight by that of the arc's twin, and where it has none
// by its length at one of a few rates, such as the speeds of the road classes.
// Without positions, the first metric serves the others as length.
func (c *contents) codeMetrics(s *streams) {
	allocate(&c.values, len(c.Meta.Metrics))
	twins := c.twins()
	c.pole = s.counts.below(c.poleY(), math.MaxInt32)
	lengths := c.lengths(twins, c.pole)
	for i := range c.values {
		v := &c.values[i]
		allocate(&v.Arcs, len(c.Tail))
		s.codeWeights(v.Arcs, twins, lengths)
		s.codeStretches(v)
		if c.Positions == nil {
			lengths = c.values[0].Arcs
		}
	}
}

const noTwin = math.MaxUint32

// twins returns for each arc an earlier one that should weigh about the same.
func (c *contents) twins() []uint32 {
	twins := slices.Repeat([]uint32{noTwin}, len(c.Tail))
	if c.Shapes == nil {
		c.eachArc(func(arc int, _ link, second bool) {
			if second {
				twins[arc] = uint32(arc - 1)
			}
		})
		return twins
	}
	last := slices.Repeat([]uint32{noTwin}, 2*len(c.ties))
	for arc, key := range c.Shapes.ArcRoad {
		if twins[arc] = last[key]; last[key] == noTwin {
			twins[arc] = last[key^1]
		}
		last[key] = uint32(arc)
	}
	return twins
}

// poleY returns the Y of the pole, or 0 for a plane.
func (c *contents) poleY() uint32 {
	if steps := decimal.Shift(90, c.Meta.Frame.Digits); !c.Meta.Frame.Planar && steps < math.MaxInt32 {
		return uint32(steps)
	}
	return 0
}

// lengths measures the arcs that have no twin, in steps of Y.
func (c *contents) lengths(twins []uint32, pole uint32) []uint32 {
	lengths := make([]uint32, len(twins))
	for arc, twin := range twins {
		if twin != noTwin || c.Positions == nil {
			continue
		}
		from, to := c.Positions[c.NodeOf(c.Tail[arc])], c.Positions[c.NodeOf(c.Head[arc])]
		if c.Shapes != nil {
			key := c.Shapes.ArcRoad[arc]
			if key&1 == 1 {
				from, to = to, from
			}
			for _, bend := range c.bendsOf(key >> 1) {
				lengths[arc], from = lengths[arc]+distance(from, bend, pole), bend
			}
		}
		lengths[arc] += distance(from, to, pole)
	}
	return lengths
}

// distance is a guess only, but the same one on every machine.
func distance(a, b spatial.XY, pole uint32) uint32 {
	apart := func(a, b int32) int64 { return min(max(int64(a)-int64(b), int64(b)-int64(a)), math.MaxInt32) }
	dx, dy := scaleByCosine(apart(a.X, b.X), a.Y, pole), apart(a.Y, b.Y)
	square := uint64(dx*dx) + uint64(dy*dy)
	root := uint64(math.Sqrt(float64(square))) + 1
	for root*root > square {
		root--
	}
	return uint32(root)
}

// scaleByCosine multiplies a difference in X by the cosine of the latitude y, unless the
// network is planar.
func scaleByCosine(dx int64, y int32, pole uint32) int64 {
	const one = 1 << 20
	if pole == 0 {
		return dx
	}
	t := min(min(max(int64(y), -int64(y)), math.MaxInt32)*one/int64(pole), one)
	u := t * t / one
	return dx * (one - u*(1293600-u*(265500-u*20476/one)/one)/one) / one
}

// A rate is weight per length, in units of 2^-rateShift.
const (
	rateShift = 24
	maxRates  = 16
)

func predict(length uint32, rate uint64) int64 {
	high, low := bits.Mul64(uint64(length), rate)
	if high > 0 {
		return overlay.Limit
	}
	return int64(min(low>>rateShift, overlay.Limit))
}

// codeWeights codes a closed arc as 0, and any other as its number of steps plus 1.
func (s *streams) codeWeights(weights, twins, lengths []uint32) {
	var common uint32
	for _, w := range weights {
		if w != overlay.Inf {
			common = unit.GCD(common, w)
		}
	}
	step := uint32(s.codeStep(common))
	level := func(arc uint32) uint32 {
		if weights[arc] == overlay.Inf {
			return 0
		}
		return weights[arc]/step + 1
	}
	var rates []uint64
	if !s.rates.reading {
		rates = chooseRates(sample(twins, lengths, level))
	}
	allocate(&rates, int(s.counts.below(uint32(len(rates)-1), maxRates))+1)
	for i, rate := range rates {
		rates[i] = s.counts.number(rate)
	}

	levels := int((overlay.Limit-1)/step) + 2
	for i, twin := range twins {
		n := level(uint32(i))
		if twin != noTwin {
			n = s.twins.nearBelow(n, level(twin), levels)
		} else {
			var best uint32
			if !s.rates.reading {
				best = nearestRate(rates, example{lengths[i], n})
			}
			n = s.weights.nearBelow(n, uint32(predict(lengths[i], rates[s.rates.below(best, len(rates))])), levels)
		}
		if weights[i] = (n - 1) * step; n == 0 {
			weights[i] = overlay.Inf
		}
	}
}

// codeStretches codes the directed roads by their keys in the index.
func (s *streams) codeStretches(v *index.Values) {
	keys := slices.Sorted(maps.Keys(v.Stretches))
	list(&s.counts, &keys, &s.ways)
	if v.Stretches == nil {
		v.Stretches = map[uint32][]uint32{}
	}
	var next uint32
	for _, key := range keys {
		key = next + s.ways.below(key-next, math.MaxInt32-int(next))
		costs := v.Stretches[key]
		list(&s.ways, &costs, &s.ways)
		s.ways.require(len(costs) > 0, "has a road without stretch costs")
		for i, cost := range costs {
			costs[i] = bits.RotateLeft32(uint32(s.ways.number(uint64(bits.RotateLeft32(cost, 1)))), -1)
		}
		v.Stretches[key], next = costs, key+1
	}
}
