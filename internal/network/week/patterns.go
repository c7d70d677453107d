package week

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"sync"

	"github.com/cespare/xxhash/v2"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/network/unit"
)

// Patterns gives each directed stretch of a network its pattern, if it has one. It never
// changes, and nil has none. The file, the store and the pack all hold it as the same
// bytes, which spec/FORMAT.md describes. Those of a file must be read inside its Guard.
type Patterns struct {
	data format.Array[byte]
	header
	// Where the numbers of the stretches' patterns begin, and the levels.
	numbersAt, levelsAt int

	hashing sync.Once
	hash    uint64
}

type header struct {
	stretches, covered, count uint32
	step, width               uint16
}

const (
	headerSize = 16
	recordSize = 12
	wideFlag   = 1 << 15
)

var le = binary.LittleEndian

var errImpossible = format.Corrupt("its patterns are impossible")

// Load returns the Patterns in some bytes, or nil if there are none. It reads only their header.
func Load(data format.Array[byte], stretches int) (*Patterns, error) {
	if data.Len() == 0 {
		return nil, nil
	} else if data.Len() < headerSize {
		return nil, errImpossible
	}
	b := data.Slice(0, headerSize)
	h := header{le.Uint32(b), le.Uint32(b[4:]), le.Uint32(b[8:]), le.Uint16(b[12:]), le.Uint16(b[14:])}
	numbersAt := headerSize + recordSize*int64(h.count)
	levelsAt := numbersAt + int64(h.width)*int64(h.stretches)
	if int64(h.stretches) != int64(stretches) || h.covered > h.stretches || h.width < 1 || h.width > 4 ||
		h.step == 0 || Week%Span(h.step) != 0 || levelsAt >= int64(data.Len()) {
		return nil, errImpossible
	}
	return &Patterns{data: data, header: h, numbersAt: int(numbersAt), levelsAt: int(levelsAt)}, nil
}

// Data returns what Load takes.
func (p *Patterns) Data() format.Array[byte] {
	if p == nil {
		return format.Array[byte]{}
	}
	return p.data
}

// Clone returns a copy that shares no memory with a file.
func (p *Patterns) Clone() *Patterns {
	if p == nil {
		return nil
	}
	return &Patterns{data: format.Of(bytes.Clone(p.data.All())), header: p.header, numbersAt: p.numbersAt, levelsAt: p.levelsAt}
}

// Hash returns the checksum of the Data, or 0 for nil.
func (p *Patterns) Hash() uint64 {
	if p == nil {
		return 0
	}
	data := p.data.All()
	p.hashing.Do(func() { p.hash = xxhash.Sum64(data) })
	return p.hash
}

// Covered returns the number of stretches that have a pattern.
func (p *Patterns) Covered() int {
	if p == nil {
		return 0
	}
	return int(p.covered)
}

// Len returns the highest id.
func (p *Patterns) Len() int {
	if p == nil {
		return 0
	}
	return int(p.count)
}

// Step returns a number of minutes that divides the Step of every pattern.
func (p *Patterns) Step() int {
	if p == nil {
		return int(Week)
	}
	return int(p.step)
}

// Of returns the id of a stretch's pattern.
func (p *Patterns) Of(stretch uint32) (id ID) {
	if p == nil {
		return 0
	}
	for i, b := range p.data.Slice(p.numbersAt+int(stretch)*int(p.width), int(p.width)) {
		id |= ID(b) << (8 * i)
	}
	return id
}

// Pattern returns the pattern with an id, which is not 0. It panics if that is damaged.
func (p *Patterns) Pattern(id ID) Pattern {
	pattern, ok := p.lookUp(id)
	if !ok {
		panic(errImpossible)
	}
	return pattern
}

