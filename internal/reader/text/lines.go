// Package text splits a file into lines, whatever its encoding and line ends,
// and has helpers for messages about them. It assumes that an encoding other than
// UTF-16 and UTF-32 writes line ends as ASCII does.
package text

import (
	"bytes"
	"fmt"
	"io"
)

// MaxLine bounds a line, and a table's row that spans lines, in bytes.
const MaxLine = 8 << 20

// Lines reads lines that end in LF, CRLF or CR. It never waits for more input
// than the line it returns.
type Lines struct {
	name   string
	r      io.Reader
	buf    []byte
	pos    int // buf[pos:] is unread
	lf, cr int // buf[pos:lf] has no LF, and buf[pos:cr] no CR
	skipLF bool
	number int
	open   bool
	err    error // returned once buf is used up
}

// NewLines decodes UTF-16 and UTF-32, and passes other bytes on as they are.
// Messages call the input name.
func NewLines(r io.Reader, name string) *Lines {
	return &Lines{name: name, r: Decode(r), buf: make([]byte, 0, 64<<10)}
}

// Next returns the next line without its end or a byte-order mark, valid until
// the next call. After the last line the error is io.EOF.
func (l *Lines) Next() ([]byte, error) {
	for {
		if l.skipLF && l.pos < len(l.buf) {
			if l.skipLF = false; l.buf[l.pos] == '\n' {
				l.pos++
			}
		}
		l.lf, l.cr = l.find(l.lf, '\n'), l.find(l.cr, '\r')
		end := min(l.lf, l.cr)
		if end-l.pos > MaxLine {
			return nil, l.ErrorAt(l.number+1, "the line is longer than the limit of %d MiB", MaxLine>>20)
		}
		line := l.buf[l.pos:end]
		switch {
		case end < len(l.buf):
			l.pos, l.skipLF = end+1, end == l.cr
		case l.err == nil:
			l.fill()
			continue
		case l.err != io.EOF || len(line) == 0:
			return nil, l.err
		default:
			l.pos, l.open = end, true
		}
		l.number++
		for len(line) > 2 && line[0] == BOM[0] && string(line[:3]) == BOM { // files joined by cat have several
			line = line[3:]
		}
		return line, nil
	}
}

// Each calls visit for each line that is not blank, without the white space around
// it. It stops at the first error.
func (l *Lines) Each(visit func(line []byte) error) error {
	for {
		line, err := l.Next()
		if line = bytes.Trim(line, " \t\x00\x1a"); err == nil && len(line) > 0 {
			err = visit(line)
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// find returns where the next c is, or the end of the buffer.
func (l *Lines) find(from int, c byte) int {
	from = max(from, l.pos)
	if from == len(l.buf) {
		return from
	}
	if i := bytes.IndexByte(l.buf[from:], c); i >= 0 {
		return from + i
	}
	return len(l.buf)
}

func (l *Lines) fill() {
	if len(l.buf) == cap(l.buf) {
		unread := l.buf[l.pos:]
		if len(unread) > cap(l.buf)/2 {
			l.buf = make([]byte, 0, 2*cap(l.buf))
		}
		l.buf = append(l.buf[:0], unread...)
		l.pos, l.lf, l.cr = 0, len(l.buf), len(l.buf)
	}
	var n int
	n, l.err = l.r.Read(l.buf[len(l.buf):cap(l.buf)])
	l.buf = l.buf[:len(l.buf)+n]
}

// Name returns what messages call the input.
func (l *Lines) Name() string { return l.name }

// Number returns the number of the last line read, from 1.
func (l *Lines) Number() int { return l.number }

// Unterminated reports whether the input ended within the last line read.
func (l *Lines) Unterminated() bool { return l.open }

// Errorf returns an error about the last line read.
func (l *Lines) Errorf(format string, args ...any) error {
	return l.ErrorAt(l.number, format, args...)
}

// ErrorAt returns an error about a line.
func (l *Lines) ErrorAt(line int, format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", l.name, line, fmt.Errorf(format, args...))
}
