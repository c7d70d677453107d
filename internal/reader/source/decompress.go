package source

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Road data shrinks 3 to 30 times. Past the first freeExpansion bytes, content
// that shrank more than maxExpansion times is taken for a decompression bomb.
const (
	freeExpansion = 8 << 20
	maxExpansion  = 200
	maxZstdWindow = 128 << 20 // what the zstd command itself accepts by default
)

// decompress returns the content of in, and a function that frees the decoder.
func decompress(in *bufio.Reader, raw *rawFile) (content io.Reader, release func(), err error) {
	d := &decoder{kind: kindOf(in), in: in, raw: raw}
	release = func() {}
	switch d.kind {
	case "":
		return in, release, refuseArchive(in, "")
	case "gzip":
		d.r, err = gzip.NewReader(in)
	case "bzip2":
		d.r = bzip2.NewReader(in)
	case "zstd":
		var z *zstd.Decoder
		z, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1),
			zstd.WithDecoderMaxWindow(maxZstdWindow), zstd.WithDecoderMaxMemory(maxZstdWindow))
		d.r, release = z, z.Close
	default:
		return nil, nil, refuseArchive(in, d.kind)
	}
	if err != nil {
		return nil, nil, d.explain(err)
	}
	out := bufio.NewReader(d)
	if err := refuseArchive(out, kindOf(out)); err != nil {
		release()
		return nil, nil, fmt.Errorf("inside the %s data: %w", d.kind, err)
	}
	return out, release, nil
}

// decoder explains a decompressor's errors and bounds its output.
type decoder struct {
	kind string
	r    io.Reader
	in   *bufio.Reader
	raw  *rawFile
	out  int64
	err  error
}

func (d *decoder) Read(p []byte) (n int, err error) {
	if d.err != nil {
		return 0, d.err
	}
	n, err = d.r.Read(p)
	d.out += int64(n)
	if used := d.raw.size - int64(d.in.Buffered()); d.out > freeExpansion+maxExpansion*used {
		d.err = fmt.Errorf("the %s data expands more than %d times, like a decompression bomb; if it is genuine, decompress it first",
			d.kind, maxExpansion)
	} else if err != nil {
		d.err = d.explain(err)
	}
	return n, d.err
}

func (d *decoder) explain(err error) error {
	switch {
	case d.raw.err != nil:
		return d.raw.err
	case err == io.EOF:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is cut off after %d bytes; copy or download the file again", d.kind, d.raw.size)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd data needs a window over the limit of %d MiB; decompress it first", maxZstdWindow>>20)
	}
	return fmt.Errorf("the %s data is damaged (%v); copy or download the file again", d.kind, err)
}

// magics lists how files start. A ? stands for any byte.
var magics = []struct{ kind, start string }{
	{"gzip", "\x1f\x8b"},
	{"zstd", "\x28\xb5\x2f\xfd"},
	{"zstd", "?\x2a\x4d\x18"}, // a skippable frame
	{"bzip2", "BZh?1AY&SY"},
	{"bzip2", "BZh?\x17rE8P\x90"}, // an empty stream
	{"zip", "PK\x03\x04"},
	{"zip", "PK\x05\x06"},
	{"xz", "\xfd7zXZ\x00"},
	{"7z", "7z\xbc\xaf\x27\x1c"},
	{"lz4", "\x04\x22\x4d\x18"},
	{"rar", "Rar!\x1a\x07"},
	{"Excel", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"},
	{"Parquet", "PAR1\x15"},
	{"SQLite or GeoPackage", "SQLite format 3\x00"},
	{"packed SALT", "\x89SALTZ"},
	{"SALT", "\x89SALT"},
	{"shapefile", "\x00\x00\x27\x0a"},
}

// kindOf waits for a byte only while those before it fit a magic number.
func kindOf(in *bufio.Reader) string {
next:
	for _, m := range magics {
		for i := range len(m.start) {
			if head, _ := in.Peek(i + 1); len(head) <= i || head[i] != m.start[i] && m.start[i] != '?' {
				continue next
			}
		}
		return m.kind
	}
	return ""
}

// refuseArchive says what to do with a kind of file that is not read, and
// returns nil for plain content.
func refuseArchive(in *bufio.Reader, kind string) error {
	head, _ := in.Peek(in.Buffered())
	has := func(s string) bool { return bytes.Contains(head, []byte(s)) }
	switch kind {
	case "":
		if len(head) < 263 || string(head[257:262]) != "ustar" || head[99] != 0 {
			return nil
		}
		kind = "tar"
	case "zip":
		if has("[Content_Types].xml") || has("xl/workbook") || has("xl/worksheets") || has("opendocument.spreadsheet") {
			return errors.New("is a spreadsheet workbook (xlsx or ods); save the sheet as CSV")
		}
	case "SALT":
		return errors.New("is a SALT index, not an input; saltq answers queries from it")
	case "packed SALT":
		return errors.New("is a packed SALT index, not an input; saltbuild unpack makes it ready for queries")
	case "Excel":
		return errors.New("is a spreadsheet workbook (xls); save the sheet as CSV")
	case "Parquet", "SQLite or GeoPackage", "shapefile":
		return fmt.Errorf("is in %s format; export the table as CSV", kind)
	}
	return fmt.Errorf("is packed with %s; unpack it first (one layer of gzip, zstd or bzip2 is read as it is)", kind)
}
