package cli

import (
	"fmt"
	"strings"

	"salt.example/salt.git/internal/reader/text"
)

// Expect checks that there is one argument for each name.
func Expect(args []string, names ...string) error {
	switch {
	case len(args) < len(names):
		return fmt.Errorf("missing %s", strings.Join(names[len(args):], " and "))
	case len(args) > 0 && len(names) == 0:
		return fmt.Errorf("unexpected %s", text.Quote(args[0]))
	case len(args) > len(names):
		return fmt.Errorf("unexpected %s after %s", text.Quote(args[len(names)]), strings.Join(names, " "))
	}
	return nil
}

// Args is Expect for a verb whose arguments are always the same.
func Args(names ...string) func(*Command, []string) error {
	return func(_ *Command, args []string) error { return Expect(args, names...) }
}

// TableFlags adds the flags that settle how a table is written.
func TableFlags(cmd *Command, separator, decimal, encoding *string) {
	f := cmd.Flags()
	f.StringVar(separator, "separator", "", "split the cells of a table at `MARK`, or at comma, semicolon, tab, bar or space")
	f.StringVar(decimal, "decimal", "", "read numbers with a decimal `point|comma`")
	f.StringVar(encoding, "encoding", "", "read text that is not Unicode in encoding `NAME`, such as gbk (default windows-1252)")
}

const maxThreads = 4096

// CheckThreads refuses a value of --threads that is out of range.
func CheckThreads(n int) error {
	if n < 0 || n > maxThreads {
		return Usagef("--threads is %d; it must be from 1 to %d, or 0 for all cores", n, maxThreads)
	}
	return nil
}
