package overlay

import "slices"

// LeafTurns is the junctions of a leaf's interior, checked once for a search that
// visits most of them.
type LeafTurns struct {
	// junctionOf is by interior port, and counts from first, where words begins.
	junctionOf []uint32
	first      uint32
	words      []uint16
}

// LeafTurns returns the junctions of a leaf that has an interior.
func (t *Topology) LeafTurns(leaf *Cell) LeafTurns {
	of := t.JunctionOf.Slice(int(leaf.FirstVertex), leaf.Interior())
	first, last := slices.Min(of), slices.Max(of)
	j := t.junctionAt(int(last))
	return LeafTurns{of, first, t.Junctions.Slice(int(first), int(last-first)+j.size())}
}

// Junction returns the slots of the junction of an interior port, counted from the
// leaf's first, and its classes: a row for each entry and a column for each exit.
func (l *LeafTurns) Junction(interior int) (slots, classes []uint16) {
	words := l.words[l.junctionOf[interior]-l.first:]
	ports := int(words[0])
	return words[junctionHeader:][:ports], words[junctionHeader+ports:]
}
