package table

import (
	"bytes"
	"math"
	"strconv"

	"salt.example/salt.git/internal/reader/text"
)

// decimalMarks gathers what a table's numbers say about its decimal mark. A number
// such as 1,234 is first read as a decimal. At the end, the whole table is refused
// unless its other numbers or its separator confirm that.
type decimalMarks struct {
	given        byte // by Options.Decimal
	point, comma evidence
	commas       bool // some number was read with a decimal comma
}

type evidence struct {
	sure      bool  // some number can only have this as its decimal mark
	ambiguous error // about the first number in which it could mark thousands
}

func (m *decimalMarks) of(mark byte) *evidence {
	if mark == ',' {
		return &m.comma
	}
	return &m.point
}

// ambiguity returns an error if a number may have been misread.
func (r *Reader) ambiguity() error {
	point, comma := r.marks.point, r.marks.comma
	usesCommas := r.sep == ';' // spreadsheets write semicolons where the decimal mark is a comma
	switch {
	case comma.ambiguous != nil && (point.sure || point.ambiguous != nil || !comma.sure && !usesCommas):
		return comma.ambiguous
	case point.ambiguous != nil && (comma.sure || !point.sure && usesCommas):
		return point.ambiguous
	}
	return nil
}

// Weight returns a cell that holds a weight: a number, maybe negative, or +Inf
// for "inf" and "closed".
func (r *Reader) Weight(column int) (float64, error) {
	if isClosed(r.Cell(column)) {
		return math.Inf(1), nil
	}
	return r.Number(column)
}

// IsWeight reports whether a cell is a number in any notation, or a word for closed.
func IsWeight(cell []byte) bool { return isNumber(cell) || isClosed(cell) }

var closedWords = []string{"inf", "+inf", "infinity", "+infinity", "closed", "∞"}

func isClosed(cell []byte) bool {
	return len(cell) > 0 && !isDigit(cell[0]) && isOneOf(cell, closedWords)
}

// Number returns a cell that holds a finite number.
func (r *Reader) Number(column int) (float64, error) {
	cell := r.Cell(column)
	if v, point, ok := parseShort(cell); ok && !isAmbiguous(cell) {
		r.marks.point.sure = r.marks.point.sure || point
		return v, nil
	}
	if rest, ok := bytes.CutPrefix(cell, []byte("−")); ok { // the minus sign of Nordic locales
		cell = append([]byte("-"), rest...)
	}
	plain, mark := cell, byte(0)
	if isAmbiguous(cell) {
		mark = cell[len(cell)-4]
		if e := r.marks.of(mark); r.marks.given == 0 && e.ambiguous == nil {
			e.ambiguous = r.Errorf(column, "in %s the %q may be the decimal mark or set off thousands; say which the decimal mark is, with Options.Decimal point or Options.Decimal comma",
				text.Quote(cell), mark)
		}
		if r.marks.given != 0 && r.marks.given != mark {
			plain, mark = bytes.Replace(cell, []byte{mark}, nil, 1), 0
		}
		return r.parse(column, plain, mark)
	}
	if !isDecimal(cell) {
		plain, mark = ungroup(cell)
	} else if bytes.IndexByte(cell, '.') >= 0 {
		mark = '.'
	}
	if mark != 0 {
		r.marks.of(mark).sure = true
	}
	return r.parse(column, plain, mark)
}

// coordinate is like Number, except that a number of degrees never has thousands.
func (r *Reader) coordinate(column int) (float64, error) {
	cell := r.Cell(column)
	if isAmbiguous(cell) && r.Header.isDegrees(column) {
		return r.parse(column, cell, cell[len(cell)-4])
	}
	v, err := r.Number(column)
	if math.Abs(v) >= 1000 && r.Header.isDegrees(column) && grouped().Match(cell) {
		return 0, r.Errorf(column, "%s is not a number of degrees; a spreadsheet may have taken its decimals for thousands", text.Quote(cell))
	}
	return v, err
}

// parse reads plain, which is the cell of a column without its thousands marks.
func (r *Reader) parse(column int, plain []byte, mark byte) (float64, error) {
	var buf [32]byte
	if i := bytes.IndexByte(plain, ','); mark == ',' && i >= 0 {
		plain = append(buf[:0], plain...)
		plain[i] = '.'
		r.marks.commas = true
	}
	if isDecimal(plain) {
		if v, err := strconv.ParseFloat(string(plain), 64); err == nil {
			return v + 0, nil // no negative zero
		}
	}
	cell := r.Cell(column)
	if len(cell) == 0 {
		return 0, r.Errorf(column, "the number is missing")
	}
	return 0, r.Errorf(column, "%s is not a number", text.Quote(cell))
}
