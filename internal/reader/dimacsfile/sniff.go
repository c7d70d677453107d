package dimacsfile

import (
	"bytes"
	"io"

	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
)

var (
	problemLine = text.Pattern(`^\s*p\s+(sp|aux|max|min|asn|edge|col|cnf)\b`)
	recordLine  = text.Pattern(`^\s*[av]\s+\d+\s+\S+\s+\S+`)
	// After a comment, the start of a record is enough.
	recordStart = text.Pattern(`^\s*[av]\s+-?\d`)
)

// Is reports whether f is a DIMACS file, by its first line that is no comment.
// It consumes nothing.
func Is(f *source.File) (bool, error) {
	const most = 1 << 20
	head, err := f.Peek(most)
	if err != nil && err != io.EOF {
		return false, err
	}
	lines := text.NewLines(bytes.NewReader(head), f.Name())
	comments := false
	for {
		line, err := lines.Next()
		if err != nil {
			return comments, nil
		}
		word, _ := field(line)
		if !isComment(word) {
			return problemLine().Match(line) || recordLine().Match(line) || comments && recordStart().Match(line), nil
		}
		comments = comments || string(word) == "c"
	}
}
