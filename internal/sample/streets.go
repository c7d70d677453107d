package sample

import (
	"math"
	"slices"
)

// A district is how streets behave in one part of the town.
type district struct {
	spacing int     // steps between side streets
	apart   float64 // metres kept from a parallel street
	wander  float64 // random turn at each step
	bend    float64 // steady turn, at most
	through float64 // chance of carrying on across a junction
	oneWay  float64 // chance of being one-way
}

func districtAt(v vec) district {
	switch d := (vec{v.x / 1.17, v.y}).length(); {
	case d < 460: // the old town
		return district{spacing: 3, apart: 36, wander: 0.2, through: 0.45, oneWay: 0.4}
	case d < 1180: // planned terraces
		return district{spacing: 5, apart: 62, through: 0.9, oneWay: 0.1}
	}
	return district{spacing: 5, apart: 70, bend: 0.08, through: 0.35} // suburbs
}

// A streetStart is where a street may start.
type streetStart struct {
	node  int
	along vec
}

// growStreets branches streets off every road, and off those in turn, until
// there is no room for more.
func (p *plan) growStreets() {
	for i := 0; i < len(p.roads); i++ {
		r := p.roads[i]
		if r.class == trunk || slices.Contains(r.tags, "roundabout") {
			continue
		}
		for j := 2; j < len(r.nodes); j += districtAt(p.nodes[r.nodes[j]].at).spacing {
			left := p.nodes[r.nodes[j]].along.left()
			p.grow(streetStart{r.nodes[j], left})
			p.grow(streetStart{r.nodes[j], left.times(-1)})
		}
	}
}

// grow adds a street, if there is room. It starts on the network and is one-way
// only if it also ends there, so every node can still reach every other.
func (p *plan) grow(b streetStart) {
	const longest, shortest = 22, 3 // steps
	at, along := p.nodes[b.node].at, b.along
	d := districtAt(at.plus(along.times(step)))
	either := func(most float64) float64 {
		return float64(most * (float64(p.random.Float64()) - float64(p.random.Float64())))
	}
	bend := either(2 * d.bend)

	var line []vec
	joined := 0 // points of line up to its last junction
	for last := b.node; len(line) < longest; {
		along = along.plus(along.left().times(bend + either(2*d.wander))).unit()
		at = at.plus(along.times(step))
		parallel := func(n int) bool {
			off := p.nodes[n].at.minus(at)
			return math.Abs(p.nodes[n].along.dot(along)) > 0.75 && off.dot(along) > -step/2 && off.dot(along) < 2*step
		}
		met := p.nearest(at, reach, func(n int) bool { return n != last })
		if met < 0 && (!open(at) || p.nearest(at, d.apart, parallel) >= 0) ||
			met >= 0 && (p.nodes[met].class == trunk || len(line) == joined || parallel(met)) {
			break
		}
		if met >= 0 {
			at, last, joined = p.crossing(met, at, along), met, len(line)+1
		}
		line = append(line, at)
		if met >= 0 && p.random.Float64() > d.through {
			break
		}
	}
	// A dead end stops well short of what blocked it, and is not a mere stub.
	if line = line[:max(len(line)-1, joined)]; len(line) < joined+shortest {
		line = line[:joined]
	}
	if len(line) == 0 {
		return
	}

	r := &road{class: residential, nodes: []int{b.node}}
	if len(line) == joined && p.random.Float64() < d.oneWay {
		r.tags = []string{"oneway", "yes"}
	}
	p.nodes[b.node].junction = true
	for _, v := range line {
		p.extend(r, v, v.minus(p.nodes[r.nodes[len(r.nodes)-1]].at).unit())
	}
	p.roads = append(p.roads, r)
}
