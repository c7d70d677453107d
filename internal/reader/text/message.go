package text

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Quote shows a piece of an input in a message: short, and with nothing in it
// that a terminal would obey.
func Quote[T string | []byte](s T) string {
	const most = 48
	if len(s) > most {
		return strconv.Quote(strings.ToValidUTF8(string(s[:most]), "") + "…")
	}
	return strconv.Quote(string(s))
}

// Count returns "1 row" or "12,000 rows".
func Count(n int, noun string) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		noun += "s"
	}
	return digits + " " + noun
}

// Tally counts the lines on which something happened, and keeps the first few.
type Tally struct {
	N     int
	first []string
	more  bool // there are lines after those
	// features says that the numbers are those of features, and not of lines.
	features bool
}

// Add counts one thing on a line. A line with several is listed once.
func (t *Tally) Add(line int) {
	if t.N++; t.more {
		return
	}
	if number := strconv.Itoa(line); !slices.Contains(t.first, number) {
		if t.more = len(t.first) == 5; !t.more {
			t.first = append(t.first, number)
		}
	}
}

// AddFeature counts one feature of a GIS file, by its number.
func (t *Tally) AddFeature(number int) {
	t.features = true
	t.Add(number)
}

// Note appends a note such as "a.csv: skipped 2 rows (lines 4, 9)" to notes,
// unless nothing was counted. The %s in format stands for the count of nouns.
func (t *Tally) Note(notes []string, file, format, noun string) []string {
	if t.N == 0 {
		return notes
	}
	where := "line"
	if t.features {
		where = "feature"
	}
	if len(t.first) > 1 {
		where += "s"
	}
	if where += " " + strings.Join(t.first, ", "); t.more {
		where += ", …"
	}
	return append(notes, fmt.Sprintf("%s: %s (%s)", file, fmt.Sprintf(format, Count(t.N, noun)), where))
}
