package main

import (
	"fmt"
	"slices"
	"strings"

	"salt.example/salt.git/cmd/internal/cli"
)

// choice is a flag with a few possible values.
type choice[T ~string] struct {
	value   *T
	allowed []T
}

func addChoice[T ~string](cmd *cli.Command, value *T, name, usage string, allowed ...T) {
	c := choice[T]{value, allowed}
	cmd.Flags().Var(c, name, usage+": "+list(c.words())).Choices = c.words()
}

func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Set(s string) error {
	if *c.value = T(strings.ToLower(s)); !slices.Contains(c.allowed, *c.value) {
		return fmt.Errorf("this verb takes %s", list(c.words()))
	}
	return nil
}

func (c choice[T]) words() []string {
	words := make([]string, len(c.allowed))
	for i, value := range c.allowed {
		words[i] = string(value)
	}
	return words
}

// list words two or more alternatives.
func list(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
