package match

import (
	"context"
	"math"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/spatial"
)

// state is a position that the vehicle may have had at one fix, with the likeliest way there.
type state struct {
	fix  int32
	link int32
	// at counts stretches from the start of the link's road.
	at float64
	// along is in metres from the start of the link.
	along    float32
	position spatial.XY
	// previous is the state before. If starts is set, that one ends an earlier matching, or is none.
	previous int32
	starts   bool
	// paths[firstLink:endLink] lead here from previous. The first is the link on which that
	// is left, which may be the other direction of its road.
	firstLink, endLink int32
	// doubt is what the step from previous cost.
	doubt float32
}

// hypothesis is a state that may be the last so far.
type hypothesis struct {
	state int32
	score float64
	// misses counts the fixes in a row that it has left out.
	misses int32
}

// candidate is a state that the next fix may get.
type candidate struct {
	link     int32
	at       float64
	along    float32
	position spatial.XY
	distance float64
	// price is that of the fix's error.
	price float64
	// next is another candidate on the same link, or none.
	next int32

	// These describe the best way to it so far.
	score float64
	// from is a hypothesis, or none for the start of a matching.
	from int32
	// via is the link before, or none if there is no other.
	via int32
}

// decode returns the last state of the likeliest explanation of the kept fixes, or none.
func (t *Matcher) decode(ctx context.Context) int32 {
	t.states, t.paths, t.alive = t.states[:0], t.paths[:0], t.alive[:0]
	t.off = hypothesis{state: none}
	t.rivals = append(t.rivals[:0], make([]uint8, len(t.fixes))...)
	previous := int32(0)
	for _, k := range t.kept {
		if ctx.Err() != nil {
			return none
		}
		t.step(previous, k.fix, outlierPrice*float64(k.weight))
		t.rivals[k.fix] = t.countRivals(k.fix)
		previous = k.fix
	}
	best := t.off
	for _, h := range t.alive {
		if h.score < best.score {
			best = h
		}
	}
	return best.state
}

// step takes in one more fix, which can be left out at a price.
func (t *Matcher) step(previous, fix int32, leftOut float64) {
	t.findCandidates(fix)
	plane, noise := &t.planes[fix], t.noiseOf(fix)
	// A way to a candidate pays for the line from there to the fix as a detour. To stay or to start pays alike.
	perMetre := 1 / usualDetour(t.usualStep, 0)

	// Each hypothesis may stay where it is: the vehicle stands, or the fix is wrong.
	// The beam is measured from the best that explains the fix. So where the map forbids what the
	// vehicle did, a new matching begins beside those that wait for a way round, and may overtake them.
	next, best := t.spare[:0], math.Inf(1)
	for _, h := range t.alive {
		distance := plane.Locate(t.states[h.state].position).Length()
		price := errorPrice(distance, noise)
		h.score += min(price+distance*perMetre, leftOut)
		h.misses++
		if price < outlierPrice {
			h.misses, best = 0, min(best, h.score)
		}
		if h.misses <= mostMisses {
			next = append(next, h)
		}
	}
	for i := range t.candidates {
		c := &t.candidates[i]
		c.score, c.from = t.off.score+c.price+c.distance*perMetre, none
		best = min(best, c.score)
	}
	if len(t.candidates) > 0 && len(t.alive) > 0 {
		best = t.connect(previous, fix, best)
	}
	for i := range t.candidates {
		if c := &t.candidates[i]; c.score <= best+beam {
			next = append(next, hypothesis{state: t.addState(fix, c), score: c.score})
		}
	}

	t.off.score += leftOut
	t.spare, t.alive = t.alive, next[:0]
	for _, h := range next {
		if h.score <= best+beam {
			t.alive = append(t.alive, h)
		}
		if h.score+breakPrice < t.off.score {
			t.off = hypothesis{state: h.state, score: h.score + breakPrice}
		}
	}
}

// countRivals counts the hypotheses that are nearly as good as the best, and lie elsewhere.
func (t *Matcher) countRivals(fix int32) (n uint8) {
	if len(t.alive) == 0 {
		return 0
	}
	leader, plane := slices.MinFunc(t.alive, byScore), &t.planes[fix]
	at := plane.Locate(t.states[leader.state].position)
	for _, h := range t.alive {
		s := &t.states[h.state]
		// The end of a link is nearest to a fix that lies beyond it, so it is no other road.
		passes := s.fix == fix && s.along < t.links[s.link].metres
		if passes && h.score <= leader.score+rivalry && n < math.MaxUint8 && plane.Locate(s.position).Minus(at).Length() > t.noise {
			n++
		}
	}
	return n
}

func (t *Matcher) addState(fix int32, c *candidate) int32 {
	s := state{fix: fix, link: c.link, at: c.at, along: c.along, position: c.position, previous: t.off.state, starts: true, doubt: float32(c.price)}
	if c.from != none {
		from := t.alive[c.from]
		s.previous, s.starts, s.doubt = from.state, false, float32(c.score-from.score)
		s.firstLink = int32(len(t.paths))
		t.appendPath(c)
		s.endLink = int32(len(t.paths))
	}
	t.states = array.Append(t.states, s)
	return int32(len(t.states) - 1)
}

// findCandidates lists the points at which links pass a fix.
func (t *Matcher) findCandidates(fix int32) {
	roads, plane, noise := &t.m.Index.Map, &t.planes[fix], t.noiseOf(fix)
	t.approaches = roads.Approaches(t.approaches[:0], plane, radius*noise)
	if len(t.approaches) == 0 {
		t.approaches = roads.Approaches(t.approaches, plane, 2*radius*noise)
	}
	t.candidates = t.candidates[:0]
	for _, a := range t.approaches {
		r := t.road(a.Road)
		if r.firstLink == r.endLink {
			continue
		}
		distance := a.Foot.Length()
		c := candidate{at: a.At, position: plane.Position(a.Foot), distance: distance}
		price, metres := errorPrice(distance, noise), t.metresTo(r, a.Hit)
		for c.link = r.firstLink; c.link < r.endLink; c.link++ {
			l := &t.links[c.link]
			c.price, c.along = price, metres
			if l.against {
				c.along = l.metres - metres
			}
			// The start of one link is the end of another, which stands for both.
			if c.along <= 0 && len(t.alive) > 0 && l.metres > 0 {
				continue
			}
			if t.fixes[fix].HasHeading {
				c.price += headingPrice(t.fixes[fix].Heading, t.directionAt(l, a.Stretch, plane))
			}
			t.candidates = append(t.candidates, c)
		}
	}
}

// directionAt returns that of a link on one of its road's stretches.
func (t *Matcher) directionAt(l *link, stretch int, plane *spatial.Plane) spatial.Vector {
	t.line = t.m.Index.Map.Line(t.line[:0], t.roads[l.road].Road)
	from, to := plane.Locate(t.line[stretch]), plane.Locate(t.line[stretch+1])
	if l.against {
		from, to = to, from
	}
	return to.Minus(from).Unit()
}
