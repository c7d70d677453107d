package table

import (
	"bytes"
	"math"

	"salt.example/salt.git/internal/reader/text"
)

// parseShort reads a number of up to 15 digits and maybe a point. The digits and
// the power of ten are both exact as floats, so their quotient is the same as the
// result of ParseFloat.
func parseShort(cell []byte) (v float64, point, ok bool) {
	start := skipSign(cell, 0)
	n, digits, decimals := int64(0), 0, 0
	for i := start; i < len(cell); i++ {
		switch c := cell[i]; {
		case isDigit(c) && digits < 15:
			n, digits = n*10+int64(c-'0'), digits+1
		case c == '.' && !point:
			point, decimals = true, len(cell)-1-i
		default:
			return 0, false, false
		}
	}
	if start > 0 && cell[0] == '-' {
		n = -n
	}
	return float64(n) / math.Pow10(decimals), point, digits > 0
}

// grouped matches a number with marks between its thousands, and captures its
// whole part and its decimals.
var grouped = text.Pattern(`^([-+]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:[ '’\x{a0}\x{202f}]\d{3})+))([.,]\d+)?$`)

// ungroup drops thousands marks, and returns the decimal mark that they imply.
func ungroup(cell []byte) (plain []byte, mark byte) {
	if before, after, _ := bytes.Cut(cell, []byte(",")); len(after) > 0 && isWhole(before) && isWhole(after) {
		return cell, ','
	}
	m := grouped().FindSubmatch(cell)
	if m == nil {
		if bytes.IndexByte(cell, ',') < 0 {
			return cell, 0
		}
		return cell, ','
	}
	whole, decimals := m[1], m[2]
	switch {
	case len(decimals) > 0:
		if mark = decimals[0]; bytes.IndexByte(whole, mark) >= 0 {
			return nil, 0
		}
	case bytes.IndexByte(whole, ',') >= 0:
		mark = '.'
	case bytes.IndexByte(whole, '.') >= 0:
		mark = ','
	}
	for _, c := range whole {
		if isDigit(c) || c == '-' {
			plain = append(plain, c)
		}
	}
	return append(plain, decimals...), mark
}

// isAmbiguous reports whether a cell is like 1,234 or 12.500, in which the mark
// may set off either decimals or thousands.
func isAmbiguous(cell []byte) bool {
	mark := len(cell) - 4
	if mark < 1 || cell[mark] != '.' && cell[mark] != ',' {
		return false
	}
	whole := cell[skipSign(cell, 0):mark]
	return len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' &&
		skipDigits(whole, 0) == len(whole) && skipDigits(cell, mark+1) == len(cell)
}

// isNumber reports whether a cell is a number in any notation.
func isNumber(cell []byte) bool {
	plain, _ := ungroup(cell)
	return isDecimal(cell) || isDecimal(bytes.Replace(plain, []byte(","), []byte("."), 1))
}

func isWhole(s []byte) bool { return skipDigits(s, skipSign(s, 0)) == len(s) }

// isDecimal reports whether s is like -1, .5 or 2.5e-3.
func isDecimal[T string | []byte](s T) bool {
	start := skipSign(s, 0)
	i := skipDigits(s, start)
	if i < len(s) && s[i] == '.' {
		start, i = start+1, skipDigits(s, i+1)
	}
	if i == start {
		return false
	}
	if i < len(s) && s[i]|0x20 == 'e' {
		start = skipSign(s, i+1)
		i = skipDigits(s, start)
	}
	return i > start && i == len(s)
}

func skipSign[T string | []byte](s T, i int) int {
	if i < len(s) && (s[i] == '-' || s[i] == '+') {
		i++
	}
	return i
}

func skipDigits[T string | []byte](s T, i int) int {
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return i
}
