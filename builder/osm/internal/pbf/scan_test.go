package pbf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/builder/osm/internal/elementtest"
	"salt.example/salt.git/internal/dev/testenv"
)

func dump(ctx context.Context, data []byte) (string, error) {
	return elementtest.Dump(ctx, Scan, bytes.NewReader(data))
}

var (
	plainNode = nested(1, varint(1, zigzag(-7)), packed(2, 1), packed(3, 2), varint(8, zigzag(-5e6)), varint(9, zigzag(25e6)))
	nodeBlock = slices.Concat(table, nested(2, plainNode))
	nodeSize  = varint(2, int64(len(nodeBlock)))
)

const nodeLine = "n-7 Tk=v x2.5 y-0.5\n"

var sound = []struct {
	name string
	file []byte
	want string
}{
	{"raw", groupFile(plainNode), nodeLine},
	{"zlib", file(nodeSize, zlibbed(nodeBlock)), nodeLine},
	{"zlib without a size", file(zlibbed(nodeBlock)), nodeLine},
	{"zstd", file(zstdded(nodeBlock), nodeSize), nodeLine},
	{"zstd without a size", file(zstdded(nodeBlock)), nodeLine},
	{"zstd with a window of 2 GiB", file(zstdFrame("\x00\xa8", len(nodeBlock), nodeBlock), nodeSize), nodeLine},
	{"zstd past the first buffer", file(zstdded(slices.Concat(nested(99, make([]byte, 1<<18)), nodeBlock))), nodeLine},
	{"dense", groupFile(nested(2, deltas(1, 9, -3, 1<<40), deltas(8, 1, 2, 3), deltas(9, 1e7, -1e7, 18e8), packed(10, 0, 1, 2, 2, 1, 0, 0))),
		"n9 T x1 y0.0000001\nn-3 Tk=v,v=k x-1 y0.0000002\nn1099511627776 T x180 y0.0000003\n"},
	{"dense without tags", groupFile(nested(2, deltas(1, 1), deltas(8, 0), deltas(9, 0))), "n1 T x0 y0\n"},
	{"off the earth", groupFile(nested(2, deltas(1, 1), deltas(8, 91e7), deltas(9, 0))), "n1 T x y\n"},
	{"granularity and offsets, last", file(nested(1, nested(2, plainNode), table, varint(17, 1000), varint(19, -1e9), varint(20, 2e9))),
		"n-7 Tk=v x27 y-6\n"},
	{"way", groupFile(nested(3, varint(1, -4), packed(2, 1), packed(3, 2), deltas(8, 5, -6, 5))), "w-4 Tk=v Nn5,n-6,n5\n"},
	{"unpacked and split lists", groupFile(nested(3, varint(1, 4), varint(8, zigzag(5)), varint(2, 1), packed(8, 2, 2), varint(3, 2), varint(8, 2))),
		"w4 Tk=v Nn5,n6,n7,n8\n"},
	{"locations on ways", groupFile(nested(3, varint(1, 4), deltas(8, 1, 2), deltas(9, 1e7, 1<<31-1), deltas(10, 2e7, 1<<31-1))),
		"w4 T Nn1x2y1,n2xy\n"},
	{"relation", groupFile(nested(4, varint(1, 3), packed(8, 3, 0, 0), deltas(9, 8, 2, -1), packed(10, 0, 1, 2))), "r3 T Mn8@via,w2@,r-1@\n"},
	{"unknown fields", groupFile(varint(99, 1), []byte{12<<3 | 5, 1, 2, 3, 4}, nested(5, varint(1, 1)), plainNode), nodeLine},
	{"one version twice", groupFile(wayVersion(2), wayVersion(2)), "w4 T N\nw4 T N\n"},
	{"unknown blob", slices.Concat(groupFile(plainNode), framed("Index", text(1, "?"))), nodeLine},
	{"two files joined", bytes.Repeat(groupFile(plainNode), 2), nodeLine + nodeLine},
}

