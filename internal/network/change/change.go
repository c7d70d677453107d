// Package change describes new weights as a user states them.
package change

// Set is a list of changes. The last one for an arc wins.
type Set struct {
	// Graph, if not nil, replaces every weight before Rows apply.
	Graph *Graph
	Rows  []Row
	// Exact, if not nil, applies first of all.
	Exact *Exact
}

// Row changes the way from one node to a neighbouring one.
type Row struct {
	From, To string
	// Value is a cost in the metric's unit, +Inf to close the arc. With Speed
	// it is km/h, 0 to close the stretch.
	Value float64
	Speed bool
	// Line is the row's line in its file, or its position in the set from 1.
	Line int
}

// Graph lists every arc of a DIMACS file in the file's order, by node id.
type Graph struct {
	Tail, Head []uint32
	Weights    []float64
}
