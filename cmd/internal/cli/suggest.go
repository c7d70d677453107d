package cli

import (
	"slices"
	"strings"
)

// resembles reports whether a word may be meant as a name: one starts with the other, or
// they have the same letters in another order.
func resembles(word, name string) bool {
	letters := func(s string) string { return string(slices.Sorted(slices.Values([]rune(s)))) }
	word = strings.ToLower(word)
	return word != "" && (strings.HasPrefix(name, word) || strings.HasPrefix(word, name) || letters(name) == letters(word))
}

// unknownVerb suggests the verbs that a word may be meant as. rest is the words after it.
func (c *Command) unknownVerb(word string, rest []string) error {
	if len(rest) > 0 && c.verb(rest[0]) != nil {
		return Usagef("unknown command %q. The command comes first: %s %s", word, c.path(), c.verb(rest[0]).Use)
	}
	var similar []string
	for _, verb := range c.verbs {
		if resembles(word, verb.Name()) || slices.Contains(verb.SuggestFor, strings.ToLower(word)) {
			similar = append(similar, verb.Name())
		}
	}
	if len(similar) == 0 {
		return Usagef("unknown command %q", word)
	}
	return Usagef("unknown command %q. Did you mean %s?", word, strings.Join(similar, " or "))
}

// unknownFlagError is the flag as it was written.
type unknownFlagError string

func (e unknownFlagError) Error() string { return "unknown flag: " + string(e) }

// unknownFlag names the verbs that have a flag, or else suggests flags of this one.
func (c *Command) unknownFlag(err unknownFlagError) error {
	verbs, name := c.root().verbs, strings.TrimLeft(string(err), "-")
	if all := c.root().AllVerbs; all != nil {
		verbs = all()
	}
	var owners, similar []string
	for _, verb := range verbs {
		if f, _, _ := verb.flags.split(string(err)); f != nil && !f.Hidden {
			owners = append(owners, verb.Name())
		}
	}
	for _, f := range c.flags.flags {
		if !f.Hidden && len(name) > 1 && resembles(name, f.Name) {
			similar = append(similar, "--"+f.Name)
		}
	}
	switch {
	case len(owners) > 0:
		return Usagef("%w. It is for %s", err, strings.Join(owners, ", "))
	case len(similar) > 0:
		return Usagef("%w. Did you mean %s?", err, strings.Join(similar, " or "))
	}
	return Usage(err)
}