func TestSound(t *testing.T) {
	for _, c := range sound {
		if got, err := dump(t.Context(), c.file); err != nil || got != c.want || !Detect(c.file) {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

type refusal struct {
	file []byte
	want string
}

func wayVersion(version int64) []byte { return nested(3, varint(1, 4), nested(4, varint(1, version))) }

var broken = []refusal{
	{groupFile(wayVersion(1), wayVersion(2)), "way 4 has two versions"},
	{slices.Concat(groupFile(wayVersion(1)), groupFile(wayVersion(2))), "way 4 has two versions"},
	{groupFile(nested(2, deltas(1, 6, 7, 7), nested(5, packed(1, 3, 3, 4)), deltas(8, 0, 0, 0), deltas(9, 0, 0, 0))), "node 7 has two versions"},
	{nil, "cut off"},
	{header("HistoricalInformation"), "history file"},
	{header("Teleports"), `unknown feature "Teleports"`},
	{framed(dataKind, nested(1, nodeBlock)), "does not start with a header"},
	{[]byte{0, 1, 0, 1}, "65537 bytes is past the PBF limit of 64 KiB"},
	{frame(headerKind, 1<<31-1, nil), "2147483647 bytes is past the PBF limit of 32 MiB"},
	{file(varint(2, 1<<30), zlibbed(nodeBlock)), "past the PBF limit of 32 MiB"},
	{file(varint(2, 5), zlibbed(nodeBlock)), "claims to have 5"},
	{file(nodeSize, text(3, "not zlib")), "damaged"},
	{file(nodeSize, text(7, "not zstd")), "damaged"},
	{file(nodeSize, zstdFrame("\x00\x00", 1<<16, nodeBlock)), "damaged"},
	{file(nodeSize, zstdFrame("\xa0\x00\x00\x00\x40", len(nodeBlock), nodeBlock)), "damaged"},
	{file(nodeSize), "empty"},
	{file(text(4, "?")), "lzma blobs"},
	{file(text(6, "?")), "lz4 blobs"},
	{file(nested(1, nodeBlock, varint(17, 0))), "granularity of 0"},
	{groupFile(plainNode[:5]), "malformed"},
	{groupFile(nested(1, varint(1, 1))), "malformed"},
	{groupFile(nested(3, varint(1, 4), packed(2, 4), packed(3, 1))), "outside the string table"},
	{groupFile(nested(3, varint(1, 4), packed(2, 1), packed(3, 1, 1))), "differ in length"},
	{groupFile(nested(3, varint(1, 4), deltas(8, 1), deltas(9, 1, 2), deltas(10, 1, 2))), "differ in length"},
	{groupFile(nested(2, deltas(1, 1, 2), deltas(8, 0), deltas(9, 0, 0))), "malformed"},
	{groupFile(nested(4, varint(1, 3), packed(8, 0), deltas(9, 8), packed(10, 3))), "unknown type"},
}

func TestRefusals(t *testing.T) {
	bomb := make([]byte, maxBlob+1)
	for _, c := range slices.Concat(broken, []refusal{
		{file(nodeSize, zlibbed(bomb)), "decompresses past the PBF limit"},
		{file(nodeSize, zstdded(bomb)), "decompresses past the PBF limit"},
		{bytes.Repeat(file(zlibbed(nested(99, bomb[:maxBlob/8]))), 12), "decompression bomb"},
		{groupFile(nested(3, varint(1, 4), nested(8, bomb[:element.MaxParts+1]))), element.ErrTooLarge.Error()},
		{file(nested(1, nested(1, bytes.Repeat(text(1, ""), maxStrings+1)))), "more strings than the limit"},
	}) {
		if _, err := dump(t.Context(), c.file); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestCutOff(t *testing.T) {
	whole := file(nodeSize, zlibbed(nodeBlock))
	for size := range whole {
		// The format cannot show a cut between two blobs.
		if _, err := dump(t.Context(), whole[:size]); !errors.Is(err, errCutOff) && size != len(header("DenseNodes")) {
			t.Errorf("cut at %d: %v", size, err)
		}
	}
}

func TestBatchesAndErrorsComeInOrder(t *testing.T) {
	data, want := header("DenseNodes"), ""
	for id := range int64(200) {
		padding := nested(99, make([]byte, id%3<<14)) // so that blobs take unequal time
		data = append(data, framed(dataKind, zlibbed(slices.Concat(padding, nested(2, nested(3, varint(1, id))))))...)
		want += fmt.Sprintf("w%d T N\n", id)
	}
	if got, err := dump(t.Context(), data); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
	damaged := slices.Concat(data, bytes.Repeat(framed(dataKind, text(3, "not zlib")), 9), []byte{0})
	if _, err := dump(t.Context(), damaged); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("blob at byte %d:", len(data))) {
		t.Errorf("got %v, want the first damaged blob, at %d", err, len(data))
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	batches := 0
	err := Scan(ctx, bytes.NewReader(data), func() element.Batch {
		batches++
		cancel()
		return element.Batch{Done: func() error { return nil }}
	})
	if !errors.Is(err, context.Canceled) || batches != 1 {
		t.Errorf("cancelled at the first batch: %v after %d", err, batches)
	}
}

func TestOtherWritersMatchOsmium(t *testing.T) {
	paths, _ := filepath.Glob(testenv.Data(t, "pbf/*.pbf"))
	if len(paths) == 0 {
		t.Fatal("no PBF samples")
	}
	for _, path := range append(paths, testenv.Data(t, "osm/baltimore.osm.pbf"), testenv.Data(t, "osm/portland.osm.pbf")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got, err := dump(t.Context(), data)
			if strings.Contains(path, ".osh.") {
				if !errors.Is(err, element.ErrHistory) {
					t.Fatalf("a history file gave %v", err)
				}
				return
			}
			if err != nil || !Detect(data[:min(len(data), HeadSize)]) {
				t.Fatalf("not read: %v", err)
			}
			if strings.Contains(path, "GranFile") {
				// osmium refuses its negative changeset ids. These positions come from
				// the format's formula, applied to the last node of each block.
				if strings.Count(got, "\n") != 6 || !strings.Contains(got, "x20.9042063 y10.1104119\n") || !strings.HasSuffix(got, "x22.0028066 y12.0014055\n") {
					t.Errorf("got %s", got)
				}
				return
			}
			elementtest.MatchOsmium(t, got, path, bytes.Contains(elementtest.Osmium(t, "fileinfo", path), []byte("LocationsOnWays")))
		})
	}
}

// FuzzScan tries its input as a file, and as a block, which few mutations of a file reach.
func FuzzScan(f *testing.F) {
	f.Add(nodeBlock)
	for _, c := range sound {
		f.Add(c.file)
		if _, block, ok := bytes.Cut(c.file, table); ok {
			f.Add(slices.Concat(table, block))
		}
	}
	for _, c := range broken {
		f.Add(c.file)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, data := range [][]byte{data, file(nested(1, data))} {
			if _, err := dump(t.Context(), data); err != nil && !strings.HasPrefix(err.Error(), "blob at byte ") {
				t.Errorf("an error without a place: %v", err)
			}
		}
	})
}
