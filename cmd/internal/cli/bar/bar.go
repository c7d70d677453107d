// Package bar draws progress as a bar. It is apart from package cli because its
// library links net/http, whose start-up a one-shot query cannot afford.
package bar

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/schollz/progressbar/v3"

	"salt.example/salt.git/cmd/internal/cli"
)

// Style returns a style, for one cli.Progress, that shows a bar with the time
// taken and the time left.
func Style() cli.Style {
	const (
		steps   = 1000
		figures = 26 // columns for the percentage and the times
	)
	var bar *progressbar.ProgressBar
	var current string
	return func(stage string, done, total int64, width int) string {
		room := min(width-utf8.RuneCountInString(stage)-figures, 40)
		if total <= 0 || room < 10 {
			return cli.Percent(stage, done, total, width)
		}
		step := int64(steps * float64(done) / float64(total))
		if bar == nil || stage != current || step < bar.State().CurrentNum {
			current = stage
			bar = progressbar.NewOptions(steps+1, // a finished bar draws nothing
				progressbar.OptionSetWriter(io.Discard),
				progressbar.OptionSetDescription(stage),
				progressbar.OptionSetWidth(room),
				progressbar.OptionSetRenderBlankState(true))
		}
		_ = bar.Set64(step) // fails only past the end
		return strings.TrimSpace(bar.String())
	}
}
