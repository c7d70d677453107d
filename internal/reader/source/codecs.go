package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// gzipReader reads one gzip member after another. Like the gzip command, it
// accepts the zeros with which tar and dd pad a file to a whole block.
type gzipReader struct {
	member gzip.Reader
	in     *bufio.Reader
}

func (g *gzipReader) startMember() error {
	err := g.member.Reset(g.in)
	g.member.Multistream(false)
	return err
}

func (g *gzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil {
		if n, err = g.member.Read(p); err != io.EOF {
			break
		}
		if n > 0 {
			return n, nil // a pipe's reader must not wait for the next member
		}
		if next, _ := g.in.Peek(1); len(next) == 1 && next[0] == 0 {
			return 0, g.skipPadding()
		}
		err = g.startMember()
	}
	return n, err
}

func (g *gzipReader) skipPadding() error {
	for {
		if c, err := g.in.ReadByte(); err != nil {
			return err
		} else if c != 0 {
			return errors.New("other data follows the zeros at its end")
		}
	}
}

const (
	zstdMagic     = "\x28\xb5\x2f\xfd"
	maxZstdWindow = 128 << 20 // what the zstd command itself accepts by default
)

var errZstdWindow = fmt.Errorf("the zstd data needs a window over the limit of %d MiB; decompress it first", maxZstdWindow>>20)

// zstdReader tells a frame that asks for too large a window from a damaged block,
// for which the decoder returns the same error.
type zstdReader struct {
	*zstd.Decoder
	in tailReader
}

func newZstdReader(in io.Reader) (z *zstdReader, err error) {
	z = &zstdReader{in: tailReader{r: in}}
	z.Decoder, err = zstd.NewReader(&z.in, zstd.WithDecoderConcurrency(1),
		zstd.WithDecoderMaxWindow(maxZstdWindow), zstd.WithDecoderMaxMemory(maxZstdWindow))
	return z, err
}

func (z *zstdReader) Read(p []byte) (int, error) {
	n, err := z.Decoder.Read(p)
	if !errors.Is(err, zstd.ErrWindowSizeExceeded) && !errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return n, err
	}
	// The decoder stops right after the header of a frame that it refuses.
	var h zstd.Header
	if i := bytes.LastIndex(z.in.tail, []byte(zstdMagic)); i >= 0 && h.Decode(z.in.tail[i:]) == nil &&
		(h.WindowSize > maxZstdWindow || h.SingleSegment && h.FrameContentSize > maxZstdWindow) {
		return n, errZstdWindow
	}
	return n, errors.New("a block has an impossible size")
}

// tailReader remembers the last bytes that it read, enough for a frame's header.
type tailReader struct {
	r    io.Reader
	tail []byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	t.tail = append(t.tail, p[max(n-zstd.HeaderMaxSize, 0):n]...)
	t.tail = append(t.tail[:0], t.tail[max(len(t.tail)-zstd.HeaderMaxSize-1, 0):]...)
	return n, err
}
