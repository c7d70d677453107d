package table

import (
	"bytes"
	"errors"
	"math"
	"strconv"

	"salt.example/salt.git/internal/reader/text"
)

// ID returns a cell that holds a node id, in its normal form.
func (r *Reader) ID(column int) ([]byte, error) {
	cell := r.Cell(column)
	if len(cell) == 0 {
		return nil, r.Errorf(column, "the node id is missing")
	}
	id, err := NormalID(cell)
	if err != nil {
		return nil, r.Errorf(column, "%v", err)
	}
	return id, nil
}

var scientific = text.Pattern(`^-?\d(?:[.,](\d+))?([eE])\+(\d\d)$`)

// NormalID undoes what programs do to a whole number that they hold as a float:
// 7.0 and 7e+00 are 7. Any other id, such as 007, stays as it is.
func NormalID(id []byte) ([]byte, error) {
	n := len(id)
	if n > 4 && id[n-3] == '+' {
		return scientificID(id)
	}
	mark := n - 1
	for mark > 0 && id[mark] == '0' {
		mark--
	}
	if mark < 1 || mark == n-1 || id[mark] != '.' && id[mark] != ',' {
		return id, nil
	}
	if _, ok := Int(id[:mark]); !ok || isAmbiguous(id) { // 7.000 may be seven thousand
		return id, nil
	}
	return id[:mark], nil
}

func scientificID(id []byte) ([]byte, error) {
	m := scientific().FindSubmatch(id)
	if m == nil {
		return id, nil
	}
	v, _ := strconv.ParseFloat(string(bytes.Replace(id, []byte(","), []byte("."), 1)), 64)
	if v != math.Trunc(v) {
		return id, nil
	}
	exponent, _ := strconv.Atoi(string(m[3]))
	byR := len(m[1]) == 0 && m[2][0] == 'e' // which writes 100000 as 1e+05
	if math.Abs(v) > 1<<53 || len(m[1]) < exponent && !byR {
		return nil, errors.New("the node id " + text.Quote(id) + " has lost digits to scientific notation; export the ids as text or whole numbers")
	}
	return strconv.AppendInt(nil, int64(v), 10), nil
}

// Int returns the value of an id that is an int64 written in the plain way, so
// that printing the value gives the id back.
func Int(id []byte) (int64, bool) {
	digits := bytes.TrimPrefix(id, []byte("-"))
	if len(digits) == 0 || len(digits) > 19 || digits[0] == '0' && len(id) > 1 {
		return 0, false
	}
	var n uint64
	for _, c := range digits {
		if !isDigit(c) {
			return 0, false
		}
		n = n*10 + uint64(c-'0')
	}
	if len(digits) < len(id) {
		return -int64(n), n <= 1<<63
	}
	return int64(n), n < 1<<63
}
