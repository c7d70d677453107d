package source

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"salt.example/salt.git/internal/reader/table/tabletest"
)

// bzip2Line is "a 1 2 3\n". The standard library cannot write bzip2.
var bzip2Line, _ = hex.DecodeString("425a6839314159265359d5c12442000003d9000010400038002000200030c00861a5287985dc914e14243570491080")

func zstdOf(s string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(s), nil))
}

func readAll(t *testing.T, raw string) (string, *File, error) {
	f, err := Open(t.Context(), tabletest.File(t, raw))
	if err != nil {
		return "", nil, err
	}
	defer f.Close()
	content, err := io.ReadAll(f)
	return string(content), f, err
}

func manyLines() string {
	var b strings.Builder
	for i := range 100000 {
		fmt.Fprintln(&b, i*i)
	}
	return b.String()
}

func TestContentAndHash(t *testing.T) {
	long := manyLines()
	for name, c := range map[string][2]string{
		"plain":           {long, long},
		"one byte":        {"B", "B"},
		"like bzip2":      {"BZh,b\n", "BZh,b\n"},
		"gzip":            {tabletest.Gzip(long), long},
		"joined gzip":     {tabletest.Gzip("a") + tabletest.Gzip("b"), "ab"},
		"padded gzip":     {tabletest.Gzip("a") + tabletest.Gzip("") + tabletest.Gzip("b") + strings.Repeat("\x00", 10240), "ab"},
		"one zero":        {tabletest.Gzip(long) + "\x00", long},
		"zstd":            {zstdOf(long), long},
		"skippable frame": {"\x50\x2a\x4d\x18\x01\x00\x00\x00x" + zstdOf("a"), "a"},
		"bzip2":           {string(bzip2Line), "a 1 2 3\n"},
	} {
		got, f, err := readAll(t, c[0])
		if err != nil || got != c[1] {
			t.Fatalf("%s: got %.20q, %v", name, got, err)
		}
		if s := f.Source(); s.Size != int64(len(c[0])) || s.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(c[0]))) {
			t.Errorf("%s: source is %+v", name, s)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for _, whole := range []string{tabletest.Gzip("a 1 2 3\n"), zstdOf("a 1 2 3\n"), string(bzip2Line)} {
		for n := 10; n < len(whole); n++ {
			_, _, err := readAll(t, whole[:n])
			tabletest.WantError(t, whole[:n], err, "cut off")
		}
	}
}

func TestRefusals(t *testing.T) {
	damaged := []byte(tabletest.Gzip("a 1 2 3\n"))
	damaged[len(damaged)-5] ^= 1
	blank := strings.Repeat("\n", 1<<20)
	for _, c := range [][2]string{
		{"", "is empty"},
		{tabletest.Gzip(""), "is empty"},
		{string(damaged), "is damaged"},
		{tabletest.Gzip(tabletest.Gzip("a")), "inside the gzip data: is packed with gzip"},
		{"PK\x03\x04 roads.csv", "packed with zip"},
		{"PK\x03\x04 [Content_Types].xml", "save the sheet as CSV"},
		{"\xfd7zXZ\x00\x00", "packed with xz"},
		{tabletest.Gzip("a.csv" + strings.Repeat("\x00", 252) + "ustar\x0000"), "packed with tar"},
		{"SQLite format 3\x00", "ogr2ogr -f GeoJSON out.geojson "},
		{"fgb\x03fgb\x01", "is in FlatGeobuf format; convert it with GDAL"},
		{"PAR1\x15", "is in Parquet format"},
		{tabletest.Gzip("a") + "\x00\x00b", "is damaged"},
		{"\x28\xb5\x2f\xfd\x00\x00\xf9\xff\x07x", "is damaged"}, // a block that is larger than its window
		{zstdOf("a") + "\x28\xb5\x2f\xfd\x00\xa0\x09\x00\x00x", "window over the limit"},
		{"\x28\xb5\x2f\xfd\x00\xa0\x09\x00\x00x", "window over the limit"},
		{strings.Repeat(zstdOf(blank), 64), "bomb"},
		{strings.Repeat(tabletest.Gzip(blank), 64), "bomb"},
	} {
		_, _, err := readAll(t, c[0])
		tabletest.WantError(t, c[0], err, c[1])
	}
	_, err := Open(t.Context(), t.TempDir())
	tabletest.WantError(t, "", err, "is a folder")
	if _, err := Open(t.Context(), "no such file"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestPeekProgressAndHandOver(t *testing.T) {
	long := manyLines()
	path := tabletest.File(t, long)
	f, err := Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	io.ReadFull(f, make([]byte, 200000))
	if head, err := f.Peek(300000); err != nil || string(head) != long[200000:500000] {
		t.Fatalf("Peek gave other bytes, or %v", err)
	}
	var last [2]int64
	meter := NewMeter(func(_ string, done, total int64) { last = [2]int64{done, total} }, path, "", path)
	ctx := f.HandOver(t.Context())
	for _, want := range []string{long[200000:], long} {
		g, err := meter.Open(ctx, path)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := io.ReadAll(g); string(got) != want {
			t.Errorf("read %d bytes, want %d", len(got), len(want))
		}
		g.Close()
	}
	if size := 2 * int64(len(long)); last != [2]int64{size, size} {
		t.Errorf("progress ended at %v, want %d", last, size)
	}
}

func TestSilentPipeEndsWithItsContext(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = r
	w.WriteString("1\n")
	ctx, cancel := context.WithCancel(t.Context())
	f, err := Open(ctx, Stdin)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	if n, _ := f.Read(make([]byte, 9)); n != 2 || !f.Pipe() {
		t.Fatalf("read %d bytes, want 2 from a pipe", n)
	}
	go cancel()
	if _, err := f.Read(make([]byte, 9)); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}
