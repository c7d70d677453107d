package week

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/cespare/xxhash/v2"

	"salt.example/salt.git/internal/network/unit"
)

// MaxSpeed is the highest speed that a pattern may be given, in km/h.
const MaxSpeed = 400

// ID numbers the patterns of a Table from 1. 0 is no pattern.
type ID uint32

// Table collects patterns, and keeps each pattern and each shape once. The zero value is empty.
type Table struct {
	shapes   []Shape
	byHash   map[uint64][]uint32
	patterns []scaledShape
	ids      map[scaledShape]ID

	levels []uint16
	packed []byte
}

type scaledShape struct{ shape, scale uint32 }

// Pattern returns the pattern with an id, which is not 0.
func (t *Table) Pattern(id ID) Pattern {
	p := t.patterns[id-1]
	return Pattern{t.shapes[p.shape], p.scale}
}

// Add returns the id of the pattern with these speeds, in km/h, for equal parts of a
// Day or a Week. NaN is a speed that is not known, and a pattern of nothing else has the
// id 0. Whole km/h are kept exactly, and other speeds to 0.01 km/h or better.
func (t *Table) Add(speeds []float64, span Span) (ID, error) {
	if len(speeds) == 0 || span != Day && span != Week || int(span)%len(speeds) != 0 {
		return 0, fmt.Errorf("%d speeds do not cut a day or a week into equal parts of whole minutes", len(speeds))
	}
	step := int(span) / len(speeds)
	known := false
	for i, speed := range speeds {
		if err := CheckSpeed(speed); err != nil {
			return 0, fmt.Errorf("at %s: %w", minuteName(i*step, span), err)
		}
		known = known || !math.IsNaN(speed)
	}
	if !known {
		return 0, nil
	}
	scale := scaleFor(speeds)
	t.levels = t.levels[:0]
	for _, speed := range speeds {
		level := 0.0
		if !math.IsNaN(speed) {
			level = max(math.Round(speed*kmh/float64(scale)), 1)
		}
		t.levels = append(t.levels, uint16(level))
	}
	levels, step := shorten(t.levels, step)
	return t.intern(t.internShape(t.pack(levels, step), true), scale), nil
}

// CheckSpeed returns the error that Add would for one speed.
func CheckSpeed(speed float64) error {
	switch {
	case speed == 0:
		return errors.New("a usual speed cannot be 0; leave it out where it is not known")
	case speed < 0 || speed > MaxSpeed:
		return fmt.Errorf("%v km/h cannot be a usual speed; it must be above 0 and at most %d", speed, MaxSpeed)
	}
	return nil
}

func minuteName(minute int, span Span) string {
	name := fmt.Sprintf("%02d:%02d", minute/60%24, minute%60)
	if span == Week {
		name = "SunMonTueWedThuFriSat"[minute/int(Day)*3:][:3] + " " + name
	}
	return name
}

// scaleFor returns a whole unit if every speed is a multiple of it.
func scaleFor(speeds []float64) uint32 {
units:
	for _, scale := range []uint32{kmh, mph} {
		for _, speed := range speeds {
			level := speed * kmh / float64(scale)
			if math.Abs(level-math.Round(level)) > 1e-9*level {
				continue units
			}
		}
		return scale
	}
	return kmh / 100
}

// shorten returns the fewest levels that say the same, and their step. It overwrites levels.
func shorten(levels []uint16, step int) ([]uint16, int) {
	day := int(Day) / step
	if int(Day)%step == 0 && repeats(levels, day) {
		levels = levels[:day]
	}
	// Parts can be merged in groups of any size that divides each position of a change.
	group := len(levels)
	for i := 1; i < len(levels) && group > 1; i++ {
		if levels[i] != levels[i-1] {
			group = unit.GCD(group, i)
		}
	}
	for i := range len(levels) / group {
		levels[i] = levels[i*group]
	}
	return levels[:len(levels)/group], step * group
}

func repeats(levels []uint16, period int) bool {
	for i := period; i < len(levels); i++ {
		if levels[i] != levels[i-period] {
			return false
		}
	}
	return true
}

// pack returns a shape that lasts until the next call.
func (t *Table) pack(levels []uint16, step int) Shape {
	var all uint16
	for _, level := range levels {
		all |= level
	}
	wide := all > math.MaxUint8
	t.packed = t.packed[:0]
	for _, level := range levels {
		if wide {
			t.packed = binary.LittleEndian.AppendUint16(t.packed, level)
		} else {
			t.packed = append(t.packed, byte(level))
		}
	}
	return Shape{levels: t.packed, Step: uint16(step), parts: uint16(len(levels)), wide: wide}
}

func (s *Shape) equal(other *Shape) bool {
	return s.Step == other.Step && s.parts == other.parts && bytes.Equal(s.levels, other.levels)
}

// internShape returns the number of a shape. Without clone, the table keeps its memory.
func (t *Table) internShape(s Shape, clone bool) uint32 {
	hash := xxhash.Sum64(s.levels)
	for _, number := range t.byHash[hash] {
		if t.shapes[number].equal(&s) {
			return number
		}
	}
	if t.byHash == nil {
		t.byHash, t.ids = map[uint64][]uint32{}, map[scaledShape]ID{}
	}
	if clone {
		s.levels = bytes.Clone(s.levels)
	}
	number := uint32(len(t.shapes))
	t.shapes = append(t.shapes, s)
	t.byHash[hash] = append(t.byHash[hash], number)
	return number
}

func (t *Table) intern(shape, scale uint32) ID {
	p := scaledShape{shape, scale}
	if t.ids[p] == 0 {
		t.patterns = append(t.patterns, p)
		t.ids[p] = ID(len(t.patterns))
	}
	return t.ids[p]
}

// Share returns the id of a pattern from elsewhere, whose memory the table keeps.
func (t *Table) Share(p Pattern) ID { return t.intern(t.internShape(p.Shape, false), p.Scale) }

// Scaled returns the id of a pattern times a positive factor. The factor is rounded to
// a power of 1.01, so that many stretches share the result.
func (t *Table) Scaled(id ID, factor float64) ID {
	if id == 0 || !(factor > 0) {
		return 0
	}
	const ratio = 1.01
	p := t.patterns[id-1]
	factor = math.Pow(ratio, math.Round(math.Log(factor)/math.Log(ratio)))
	return t.intern(p.shape, uint32(min(max(math.Round(float64(p.scale)*factor), 1), math.MaxUint32)))
}
