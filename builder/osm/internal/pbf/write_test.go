package pbf

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"slices"

	"github.com/klauspost/compress/zstd"
	"google.golang.org/protobuf/encoding/protowire"
)

// These functions assemble PBF files field by field.

func nested(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func text(number protowire.Number, s string) []byte { return nested(number, []byte(s)) }

func varint(number protowire.Number, value int64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), uint64(value))
}

func zigzag(value int64) int64 { return int64(protowire.EncodeZigZag(value)) }

func packed(number protowire.Number, values ...int64) []byte {
	var b []byte
	for _, v := range values {
		b = protowire.AppendVarint(b, uint64(v))
	}
	return nested(number, b)
}

func deltas(number protowire.Number, values ...int64) []byte {
	steps, last := make([]int64, len(values)), int64(0)
	for i, v := range values {
		steps[i], last = zigzag(v-last), v
	}
	return packed(number, steps...)
}

func frame(kind string, size int, blob []byte) []byte {
	header := slices.Concat(text(1, kind), varint(3, int64(size)))
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, blob)
}

func framed(kind string, fields ...[]byte) []byte {
	blob := slices.Concat(fields...)
	return frame(kind, len(blob), blob)
}

func header(feature string) []byte {
	return framed(headerKind, nested(1, text(4, "OsmSchema-V0.6"), text(4, feature)))
}

// file has one data blob with these fields.
func file(fields ...[]byte) []byte {
	return slices.Concat(header("DenseNodes"), framed(dataKind, fields...))
}

// table has the strings k, v and via at 1, 2 and 3.
var table = nested(1, text(1, ""), text(1, "k"), text(1, "v"), text(1, "via"))

// groupFile has one uncompressed block with one group.
func groupFile(elements ...[]byte) []byte { return file(nested(1, table, nested(2, elements...))) }

func zlibbed(data []byte) []byte {
	var b bytes.Buffer
	w, _ := zlib.NewWriterLevel(&b, zlib.BestSpeed)
	w.Write(data)
	w.Close()
	return nested(3, b.Bytes())
}

// zstdded writes a stream, which does not state its size.
func zstdded(data []byte) []byte {
	var b bytes.Buffer
	w, _ := zstd.NewWriter(&b, zstd.WithEncoderLevel(zstd.SpeedFastest))
	w.Write(data)
	w.Close()
	return nested(7, b.Bytes())
}

// zstdFrame writes a frame with any header, and one raw block that claims any size.
func zstdFrame(header string, size int, data []byte) []byte {
	block := size<<3 | 1
	return nested(7, []byte("\x28\xb5\x2f\xfd"+header), []byte{byte(block), byte(block >> 8), byte(block >> 16)}, data)
}
