package sample

import (
	"math/rand/v2"
	"slices"
)

var parkCentre, parkRadii = vec{640, 610}, vec{310, 230}

// river returns the middle of the river at x, and half its width. It widens to
// an estuary in the east.
func river(x float64) (y, half float64) {
	east := max(x-500, 0)
	return -400 + float64(150*cos(x/5.5+150)) - x/9, 50 + float64(east*east)/11000
}

// inland returns how far a point is from the water, negative in it.
func inland(v vec) float64 {
	y, half := river(v.x)
	return max(v.y-y, y-v.y) - half
}

// bank returns the north (1) or south (-1) bank between two eastings.
func bank(side, from, to float64) (line []vec) {
	for x := from; x <= to; x += 10 {
		y, half := river(x)
		line = append(line, vec{x, y + float64(side*(half+20))})
	}
	return line
}

// open reports whether streets may be built at v.
func open(v vec) bool {
	park := v.minus(parkCentre)
	edge := 1900 + float64(170*cos(v.x/3.1)) + float64(150*cos(v.y/2.3+70))
	return inland(v) > 18 && vec{v.x / 1.2, v.y}.length() < edge &&
		vec{park.x / parkRadii.x, park.y / parkRadii.y}.length() > 1
}

// build lays the main roads by design and lets the streets grow from them.
func build() *plan {
	p := &plan{index: map[[2]int][]int{}, random: rand.New(rand.NewPCG(5, 1))}
	const circus = 45
	p.lay(primary, "Market Circus", oval(vec{}, vec{circus, circus}, 0), "junction", "roundabout")
	ring := p.lay(trunk, "Ring Road", oval(vec{-60, 20}, vec{1380, 1180}, 0.045), "maxspeed", "60")
	north := p.lay(tertiary, "North Quay", bank(1, -2000, 2000))
	south := p.lay(tertiary, "South Quay", bank(-1, -1900, 1900))
	radial := func(c class, name string, line ...vec) *road {
		return p.lay(c, name, curve(append([]vec{line[0].unit().times(circus)}, line...)...))
	}
	high := radial(primary, "High Street", vec{30, 400}, vec{-90, 900}, vec{120, 1500}, vec{60, 2150})
	radial(primary, "Bridge Street", vec{40, -300}, vec{90, -800}, vec{-150, -1400}, vec{-60, -2100})
	radial(primary, "Station Road", vec{-400, 140}, vec{-850, 620}, vec{-1500, 850}, vec{-2250, 1350})
	radial(primary, "Coast Road", vec{450, 90}, vec{1000, 120}, vec{1650, 560}, vec{2500, 700})
	p.lay(secondary, "Mill Road", curve(vec{-700, 1750}, vec{-520, 1000}, vec{-760, 150}, vec{-680, -600}, vec{-1100, -1150}, vec{-1550, -1650}))
	p.lay(secondary, "Harbour Road", curve(vec{-1700, -800}, vec{-900, -700}, vec{0, -880}, vec{800, -800}, vec{1300, -1150}, vec{1900, -1400}))
	p.lay(secondary, "Orchard Road", curve(vec{-1750, 300}, vec{-1650, 1250}, vec{-500, 1560}, vec{700, 1620}, vec{1600, 1150}, vec{1850, 0}))
	p.lay(tertiary, "Town Wall", curve(bank(1, -480, -480)[0], vec{-540, 150}, vec{-250, 480}, vec{200, 440}, vec{450, 100}, bank(1, 430, 430)[0]))
	park := p.lay(tertiary, "Park Crescent", oval(parkCentre, parkRadii, 0.06))
	p.lay(tertiary, "Park Road", curve(p.nodes[park.nodes[len(park.nodes)/4]].at, vec{700, 1150}, vec{1000, 1500}, vec{1150, 1900}))

	p.banFrom, p.banTo = high, ring
	p.banAt = high.nodes[slices.IndexFunc(high.nodes, func(n int) bool { return p.nodes[n].class == trunk })]

	p.growStreets()

	const gates = 7
	gate := func(i int) vec { return p.nodes[park.nodes[i%gates*len(park.nodes)/gates]].at }
	for i := range gates {
		p.lay(footway, "", curve(gate(i), gate(i+1).toward(parkCentre, 0.7), gate(i+3)))
	}
	pier := func(quay *road) int { return quay.nodes[len(quay.nodes)-14] }
	p.nodes[pier(north)].junction, p.nodes[pier(south)].junction = true, true
	p.roads = append(p.roads, &road{ferry, "Harbour Ferry", []int{pier(north), pier(south)},
		[]string{"duration", "00:03", "motor_vehicle", "yes", "bicycle", "yes", "foot", "yes"}})
	return p
}
