package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/reader/text"
)

// Options says how to read a table whose content is ambiguous.
type Options struct {
	// Separator is one character, or comma, semicolon, tab, bar or space.
	Separator string
	// Encoding is the encoding of text that is not Unicode. The default is
	// windows-1252.
	Encoding string
	// Decimal is "." or "," (or point or comma): the mark in a number such as
	// 1,234 that can be read in two ways.
	Decimal string
}

// Schema tells the reader what a table of some kind looks like.
type Schema struct {
	// IsHeader reports whether a row has the column names that are needed.
	IsHeader func(*Header) bool
	// Wanted says what the header needs, and which options name other columns.
	Wanted string
	// A row of a table with no header starts with IDs node ids and then Numbers
	// numbers. With no IDs a header is required.
	IDs, Numbers int
	// Numbered replaces IDs and Numbers where options give columns by number.
	Numbered Numbered
	// Ragged lets the rows of a table with no header differ in length.
	Ragged bool
	// CommentAfter, unless 0, is how many cells a row has at most if it starts
	// with a number and the table has no header. A quote in the rest opens nothing.
	CommentAfter int
	// Prompt stops the search for a header in a pipe at the first line that
	// looks like a row. The program that writes may wait for that row's answer.
	Prompt bool
}

// Numbered describes the rows of a table whose columns are given by number.
type Numbered struct {
	// Width is the highest of the numbers, or 0 if no column is given that way.
	Width int
	// Numeric lists the columns that hold numbers, counted from 0.
	Numeric []int
}

// ByNumber describes a table by the options that name its numeric columns and its
// other columns. The result is zero unless all options that are set are numbers.
func ByNumber(numeric []string, others ...string) (n Numbered) {
	for i, name := range slices.Concat(numeric, others) {
		if name == "" {
			continue
		}
		number, err := strconv.Atoi(name)
		if err != nil || number < 1 {
			return Numbered{}
		}
		if n.Width = max(n.Width, number); i < len(numeric) {
			n.Numeric = append(n.Numeric, number-1)
		}
	}
	return n
}

var markNames = map[string]string{
	"comma": ",", "semicolon": ";", "tab": "\t", `\t`: "\t", "bar": "|", "space": " ", "point": ".",
}

// Validate returns the error that NewReader would for a bad option.
func (o Options) Validate() error { return new(Reader).configure(o) }

func (r *Reader) configure(opts Options) error {
	switch sep := cmp.Or(markNames[opts.Separator], opts.Separator); {
	case len(sep) == 1 && canSeparate(sep[0]):
		r.sep = sep[0]
	case sep != "":
		return fmt.Errorf("Options.Separator %s: want one punctuation mark, or comma, semicolon, tab, bar or space", opts.Separator)
	}
	switch mark := cmp.Or(markNames[opts.Decimal], opts.Decimal); mark {
	case ".", ",":
		r.marks.given = mark[0]
	case "":
	default:
		return fmt.Errorf("Options.Decimal %s: want point or comma", opts.Decimal)
	}
	var known bool
	if r.encoding, known = text.FindEncoding(opts.Encoding); !known {
		return fmt.Errorf("Options.Encoding %s: want a name such as windows-1250, iso-8859-2, cp850, macintosh, gbk, big5, shift_jis or euc-kr", opts.Encoding)
	}
	return nil
}

func canSeparate(c byte) bool { return strings.IndexByte(separators+":~^!/\\&*#$%=", c) >= 0 }
