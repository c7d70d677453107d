package table

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Cell returns a cell as trimmed UTF-8. It is empty if the row has no such column.
func (r *Reader) Cell(column int) []byte {
	if column < 0 || column >= len(r.cells) {
		return nil
	}
	cell := r.cells[column]
	if len(cell) == 0 || cell[0] != '\'' && (r.ascii || isASCII(cell)) {
		return cell
	}
	if !r.sniffing && r.lastRecoded != r.rows && !utf8.Valid(cell) {
		r.lastRecoded = r.rows
		r.Count(&r.recoded, r.Location())
	}
	return r.decode(cell)
}

func isASCII(b []byte) bool {
	var all uint64
	for ; len(b) >= 8; b = b[8:] {
		all |= binary.LittleEndian.Uint64(b)
	}
	for _, c := range b {
		all |= uint64(c)
	}
	return all&0x8080808080808080 == 0
}

func (r *Reader) decode(cell []byte) []byte {
	if !utf8.Valid(cell) {
		cell = r.encoding.Cell(cell)
	}
	cell = bytes.TrimFunc(cell, func(c rune) bool { return c <= ' ' || unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' })
	if len(cell) > 0 && cell[0] == '\'' && isFormula(cell) {
		return cell[1:]
	}
	return cell
}

// isFormula reports whether a spreadsheet would run a cell as a formula if it had
// no apostrophes at its start.
func isFormula[T string | []byte](cell T) bool {
	for i := range len(cell) {
		if cell[i] != '\'' {
			return strings.IndexByte("=+-@", cell[i]) >= 0
		}
	}
	return false
}

// AppendCell appends one cell of CSV. It quotes where needed, and puts an
// apostrophe before what a spreadsheet would run as a formula.
func AppendCell(dst []byte, cell string) []byte {
	quote := false
	for i := range len(cell) {
		if c := cell[i]; c == ',' || c == '"' || c == ';' || c < ' ' {
			quote = true
			break
		}
	}
	if quote {
		dst = append(dst, '"')
	} else if cell == "" || cell[0] > '@' || isDigit(cell[0]) {
		return append(dst, cell...) // as most are: no formula starts so
	}
	if bare := strings.TrimLeft(cell, " \t\r\n"); isFormula(bare) && !isDecimal(bare) {
		dst = append(dst, '\'')
	}
	if !quote {
		return append(dst, cell...)
	}
	return append(append(dst, strings.ReplaceAll(cell, `"`, `""`)...), '"')
}

var missingWords = []string{"na", "n/a", "nan", "<na>", "null", "none", `\n`, "-", "#n/a", "#ref!", "#value!", "#div/0!"}

// Missing reports whether a cell is empty, or a word that programs write for that.
func Missing(cell []byte) bool {
	return len(cell) == 0 || !isDigit(cell[len(cell)-1]) && isOneOf(cell, missingWords)
}

func isOneOf(cell []byte, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return bytes.EqualFold(cell, []byte(word)) })
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func hasDigit(cell []byte) bool { return slices.ContainsFunc(cell, isDigit) }
