package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	firstDraw = 300 * time.Millisecond // quick work shows nothing
	redraw    = 100 * time.Millisecond
)

// A Style words the state of a stage as one line, to fit in width columns.
// A total that is not positive is unknown.
type Style func(stage string, done, total int64, width int) string

// Percent is the plain Style. Package bar has a richer one.
func Percent(stage string, done, total int64, _ int) string {
	if total <= 0 {
		return stage + "..."
	}
	return fmt.Sprintf("%s: %d%%", stage, int(100*float64(done)/float64(total)))
}

// Progress shows how far work has come on one line of a terminal. It is safe
// for any number of goroutines.
type Progress struct {
	w     io.Writer // nil where there is no terminal
	style Style
	width func() int
	now   func() time.Time

	mu          sync.Mutex
	due         time.Time
	stage       string
	done, total int64
	shown       int // columns
}

// NewProgress reports on w if that is a terminal, and otherwise stays silent.
func NewProgress(w io.Writer, style Style) *Progress {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) || os.Getenv("TERM") == "dumb" {
		return &Progress{}
	}
	width := func() int {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return columns
		}
		return 80
	}
	return &Progress{w: w, style: style, width: width, now: time.Now, due: time.Now().Add(firstDraw)}
}

// Report notes that done of the total steps of a stage are done.
func (p *Progress) Report(stage string, done, total int64) {
	if p.w == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	fresh := stage != p.stage
	if !fresh && total == p.total && p.done < total {
		done = max(done, p.done) // workers report out of order
	}
	if total > 0 {
		done = min(done, total)
	}
	p.stage, p.done, p.total = stage, done, total
	// A new stage may be long and silent, so it must not stand under the old name.
	if now := p.now(); !now.Before(p.due) || fresh && p.shown > 0 {
		p.due = now.Add(redraw)
		width := p.width() - 1 // a full line would wrap
		p.draw(fmt.Sprintf("%.*s", width, p.style(stage, done, total, width)))
	}
}

// Clear wipes the line. Call it before printing anything else, and at the end.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown > 0 {
		p.draw("")
		io.WriteString(p.w, "\r")
	}
}

// draw uses no escape codes, which not every console knows.
func (p *Progress) draw(line string) {
	columns := utf8.RuneCountInString(line)
	io.WriteString(p.w, "\r"+line+strings.Repeat(" ", max(p.shown-columns, 0)))
	p.shown = columns
}
