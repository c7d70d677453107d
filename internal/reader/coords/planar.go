package coords

import (
	"cmp"
	"fmt"
	"slices"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/crs"
	"salt.example/salt.git/internal/reader/text"
)

// Planar reports whether one of points cannot be degrees.
func Planar(points []geo.Point) bool { return slices.ContainsFunc(points, isPlanar) }

func isPlanar(p geo.Point) bool { return p.Known() && !p.InDegrees() }

// SetPlanar decides whether the positions of a network are degrees, by the system
// that its files declare or else by their range. It notes the result, and the
// nodes that have no position.
func SetPlanar(n *network.Network, declared crs.System) {
	if n.Points == nil {
		n.Notes = append(n.Notes, "no positions: places must be node ids; Options.Coords adds positions")
		return
	}
	witness := ""
	if node := slices.IndexFunc(n.Points, isPlanar); node >= 0 {
		p := n.Points[node]
		witness = fmt.Sprintf(" (node %s has x %.10g, y %.10g)", text.Quote(n.IDs.Name(uint32(node))), p.X, p.Y)
	}
	n.Planar = declared.Planar || witness != "" || n.Shapes != nil && Planar(n.Shapes.Points)
	if declared.Planar {
		n.Notes = append(n.Notes, fmt.Sprintf("the positions are planar, in %s of the system %.120q: a point is @Y,X", cmp.Or(declared.Unit, "the unit"), declared.Name))
	} else if n.Planar {
		note := "the positions are not degrees" + witness + ", so they are taken as planar: a point is @Y,X"
		if !slices.ContainsFunc(n.Points, func(p geo.Point) bool { return isPlanar(geo.Point{X: p.Y, Y: p.X}) }) {
			note += "; they would be degrees with latitude and longitude swapped"
		}
		n.Notes = append(n.Notes, note)
	}
	missing, first := 0, 0
	for node, p := range slices.Backward(n.Points) {
		if !p.Known() {
			missing, first = missing+1, node
		}
	}
	if missing > 0 {
		n.Notes = append(n.Notes, fmt.Sprintf("no position for %s, such as %s", text.Count(missing, "node"), text.Quote(n.IDs.Name(uint32(first)))))
	}
}
