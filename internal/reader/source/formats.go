package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// Format is a kind of file that is told by its first bytes. It is empty for
// anything else, such as text.
type Format string

// The formats that [Open] can accept. It leaves a zip archive packed.
const (
	Zip       Format = "zip"
	Shapefile Format = "Shapefile"
)

// magics lists how files start. A ? stands for any byte.
var magics = []struct {
	format Format
	start  string
}{
	{"gzip", "\x1f\x8b"},
	{"zstd", zstdMagic},
	{"zstd", "?\x2a\x4d\x18"}, // a skippable frame
	{"bzip2", "BZh?1AY&SY"},
	{"bzip2", "BZh?\x17rE8P\x90"}, // an empty stream
	{Zip, "PK\x03\x04"},
	{Zip, "PK\x05\x06"},
	{"xz", "\xfd7zXZ\x00"},
	{"7z", "7z\xbc\xaf\x27\x1c"},
	{"lz4", "\x04\x22\x4d\x18"},
	{"rar", "Rar!\x1a\x07"},
	{"Excel", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"},
	{"Parquet", "PAR1\x15"},
	{"GeoPackage or SQLite", "SQLite format 3\x00"},
	{"FlatGeobuf", "fgb\x03fgb"},
	{"packed SALT", "\x89SALTZ"},
	{"SALT", "\x89SALT"},
	{Shapefile, "\x00\x00\x27\x0a"},
}

// formatOf waits for a byte only while those before it fit a magic number.
func formatOf(in *bufio.Reader) Format {
next:
	for _, m := range magics {
		for i := range len(m.start) {
			if head, _ := in.Peek(i + 1); len(head) <= i || head[i] != m.start[i] && m.start[i] != '?' {
				continue next
			}
		}
		return m.format
	}
	head, _ := in.Peek(in.Buffered())
	if len(head) >= 263 && string(head[257:262]) == "ustar" && head[99] == 0 {
		return "tar"
	}
	return ""
}

const saveAsCSV = `in Excel or LibreOffice, save the sheet as CSV with File > Save As`

// ErrWorkbook says what to do with a workbook that is a zip archive.
var ErrWorkbook = errors.New("is a spreadsheet workbook (xlsx or ods); " + saveAsCSV)

// IsWorkbook reports whether some bytes of a zip archive name the parts of a workbook.
func IsWorkbook(archive []byte) bool {
	has := func(s string) bool { return bytes.Contains(archive, []byte(s)) }
	return has("[Content_Types].xml") || has("xl/workbook") || has("xl/worksheets") || has("opendocument.spreadsheet")
}

// refusal says what to do with a file in a format that is not read.
func refusal(in *bufio.Reader, format Format, path string) error {
	switch head, _ := in.Peek(in.Buffered()); format {
	case Zip:
		if IsWorkbook(head) {
			return ErrWorkbook
		}
	case "SALT":
		return errors.New("is a SALT index, not an input; saltq answers queries from it")
	case "packed SALT":
		return errors.New("is a packed SALT index, not an input; saltbuild unpack makes it ready for queries")
	case "Excel":
		return errors.New("is a spreadsheet workbook (xls); " + saveAsCSV)
	case "Parquet", "GeoPackage or SQLite", "FlatGeobuf", Shapefile:
		if path == Stdin {
			path = "FILE"
		} else if strings.ContainsAny(path, " &()") {
			path = `"` + path + `"`
		}
		return fmt.Errorf("is in %s format; convert it with GDAL: ogr2ogr -f GeoJSON out.geojson %s, or if it has no geometry ogr2ogr -f CSV out.csv %[2]s", format, path)
	}
	return fmt.Errorf("is packed with %s; unpack it first (one layer of gzip, zstd or bzip2 is read as it is)", format)
}
