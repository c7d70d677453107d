package changefile

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"salt.example/salt.git/internal/network/unit"
	"salt.example/salt.git/internal/network/week"
)

// period is when a speed holds: on some days, from one minute of the day up to another.
type period struct {
	days days
	// to is 0 if the row gives no end. Otherwise it is after from, and may be on the next day.
	from, to int
}

// key packs a period so that those of more days sort first.
func (p period) key() uint64 {
	return uint64(7-bits.OnesCount8(uint8(p.days)))<<40 | uint64(p.days)<<32 | uint64(p.from)<<16 | uint64(p.to)
}

// sample is the mean of the speeds that rows give one road for one period. So memory
// follows the parts of the week, however many dates a file has.
type sample struct {
	from, to uint16
	days     days
	rows     uint16
	// speed is a harmonic mean, which is the mean of the times that the road takes.
	speed float32
}

func (s sample) period() period { return period{s.days, int(s.from), int(s.to)} }

// samples is in the order of the periods' keys.
type samples []sample

func (list *samples) add(p period, speed float64) {
	i, found := slices.BinarySearchFunc(*list, p.key(), func(s sample, key uint64) int { return cmp.Compare(s.period().key(), key) })
	if !found {
		*list = slices.Insert(*list, i, sample{uint16(p.from), uint16(p.to), p.days, 1, float32(speed)})
		return
	}
	s := &(*list)[i]
	rows := float64(s.rows)
	s.speed = float32((rows + 1) / (rows/float64(s.speed) + 1/speed))
	s.rows = min(s.rows, math.MaxUint16-1) + 1
}

// weekGrid is one road's speeds in equal parts of the week.
type weekGrid struct {
	speeds []float64
	// step is the minutes of a part. width is how long a sample holds that has no end,
	// and open says that there is one.
	step, width int
	open        bool

	// For each part, the rows that are being averaged and the sum of their paces.
	rows, paces []float64
}

// newWeekGrid finds the grid on which a file's times lie. Times that lie on none, as those
// of measurements do, count for their quarter of an hour.
func newWeekGrid(all []samples) *weekGrid {
	const finest, irregular = 5, 15 // minutes
	g := &weekGrid{step: 60, width: 60}
	for _, list := range all {
		for _, s := range list {
			if s.to == 0 {
				g.open, g.width = true, unit.GCD(g.width, int(s.from))
			} else {
				g.step = unit.GCD(unit.GCD(g.step, int(s.from)), int(s.to))
			}
		}
	}
	if g.width < finest {
		g.width = irregular
	}
	g.step = unit.GCD(g.step, g.width)
	parts := int(week.Week) / g.step
	g.speeds, g.rows, g.paces = make([]float64, parts), make([]float64, parts), make([]float64, parts)
	return g
}

func (g *weekGrid) clear() {
	for i := range g.speeds {
		g.speeds[i] = math.NaN()
	}
}

// paint sets the parts that samples cover. One for fewer days wins, so Monday's replaces
// that of weekdays. Those for as many days are averaged.
func (g *weekGrid) paint(list samples) {
	for i, s := range list {
		from, to := int(s.from), int(s.to)
		if to == 0 {
			from -= from % g.width
			to = from + g.width
		}
		for day := range 7 {
			for minute := from; minute < to && s.days&(1<<day) != 0; minute += g.step {
				part := (day*int(week.Day) + minute) / g.step % len(g.speeds)
				g.rows[part] += float64(s.rows)
				g.paces[part] += float64(s.rows) / float64(s.speed)
			}
		}
		if i+1 == len(list) || bits.OnesCount8(uint8(list[i+1].days)) != bits.OnesCount8(uint8(s.days)) {
			g.average()
		}
	}
}

func (g *weekGrid) average() {
	for part, rows := range g.rows {
		if rows > 0 {
			// Rounding takes away the error of a float32, so that whole speeds stay whole.
			g.speeds[part] = max(math.Round(rows/g.paces[part]*100), 1) / 100
		}
	}
	clear(g.rows)
	clear(g.paces)
}
