package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/reader/text"
)

// Header is the row of column names.
type Header struct {
	// Names are as the file has them.
	Names    []string
	fullKeys []string
	keys     []string // without a unit in brackets
	units    []string
}

var bracketedUnit = text.Pattern(`^(.+?)\s*[(\[]([^()\[\]]{1,12})[)\]]$`)

// header takes the current record as a header.
func (r *Reader) header() *Header {
	h := new(Header)
	for i, cell := range r.cells {
		name := string(r.decode(cell))
		if i == 0 && name == "#" && r.sep == ' ' { // as numpy writes a header
			continue
		}
		h.add(name)
	}
	return h
}

func (h *Header) add(name string) {
	key, unit := name, ""
	if m := bracketedUnit().FindStringSubmatch(name); m != nil {
		key, unit = m[1], strings.ToLower(m[2])
	}
	h.Names, h.fullKeys = append(h.Names, name), append(h.fullKeys, Key(name))
	h.keys, h.units = append(h.keys, Key(key)), append(h.units, unit)
}

// Key returns the form in which column names are compared: "From Node" is from_node.
func Key(name string) string {
	name = strings.ReplaceAll(strings.TrimPrefix(name, "#"), "-", " ")
	return strings.ToLower(strings.Join(strings.Fields(name), "_"))
}

// Key returns a column's name in its plain form, without a unit in brackets.
func (h *Header) Key(column int) string { return h.keys[column] }

// Unit returns the "km" of a column named "Length (km)", or "".
func (h *Header) Unit(column int) string { return h.units[column] }

// Find returns the column with the first of names that is there, or -1. Empty
// names and numbers are ignored. A nil header has no columns.
func (h *Header) Find(names ...string) int {
	for _, name := range names {
		if h == nil || name == "" || isWhole([]byte(name)) { // otherwise a row of numbers could be taken for a header
			continue
		}
		key := Key(name)
		if i := slices.Index(h.fullKeys, key); i >= 0 {
			return i
		}
		if i := slices.Index(h.keys, key); i >= 0 {
			return i
		}
	}
	return -1
}

// String lists the names for a message.
func (h *Header) String() string {
	const most = 24
	var names []string
	for _, name := range h.Names[:min(len(h.Names), most)] {
		names = append(names, text.Quote(name))
	}
	if len(h.Names) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// Column returns the column that an option names: by name, or where there is no
// header by its number from 1.
func (r *Reader) Column(option, name string) (int, error) {
	if r.Header == nil {
		n, err := strconv.Atoi(name)
		if err != nil || n < 1 || n > r.width {
			return -1, fmt.Errorf("%s: %s %s: the table has no known header, so give a column number from 1 to %d", r.Name(), option, name, r.width)
		}
		return n - 1, nil
	}
	if column := r.Header.Find(name); column >= 0 {
		return column, nil
	}
	return -1, fmt.Errorf("%s: %s %s: there is no such column among %s", r.Name(), option, name, r.Header)
}

// Use declares the columns that will be read, and refuses a header in which
// another column has the same name as one of them. It ignores -1.
func (r *Reader) Use(columns ...int) error {
	for _, column := range columns {
		if column < 0 || r.Header == nil || r.isFeatureGeometry(column) {
			continue
		}
		for other, name := range r.Header.Names {
			if other != column && r.Header.fullKeys[other] == r.Header.fullKeys[column] {
				return fmt.Errorf("%s: columns %d and %d are both named %s; rename or remove one",
					r.Name(), min(column, other)+1, max(column, other)+1, text.Quote(name))
			}
		}
	}
	return nil
}

// EndsByNumber is Ends for a table with no header: the first two columns, unless
// Options.FromColumn and Options.ToColumn give others.
func (r *Reader) EndsByNumber(fromName, toName string) (from, to int, err error) {
	from, errFrom := r.Column("Options.FromColumn", cmp.Or(fromName, "1"))
	to, errTo := r.Column("Options.ToColumn", cmp.Or(toName, "2"))
	if err = cmp.Or(errFrom, errTo); err == nil && from == to {
		err = fmt.Errorf("%s: Options.FromColumn and Options.ToColumn are both column %d", r.Name(), from+1)
	}
	return from, to, err
}
