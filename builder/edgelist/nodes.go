package edgelist

import (
	"strconv"

	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/coords"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// nodes numbers the ids in the order in which they first appear.
type nodes struct {
	ints  map[int64]uint32
	texts map[string]uint32

	textLines text.Tally
	// An id such as NA is a node among ids that are text, but among numbers it is
	// a missing value that would join unrelated roads.
	blanks     int
	firstBlank error
}

func (n *nodes) Len() int { return len(n.ints) + len(n.texts) }

func (n *nodes) FindInt(id int64) (uint32, bool) {
	node, ok := n.ints[id]
	return node, ok
}

func (n *nodes) FindText(id []byte) (uint32, bool) {
	node, ok := n.texts[string(id)]
	return node, ok
}

// maxID bounds the length of an id, in bytes.
const maxID = 1024

// add returns the node in a cell.
func (n *nodes) add(r *table.Reader, column int) (uint32, error) {
	id, err := r.ID(column)
	if err != nil {
		return 0, err
	}
	if node, ok := coords.Find(n, id); ok {
		return node, nil
	}
	node := uint32(n.Len())
	switch {
	case node == network.MaxNodes:
		return 0, r.Errorf(column, "more than the limit of %s", text.Count(network.MaxNodes, "node"))
	case len(id) > maxID:
		return 0, r.Errorf(column, "the node id is longer than the limit of %s", text.Count(maxID, "byte"))
	case node == 0:
		n.ints, n.texts = map[int64]uint32{}, map[string]uint32{}
	}
	if value, ok := table.Int(id); ok {
		n.ints[value] = node
		return node, nil
	}
	n.texts[string(id)] = node
	r.Count(&n.textLines, r.Location())
	if table.Missing(id) {
		if n.blanks++; n.blanks == 1 {
			n.firstBlank = r.Errorf(column, "the node id is missing: %s stands among ids that are numbers", text.Quote(id))
		}
	}
	return node, nil
}

func (n *nodes) check() error {
	if len(n.ints) > 0 && n.blanks == len(n.texts) {
		return n.firstBlank
	}
	return nil
}

func (n *nodes) notes(file string) []string {
	if len(n.ints) == 0 {
		return nil
	}
	return n.textLines.Note(nil, file, "ids that are text stand among plain numbers, for %s", "node")
}

func (n *nodes) ids() (ids network.IDs) {
	if len(n.texts) == 0 {
		ids.Ints = make([]int64, n.Len())
		for id, node := range n.ints {
			ids.Ints[node] = id
		}
		return ids
	}
	ids.Text = make([]string, n.Len())
	for id, node := range n.ints {
		ids.Text[node] = strconv.FormatInt(id, 10)
	}
	for id, node := range n.texts {
		ids.Text[node] = id
	}
	return ids
}
