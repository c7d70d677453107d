// Package units reads and words costs that are times or lengths.
package units

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"salt.example/salt.git/cmd/saltq/internal/rows"
	"salt.example/salt.git/internal/reader/text"
)

type unit struct {
	symbols []string // the first is a metric's
	size    float64  // in seconds or metres
}

var (
	times = []unit{
		{[]string{"ms"}, 0.001}, {[]string{"s", "sec"}, 1}, {[]string{"min", "m"}, 60}, {[]string{"h", "hr"}, 3600},
	}
	lengths = []unit{
		{[]string{"m"}, 1}, {[]string{"km"}, 1000}, {[]string{"ft"}, 0.3048}, {[]string{"mi"}, 1609.344},
	}
)

// sizeOf returns the size of a metric's unit, or 0 if it is not of a kind.
func sizeOf(kind []unit, symbol string) float64 {
	if i := slices.IndexFunc(kind, func(u unit) bool { return u.symbols[0] == symbol }); i >= 0 {
		return kind[i].size
	}
	return 0
}

// Limit is an upper bound on a cost.
type Limit struct {
	// Cost is in the metric's unit.
	Cost float64
	// Label is in the user's: "15 min".
	Label string
}

// ParseLimits reads a list such as 5m,10m,1h30m for a metric in a unit. It
// returns the distinct limits, the smallest first.
func ParseLimits(list, unit string) ([]Limit, error) {
	var limits []Limit
	for item := range strings.SplitSeq(list, ",") {
		limit, err := parseLimit(strings.TrimSpace(item), unit)
		if err != nil {
			return nil, fmt.Errorf("the limit %s %w", text.Quote(item), err)
		}
		limits = append(limits, limit)
	}
	slices.SortStableFunc(limits, func(a, b Limit) int { return cmp.Compare(a.Cost, b.Cost) })
	return slices.CompactFunc(limits, func(a, b Limit) bool { return a.Cost == b.Cost }), nil
}

func parseLimit(s, symbol string) (Limit, error) {
	if cost, err := strconv.ParseFloat(s, 64); err == nil && cost >= 0 && !math.IsInf(cost, 0) {
		return Limit{cost, Exact(cost, symbol)}, nil
	}
	kind, examples := []unit{{[]string{symbol}, 1}}, "900"
	switch {
	case sizeOf(times, symbol) > 0:
		kind, examples = times, "900, 90s, 15m or 1h30m"
	case sizeOf(lengths, symbol) > 0:
		kind, examples = lengths, "900, 500m, 2km or 1mi"
	}
	var total float64
	var words []string
	for len(words) == 0 || s != "" {
		var number, suffix string
		number, s = cutWhile(s, isNumeral)
		suffix, s = cutWhile(s, func(c rune) bool { return !isNumeral(c) })
		suffix = strings.TrimSpace(suffix)
		value, err := strconv.ParseFloat(number, 64)
		i := slices.IndexFunc(kind, func(u unit) bool {
			return slices.ContainsFunc(u.symbols, func(known string) bool { return strings.EqualFold(known, suffix) })
		})
		switch {
		case err != nil || suffix == "":
			return Limit{}, fmt.Errorf("must be 0 or more, as in %s", examples)
		case symbol == "":
			return Limit{}, fmt.Errorf("has a unit, but the metric has none; give a plain number, or build with --unit")
		case i < 0:
			return Limit{}, fmt.Errorf("does not suit a metric in %s; write it as in %s, or choose another --metric", symbol, examples)
		}
		total += value * kind[i].size / sizeOf(kind, symbol)
		words = append(words, Exact(value, kind[i].symbols[0]))
	}
	// The limit is included, so 4.1 min must not come out a hair below 246 s.
	total, _ = strconv.ParseFloat(strconv.FormatFloat(total, 'e', 13, 64), 64)
	return Limit{total, strings.Join(words, " ")}, nil
}

func isNumeral(c rune) bool { return c == '.' || unicode.IsDigit(c) }

func cutWhile(s string, in func(rune) bool) (head, rest string) {
	rest = strings.TrimLeftFunc(s, in)
	return s[:len(s)-len(rest)], rest
}

// Exact words a cost with all its digits: "723.4 s".
func Exact(cost float64, unit string) string {
	if math.IsInf(cost, 0) {
		return rows.Unreachable
	}
	return strings.TrimSpace(rows.Number(cost) + " " + unit)
}

// Rounded words a cost as a person would say it: "12 min 3 s", "4.2 km".
func Rounded(cost float64, unit string) string {
	seconds, metres := math.Round(cost*sizeOf(times, unit)), math.Round(cost*sizeOf(lengths, unit))
	metric := unit == "m" || unit == "km"
	switch {
	case math.IsInf(cost, 0):
	case seconds >= 3600:
		return pair(math.Round(seconds/60), "h", "min")
	case seconds >= 60:
		return pair(seconds, "min", "s")
	case seconds >= 10:
		return Exact(seconds, "s")
	case metric && metres >= 1000:
		return Exact(math.Round(metres/100)/10, "km")
	case metric && metres >= 10:
		return Exact(metres, "m")
	}
	return Exact(cost, unit)
}

// pair words n of a small unit, sixty of which make a large one.
func pair(n float64, large, small string) string {
	words := Exact(math.Floor(n/60), large)
	if rest := math.Mod(n, 60); rest > 0 {
		words += " " + Exact(rest, small)
	}
	return words
}

// Both is Exact, and Rounded too if that is in another unit: "723.4 s (12 min 3 s)".
func Both(cost float64, unit string) string {
	exact, rounded := Exact(cost, unit), Rounded(cost, unit)
	if _, roundedUnit, _ := strings.Cut(rounded, " "); roundedUnit == unit || rounded == exact {
		return exact
	}
	return exact + " (" + rounded + ")"
}
