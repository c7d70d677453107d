// Package decimal scales numbers by powers of ten and writes them for messages.
// Its results are the same on every processor.
package decimal

import (
	"math"
	"strconv"
)

// Shift returns x × 10^digits, correctly rounded where that power is exact.
func Shift(x float64, digits int) float64 {
	if digits < 0 {
		return x / math.Pow10(-digits)
	}
	return float64(x * math.Pow10(digits))
}

// String writes a number for a message, without an exponent unless it is huge.
func String(x float64) string {
	if math.Abs(x) >= 1e21 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
