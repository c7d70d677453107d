package text

import (
	"regexp"
	"sync"
)

// Pattern compiles an expression on first use. A command that answers one query
// would otherwise spend a tenth of its time compiling those of its readers.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
