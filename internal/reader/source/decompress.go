package source

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Road data shrinks 3 to 30 times. Past the first freeExpansion bytes, content
// that shrank more than maxExpansion times is taken for a decompression bomb.
const (
	freeExpansion = 8 << 20
	maxExpansion  = 200
)

// IsBomb reports whether compressed data expands more than road data can.
func IsBomb(compressed, expanded int64) bool { return expanded > freeExpansion+maxExpansion*compressed }

// decompress returns the content of in and its format, and a function that frees
// the decoder. It refuses a format that is not read, unless accept lists it.
func decompress(in *bufio.Reader, raw *rawFile, path string, accept []Format) (content io.Reader, format Format, release func(), err error) {
	d := &decoder{kind: formatOf(in), in: in, raw: raw}
	release = func() {}
	switch d.kind {
	case "gzip":
		g := &gzipReader{in: in}
		d.r, err = g, g.startMember()
	case "bzip2":
		d.r = bzip2.NewReader(in)
	case "zstd":
		var z *zstdReader
		z, err = newZstdReader(in)
		d.r, release = z, z.Close
	default:
		if d.kind != "" && !slices.Contains(accept, d.kind) {
			err = refusal(in, d.kind, path)
		}
		return in, d.kind, release, err
	}
	if err != nil {
		return nil, "", nil, d.explain(err)
	}
	out := bufio.NewReader(d)
	if format := formatOf(out); format != "" {
		release()
		return nil, "", nil, fmt.Errorf("inside the %s data: %w", d.kind, refusal(out, format, path))
	}
	return out, "", release, nil
}

// decoder explains a decompressor's errors and bounds its output.
type decoder struct {
	kind Format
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
	if used := d.raw.size - int64(d.in.Buffered()); IsBomb(used, d.out) {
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
	case err == io.EOF, err == errZstdWindow:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is cut off after %d bytes; copy or download the file again", d.kind, d.raw.size)
	}
	return fmt.Errorf("the %s data is damaged (%v); copy or download the file again", d.kind, err)
}
