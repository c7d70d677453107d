package geojson

import (
	"bufio"
	"bytes"
	"fmt"
	"io"

	"salt.example/salt.git/internal/reader/text"
)

// input stands between a file and the JSON decoder. It counts lines, bounds the
// size of a value, and mends two things that strict JSON forbids.
type input struct {
	r        io.Reader
	consumed func() int64 // how far the decoder has come
	failed   error        // of r

	ahead  []byte // what was read and not yet counted
	offset int64  // of ahead
	line   int    // of ahead

	inString, escaped bool
	nan               int // how many letters of NaN came last
}

var errLongValue = fmt.Errorf("has a value that is longer than the limit of %d MiB", text.MaxLine>>20)

func newInput(r io.Reader) *input {
	content := bufio.NewReader(text.Decode(r))
	if head, _ := content.Peek(len(text.BOM)); string(head) == text.BOM {
		content.Discard(len(head))
	}
	return &input{r: content, line: 1}
}

func (in *input) Read(p []byte) (int, error) {
	if in.lineAt(in.consumed()); len(in.ahead) > text.MaxLine {
		return 0, errLongValue
	}
	n, err := in.r.Read(p)
	in.mend(p[:n])
	in.ahead = append(in.ahead, p[:n]...)
	if err != io.EOF {
		in.failed = err
	}
	return n, err
}

// mend blanks the record separators of RFC 8142, and turns the NaN that Python
// writes for a missing value into an empty string.
func (in *input) mend(p []byte) {
	for i, c := range p {
		switch {
		case in.escaped:
			in.escaped = false
		case in.inString:
			in.inString, in.escaped = c != '"', c == '\\'
		case c == "NaN"[in.nan]:
			p[i], in.nan = `"" `[in.nan], (in.nan+1)%3
		case in.nan > 0:
			p[i], in.nan = 0, 0 // another word: let the decoder refuse it
		case c == '"':
			in.inString = true
		case c == '\x1e':
			p[i] = ' '
		}
	}
}

// lineAt returns the line of a byte. Its offset must not go backwards.
func (in *input) lineAt(offset int64) int {
	n := min(max(offset-in.offset, 0), int64(len(in.ahead)))
	in.line += bytes.Count(in.ahead[:n], []byte("\n"))
	in.ahead, in.offset = in.ahead[n:], in.offset+n
	return in.line
}
