// Package dimacsfile parses the graph (.gr) and coordinate (.co) files of the
// 9th DIMACS Implementation Challenge.
//
// The two are alike: comment lines, one p line that promises a count, and that
// many records of a letter and three numbers.
package dimacsfile

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/text"
)

// Kind is one of the two kinds of file.
type Kind struct {
	letter  byte
	noun    string // what a record is
	record  string
	problem string // the p line's words
	counts  string // and its numbers
	limit   int
	wrong   string // the message if a file of this kind is given in place of the other
}

// The kinds.
var (
	Arcs = &Kind{'a', "arc", "a FROM TO WEIGHT", "p sp", "NODES ARCS", network.MaxArcs,
		"this is a DIMACS graph (.gr), where coordinates (.co) are needed"}
	Coords = &Kind{'v', "node", "v ID X Y", "p aux sp co", "NODES", network.MaxNodes,
		"these are DIMACS coordinates (.co), where a graph (.gr) is needed; coordinates go with Options.Coords"}
)

// Scanner reads the records of one file.
type Scanner struct {
	*text.Lines
	// Nodes and Promised are the p line's counts of nodes and of records, or -1.
	Nodes, Promised int
	// Values holds the numbers of the current record.
	Values [3]float64

	kind    *Kind
	records int // read so far
	err     error
}

// NewScanner returns a scanner of a kind of file. Messages call it name.
func NewScanner(r io.Reader, name string, kind *Kind) *Scanner {
	return &Scanner{Lines: text.NewLines(r, name), Nodes: -1, Promised: -1, kind: kind}
}

// Scan moves to the next record. At the end or an error it returns false.
func (s *Scanner) Scan() bool {
	for s.err == nil {
		var line []byte
		if line, s.err = s.Next(); s.err != nil {
			break
		}
		if !s.plainRecord(line) {
			var isRecord bool
			if isRecord, s.err = s.parse(line); !isRecord || s.err != nil {
				continue
			}
		}
		if s.err = s.check(); s.err == nil {
			s.records++
			return true
		}
	}
	return false
}

// Err returns why Scan stopped, or nil if the file was whole.
func (s *Scanner) Err() error {
	if s.err != io.EOF {
		return s.err
	}
	if s.records < s.Promised {
		return fmt.Errorf("%s: the file is cut off: its p line promises %s, but it ends after %s",
			s.Name(), text.Count(s.Promised, s.kind.noun), text.Count(s.records, s.kind.noun))
	}
	return nil
}

// Notes returns the warnings about a file that has been read to its end.
func (s *Scanner) Notes() []string {
	if !s.Unterminated() {
		return nil
	}
	return []string{s.Name() + ": the last line has no line end; check that the file is not cut off"}
}

// plainRecord reads a record of integers with single spaces, as nearly all are.
func (s *Scanner) plainRecord(line []byte) bool {
	if len(line) == 0 || line[0] != s.kind.letter {
		return false
	}
	i := 1
	for k := range s.Values {
		if i+1 >= len(line) || line[i] != ' ' {
			return false
		}
		i++
		sign := int64(1)
		if line[i] == '-' {
			sign = -1
			i++
		}
		start, n := i, int64(0)
		for ; i < len(line) && line[i]-'0' <= 9; i++ {
			n = n*10 + int64(line[i]-'0')
		}
		if i == start || i-start > 18 {
			return false
		}
		s.Values[k] = float64(sign * n)
	}
	return i == len(line)
}

// parse reads any other line.
func (s *Scanner) parse(line []byte) (isRecord bool, err error) {
	letter, rest := field(line)
	switch {
	case isComment(letter):
		return false, nil
	case string(letter) == "p":
		return false, s.readProblemLine(line)
	case len(letter) == 1 && letter[0] == s.other().letter:
		return false, s.Errorf("%s", s.other().wrong)
	case len(letter) != 1 || letter[0] != s.kind.letter:
		return false, s.malformed(line, s.kind.record)
	}
	for k := range s.Values {
		var word []byte
		if word, rest = field(rest); len(word) == 0 {
			return false, s.malformed(line, s.kind.record)
		}
		v, err := strconv.ParseFloat(string(word), 64)
		if err != nil || math.IsNaN(v) || bytes.ContainsAny(word, "xX_") {
			return false, s.Errorf("%s is not a number; expected %q", text.Quote(word), s.kind.record)
		}
		s.Values[k] = v + 0 // no negative zero
	}
	if word, _ := field(rest); !isComment(word) {
		return false, s.malformed(line, s.kind.record)
	}
	return true, nil
}

