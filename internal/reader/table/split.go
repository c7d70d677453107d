package table

import (
	"bytes"
	"errors"
	"io"

	"salt.example/salt.git/internal/reader/text"
)

// maxCells bounds the cells of a row.
const maxCells = 1 << 16

// splitter cuts lines into cells. While sniffing it holds on to the lines it
// has read, so that they can be cut again in another way.
type splitter struct {
	lines *text.Lines
	sep   byte
	// commentAfter is Schema.CommentAfter, until a header is found.
	commentAfter int

	sniffing bool
	held     []heldLine
	heldSize int
	next     int // in held

	line   int    // where the record starts
	raw    []byte // the record, if it is one line
	cells  [][]byte
	ascii  bool   // all cells are known to be ASCII
	quoted []byte // the content of the cells of a record with quotes
	ends   []int  // in quoted
}

type heldLine struct {
	text   []byte
	number int
}

// errSniffedEnough says that sniffing has held as many lines as it may.
var errSniffedEnough = errors.New("sniffed enough")

func (s *splitter) readLine() (line []byte, number int, err error) {
	if s.next < len(s.held) {
		s.next++
		return s.held[s.next-1].text, s.held[s.next-1].number, nil
	}
	if s.sniffing && (len(s.held) >= 16*sniffLines || s.heldSize > 1<<20) {
		return nil, 0, errSniffedEnough
	}
	line, err = s.lines.Next()
	if s.sniffing && err == nil {
		line = bytes.Clone(line)
		s.held = append(s.held, heldLine{line, s.lines.Number()})
		s.heldSize += len(line)
		s.next++
	}
	return line, s.lines.Number(), err
}

// split reads one record.
func (s *splitter) split() (err error) {
	if s.raw, s.line, err = s.readLine(); err != nil {
		return err
	}
	s.cells = s.cells[:0]
	line := s.raw
	if s.sep == ' ' {
		line = trim(line)
	}
	if s.ascii = false; bytes.IndexByte(line, '"') >= 0 {
		return s.splitQuoted(line)
	}
	for s.ascii = isASCII(line); len(s.cells) < maxCells; {
		i := bytes.IndexByte(line, s.sep)
		if i < 0 {
			s.cells = append(s.cells, trim(line))
			return nil
		}
		if i > 0 || s.sep != ' ' {
			s.cells = append(s.cells, trim(line[:i]))
		}
		line = line[i+1:]
	}
	return s.tooWide()
}

func (s *splitter) tooWide() error {
	return s.lines.ErrorAt(s.line, "the row has more than the limit of %s", text.Count(maxCells, "cell"))
}

// splitQuoted reads a record that starts with line. A quote counts only at the
// start of a cell.
func (s *splitter) splitQuoted(line []byte) (err error) {
	s.cells, s.quoted, s.ends = s.cells[:0], s.quoted[:0], s.ends[:0]
	for more := true; more; {
		if len(s.ends) == maxCells {
			return s.tooWide()
		}
		line = bytes.TrimLeft(line, " ")
		multiline := false
		if len(line) > 0 && line[0] == '"' && !s.inComment() {
			if line, multiline, err = s.unquote(line[1:]); err != nil {
				return err
			}
		}
		var rest []byte
		rest, line, more = bytes.Cut(line, []byte{s.sep})
		if multiline && len(trim(rest)) > 0 {
			return s.unclosed()
		}
		s.quoted = append(s.quoted, rest...)
		s.ends = append(s.ends, len(s.quoted))
	}
	start := 0
	for _, end := range s.ends {
		s.cells = append(s.cells, trim(s.quoted[start:end]))
		start = end
	}
	return nil
}

func (s *splitter) inComment() bool {
	return s.commentAfter > 0 && len(s.ends) >= s.commentAfter && isWhole(trim(s.quoted[:s.ends[0]]))
}

// unquote takes a cell up to its closing quote, and returns the rest of that line.
func (s *splitter) unquote(line []byte) (rest []byte, multiline bool, err error) {
	for {
		content, rest, closed := bytes.Cut(line, []byte{'"'})
		if s.quoted = append(s.quoted, content...); len(s.quoted) > text.MaxLine {
			return nil, false, s.lines.ErrorAt(s.line, "a quoted cell runs past the limit of %d MiB for a row; is its closing quote missing?", text.MaxLine>>20)
		}
		switch {
		case !closed:
			s.quoted, s.raw, multiline = append(s.quoted, '\n'), nil, true
			if line, _, err = s.readLine(); err == io.EOF {
				return nil, false, s.unclosed()
			} else if err != nil {
				return nil, false, err
			}
		case len(rest) > 0 && rest[0] == '"':
			s.quoted, line = append(s.quoted, '"'), rest[1:]
		default:
			return rest, multiline, nil
		}
	}
}

func (s *splitter) unclosed() error {
	return &RowError{File: s.lines.Name(), Line: s.line, Reason: `a quote opens a cell and is not closed; close it, or check that the file is not cut off (a quote within a quoted cell is written "")`}
}

// filled returns the number of cells up to the last that is not empty.
func (s *splitter) filled() int {
	n := len(s.cells)
	for n > 0 && len(s.cells[n-1]) == 0 {
		n--
	}
	return n
}

// isComment reports whether the record starts with #, but not as in the id #12,
// or is a fence of Markdown.
func (s *splitter) isComment() bool {
	c := s.cells[0]
	return len(c) > 0 && c[0] == '#' && (len(c) == 1 || !isDigit(c[1])) || string(c) == "```"
}

// trim drops spaces and control characters, such as NUL padding and Ctrl-Z.
func trim(b []byte) []byte {
	for len(b) > 0 && b[0] <= ' ' {
		b = b[1:]
	}
	for len(b) > 0 && b[len(b)-1] <= ' ' {
		b = b[:len(b)-1]
	}
	return b
}
