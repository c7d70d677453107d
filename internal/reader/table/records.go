package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"iter"

	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/text"
)

// Records is a table in memory, made from a file that is not rows of text. Each
// record names its own cells, as a GeoJSON feature does, so the columns are known
// only when all records have been added.
type Records struct {
	name     string
	features bool
	names    []string
	columns  map[string]int // by name
	list     BlockList[record]
	cells    []byte // of the record that is being added
}

type record struct {
	line, feature int
	// cells has, for each cell that is not empty, its column and its length as
	// varints, and then its bytes.
	cells    []byte
	geometry geometry.Geometry
}

// FeatureGeometry is the column that holds the geometry of a feature.
const FeatureGeometry = 0

// NewRecords returns an empty table, which messages call name.
func NewRecords(name string) *Records { return &Records{name: name, columns: map[string]int{}} }

// NewFeatures is like NewRecords, for records that each have a geometry.
func NewFeatures(name string) *Records {
	t := NewRecords(name)
	t.features, t.names = true, []string{FeatureGeometry: "geometry"}
	return t
}

// Set gives the next record a cell.
func (t *Records) Set(name, value []byte) error {
	column, ok := t.columns[string(name)]
	if !ok {
		if column = len(t.names); column == maxCells {
			return fmt.Errorf("the file has more than the limit of %s", text.Count(maxCells, "column"))
		}
		t.names = append(t.names, string(name))
		t.columns[t.names[column]] = column
	}
	if value = trim(value); len(value) > 0 {
		t.cells = binary.AppendUvarint(binary.AppendUvarint(t.cells, uint64(column)), uint64(len(value)))
		t.cells = append(t.cells, value...)
	}
	return nil
}

// Add ends a record that starts on a line.
func (t *Records) Add(line int) { t.add(record{line: line}) }

// AddFeature ends a record, and copies its geometry. The line is 0 in a file that
// has no lines.
func (t *Records) AddFeature(number, line int, g *geometry.Geometry) {
	t.add(record{line: line, feature: number, geometry: g.Clone()})
}

func (t *Records) add(r record) {
	r.cells, t.cells = bytes.Clone(t.cells), t.cells[:0]
	t.list.Add(r)
}

// Len returns the number of records.
func (t *Records) Len() int { return t.list.Len() }

// Reader returns a new reader of the records. These formats write numbers with a
// decimal point, so that is the default of Options.Decimal.
func (t *Records) Reader(opts Options) (*Reader, error) {
	r := &Reader{name: t.name, records: t, Header: new(Header), width: len(t.names)}
	r.marks.given = '.'
	if err := r.configure(opts); err != nil {
		return nil, err
	}
	for _, name := range t.names {
		r.Header.add(string(r.decode([]byte(name))))
	}
	r.cells = make([][]byte, r.width)
	return r, nil
}

func (r *record) all() iter.Seq2[int, []byte] {
	return func(yield func(column int, cell []byte) bool) {
		for rest := r.cells; len(rest) > 0; {
			column, n := binary.Uvarint(rest)
			size, m := binary.Uvarint(rest[n:])
			if rest = rest[n+m:]; !yield(int(column), rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// nextRecord touches only the cells that the two records have, so many columns
// that are mostly empty cost no time.
func (r *Reader) nextRecord() bool {
	if r.rows == r.records.Len() {
		r.err = io.EOF
		return false
	}
	if r.rows > 0 {
		for column := range r.record().all() {
			r.cells[column] = nil
		}
	}
	r.rows++
	for column, cell := range r.record().all() {
		r.cells[column] = cell
	}
	r.line = r.record().line
	return true
}

func (r *Reader) record() *record { return r.records.list.At(r.rows - 1) }

// HasFeatures reports whether the rows are the features of a GIS file.
func (r *Reader) HasFeatures() bool { return r.records != nil && r.records.features }

func (r *Reader) isFeatureGeometry(column int) bool {
	return column == FeatureGeometry && r.HasFeatures()
}

// feature returns the number of the row's feature, or 0.
func (r *Reader) feature() int {
	if r.records == nil || r.rows == 0 {
		return 0
	}
	return r.record().feature
}