func (p *Patterns) lookUp(id ID) (_ Pattern, ok bool) {
	if uint32(id-1) >= p.count {
		return Pattern{}, false
	}
	b := p.data.Slice(headerSize+recordSize*int(id-1), recordSize)
	at, scale, step, parts := int64(p.levelsAt)+int64(le.Uint32(b)), le.Uint32(b[4:]), le.Uint16(b[8:]), le.Uint16(b[10:])
	s := Shape{Step: step, parts: parts &^ wideFlag, wide: parts&wideFlag != 0}
	size, span := s.Parts(), Span(s.Parts()*int(step))
	if s.wide {
		size *= 2
	}
	if scale == 0 || span != Day && span != Week || step%p.step != 0 || at+int64(size) > int64(p.data.Len()) {
		return Pattern{}, false
	}
	s.levels = p.data.Slice(int(at), size)
	return Pattern{s, scale}, true
}

// Check makes sure that every stretch's pattern can be read.
func (p *Patterns) Check() error {
	if p == nil {
		return nil
	}
	for id := range ID(p.count) {
		_, ok := p.lookUp(id + 1)
		if !ok {
			return errImpossible
		}
	}
	var covered uint32
	for stretch := range p.stretches {
		id := p.Of(stretch)
		if uint32(id) > p.count {
			return errImpossible
		} else if id != 0 {
			covered++
		}
	}
	if covered != p.covered {
		return errImpossible
	}
	return nil
}

// Compare returns the number of stretches whose pattern differs in two Patterns of one network.
func (p *Patterns) Compare(other *Patterns) (differ int) {
	if p == nil || other == nil {
		return p.Covered() + other.Covered()
	} else if p.Hash() == other.Hash() {
		return 0
	}
	var t Table
	mine, others := t.ShareAll(p), t.ShareAll(other)
	for stretch := range p.stretches {
		if mine[p.Of(stretch)] != others[other.Of(stretch)] {
			differ++
		}
	}
	return differ
}

// ShareAll is Share for each pattern of p. It returns their ids in t, by those in p.
func (t *Table) ShareAll(p *Patterns) []ID {
	ids := make([]ID, p.Len()+1)
	for id := 1; id < len(ids); id++ {
		ids[id] = t.Share(p.Pattern(ID(id)))
	}
	return ids
}

// Encode returns the Patterns that give each stretch the pattern of its id in t. Patterns
// and shapes are stored as the stretches first use them, so the bytes do not depend
// on the order of the table.
func (t *Table) Encode(ofStretch []ID) (*Patterns, error) {
	h := header{stretches: uint32(len(ofStretch)), step: uint16(Week)}
	numbers := make([]uint32, len(t.patterns)+1)
	offsets := map[uint32]int64{}
	var records []byte
	var shapes []uint32
	var levelBytes int64
	for _, id := range ofStretch {
		if id == 0 {
			continue
		}
		h.covered++
		if numbers[id] != 0 {
			continue
		}
		h.count++
		numbers[id] = h.count
		p := t.patterns[id-1]
		s := &t.shapes[p.shape]
		_, placed := offsets[p.shape]
		if !placed {
			offsets[p.shape] = levelBytes
			shapes = append(shapes, p.shape)
			levelBytes += int64(len(s.levels))
			h.step = uint16(unit.GCD(int(h.step), int(s.Step)))
		}
		parts := s.parts
		if s.wide {
			parts |= wideFlag
		}
		records = le.AppendUint32(le.AppendUint32(records, uint32(offsets[p.shape])), p.scale)
		records = le.AppendUint16(le.AppendUint16(records, s.Step), parts)
	}
	if h.count == 0 {
		return nil, nil
	}
	h.width = uint16(bits.Len32(h.count)+7) / 8
	size := int64(headerSize+len(records)) + int64(h.width)*int64(h.stretches) + levelBytes
	if size > min(math.MaxInt, math.MaxUint32) {
		return nil, errors.New("the patterns would take more than 4 GiB; give them in longer steps, or let roads share them")
	}
	data := le.AppendUint32(le.AppendUint32(le.AppendUint32(make([]byte, 0, size), h.stretches), h.covered), h.count)
	data = append(le.AppendUint16(le.AppendUint16(data, h.step), h.width), records...)
	for _, id := range ofStretch {
		for i := range h.width {
			data = append(data, byte(numbers[id]>>(8*i)))
		}
	}
	for _, shape := range shapes {
		data = append(data, t.shapes[shape].levels...)
	}
	return Load(format.Of(data), len(ofStretch))
}
