package edgelist

import (
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/text"
)

// splitZones keeps routes from passing through the zones of a TNTP file. Each zone
// gets a second vertex, which its arcs enter and none leaves.
func (e *importer) splitZones() {
	if e.firstThruNode <= 1 {
		return
	}
	entry := make([]uint32, e.IDs.Len()) // the vertex at which arcs enter a node
	for node := range entry {
		entry[node] = uint32(node)
	}
	vertexNode := append([]uint32(nil), entry...)
	for node, id := range e.IDs.Ints {
		if id < e.firstThruNode {
			entry[node], vertexNode = uint32(len(vertexNode)), append(vertexNode, uint32(node))
			e.Restarts = append(e.Restarts, network.Restart{From: entry[node], To: uint32(node)})
		}
	}
	if len(e.Restarts) == 0 {
		return
	}
	for arc, head := range e.Head {
		e.Head[arc] = entry[head]
	}
	e.VertexNode = vertexNode
	e.note("a route may start or end at the %s below <FIRST THRU NODE> %d, but not pass through", text.Count(len(e.Restarts), "zone"), e.firstThruNode)
}
