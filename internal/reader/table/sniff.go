package table

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
)

const (
	punctuation = "\t;|,"
	separators  = punctuation + " " // commas and spaces last, for they also occur within cells
	sniffLines  = 32                // how far down the header may be, blank lines aside
)

var sepLine = text.Pattern(`(?i)^"?sep=(.)"?[,;\t ]*$`)

// sniff finds the separator and the header, and leaves the splitter before the
// first row.
func (r *Reader) sniff(prompt bool) error {
	r.sniffing = true
	defer func() { r.sniffing = false }()
	seps := []byte(separators)
	if r.sep != 0 {
		seps = []byte{r.sep}
	}
	var starts []int // the held lines that are not blank
	for at := 0; len(starts) < sniffLines; at++ {
		r.next = at
		line, _, err := r.readLine()
		if err == io.EOF || err == errSniffedEnough {
			break
		} else if err != nil {
			return err
		}
		if len(bytes.Trim(trim(line), separators+`"`)) == 0 {
			if len(starts) == 0 && at == len(r.held)-1 {
				r.held, r.heldSize, at = r.held[:0], 0, -1 // blank lines at the start do not count towards the limit
			}
			continue
		}
		if m := sepLine().FindSubmatch(line); m != nil && canSeparate(m[1][0]) {
			if len(seps) > 1 {
				seps = m[1]
			}
			continue
		}
		if r.findHeader(at, seps) {
			for _, title := range starts {
				r.titles.Add(r.held[title].number)
			}
			return nil
		}
		starts = append(starts, at)
		if prompt && slices.ContainsFunc(seps, func(sep byte) bool { return r.likeness(at, sep) >= likely }) {
			break
		}
	}
	switch {
	case len(starts) == 0:
		return fmt.Errorf("%s: %w", r.Name(), source.ErrEmpty)
	case r.isBinary(starts):
		return fmt.Errorf("%s: is not a text file; %s", r.Name(), r.schema.Wanted)
	}
	return r.findFirstRow(starts, seps)
}

// try splits the record that starts at a held line. An error will come again
// if that record turns out to be a row.
func (r *Reader) try(at int, sep byte) bool {
	r.next, r.sep = at, sep
	return r.split() == nil
}

func (r *Reader) findHeader(at int, seps []byte) bool {
	var best *Header
	var bestSep byte
	for _, sep := range seps {
		if sep == ' ' && best != nil && len(best.Names) > 1 || !r.try(at, sep) {
			continue
		}
		h := r.header()
		if !r.schema.IsHeader(h) || best != nil && len(h.Names) < len(best.Names) {
			continue
		}
		// A title such as "Roads from A to B" has the names too, but no rows to match.
		if sep == ' ' && len(seps) > 1 && (len(h.Names) == 1 || !r.nextRowHas(len(h.Names), best == nil)) {
			continue
		}
		best, bestSep = h, sep
	}
	if best == nil {
		return false
	}
	if len(seps) > 1 && len(best.Names) == 1 && best.Find(GeometryNames...) == 0 {
		bestSep = '\t' // WKT alone needs no quotes around its commas
	}
	r.try(at, bestSep)
	r.commentAfter = 0
	r.Header, r.width, r.headerLine = best, len(best.Names), r.held[at].text
	return true
}

// nextRowHas reports whether the next row has at least width cells. It skips lines
// of one cell, and returns ifNone if no row follows.
func (r *Reader) nextRowHas(width int, ifNone bool) bool {
	for r.split() == nil {
		if r.filled() > 1 {
			return len(r.cells) >= width && !r.schema.IsHeader(r.header())
		}
		if bytes.ContainsAny(r.raw, punctuation) {
			return false
		}
	}
	return ifNone
}

// The results of likeness: how much a line looks like a row of a table with no header.
const (
	unlike   = iota
	possible // ids that could be column names
	likely   // ids with digits
	certain  // ids that are numbers
)

