// Package unit knows the units of time, length and speed in which users give
// weights, and converts between them. Any other symbol is of no kind.
package unit

import "strings"

// Kind is what a unit measures.
type Kind int

// The kinds of unit.
const (
	Unknown Kind = iota
	Time
	Length
	Speed
)

func (k Kind) String() string { return [...]string{"cost", "time", "length", "speed"}[k] }

// KMH is the symbol of kilometres an hour.
const KMH = "km/h"

type unit struct {
	kind Kind
	size float64 // in seconds, metres or km/h
}

// lookUp is a switch because a map would be built at the start of every program.
func lookUp(symbol string) unit {
	switch symbol {
	case "ms":
		return unit{Time, 0.001}
	case "s":
		return unit{Time, 1}
	case "min":
		return unit{Time, 60}
	case "h":
		return unit{Time, 3600}
	case "m":
		return unit{Length, 1}
	case "km":
		return unit{Length, 1000}
	case "ft":
		return unit{Length, 0.3048}
	case "mi":
		return unit{Length, 1609.344}
	case KMH:
		return unit{Speed, 1}
	case "mph":
		return unit{Speed, 1.609344}
	case "m/s":
		return unit{Speed, 3.6}
	}
	return unit{}
}

// KindOf returns the kind of a symbol.
func KindOf(symbol string) Kind { return lookUp(symbol).kind }

// Convert returns a value in another unit of the same kind.
func Convert(value float64, from, to string) float64 {
	if from == to {
		return value
	}
	return value * lookUp(from).size / lookUp(to).size
}

// Parse returns the symbol for a spelling such as "Minutes" or "kph", or "".
func Parse(word string) string {
	switch word = strings.ToLower(word); word {
	case "msec", "millis", "milliseconds":
		return "ms"
	case "sec", "secs", "second", "seconds":
		return "s"
	case "mins", "minute", "minutes":
		return "min"
	case "hr", "hrs", "hour", "hours":
		return "h"
	case "metre", "metres", "meter", "meters":
		return "m"
	case "kilometres", "kilometers":
		return "km"
	case "mile", "miles":
		return "mi"
	case "feet":
		return "ft"
	case "kmh", "kph", "kmph", "km/hr":
		return KMH
	case "mi/h":
		return "mph"
	case "mps":
		return "m/s"
	}
	if KindOf(word) == Unknown {
		return ""
	}
	return word
}

// KindOfName returns what a column or a metric measures, as far as a name in
// lower case, such as travel_time, says.
func KindOfName(name string) (kind Kind) {
	for word := range strings.SplitSeq(name, "_") {
		switch word {
		case "time", "traveltime", "duration":
			kind = Time
		case "length", "len", "distance", "dist":
			kind = Length
		case "speed", "maxspeed", "velocity":
			return Speed
		case "cost", "weight", "per":
			return Unknown
		}
	}
	return kind
}

// GCD returns the greatest common divisor: the largest step of which both are multiples.
func GCD[T int | uint32](a, b T) T {
	for a != 1 && b != 0 { // over a long list a is soon 1, which needs no division
		a, b = b, a%b
	}
	return a
}
