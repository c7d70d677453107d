package profile

import (
	"fmt"
	"slices"
	"strings"

	"salt.example/salt.git/builder/osm/internal/element"
)

// conditions hold if any one of them does.
type conditions []condition

// condition is tests that must all pass, as in "barrier=kerb and kerb=lowered,flush".
type condition []tagTest

// tagTest is "key=a,b", "key=*" for any value, or the opposite of either with "!=".
type tagTest struct {
	key     string
	values  []string // nil for any
	negated bool
}

func (c *condition) UnmarshalText(text []byte) error {
	for part := range strings.SplitSeq(string(text), " and ") {
		key, list, _ := strings.Cut(part, "=")
		key, negated := strings.CutSuffix(key, "!")
		test := tagTest{key: strings.TrimSpace(key), negated: negated}
		for value := range strings.SplitSeq(list, ",") {
			test.values = append(test.values, strings.TrimSpace(value))
		}
		if test.key == "" || strings.ContainsAny(test.key, " <>") || strings.Contains(list, "=") || slices.Contains(test.values, "") {
			return fmt.Errorf(`%.60q is not a condition such as "key=a,b", "key=*" or "key=a and other!=b"`, text)
		}
		if slices.Contains(test.values, "*") {
			test.values = nil
		}
		*c = append(*c, test)
	}
	return nil
}

func (list conditions) hold(tags element.Tags) bool {
	for _, c := range list {
		if c.holds(tags) {
			return true
		}
	}
	return false
}

func (c condition) holds(tags element.Tags) bool {
	for _, test := range c {
		value := tags.Get(test.key)
		if found := value != "" && (test.values == nil || slices.Contains(test.values, value)); found == test.negated {
			return false
		}
	}
	return true
}
