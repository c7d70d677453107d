package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/internal/reader/text"
)

// expect checks that the arguments are the index and one for each name. It first
// looks for the slips that a count alone would explain badly.
func expect(args []string, names ...string) error {
	for i, arg := range args {
		if !strings.HasPrefix(arg, "@") {
			continue
		}
		if i == 0 {
			if _, err := os.Stat(arg); err != nil {
				return fmt.Errorf("missing FILE, the index, before %s", text.Quote(arg))
			}
		} else if strings.HasSuffix(arg, ",") && i+1 < len(args) {
			return fmt.Errorf("%s is not a point; leave out the space after its comma", text.Quote(arg))
		}
	}
	return cli.Expect(args, append([]string{"FILE"}, names...)...)
}

// expectOrFile is expect for a verb whose places are either arguments, or in the file
// that a flag names. The arguments in rest follow in both cases.
func expectOrFile(cmd *cli.Command, args []string, flag string, places []string, rest ...string) error {
	if !cmd.Flags().Changed(flag) {
		return expect(args, slices.Concat(places, rest)...)
	}
	if len(args) == 1+len(places)+len(rest) {
		return fmt.Errorf("give %s or --%s, not both", strings.Join(places, " "), flag)
	}
	return expect(args, rest...)
}

// fixedArgs is expect for a verb whose arguments are always the same.
func fixedArgs(names ...string) func(*cli.Command, []string) error {
	return func(_ *cli.Command, args []string) error { return expect(args, names...) }
}
