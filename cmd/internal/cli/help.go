package cli

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

func helpCommand() *Command {
	return &Command{
		Use:   "help [VERB]",
		Short: "Help about any command",
		RunE: func(cmd *Command, args []string) error {
			topic, _ := cmd.root().find(args)
			if topic.flags.Lookup("help") == nil {
				topic.addBuiltinFlags()
			}
			return topic.printHelp()
		},
	}
}

func (c *Command) usageLine() string {
	switch {
	case c.RunE == nil:
		return c.path() + " [command]"
	case c.parent == nil:
		return c.Use + " [flags]"
	}
	return c.parent.path() + " " + c.Use + " [flags]"
}

func (c *Command) printHelp() error {
	var help strings.Builder
	fmt.Fprintf(&help, "%s\n\nUsage:\n  %s\n", cmp.Or(c.Long, c.Short), c.usageLine())
	if c.Example != "" {
		fmt.Fprintf(&help, "\nExamples:\n%s\n", c.Example)
	}
	w := tabwriter.NewWriter(&help, 0, 0, 3, ' ', 0)
	if len(c.verbs) > 0 {
		fmt.Fprint(w, "\nAvailable Commands:\n")
	}
	for _, verb := range c.verbs {
		fmt.Fprintf(w, "  %s\t%s\n", verb.Name(), verb.Short)
	}
	fmt.Fprint(w, "\nFlags:\n")
	for _, f := range c.flags.flags {
		switch {
		case f.Hidden:
		case f.short == "":
			fmt.Fprintf(w, "      %s\t%s\n", f.synopsis(), f.description())
		default:
			fmt.Fprintf(w, "  -%s, %s\t%s\n", f.short, f.synopsis(), f.description())
		}
	}
	w.Flush()
	if len(c.verbs) > 0 {
		fmt.Fprintf(&help, "\nUse \"%s [command] --help\" for more information about a command.\n", c.path())
	}
	_, err := io.WriteString(c.OutOrStdout(), help.String())
	return err
}

func (f *Flag) description() string {
	_, usage := flag.UnquoteUsage(f.Flag)
	if slices.Contains([]string{"", "0", "false"}, f.DefValue) {
		return usage
	}
	return usage + " (default " + f.DefValue + ")"
}
