package cli

import (
	"regexp"
	"strings"
	"sync"
)

// optionName matches the name of one of the library's options. It also matches
// quoted text, so that a user's data in a message is passed over.
var optionName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|(?:^|[\s(])(?:(?:[A-Z][a-z]+)?Options|runtime)\.[A-Z][A-Za-z]+\b`)
})

// irregularFlags has the flags that are not just their option's name in lower
// case with hyphens.
var irregularFlags = map[string]string{"Metrics": "metric", "Units": "unit"}

// WithFlags rewrites a message of the library for the user of a command. The
// library names an option as Go does, and each such name becomes its flag:
// Options.FromColumn is --from-column, and runtime.MaxSnap is --max-snap.
func WithFlags(message string) string {
	if !strings.Contains(message, "Options.") && !strings.Contains(message, "runtime.") {
		return message
	}
	return optionName().ReplaceAllStringFunc(message, func(match string) string {
		if match[0] == '"' {
			return match
		}
		name := strings.TrimLeft(match, "( \t\n\f\r")
		_, field, _ := strings.Cut(name, ".")
		return match[:len(match)-len(name)] + "--" + flagName(field)
	})
}

func flagName(field string) string {
	if flag, ok := irregularFlags[field]; ok {
		return flag
	}
	isUpper := func(i int) bool { return i >= len(field) || field[i] <= 'Z' }
	var flag strings.Builder
	for i := range len(field) {
		// A word starts at a capital, except inside an initialism such as ID.
		if i > 0 && isUpper(i) && !(isUpper(i-1) && isUpper(i+1)) {
			flag.WriteByte('-')
		}
		flag.WriteByte(field[i])
	}
	return strings.ToLower(flag.String())
}
