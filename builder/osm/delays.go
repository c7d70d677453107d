package osm

import (
	"math"

	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/builder/osm/internal/turns"
	"salt.example/salt.git/internal/geo"
)

// delays returns the seconds that each turn takes. They are whole tenths, so
// that an index has few distinct values to store.
func (m *roadMap) delays(l *turns.Listed, d *profile.Delays, driveOnLeft bool) []float64 {
	roads := m.RoadsAt()
	bearings := make([]float64, 2*len(m.Roads))
	for e := range turns.Edge(len(bearings)) {
		if roads[m.Tail(e)] >= 3 {
			bearings[e] = m.bearing(e)
		}
	}
	delays := make([]float64, len(l.From))
	for t := range delays {
		in, out, seconds := l.Edge[l.From[t]], l.Edge[l.To[t]], 0.0
		if out == in.Reverse() {
			seconds = d.TurnRound()
		} else if roads[m.Tail(out)] >= 3 {
			// A road of no length has no bearing, and the turn counts as straight on.
			right := geo.Wrap(bearings[out] - bearings[in.Reverse()] - 180)
			if math.IsNaN(right) {
				right = 0
			} else if driveOnLeft {
				right = -right
			}
			seconds = d.Turn(right)
		}
		if m.signal[in] {
			seconds += d.Signal
		}
		delays[t] = math.Round(seconds*10) / 10
	}
	return delays
}

// sightMetres is how far along a road its bearing is taken, so that a kink at the
// junction does not hide where it leads.
const sightMetres = 10

// bearing returns the direction in which an edge leaves its junction, in degrees
// clockwise from north, or NaN if it has no length.
func (m *roadMap) bearing(e turns.Edge) float64 {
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
		return math.NaN()
	}
	return math.Atan2(offset(to)) * (180 / math.Pi)
}
