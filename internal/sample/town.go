// Package sample invents Saltmere, the sample town, in the middle of the Atlantic.
// It is the same on every machine.
package sample

import (
	"fmt"
	"math"
	"sync"

	"salt.example/salt.git/internal/geo"
)

// Name is the name of the town.
const Name = "Saltmere"

// Site is a junction that a car can reach and leave.
type Site struct {
	Name  string
	Node  int64
	Point geo.Point
}

var built = sync.OnceValue(build)

// OSM returns the town as OpenStreetMap XML.
func OSM() []byte { return built().xml() }

// Places returns the sights. The first two lie across the river from each other
// and the third is the centre.
func Places() []Site {
	p := built()
	return []Site{
		p.place("Station", vec{-780, 700}),
		p.place("Harbour", vec{950, -560}),
		p.place("Market", vec{0, 150}),
		p.place("Hospital", vec{-900, -1100}),
		p.place("Park", vec{700, 500}),
		p.place("School", vec{200, 1500}),
	}
}

// Taxis returns a dozen taxis, spread over the town.
func Taxis() []Site {
	taxis := make([]Site, 12)
	for i := range taxis {
		const goldenAngle = 137.5
		spot := heading(float64(goldenAngle * float64(i))).times(450 * math.Sqrt(float64(i+1)))
		taxis[i] = built().place(fmt.Sprintf("taxi %c", 'A'+i), spot)
	}
	return taxis
}

func (p *plan) place(name string, near vec) Site {
	best, least := 0, math.Inf(1)
	for i, n := range p.nodes {
		if d := n.at.minus(near).length(); d < least && n.junction && n.class != footway {
			best, least = i, d
		}
	}
	return Site{name, int64(best + 1), position(p.nodes[best].at)}
}

// position rounds as OpenStreetMap does.
func position(v vec) geo.Point {
	const lat, lon = 45, -30
	round := func(degrees float64) float64 { return math.Round(degrees*1e7) / 1e7 }
	return geo.Point{X: round(lon + v.x/geo.MetresPerDegree/geo.Cos(lat)), Y: round(lat + v.y/geo.MetresPerDegree)}
}
