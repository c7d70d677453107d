package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"reflect"

	"github.com/cespare/xxhash/v2"
)

// hugePage is also the size of each write. Linux caches such writes in huge pages
// where the file system allows, and queries then miss the TLB far less.
const hugePage = 2 << 20

// Writer streams a container. The first error sticks, and Close returns it.
type Writer struct {
	out      *bufio.Writer
	err      error
	size     int64
	sections []Section

	blockSize int64
	block     *xxhash.Digest
	sums      []byte
}

// NewWriter starts a container. blockSize is a power of two from 64 bytes to
// 16 MiB, or 0 for the default.
func NewWriter(out io.Writer, blockSize int) *Writer {
	return NewVersionWriter(out, blockSize, Version)
}

// NewVersionWriter is NewWriter for a format version from 1 to Version.
func NewVersionWriter(out io.Writer, blockSize, version int) *Writer {
	if blockSize == 0 {
		blockSize = 1 << defaultBlockShift
	}
	w := &Writer{out: bufio.NewWriterSize(out, hugePage), blockSize: int64(blockSize), block: xxhash.New()}
	shift := bits.TrailingZeros(uint(blockSize))
	if shift < minBlockShift || shift > maxBlockShift || blockSize != 1<<shift {
		w.err = fmt.Errorf("a block size of %d bytes is not possible", blockSize)
	}
	if version < 1 || version > Version {
		w.err = fmt.Errorf("there is no format version %d", version)
	}
	header := make([]byte, headerSize-8)
	copy(header, magic)
	le.PutUint16(header[8:], uint16(version))
	le.PutUint32(header[12:], uint32(shift))
	w.write(le.AppendUint64(header, xxhash.Sum64(header)))
	return w
}

// Begin ends the current section and starts another.
func (w *Writer) Begin(key Key, required bool) {
	switch {
	case w.err != nil:
	case len(key.Name) > 8:
		w.err = fmt.Errorf("the section name %q is too long", key.Name)
	case key.Part < 0 || int64(key.Part) > math.MaxUint32:
		w.err = fmt.Errorf("the section %q has an impossible part", key)
	}
	w.pad()
	w.sections = append(w.sections, Section{Key: key, Required: required, Offset: w.size})
}

// Append adds records, of a type that View takes, to the current section, and
// returns the Writer's error so far.
func Append[T any](w *Writer, records []T) error {
	switch t := reflect.TypeFor[T](); {
	case w.err != nil:
	case len(w.sections) == 0:
		w.err = errors.New("no section has begun")
	case !plain(t):
		w.err = fmt.Errorf("a section cannot hold %v", t)
	default:
		b := bytesOf(records)
		w.sections[len(w.sections)-1].Size += int64(len(b))
		w.write(b)
	}
	return w.err
}

// Sum returns a hash of all that has been written so far.
func (w *Writer) Sum() uint64 { return xxhash.Sum64(w.sums) ^ w.block.Sum64() }

// Close writes the checksums and the directory. It does not close the
// underlying writer.
func (w *Writer) Close() error {
	w.pad()
	if w.err != nil {
		return w.err
	}
	if w.size%w.blockSize != 0 {
		w.endBlock()
	}
	var tail []byte
	for _, s := range w.sections {
		tail = s.appendTo(tail)
	}
	// The directory's checksum also seals the file against being overwritten
	// by another of the same shape, so it must depend on the contents.
	tail = le.AppendUint64(tail, uint64(w.size))
	tail = le.AppendUint32(le.AppendUint32(tail, uint32(len(w.sections))), uint32(xxhash.Sum64(w.sums)))
	tail = append(le.AppendUint64(tail, xxhash.Sum64(tail)), endMagic...)
	if _, err := w.out.Write(append(w.sums, tail...)); err != nil {
		return err
	}
	return w.out.Flush()
}

func (w *Writer) pad() { w.write(make([]byte, -w.size&(alignment-1))) }

func (w *Writer) write(b []byte) {
	for len(b) > 0 && w.err == nil {
		part := b[:min(int64(len(b)), w.blockSize-w.size%w.blockSize)]
		b = b[len(part):]
		w.block.Write(part) // never fails
		_, w.err = w.out.Write(part)
		if w.size += int64(len(part)); w.size%w.blockSize == 0 {
			w.endBlock()
		}
	}
}

func (w *Writer) endBlock() {
	w.sums = le.AppendUint64(w.sums, w.block.Sum64())
	w.block.Reset()
}