func (s *Scanner) other() *Kind {
	if s.kind == Arcs {
		return Coords
	}
	return Arcs
}

func (s *Scanner) malformed(line []byte, want string) error {
	if s.Unterminated() && s.records > 0 {
		return s.Errorf("the file is cut off: it ends with %s, where %q is expected", text.Quote(line), want)
	}
	return s.Errorf("expected %q, found %s", want, text.Quote(line))
}

// readProblemLine reads the p line.
func (s *Scanner) readProblemLine(line []byte) error {
	if s.Promised >= 0 || s.records > 0 {
		return s.Errorf("a p line must come once, before the first %s; were two files joined?", s.kind.noun)
	}
	words := strings.Join(strings.Fields(string(line[:min(len(line), 200)])), " ")
	if strings.HasPrefix(words, s.other().problem+" ") {
		return s.Errorf("%s", s.other().wrong)
	}
	rest, ok := strings.CutPrefix(words, s.kind.problem+" ")
	counts := strings.Fields(rest)
	if !ok || len(counts) != len(strings.Fields(s.kind.counts)) || strings.Trim(rest, "0123456789 ") != "" {
		return s.malformed(line, s.kind.problem+" "+s.kind.counts)
	}
	var err error
	if s.Nodes, err = s.count(counts[0], "node", network.MaxNodes); err == nil {
		s.Promised, err = s.count(counts[len(counts)-1], s.kind.noun, s.kind.limit)
	}
	return err
}

func (s *Scanner) count(digits, noun string, limit int) (int, error) {
	n, err := strconv.Atoi(digits)
	if err != nil || n > limit {
		return 0, s.Errorf("the p line promises %s %ss, over the limit of %s", digits, noun, text.Count(limit, noun))
	}
	return n, nil
}

// check tests the current record against the p line and the limits.
func (s *Scanner) check() error {
	switch s.records {
	case s.Promised:
		return s.Errorf("more than the %s that the p line promises; correct or remove the p line", text.Count(s.Promised, s.kind.noun))
	case s.kind.limit:
		return s.Errorf("more than the limit of %s", text.Count(s.kind.limit, s.kind.noun))
	}
	if err := s.checkID(s.Values[0]); err != nil {
		return err
	}
	if s.kind == Coords {
		if math.IsInf(s.Values[1], 0) || math.IsInf(s.Values[2], 0) {
			return s.Errorf("a coordinate is infinite")
		}
		return nil
	}
	if s.Values[2] < 0 {
		return s.Errorf("the weight %s is negative; weights must be 0 or more, or inf to close the arc", formatNumber(s.Values[2]))
	}
	return s.checkID(s.Values[1])
}

func (s *Scanner) checkID(id float64) error {
	switch {
	case id < 0 || id != math.Trunc(id):
		return s.Errorf("the node id %s is not a whole number from 0 up", formatNumber(id))
	case s.kind == Arcs && s.Nodes >= 0 && id > float64(s.Nodes):
		return s.Errorf("the node id %s is past the %s of the p line", formatNumber(id), text.Count(s.Nodes, "node"))
	case id > network.MaxNodes:
		return s.Errorf("the node id %s is past the limit of %s; a table of edges takes any ids", formatNumber(id), text.Count(network.MaxNodes, "node"))
	}
	return nil
}

func formatNumber(v float64) string { return strconv.FormatFloat(v, 'g', 15, 64) }

// field cuts off the first word. Ctrl-Z, which ends DOS files, counts as a space.
func field(line []byte) (word, rest []byte) {
	start := 0
	for start < len(line) && line[start] <= ' ' {
		start++
	}
	end := start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return line[start:end], line[end:]
}

// isComment reports whether a line that starts with word holds no data.
func isComment(word []byte) bool { return len(word) == 0 || word[0] == 'c' || word[0] == '#' }
