// Package tabletest makes input files for the tests of the readers.
package tabletest

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// File writes content to a temporary file and returns its path.
func File(tb testing.TB, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "in")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// Input is a table.Input in memory.
type Input struct{ *strings.Reader }

// Text returns an input with that content.
func Text(content string) Input { return Input{strings.NewReader(content)} }

// Name returns "in".
func (Input) Name() string { return "in" }

// Pipe returns false.
func (Input) Pipe() bool { return false }

// WantError fails the test unless err has want in its text.
func WantError(tb testing.TB, input string, err error, want string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		tb.Errorf("%.200q: got the error %v, want one with %q", input, err, want)
	}
}

// WantNote fails the test unless one of notes has want in it.
func WantNote(tb testing.TB, notes []string, want string) {
	tb.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), want) {
		tb.Errorf("got the notes %q, want one with %q", notes, want)
	}
}

// Gzip compresses content.
func Gzip(content string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Write([]byte(content))
	w.Close()
	return b.String()
}

var decimal = regexp.MustCompile(`^(-?\d+)\.(\d+)$`)

// Saved returns a clean CSV table with a header as other programs would save it,
// by the name of each way.
func Saved(clean string) map[string]string {
	rows, err := csv.NewReader(strings.NewReader(clean)).ReadAll()
	if err != nil {
		panic(err)
	}
	write := func(sep rune, edit func(row int, cells []string) []string) string {
		var b strings.Builder
		w := csv.NewWriter(&b)
		w.Comma = sep
		for i, cells := range rows {
			w.Write(edit(i, slices.Clone(cells)))
		}
		w.Flush()
		return b.String()
	}
	each := func(sep rune, edit func(row int, cell string) string) string {
		return write(sep, func(row int, cells []string) []string {
			for i := range cells {
				cells[i] = edit(row, cells[i])
			}
			return cells
		})
	}
	same := func(_ int, cell string) string { return cell }
	comma := func(_ int, cell string) string { return decimal.ReplaceAllString(cell, "$1,$2") }
	column := func(name, value string) string {
		return write(',', func(row int, cells []string) []string {
			return slices.Insert(cells, 1, [2]string{name, value}[min(row, 1)])
		})
	}
	encode := func(e encoding.Encoding, s string) string {
		s, err := e.NewEncoder().String(s)
		if err != nil {
			panic(err)
		}
		return s
	}
	header, body, _ := strings.Cut(clean, "\n")
	crlf := strings.NewReplacer("\n", "\r\n")
	return map[string]string{
		"semicolons":           each(';', same),
		"tabs":                 each('\t', same),
		"bars":                 each('|', same),
		"spaces":               each(' ', same),
		"decimal commas":       each(';', comma),
		"quoted decimal comma": each(',', comma),
		"padded":               each(',', func(_ int, cell string) string { return " " + cell + "\u00a0" }),
		"BOM":                  "\ufeff" + clean,
		"UTF-16LE":             encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), crlf.Replace(each('\t', same))),
		"UTF-16BE, no BOM":     encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":         encode(charmap.Windows1252, clean),
		"CRLF":                 crlf.Replace(clean),
		"CR":                   strings.ReplaceAll(clean, "\n", "\r"),
		"no last line end":     strings.TrimSuffix(clean, "\n"),
		"blank rows":           "\n\n" + strings.ReplaceAll(clean, "\n", "\n \n,,\n"),
		"titles":               "Roads from A to B,,\nExported,2024-05-01\n\n" + clean,
		"sep line":             "sep=:\n" + each(':', same),
		"header in capitals":   strings.ToUpper(strings.ReplaceAll(header, ",", " , ")) + "\n" + body,
		"row count":            header + "\n12\n" + body,
		"repeated header":      clean + header + "\n",
		"trailing separator":   header + "\n" + strings.ReplaceAll(body, "\n", ",\n"),
		"line break in a cell": column("remark", "two\n\"lines\", here"),
		"bad bytes":            column("remark", "\xff\x00\x81"),
		"gzip":                 Gzip(clean),
		"index column": write(',', func(row int, cells []string) []string {
			return slices.Insert(cells, 0, strings.TrimPrefix(fmt.Sprint(row-1), "-1"))
		}),
		"columns reversed": write(',', func(_ int, cells []string) []string {
			slices.Reverse(cells)
			return cells
		}),
	}
}
