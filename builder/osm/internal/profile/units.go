package profile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/internal/reader/text"
)

var speedUnits = map[string]float64{"": 1, "km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344, "knots": 1.852}

// unlimited lists the values of maxspeed that give no figure.
var unlimited = []string{"none", "signals", "variable", "unposted"}

// parseLimit returns a maxspeed in km/h, +Inf for none, or 0 if it is not
// understood. Of a list the lowest counts.
func (p *Profile) parseLimit(list string) float64 { return lowest(list, p.parseOneLimit) }

func (p *Profile) parseOneLimit(value string) float64 {
	last := value[strings.LastIndexByte(value, ':')+1:] // DE:urban, DE:zone:30
	if slices.Contains(unlimited, last) {
		return math.Inf(1)
	}
	if limit := cmp.Or(p.SpeedLimit.Names[value], p.SpeedLimit.Names[last]); limit > 0 {
		return limit
	}
	// A figure outside this range is a typing error.
	if limit := parseQuantity(strings.TrimPrefix(last, "zone"), speedUnits); 1 <= limit && limit <= 200 {
		return limit
	}
	return 0
}

// Duration returns the seconds that a ferry's way or route takes, or 0.
func Duration(tags element.Tags, unread Unread) float64 {
	value := tags.Get("duration")
	if value == "" {
		return 0
	}
	seconds := parseDuration(value)
	if seconds == 0 {
		unread(element.Tag{Key: "duration", Value: value})
	}
	return seconds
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