func (r *Reader) likeness(at int, sep byte) int {
	if r.schema.Numbered.Width > 0 {
		return r.numberedLikeness(at, sep)
	}
	ids := r.schema.IDs
	if ids == 0 || !r.try(at, sep) || r.isComment() || r.filled() < ids {
		return unlike
	}
	first := r.cells[0]
	if ids == 1 && (r.filled() > 1 || bytes.ContainsAny(first, punctuation) && first[0] != '@') {
		return unlike
	}
	if !slices.ContainsFunc(r.cells[:ids], func(c []byte) bool { return !isNumber(c) }) {
		return certain
	}
	for i := ids; i < ids+r.schema.Numbers; i++ {
		if !IsWeight(r.Cell(i)) {
			return unlike
		}
	}
	if r.schema.Numbers > 0 || slices.ContainsFunc(r.cells[:ids], hasDigit) {
		return likely
	}
	return possible
}

func (r *Reader) numberedLikeness(at int, sep byte) int {
	n := r.schema.Numbered
	switch {
	case !r.try(at, sep) || r.isComment() || len(r.cells) < n.Width:
		return unlike
	case slices.ContainsFunc(n.Numeric, func(i int) bool { return !IsWeight(r.Cell(i)) && !Missing(r.Cell(i)) }):
		return unlike
	case len(n.Numeric) > 0 || slices.ContainsFunc(r.cells, hasDigit):
		return certain
	}
	return possible
}

// Preview calls visit for each of the first rows of a table with no header, up to
// 32 of them, before Next is called. The cells of a row are valid during its visit.
func (r *Reader) Preview(visit func()) {
	r.sniffing = true
	first := r.next
	for r.next < len(r.held) && r.split() == nil {
		if r.filled() > 1 && !r.isComment() {
			visit()
		}
	}
	r.sniffing, r.next = false, first
}

// findFirstRow finds the separator and the first row of a table in which no header
// was recognised.
func (r *Reader) findFirstRow(starts []int, seps []byte) error {
	var grades []int
	var sep byte
	best := 0
	for _, s := range seps {
		g, sum := make([]int, len(starts)), 0
		for i, at := range starts {
			g[i] = r.likeness(at, s)
			sum += g[i]
		}
		if sum > best {
			grades, sep, best = g, s, sum
		}
	}
	if best == 0 {
		return r.noHeader(starts, seps)
	}
	first := slices.IndexFunc(grades, func(g int) bool { return g != unlike })
	if rest := grades[first+1:]; grades[first] == possible && len(rest) > 0 && slices.Min(rest) == certain {
		if r.schema.Numbered.Width == 0 {
			return r.noHeader(starts[:first+1], seps)
		}
		first++
	}
	for _, at := range starts[:first] {
		// Column numbers need no header, so one that we do not know is skipped.
		if r.schema.Numbered.Width > 0 && r.try(at, sep) && !slices.ContainsFunc(r.cells, isNumber) {
			r.titles.Add(r.line)
			continue
		}
		// A line of several cells is no title, but an unknown header or a bad row.
		if !r.try(at, sep) || r.filled() > 1 && !r.isComment() || r.schema.IDs == 1 && !r.isComment() {
			return r.noHeader(starts[:first], seps)
		}
		r.titles.Add(r.line)
	}
	r.try(starts[first], sep)
	r.next, r.width = starts[first], len(r.cells)
	return nil
}

// noHeader returns an error that shows the line most like a header, which is the
// first of those with the most cells.
func (r *Reader) noHeader(starts []int, seps []byte) error {
	line, widest := r.held[starts[0]], 1
	found := text.Quote(line.text)
	for _, at := range starts {
		for _, sep := range seps {
			if sep != ' ' && r.try(at, sep) && r.filled() > widest {
				line, found, widest = r.held[at], r.header().String(), r.filled()
			}
		}
	}
	return r.lines.ErrorAt(line.number, "no known header: found %s; %s", found, r.schema.Wanted)
}

// isBinary reports whether over 2 % of some held lines are control characters.
// In random or compressed data, about a tenth are.
func (r *Reader) isBinary(starts []int) bool {
	controls, size := 0, 0
	for _, at := range starts {
		size += len(r.held[at].text)
		for _, c := range r.held[at].text {
			if c < ' ' && c != '\t' {
				controls++
			}
		}
	}
	return controls > 1+size/50
}
