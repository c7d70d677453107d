package shapefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"salt.example/salt.git/internal/reader/text"
)

// dbfReader reads a dBASE table, which has the attributes of a Shapefile.
type dbfReader struct {
	in      *bufio.Reader
	fields  []field
	records int
	record  []byte // a flag for deletion, and then the fields
	// encoding is empty if nothing names one. Text is then left as it is.
	encoding string
	decoder  text.Encoding
}

type field struct {
	name       []byte
	kind       byte
	start, end int // in a record
}

// codePages maps the language byte of a dBASE header to its code page. 0x57 stands
// for the code page of whichever computer wrote the file, so it is not listed.
var codePages = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950",
	0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x78: "950", 0x79: "949", 0x7a: "936", 0x7b: "932",
	0x7c: "874", 0x7d: "1255", 0x7e: "1256", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
}

var errNoDBF = errors.New("has no header of a dBASE table")

// newDBFReader reads the header. A known encoding overrides the one in the header.
func newDBFReader(in io.Reader, encoding string) (*dbfReader, error) {
	const blockSize, endOfFields = 32, '\r'
	r := &dbfReader{in: bufio.NewReader(in), encoding: encoding}
	var header [blockSize]byte
	if _, err := io.ReadFull(r.in, header[:]); err != nil {
		return nil, cutOff(err)
	}
	if encoding == "" {
		r.encoding = codePages[header[29]]
	}
	r.decoder, _ = text.FindEncoding(r.encoding)
	r.records = int(binary.LittleEndian.Uint32(header[4:]))
	r.record = make([]byte, binary.LittleEndian.Uint16(header[10:]))
	descriptors := make([]byte, max(int(binary.LittleEndian.Uint16(header[8:]))-blockSize, 0))
	if _, err := io.ReadFull(r.in, descriptors); err != nil {
		return nil, cutOff(err)
	}
	end := 1
	for d := descriptors; len(d) >= blockSize && d[0] != endOfFields; d = d[blockSize:] {
		name, _, _ := bytes.Cut(d[:11], []byte{0})
		f := field{name: r.decode(name), kind: d[11], start: end, end: end + int(d[16])}
		if f.end == f.start {
			return nil, errNoDBF
		}
		r.fields, end = append(r.fields, f), f.end
	}
	if len(descriptors) == 0 || end > len(r.record) {
		return nil, errNoDBF
	}
	return r, nil
}

// next reads a record, and reports whether it is marked as deleted.
func (r *dbfReader) next() (deleted bool, err error) {
	_, err = io.ReadFull(r.in, r.record)
	return r.record[0] == '*', cutOff(err)
}

// value returns a field of the current record as text. A null is empty.
func (r *dbfReader) value(f field) []byte {
	cell := r.record[f.start:f.end]
	if f.kind == 'I' && len(cell) == 4 { // FoxPro's binary integer
		return strconv.AppendInt(nil, int64(int32(binary.LittleEndian.Uint32(cell))), 10)
	}
	cell, _, _ = bytes.Cut(cell, []byte{0})
	switch cell = bytes.Trim(cell, " "); {
	case len(cell) == 0:
		return nil
	case f.kind == 'L' && strings.IndexByte("TtYy", cell[0]) >= 0:
		return []byte("true")
	case f.kind == 'L' && strings.IndexByte("FfNn", cell[0]) >= 0:
		return []byte("false")
	case f.kind == 'L':
		return nil
	case f.kind != 'N' && f.kind != 'F':
		return r.decode(cell)
	case cell[0] == '*':
		return nil
	case bytes.IndexByte(cell, '.') > 0 && !bytes.ContainsAny(cell, "eE"):
		// The field pads its decimals, and 7.000 would not be the node id 7.
		return bytes.TrimSuffix(bytes.TrimRight(cell, "0"), []byte("."))
	}
	return cell
}

func (r *dbfReader) decode(cell []byte) []byte {
	switch {
	case r.encoding == "":
		return cell
	case r.decoder.Multibyte() && !text.IsEastAsianUTF8(cell):
		return r.decoder.Cell(cell)
	case utf8.Valid(cell):
		return cell
	case text.IsUTF8Name(r.encoding):
		// The width of a field may cut its last character short.
		for end := len(cell) - 1; end > 0 && end > len(cell)-utf8.UTFMax; end-- {
			if !utf8.FullRune(cell[end:]) && utf8.Valid(cell[:end]) {
				return cell[:end]
			}
		}
		return cell
	}
	return r.decoder.Cell(cell)
}
