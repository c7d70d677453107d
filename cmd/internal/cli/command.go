package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// Command is a program or one of its verbs.
//
// It stands in place of cobra, whose flag package links net. That makes a plain
// go build use cgo and load the C library, which slows every start.
type Command struct {
	// Use is the name, followed by the arguments as the help shows them.
	Use string
	// Short is the line in a list of verbs. Long, if any, replaces it in the help.
	Short, Long, Example string
	// SuggestFor has other words that a user may try for this verb.
	SuggestFor []string
	// AllVerbs is for a root that adds only the verb that is called. It makes the full list,
	// with which an error can say where a flag belongs.
	AllVerbs func() []*Command

	// Args checks the arguments, and its error is wrong usage. Nil accepts any.
	Args func(cmd *Command, args []string) error
	// PreRunE, if any, runs before RunE. A command with no RunE only lists its verbs.
	PreRunE, RunE func(cmd *Command, args []string) error

	// Graceful, on the root, has the first signal only end the Context, so that RunE can
	// finish its work and succeed.
	Graceful bool

	flags  FlagSet
	parent *Command
	verbs  []*Command

	// These are set on the root only.
	ctx            context.Context
	words          []string
	stdout, stderr io.Writer
}

// AddCommand adds verbs, in the order of the help.
func (c *Command) AddCommand(verbs ...*Command) {
	for _, verb := range verbs {
		verb.parent = c
	}
	c.verbs = append(c.verbs, verbs...)
}

// Commands returns the verbs.
func (c *Command) Commands() []*Command { return c.verbs }

// Flags returns the command's flags.
func (c *Command) Flags() *FlagSet { return &c.flags }

// Name returns the first word of Use.
func (c *Command) Name() string {
	name, _, _ := strings.Cut(c.Use, " ")
	return name
}

// Context ends when the user interrupts the program.
func (c *Command) Context() context.Context { return c.root().ctx }

// OutOrStdout returns where the command prints its answer.
func (c *Command) OutOrStdout() io.Writer { return cmp.Or[io.Writer](c.root().stdout, os.Stdout) }

// ErrOrStderr returns where the command prints notes and errors.
func (c *Command) ErrOrStderr() io.Writer { return cmp.Or[io.Writer](c.root().stderr, os.Stderr) }

// SetArgs replaces the program's command line, for a test.
func (c *Command) SetArgs(words []string) { c.words = append([]string{}, words...) }

// SetOut replaces the program's standard output, for a test.
func (c *Command) SetOut(w io.Writer) { c.stdout = w }

// SetErr replaces the program's standard error, for a test.
func (c *Command) SetErr(w io.Writer) { c.stderr = w }

func (c *Command) root() *Command {
	for c.parent != nil {
		c = c.parent
	}
	return c
}

// path returns the words that call the command, such as "saltq route".
func (c *Command) path() string {
	if c.parent == nil {
		return c.Name()
	}
	return c.parent.path() + " " + c.Name()
}

func (c *Command) verb(name string) *Command {
	if i := slices.IndexFunc(c.verbs, func(verb *Command) bool { return verb.Name() == name }); i >= 0 {
		return c.verbs[i]
	}
	return nil
}

// find returns the verb that a command line calls, and the line without the
// verb's name. Flags may come before the verb.
func (c *Command) find(words []string) (*Command, []string) {
	for i := 0; i < len(words) && words[i] != "--" && len(c.verbs) > 0; i++ {
		if !isFlag(words[i]) {
			if verb := c.verb(words[i]); verb != nil {
				return verb.find(slices.Concat(words[:i], words[i+1:]))
			}
			break
		}
		if c.anyVerbWantsValue(words[i]) {
			i++
		}
	}
	return c, words
}

// anyVerbWantsValue reports whether the word after this flag may be its value.
func (c *Command) anyVerbWantsValue(word string) bool {
	f, _, joined := c.flags.split(word)
	return f != nil && !joined && f.takesValue() ||
		slices.ContainsFunc(c.verbs, func(verb *Command) bool { return verb.anyVerbWantsValue(word) })
}

// addBuiltinFlags adds --help, and to the root --version.
func (c *Command) addBuiltinFlags() (help, version *bool) {
	help, version = new(bool), new(bool)
	c.flags.BoolVar(help, "help", false, "help for "+c.Name()).Short("h")
	if c.parent == nil {
		c.flags.BoolVar(version, "version", false, "version for "+c.Name()).Short("v")
	}
	return help, version
}

// execute runs the command line, and returns the command that it called.
func (c *Command) execute(words []string) (*Command, error) {
	if len(c.verbs) > 0 {
		c.AddCommand(helpCommand(), completionCommand())
	}
	if len(words) > 0 && (words[0] == completeVerb || words[0] == completeBareVerb) {
		return c, c.complete(words[1:], words[0] == completeVerb)
	}
	cmd, words := c.find(words)
	return cmd, cmd.run(words)
}

func (c *Command) run(words []string) error {
	help, version := c.addBuiltinFlags()
	if c.RunE == nil && len(words) > 0 && !isFlag(words[0]) {
		return c.unknownVerb(words[0], words[1:])
	}
	args, err := c.flags.parse(words)
	if unknown, ok := errors.AsType[unknownFlagError](err); ok {
		return c.unknownFlag(unknown)
	}
	switch {
	case err != nil:
		return Usage(err)
	case *help:
		return c.printHelp()
	case *version:
		_, err := fmt.Fprintln(c.OutOrStdout(), c.Name(), "version", buildVersion())
		return err
	case c.RunE == nil:
		return cmp.Or(c.printHelp(), Exit(WrongUsage, nil))
	}
	if c.Args != nil {
		err = c.Args(c, args)
	}
	if err = cmp.Or(err, c.flags.check()); err != nil {
		return Usage(err)
	}
	if c.PreRunE != nil {
		if err := c.PreRunE(c, args); err != nil {
			return err
		}
	}
	return c.RunE(c, args)
}
