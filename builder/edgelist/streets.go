package edgelist

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode"

	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// streetNames lists the usual columns of a street's name, the preferred first.
// Beside a fuller one, street_name often lacks the "St" or "Ave".
var streetNames = []string{"name", "fullname", "full_name", "street", "street_name", "streetname", "road_name", "roadname", "st_name", "stname"}

// streetColumns gathers the distinct names and refs, and which of them each row has.
type streetColumns struct {
	name, ref int
	list      []network.Street // the first has no name
	numbers   map[network.Street]uint32
	ofRow     []uint32
}

func (e *importer) findStreets() (err error) {
	r, s := e.table, &e.streets
	s.list, s.numbers = []network.Street{{}}, map[network.Street]uint32{{}: 0}
	if s.name, err = optionalColumn(r, "Options.NameColumn", e.opts.NameColumn, streetNames...); s.name < 0 {
		s.ref = -1
	} else {
		s.ref = r.Header.Find("ref")
	}
	return err
}

func (s *streetColumns) read(r *table.Reader) {
	if s.name < 0 {
		return
	}
	street := network.Street{Name: streetLabel(r.Cell(s.name)), Ref: streetLabel(r.Cell(s.ref))}
	number, known := s.numbers[street]
	if !known {
		number, s.list = uint32(len(s.list)), append(s.list, street)
		s.numbers[street] = number
	}
	s.ofRow = append(s.ofRow, number)
}

var quotedItem = text.Pattern(`'([^']*)'|"([^"]*)"`)

// streetLabel returns a name as it is shown: on one line, with no control
// characters. Where OSMnx has merged several ways, the cell is a list such as
// ['High Street', 'Mill Lane'].
func streetLabel(cell []byte) string {
	if table.Missing(cell) {
		return ""
	}
	var names []string
	if cell[0] == '[' && bytes.HasSuffix(cell, []byte("]")) {
		for _, m := range quotedItem().FindAllSubmatch(cell, -1) {
			names = append(names, string(m[1])+string(m[2]))
		}
	}
	slices.Sort(names) // their order in the list is by chance
	words := strings.FieldsFunc(cmp.Or(strings.Join(names, " / "), string(cell)), func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
	return strings.Join(words, " ")
}

// nameStreets gives each arc the street of its row. The arcs of one road must
// agree, so they take the first name that any of them has.
func (e *importer) nameStreets() {
	s := &e.streets
	if len(s.list) == 1 {
		return
	}
	e.Streets, e.ArcStreet = s.list, make([]uint32, len(e.Tail))
	for arc, edge := range e.arcEdge {
		e.ArcStreet[arc] = s.ofRow[e.edges[edge>>1].row]
	}
	if e.Shapes != nil {
		ofRoad := make([]uint32, len(e.Shapes.First)-1)
		for arc, road := range e.Shapes.ArcRoad {
			ofRoad[road>>1] = cmp.Or(ofRoad[road>>1], e.ArcStreet[arc])
		}
		for arc, road := range e.Shapes.ArcRoad {
			e.ArcStreet[arc] = ofRoad[road>>1]
		}
	}
	e.note("%s from %s; Options.NameColumn names another, or none", text.Count(len(s.list)-1, "street name"), e.table.Describe(s.name))
}
