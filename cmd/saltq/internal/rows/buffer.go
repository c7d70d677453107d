package rows

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"salt.example/salt.git/internal/reader/table"
)

// Unreachable is the word for an infinite cost.
const Unreachable = "unreachable"

// Buffer holds formatted rows. Each call adds the next cell, and a row ends
// with its last column.
type Buffer struct {
	table *Table
	bytes []byte
	next  int
}

// Reuse returns b, or if that is nil a new Buffer.
func (t *Table) Reuse(b *Buffer) *Buffer {
	if b == nil {
		return &Buffer{table: t}
	}
	return b
}

// Text adds a cell that stays text, whatever it holds.
func (b *Buffer) Text(s string) *Buffer {
	if c := &b.table.columns[b.next]; c.Remark && (s == "" || b.table.format == CSV) {
		return b.advance(c)
	}
	c, start := b.begin()
	switch b.table.format {
	case CSV:
		b.bytes = table.AppendCell(b.bytes, s)
	case JSON:
		b.bytes = appendString(b.bytes, s)
	default:
		b.bytes = append(b.bytes, Printable(s)...)
		b.pad(c, start)
	}
	return b.advance(c)
}

// Number adds a number. NaN stands for no value, and +Inf for unreachable.
func (b *Buffer) Number(v float64) *Buffer {
	c, start := b.begin()
	switch {
	case b.table.format == Text:
		b.bytes = c.appendNumber(b.bytes, v)
		b.pad(c, start)
	case math.Abs(v) <= math.MaxFloat64:
		b.bytes = appendNumber(b.bytes, v)
	case b.table.format == JSON:
		b.bytes = append(b.bytes, "null"...)
	}
	return b.advance(c)
}

// Cell is a cell that is formatted once, to be added to many rows.
type Cell string

// Cell formats text for a column.
func (t *Table) Cell(column int, s string) Cell {
	b := Buffer{table: t, next: column}
	return Cell(b.Text(s).bytes)
}

// Cell adds a cell that was formatted for the next column.
func (b *Buffer) Cell(c Cell) *Buffer {
	b.bytes = append(b.bytes, c...)
	if b.next++; b.next == len(b.table.columns) {
		b.next = 0
	}
	return b
}

func (b *Buffer) begin() (c *column, start int) {
	c = &b.table.columns[b.next]
	if len(c.before) == 1 { // saves a call for each cell of CSV
		b.bytes = append(b.bytes, c.before[0])
	} else {
		b.bytes = append(b.bytes, c.before...)
	}
	return c, len(b.bytes)
}

func (b *Buffer) advance(c *column) *Buffer {
	if b.next++; c.after != "" {
		for n := len(b.bytes); b.table.format == Text && n > 0 && b.bytes[n-1] == ' '; n-- {
			b.bytes = b.bytes[:n-1]
		}
		b.bytes, b.next = append(b.bytes, c.after[0]), 0
	}
	return b
}

// pad fills out the cell that begins at start.
func (b *Buffer) pad(c *column, start int) {
	end := len(b.bytes)
	room := c.Width - utf8.RuneCount(b.bytes[start:])
	if room <= 0 {
		return
	}
	b.bytes = slices.Grow(b.bytes, room)[:end+room]
	blanks := b.bytes[end:]
	if c.Numeric {
		copy(b.bytes[start+room:], b.bytes[start:end])
		blanks = b.bytes[start:][:room]
	}
	for i := range blanks {
		blanks[i] = ' '
	}
}

func (c *column) appendNumber(dst []byte, v float64) []byte {
	switch {
	case math.IsNaN(v):
		return dst
	case math.IsInf(v, 0):
		return append(dst, Unreachable...)
	}
	start := len(dst)
	dst = appendNumber(dst, v)
	if c.Decimals > 0 {
		point := bytes.IndexByte(dst[start:], '.')
		if point < 0 {
			point, dst = len(dst)-start, append(dst, '.')
		}
		for len(dst) <= start+point+c.Decimals {
			dst = append(dst, '0')
		}
	}
	if c.Unit != "" {
		dst = append(append(dst, ' '), c.Unit...)
	}
	return dst
}

// appendNumber appends the shortest decimal that reads back as v, never with an
// exponent.
func appendNumber(dst []byte, v float64) []byte {
	// Costs have few decimals, and whole numbers print several times faster.
	if whole := int64(v); float64(whole) == v && math.Abs(v) < 1e15 {
		return strconv.AppendInt(dst, whole, 10)
	}
	if scaled := uint64(v*1000 + 0.5); v > 0 && v < 1e12 && float64(scaled)/1000 == v {
		dst = append(strconv.AppendUint(dst, scaled/1000, 10), '.')
		for rest := scaled % 1000; rest > 0; rest = rest % 100 * 10 {
			dst = append(dst, byte('0'+rest/100))
		}
		return dst
	}
	return strconv.AppendFloat(dst, v, 'f', -1, 64)
}

// Number is appendNumber for a string.
func Number(v float64) string { return string(appendNumber(nil, v)) }

// Printable returns s, in quotes if it holds anything that a terminal would obey.
func Printable(s string) string {
	for _, c := range s {
		if (c < ' ' || c > '~') && (c == utf8.RuneError || !strconv.IsGraphic(c) && !isSpelling(c)) {
			return strconv.Quote(s)
		}
	}
	return s
}

// isSpelling reports whether c is one of the invisible marks that names in Persian,
// Sinhala, Khmer or Hebrew are spelled with. None overrides the order of a line.
func isSpelling(c rune) bool { return '\u200b' <= c && c <= '\u200f' }

// Width returns the room that s takes in text.
func Width(s string) int { return utf8.RuneCountInString(Printable(s)) }
