package osm

import (
	"math"

	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/builder/osm/internal/turns"
	"salt.example/salt.git/internal/geo"
)

// delays returns the seconds that each turn takes. They are whole tenths, so
// that an index has few distinct values to store.
func (m *roadMap) delays(l *turns.Listed, bearings []int16, d *profile.Delays, driveOnLeft bool) []float64 {
	var byAngle [360]float64 // to the right of straight on
	for angle := range byAngle {
		towardsNearSide := geo.Wrap(float64(angle))
		if driveOnLeft {
			towardsNearSide = -towardsNearSide
		}
		byAngle[angle] = d.Turn(towardsNearSide)
	}
	delays, turnRound := make([]float64, len(l.From)), d.TurnRound()
	for t := range delays {
		in, out, seconds := l.Edge[l.From[t]], l.Edge[l.To[t]], 0.0
		if back, onward := bearings[in.Reverse()], bearings[out]; out == in.Reverse() {
			seconds = turnRound
		} else if back != noBearing && onward != noBearing {
			seconds = byAngle[(onward-back+540)%360]
		}
		if m.signal[in] {
			seconds += d.Signal
		}
		delays[t] = math.Round(seconds*10) / 10
	}
	return delays
}

// noBearing is for an edge whose turns are free: it has no length, or leaves a
// junction of fewer than three roads.
const noBearing = -1

// bearings returns the direction in which each edge leaves its junction.
func (m *roadMap) bearings() []int16 {
	roads, bearings := m.RoadsAt(), make([]int16, 2*len(m.Roads))
	for e := range turns.Edge(len(bearings)) {
		if bearings[e] = noBearing; roads[m.Tail(e)] >= 3 {
			bearings[e] = m.bearing(e)
		}
	}
	return bearings
}

// sightMetres is how far along a road its bearing is taken, so that a kink at the
// junction does not hide where it leads.
const sightMetres = 10

// bearing is in degrees clockwise from north, from 0 to 359. They are whole,
// because the last bits of math.Atan2 differ between machines.
func (m *roadMap) bearing(e turns.Edge) int16 {
	from, to := m.points[m.junctionNode[m.Tail(e)]], m.points[m.junctionNode[m.Head(e)]]
	scale := geo.Cos(from.Y)
	offset := func(p geo.Point) (east, north float64) { return float64(geo.Wrap(p.X-from.X) * scale), p.Y - from.Y }
	bends := m.shapes.Points[m.shapes.First[e.Road()]:m.shapes.First[e.Road()+1]]
	for i := range bends {
		if e != turns.Along(e.Road()) {
			i = len(bends) - 1 - i
		}
		const sight = sightMetres / geo.MetresPerDegree
		if east, north := offset(bends[i]); float64(east*east)+float64(north*north) >= sight*sight {
			to = bends[i]
			break
		}
	}
	if to == from {
		return noBearing
	}
	return (int16(math.Round(math.Atan2(offset(to))*(180/math.Pi))) + 360) % 360
}
