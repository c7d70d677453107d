package match

import (
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/spatial"
)

// These prices are negative natural logarithms: each 1 makes a thing e times less likely.
const (
	// rightAnglePrice is for turning at a junction where there is a choice.
	rightAnglePrice = 1.5
	// zonePrice is for leaving a no-through zone that the vehicle has entered.
	zonePrice = 3
	// reversalPrice is for turning round, which a vehicle may do anywhere.
	reversalPrice = 8
	// outlierPrice is for leaving a fix out.
	outlierPrice = 9
	// breakPrice is for ending a matching, so that the next may begin anywhere.
	breakPrice = 24
	// beam is how far behind the best a hypothesis may fall before it is dropped, and
	// rivalry how far if it is still to count as an alternative.
	beam, rivalry = 14, 4
)

const (
	// The noise is held between these, in metres. The least also covers the width of a road.
	leastNoise, mostNoise = 5, 50
	// spacing is the least distance between kept fixes, and radius how far from one its
	// candidates lie. Both are multiples of the noise.
	spacing, radius = 5, 8
	// straightSpacing is how far apart kept fixes may be on a straight line.
	straightSpacing = 20
	// mostMisses is how many kept fixes in a row a matching may leave out.
	mostMisses = 10
	// The speeds are in metres a second.
	townSpeed, topSpeed = 8, 70
)

// cornerPrice takes the cosine of a change of direction.
func cornerPrice(cosine float64) float32 {
	return float32(rightAnglePrice * math.Sqrt(max(1-cosine, 0)))
}

// errorPrice is that of a fix at a distance from where the vehicle was. It follows Student's
// distribution with 3 degrees of freedom, since large errors are far commoner than normal.
func errorPrice(metres, noise float64) float64 {
	return 2 * math.Log(1+metres*metres/(3*noise*noise))
}

// headingPrice is that of a fix's heading on a road that runs in a direction.
func headingPrice(heading float64, direction spatial.Vector) float64 {
	east, north := math.Sincos(heading * math.Pi / 180)
	return rightAnglePrice * (1 - direction.Dot(spatial.Vector{East: east, North: north}))
}

// usualDetour returns the detour that has the price 1, on the way to a fix from some distance.
// A vehicle that was long out of sight may have gone further than it seems.
func usualDetour(metres, unseenSeconds float64) float64 {
	return 8 + max(metres, townSpeed*min(unseenSeconds, 600))/8
}

// secondsBetween returns 0 unless both fixes have a time.
func (t *Matcher) secondsBetween(from, to int32) float64 {
	start, end := t.fixes[from].Time, t.fixes[to].Time
	if start.IsZero() || !end.After(start) {
		return 0
	}
	return end.Sub(start).Seconds()
}

// toll returns what a metre of a link counts as. Slow roads count for a little more.
func (t *Matcher) toll(l *link) float32 {
	if l.pace <= t.usualPace {
		return 1
	}
	return 1 + 0.3*(1-t.usualPace/l.pace)
}

// speedPrice is that of covering a distance between two fixes.
func (t *Matcher) speedPrice(from, to int32, metres float64) float64 {
	seconds := t.secondsBetween(from, to)
	if seconds > 0 {
		const rounding = 2 // seconds
		return max(metres-topSpeed*(seconds+rounding), 0) / (4 * t.noise)
	}
	// Without times, one long step may be a gap. Two are dearer than an outlier between them.
	steps := metres / (t.usualStep*float64(to-from) + spacing*t.noise)
	return min(max(steps-4, 0), 0.6*outlierPrice)
}

// trust returns how far a step of some length can be relied on, from 0 to 1, given its price.
func trust(price, metres float64) float64 {
	const halvingPrice, halvingMetres = 6, 5000
	doubt := price / halvingPrice
	return 1 / (1 + doubt*doubt) / (1 + metres/halvingMetres)
}

func (t *Matcher) noiseOf(fix int32) float64 {
	return min(max(t.noise, t.fixes[fix].Accuracy), mostNoise)
}

// survey takes the noise, the sampling and the usual kind of road from some of the fixes.
func (t *Matcher) survey() {
	const samples = 32
	roads := &t.m.Index.Map
	var errors, steps, paces []float64
	for i := 0; i < len(t.fixes); i += len(t.fixes)/samples + 1 {
		if i > 0 {
			steps = append(steps, t.planes[i].To(&t.planes[i-1]).Length())
		}
		hit, found := roads.Nearest(t.fixes[i].Point, 2*mostNoise, nil)
		if !found {
			continue
		}
		r := t.road(hit.Road)
		metres := roads.Distance(t.fixes[i].Point, roads.PointAt(r.Road, hit.At))
		if metres <= 2*mostNoise && r.firstLink < r.endLink {
			errors = append(errors, metres)
			paces = append(paces, float64(t.links[r.firstLink].pace))
		}
	}
	// A normal deviation is 1.5 times the median error. But the nearest road is often nearer than the true one.
	t.noise = min(max(2*quantile(errors, 0.5), leastNoise), mostNoise)
	t.usualStep = quantile(steps, 0.5)
	t.usualPace = float32(quantile(paces, 0.25))
}

func quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[int(share*float64(len(values)-1))]
}
