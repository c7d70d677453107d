package render

import (
	"cmp"
	"math"
	"slices"
)

// strokes joins roads end to end where they run straight on, and drops repeats.
// Long lines pack well, and length is the best sign we have of a main road.
func strokes(roads [][]dot) [][]dot {
	roads = slices.DeleteFunc(roads, func(r []dot) bool { return len(r) < 2 })
	for _, r := range roads {
		if r[0].key() > r[len(r)-1].key() {
			slices.Reverse(r)
		}
	}
	slices.SortFunc(roads, func(a, b []dot) int {
		return slices.CompareFunc(a, b, func(p, q dot) int { return cmp.Compare(p.key(), q.key()) })
	})
	roads = slices.CompactFunc(roads, slices.Equal)

	next := pairEnds(roads)
	used := make([]bool, len(roads))
	var out [][]dot
	for _, loops := range []bool{false, true} {
		for first := range next {
			if used[first/2] || next[first] >= 0 && !loops {
				continue
			}
			var stroke []dot
			for end := first; end >= 0 && !used[end/2]; end = next[end^1] {
				used[end/2] = true
				stroke = append(stroke, roads[end/2]...)
				if end%2 == 1 {
					slices.Reverse(stroke[len(stroke)-len(roads[end/2]):])
				}
			}
			out = append(out, slices.Compact(stroke))
		}
	}
	return out
}

func (a dot) key() int64 { return int64(a.y)<<32 + int64(a.x) }

// pairEnds returns the end that continues each end, or -1. Road r has the ends
// 2r and 2r+1.
func pairEnds(roads [][]dot) []int {
	const (
		busiest  = 12   // roads at a junction that is still worth pairing
		straight = -0.8 // cosine of the sharpest angle between a road and its continuation
	)
	type end struct {
		at, toward dot
		id         int
	}
	ends, next := make([]end, 0, 2*len(roads)), slices.Repeat([]int{-1}, 2*len(roads))
	for i, r := range roads {
		ends = append(ends, end{r[0], r[1], 2 * i}, end{r[len(r)-1], r[len(r)-2], 2*i + 1})
	}
	slices.SortFunc(ends, func(a, b end) int { return cmp.Or(cmp.Compare(a.at.key(), b.at.key()), a.id-b.id) })
	for n := 0; len(ends) > 0; ends = ends[n:] {
		for n = 1; n < len(ends) && ends[n].at == ends[0].at; {
			n++
		}
		for pairs := 0; pairs < n/2 && n <= busiest; pairs++ {
			best, from, to := straight, -1, -1
			if n == 2 {
				best = math.Inf(1) // a bend, not a junction
			}
			for i, a := range ends[:n] {
				for _, b := range ends[:i] {
					cosine := float64(inner(a.at, a.toward, b.toward)) / (a.at.distance(a.toward) * a.at.distance(b.toward))
					if cosine < best && next[a.id] < 0 && next[b.id] < 0 {
						best, from, to = cosine, a.id, b.id
					}
				}
			}
			if from < 0 {
				break
			}
			next[from], next[to] = to, from
		}
	}
	return next
}

// packRoads fits strokes into budget bytes. Where they are too many it keeps
// the long ones and those near a focus, and reports whether it left any out.
func packRoads(strokes [][]dot, foci []dot, budget int) (text string, thinned bool) {
	const (
		tolerance    = 1.5   // lattice steps
		farTolerance = 0.001 // more, per step of distance from the foci, once thinning
		nearby       = 4000  // steps within which all roads count as near
	)
	for i, s := range strokes {
		strokes[i] = simplify(s, tolerance)
	}
	if text = pack(strokes...); len(text) <= budget {
		return text, false
	}

	type ranked struct {
		stroke     []dot
		far, worth float64
	}
	ranking := make([]ranked, len(strokes))
	for i, s := range strokes {
		far, length := math.Inf(1), 0.0
		for j := 1; j < len(s); j++ {
			length += s[j-1].distance(s[j])
		}
		for j := 0; j < len(s); j += 4 {
			for _, f := range foci {
				far = min(far, f.distance(s[j]))
			}
		}
		if len(foci) == 0 {
			far = 0
		}
		ranking[i] = ranked{s, far, length / math.Sqrt(far+nearby)}
	}
	slices.SortStableFunc(ranking, func(a, b ranked) int { return cmp.Compare(b.worth, a.worth) })
	var kept []byte
	for _, r := range ranking {
		if one := pack(simplify(r.stroke, 2*tolerance+float64(farTolerance*r.far))); len(kept)+len(one) <= budget {
			kept = append(kept, one...)
		} else {
			thinned = true
		}
	}
	return string(kept), thinned
}
