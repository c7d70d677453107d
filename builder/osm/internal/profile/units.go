package profile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/reader/text"
)

var speedUnits = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344, "knots": 1.852}

// parseLimit returns a maxspeed in km/h, +Inf for none, or 0 if it is not
// understood. Of a list the lowest counts.
func parseLimit(list string) float64 {
	lowest := math.Inf(1)
	for value := range values(list) {
		lowest = min(lowest, parseOneLimit(value))
	}
	return lowest
}

func parseOneLimit(value string) float64 {
	value = value[strings.LastIndexByte(value, ':')+1:] // DE:urban, DE:zone:30
	if slices.Contains(unlimited, value) {
		return math.Inf(1)
	}
	if limit, ok := namedLimits[value]; ok {
		return limit
	}
	value = strings.TrimPrefix(value, "zone")
	unit := strings.TrimLeft(value, "0123456789.")
	number, err := strconv.ParseFloat(strings.TrimSuffix(value, unit), 64)
	if err != nil || number < 1 {
		return 0
	}
	return number * speedUnits[strings.TrimSpace(unit)]
}

// Each form of duration captures days, hours, minutes and seconds.
var durationForms = []func() *regexp.Regexp{
	text.Pattern(`^()()(\d{1,4}(?:\.\d+)?)()(?: ?min)?$`),
	text.Pattern(`^()(\d{1,3}):(\d\d?)(?::(\d\d?))?$`),
	text.Pattern(`^P(?:(\d\d?)D)?(?:T(?:(\d{1,3})H)?(?:(\d{1,4})M)?(?:(\d{1,6})S)?)?$`),
}

// parseDuration returns the seconds in MM, H:MM, H:MM:SS or an ISO 8601
// duration, or 0 for anything else.
func parseDuration(text string) (seconds float64) {
	for _, form := range durationForms {
		if match := form().FindStringSubmatch(strings.TrimSpace(text)); match != nil {
			for i, unit := range []float64{24 * 3600, 3600, 60, 1} {
				count, _ := strconv.ParseFloat(match[i+1], 64) // an absent part is 0
				seconds += float64(count * unit)
			}
			break
		}
	}
	return seconds
}
