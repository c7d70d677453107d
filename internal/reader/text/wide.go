package text

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// BOM is the byte-order mark in UTF-8.
const BOM = "\ufeff"

// Decode turns UTF-16 and UTF-32 into UTF-8. A byte-order mark stays.
func Decode(r io.Reader) io.Reader {
	in := bufio.NewReader(r)
	head, err := in.Peek(2)
	if err == nil && (head[0] >= 0xfe || head[0] == 0 || head[1] == 0) {
		head, err = in.Peek(4)
	}
	if err != nil {
		return io.MultiReader(bytes.NewReader(head), failing{err})
	}
	if e := wideEncoding(head); e != nil {
		return e.NewDecoder().Reader(in)
	}
	return in
}

// Start returns the first bytes of a file as UTF-8, from the first that is neither
// a byte-order mark nor white space.
func Start(head []byte) []byte {
	head, _ = io.ReadAll(Decode(bytes.NewReader(head)))
	return bytes.TrimLeft(head, BOM+" \t\r\n")
}

// wideEncoding goes by the byte-order mark, or else by the zero bytes of the
// first two characters.
func wideEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch s := string(head); {
	case s == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case s == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case s[:2] == "\xff\xfe", s[0] != 0 && s[1] == 0 && s[2] != 0 && s[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case s[:2] == "\xfe\xff", s[0] == 0 && s[1] != 0 && s[2] == 0 && s[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// failing hands on an error that Peek has consumed.
type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }
