package builder

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/reader/text"
)

// Network is a road network in memory, ready to build.
type Network opaque.Box[network.Network]

func (n *Network) data() *network.Network { return (*opaque.Box[network.Network])(n).Value() }

// Notes says what the importer read, dropped and chose, a line each.
func (n *Network) Notes() []string { return n.data().Notes }

// SetOrigin replaces what the importer has said of where the network comes from.
// The store records description in place of the input files and their notes.
// credit is the attribution that a map of the network must show, if any.
func (n *Network) SetOrigin(description, credit string) {
	data := n.data()
	data.Sources, data.Notes, data.Credit = nil, []string{description}, credit
}

// Node is the position of a node. If any lies outside the range of degrees, all
// are taken as planar, with Lat as y and Lon as x.
type Node struct {
	ID       string
	Lat, Lon float64
}

// Arc is a one-way link between two nodes, by id.
type Arc struct{ From, To string }

// Metric is one weight for each arc.
type Metric struct {
	Name string
	// Unit is a symbol such as "s" or "m", or empty.
	Unit string
	// Weights are not negative. +Inf is a closed arc.
	Weights []float64
}

// NewNetwork returns a network of a program's own arcs. Only nodes that have a
// position need be listed, and NaN stands for no position. The first metric is the
// default. The network uses the slices of weights, and does not copy them.
func NewNetwork(nodes []Node, arcs []Arc, metrics ...Metric) (*Network, error) {
	n := network.Network{Format: "edges", IDs: network.IDs{Text: []string{}}}
	numbers := map[string]uint32{}
	number := func(id string) uint32 {
		if _, ok := numbers[id]; !ok {
			numbers[id], n.IDs.Text = uint32(len(numbers)), append(n.IDs.Text, id)
		}
		return numbers[id]
	}
	for i, node := range nodes {
		p := geo.Point{X: node.Lon, Y: node.Lat}
		if int(number(node.ID)) != i {
			return nil, fmt.Errorf("node %q is listed twice", node.ID)
		}
		if math.IsInf(p.X, 0) || math.IsInf(p.Y, 0) {
			return nil, fmt.Errorf("the position of node %q is infinite", node.ID)
		}
		n.Points, n.Planar = append(n.Points, p), n.Planar || p.Known() && !p.InDegrees()
	}
	for _, arc := range arcs {
		n.Tail, n.Head = append(n.Tail, number(arc.From)), append(n.Head, number(arc.To))
	}
	if _, ok := numbers[""]; ok {
		return nil, errors.New("a node has an empty id")
	}
	if slices.ContainsFunc(n.Points, geo.Point.Known) {
		n.Points = append(n.Points, slices.Repeat([]geo.Point{geo.Unknown()}, len(numbers)-len(nodes))...)
	} else {
		n.Points = nil
	}
	for _, m := range metrics {
		n.Metrics = append(n.Metrics, network.Weighting{Name: m.Name, Unit: m.Unit, Weights: m.Weights})
	}
	if err := check(&n); err != nil {
		return nil, err
	}
	return (*Network)(opaque.Of(n)), nil
}

func check(n *network.Network) error {
	switch {
	case n.Vertices() == 0:
		return errors.New("the network is empty")
	case n.Vertices() > network.MaxNodes || len(n.Tail) > network.MaxArcs:
		return fmt.Errorf("the network has %d vertices and %d arcs, and the limits are %d and %d", n.Vertices(), len(n.Tail), network.MaxNodes, network.MaxArcs)
	case len(n.Metrics) == 0:
		return errors.New("the network has no metric")
	}
	for i, m := range n.Metrics {
		if m.Name == "" || slices.ContainsFunc(n.Metrics[:i], func(other network.Weighting) bool { return other.Name == m.Name }) {
			return fmt.Errorf("metric %d needs a name of its own, not %q", i+1, m.Name)
		}
		if !utf8.ValidString(m.Name) || !utf8.ValidString(m.Unit) {
			return fmt.Errorf("the name and unit of metric %d must be UTF-8, not %q and %q", i+1, m.Name, m.Unit)
		}
		if len(m.Weights) != len(n.Tail) {
			return fmt.Errorf("metric %q has %d weights for %d arcs", m.Name, len(m.Weights), len(n.Tail))
		}
		if arc := slices.IndexFunc(m.Weights, func(w float64) bool { return !(w >= 0) }); arc >= 0 {
			return fmt.Errorf("metric %q gives the arc from %s to %s the weight %v; it must be 0 or more",
				m.Name, n.IDs.Name(n.NodeOf(n.Tail[arc])), n.IDs.Name(n.NodeOf(n.Head[arc])), m.Weights[arc])
		}
	}
	return nil
}

// maxNeighbours is well above what the cell tables allow. Each neighbour of a vertex
// is a member of one of the few cells around it, and a cell has at most MaxMembers.
const maxNeighbours = 4 * overlay.MaxMembers

// checkHubs refuses a node with too many neighbours, and names it. Partitioning
// would refuse the network too, but only after a long time.
func checkHubs(n *network.Network) error {
	degrees := make([]uint32, n.Vertices())
	for arc, tail := range n.Tail {
		degrees[tail]++
		degrees[n.Head[arc]]++
	}
	hub := uint32(slices.Index(degrees, slices.Max(degrees)))
	if degrees[hub] <= maxNeighbours {
		return nil
	}
	var neighbours []uint32
	for arc, tail := range n.Tail {
		if head := n.Head[arc]; tail == hub || head == hub {
			neighbours = append(neighbours, tail^head^hub)
		}
	}
	slices.Sort(neighbours)
	if count := len(slices.Compact(neighbours)); count > maxNeighbours {
		return fmt.Errorf("node %s has %s, and the limit is %d: the graph has no small separators, as road networks do. If that id stands for a missing one, drop its rows",
			text.Quote(n.IDs.Name(n.NodeOf(hub))), text.Count(count, "neighbour"), maxNeighbours)
	}
	return nil
}
