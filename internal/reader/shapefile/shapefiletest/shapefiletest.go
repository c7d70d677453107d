// Package shapefiletest writes Shapefiles for the tests of the readers.
package shapefiletest

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/wkt"
)

// Shapes returns a .shp file of geometries in WKT. With heights it has the forms
// that carry them.
func Shapes(heights bool, cells ...string) string {
	var records []byte
	var fileType uint32
	for i, cell := range cells {
		var g geometry.Geometry
		if err := wkt.Parse(&g, []byte(cell)); err != nil {
			panic(err)
		}
		code := [...]uint32{geometry.Point: 1, geometry.Line: 3, geometry.Polygon: 5}[g.Kind]
		if heights && code > 0 {
			code += 10
		}
		fields := []any{code}
		if fileType = max(fileType, code); g.Kind >= geometry.Line {
			fields = append(fields, [4]float64{}, uint32(len(g.PartEnds)), uint32(len(g.Points)), uint32(0))
			for _, end := range g.PartEnds[:len(g.PartEnds)-1] {
				fields = append(fields, uint32(end))
			}
		}
		if fields = append(fields, g.Points); code > 10 {
			fields = append(fields, make([]float64, 2+len(g.Points)))
		}
		var content []byte
		for _, field := range fields {
			content, _ = binary.Append(content, binary.LittleEndian, field)
		}
		records, _ = binary.Append(records, binary.BigEndian, [2]uint32{uint32(i + 1), uint32(len(content) / 2)})
		records = append(records, content...)
	}
	header, _ := binary.Append(nil, binary.BigEndian, [7]uint32{0: 9994, 6: uint32(50 + len(records)/2)})
	header, _ = binary.Append(header, binary.LittleEndian, [18]uint32{1000, fileType})
	return string(header) + string(records)
}

// Table returns a .dbf file. Its fields are given as "NAME:C,OTHER:N", and each
// row as cells between bars. A row that starts with * is marked as deleted.
func Table(language byte, fields string, rows ...string) string {
	const width = 16
	columns := strings.Split(fields, ",")
	b := make([]byte, 32*(1+len(columns)))
	b[0], b[29] = 3, language
	binary.LittleEndian.PutUint32(b[4:], uint32(len(rows)))
	binary.LittleEndian.PutUint16(b[8:], uint16(len(b)+1))
	binary.LittleEndian.PutUint16(b[10:], uint16(1+width*len(columns)))
	for i, column := range columns {
		name, kind, _ := strings.Cut(column, ":")
		descriptor := b[32*(i+1):]
		copy(descriptor[:10], name)
		descriptor[11], descriptor[16] = kind[0], width
	}
	b = append(b, '\r')
	for _, row := range rows {
		row, deleted := strings.CutPrefix(row, "*")
		b = append(b, map[bool]byte{false: ' ', true: '*'}[deleted])
		for cell := range strings.SplitSeq(row, "|") {
			b = append(b, (cell + strings.Repeat(" ", width))[:width]...)
		}
	}
	return string(b) + "\x1a"
}

// Zip returns an archive of files, which are given by name.
func Zip(files map[string]string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		member, _ := w.Create(name)
		fmt.Fprint(member, files[name])
	}
	w.Close()
	return b.String()
}

// Folder writes files into a temporary folder, and returns the path of the .shp file.
func Folder(tb testing.TB, files map[string]string) (shp string) {
	tb.Helper()
	folder := tb.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
		if strings.EqualFold(filepath.Ext(name), ".shp") {
			shp = filepath.Join(folder, name)
		}
	}
	return shp
}
