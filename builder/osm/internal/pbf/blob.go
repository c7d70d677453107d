package pbf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"
)

// The format's own limits.
const (
	maxHeader = 64 << 10
	maxBlob   = 32 << 20
)

var errCutOff = errors.New("the file is cut off; fetch it again")

func errOversized(size int64) error {
	return fmt.Errorf("a blob of %d bytes is past the PBF limit of %d MiB", uint64(size), maxBlob>>20)
}

// blob is one unit of the file, still compressed.
type blob struct {
	kind   string
	offset int64
	data   []byte
}

// blobReader cuts a file into blobs.
type blobReader struct {
	r      io.Reader
	offset int64
}

// next returns io.EOF where the file ends between two blobs.
func (r *blobReader) next() (blob, error) {
	b := blob{offset: r.offset}
	var prefix [4]byte
	if _, err := io.ReadFull(r.r, prefix[:]); err != nil {
		if err == io.ErrUnexpectedEOF {
			err = errCutOff
		}
		return b, err
	}
	r.offset += int64(len(prefix))
	size := int64(binary.BigEndian.Uint32(prefix[:]))
	if size > maxHeader {
		return b, fmt.Errorf("a blob header of %d bytes is past the PBF limit of %d KiB", size, maxHeader>>10)
	}
	header, err := r.read(size)
	if err != nil {
		return b, err
	}
	var p parser
	size = 0
	for f := (field{}); p.next(&header, &f); {
		switch f.number {
		case 1:
			b.kind = string(f.data)
		case 3:
			size = p.int(f)
		}
	}
	switch {
	case p.err != nil:
		return b, p.err
	case b.kind == "" || size == 0:
		return b, errors.New("damaged data: a blob header has no type or no size")
	case size < 0 || size > maxBlob:
		return b, errOversized(size)
	}
	b.data, err = r.read(size)
	return b, err
}

func (r *blobReader) read(size int64) ([]byte, error) {
	data := make([]byte, size)
	_, err := io.ReadFull(r.r, data)
	if err == io.EOF || err == io.ErrUnexpectedEOF {
		err = errCutOff
	}
	r.offset += size
	return data, err
}

// inflater decompresses blobs, one after another, into one buffer.
type inflater struct {
	buffer bytes.Buffer
	zlib   io.ReadCloser
	zstd   *zstd.Decoder
}

// inflate returns the content of a blob, valid until the next call.
func (z *inflater) inflate(message []byte) ([]byte, error) {
	var p parser
	var content field
	size := int64(-1) // the field is optional
	for f := (field{}); p.next(&message, &f); {
		if f.number == 2 {
			if size = p.int(f); size < 0 || size > maxBlob {
				return nil, errOversized(size)
			}
		} else if f.number <= 7 {
			content = f
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	var data []byte
	var err error
	switch content.number {
	case 0:
		return nil, errors.New("damaged data: a blob is empty")
	case 1:
		return content.data, nil
	case 3:
		data, err = z.unzlib(content.data, size)
	case 7:
		data, err = z.unzstd(content.data, size)
	default:
		name := [...]string{4: "lzma", 5: "bzip2", 6: "lz4"}[content.number]
		return nil, fmt.Errorf(`%s blobs are not supported; rewrite the file with "osmium cat"`, name)
	}
	switch {
	case len(data) > maxBlob || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return nil, fmt.Errorf("a blob decompresses past the PBF limit of %d MiB", maxBlob>>20)
	case errors.Is(err, zstd.ErrWindowSizeExceeded):
		return nil, errors.New("damaged data: a zstd block has an impossible size")
	case err != nil:
		return nil, fmt.Errorf("damaged data: %v", err)
	case size >= 0 && int64(len(data)) != size:
		return nil, fmt.Errorf("damaged data: a blob of %d bytes claims to have %d", len(data), size)
	}
	return data, nil
}

func (z *inflater) unzlib(data []byte, size int64) (_ []byte, err error) {
	if z.zlib == nil {
		z.zlib, err = zlib.NewReader(bytes.NewReader(data))
	} else {
		err = z.zlib.(zlib.Resetter).Reset(bytes.NewReader(data), nil)
	}
	if err != nil {
		z.zlib = nil
		return nil, err
	}
	z.reserve(size)
	_, err = z.buffer.ReadFrom(io.LimitReader(z.zlib, maxBlob+1))
	return z.buffer.Bytes(), err
}

// maxZstdWindow is the largest window that a frame can declare. The window costs
// nothing here, because a blob is decoded whole, within the capacity of the buffer.
const maxZstdWindow = 1<<41 + 7<<38

func (z *inflater) unzstd(data []byte, size int64) (_ []byte, err error) {
	if z.zstd == nil {
		// With a concurrency of 1 the decoder starts no goroutine and needs no Close.
		z.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true),
			zstd.WithDecoderMaxWindow(maxZstdWindow), zstd.WithDecoderMaxMemory(maxZstdWindow))
		if err != nil {
			return nil, err
		}
	}
	var frame zstd.Header
	if frame.Decode(data) == nil && frame.HasFCS && size >= 0 && frame.FrameContentSize > uint64(size) {
		return nil, fmt.Errorf("a blob of %d bytes holds a zstd frame of %d", size, frame.FrameContentSize)
	}
	z.reserve(size)
	content, err := z.zstd.DecodeAll(data, z.buffer.AvailableBuffer())
	if err != nil { // the size may be wrong or not given
		z.reserve(maxBlob)
		content, err = z.zstd.DecodeAll(data, z.buffer.AvailableBuffer())
	}
	return content, err
}

func (z *inflater) reserve(size int64) {
	z.buffer.Reset()
	z.buffer.Grow(int(size) + bytes.MinRead)
}
