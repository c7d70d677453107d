package runtime

import (
	"strings"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/network"
)

// Street describes a road. It is empty where the file does not describe its roads.
type Street struct {
	// Name is as in "Rue Grimaldi", and Ref as in "A 8". Either may be empty.
	Name, Ref string
	// WayID is the id of the OpenStreetMap way, or 0.
	WayID int64
	Class RoadClass
}

// RoadClass is a set of kinds of road.
type RoadClass uint8

// The kinds of road. A car train is a Ferry.
const (
	Ferry    = RoadClass(network.Ferry)
	Tunnel   = RoadClass(network.Tunnel)
	Toll     = RoadClass(network.Toll)
	Motorway = RoadClass(network.Motorway)
	Unpaved  = RoadClass(network.Unpaved)
	Steps    = RoadClass(network.Steps)

	allClasses = Ferry | Tunnel | Toll | Motorway | Unpaved | Steps
)

// String returns the name, the ref, or both, as in "La Provençale (A 8)".
func (s Street) String() string {
	if s.Name == "" || s.Ref == "" {
		return s.Name + s.Ref
	}
	return s.Name + " (" + s.Ref + ")"
}

func streetOf(ix *index.Index, record index.Street) Street {
	name, ref := ix.Streets.Label(record)
	return Street{strings.ToValidUTF8(name, "\uFFFD"), strings.ToValidUTF8(ref, "\uFFFD"), record.WayID, RoadClass(record.Class) & allClasses}
}

// Street returns the street that p lies on. A junction that Node returned has none.
func (p Place) Street() (street Street, err error) {
	if p.ix == nil {
		return street, errForeign
	}
	err = p.ix.run(func(*worker) error {
		ix, road := p.ix.data, p.data.Main.Road
		if p.road != 0 {
			road = ix.Map.Road(p.road - 1)
		} else if _, isNode := p.data.Main.Node(); isNode {
			return nil
		}
		street = streetOf(ix, ix.StreetOfRoad(road))
		return nil
	})
	return street, err
}

// Between returns the ids of the two neighbouring nodes between which p lies. If p
// is a junction that Node returned, both are its own.
func (p Place) Between() (a, b string, err error) {
	if p.ix == nil {
		return "", "", errForeign
	}
	err = p.ix.run(func(*worker) error {
		ix, road := p.ix.data, p.data.Main.Road
		if p.road != 0 {
			road = ix.Map.Road(p.road - 1)
		} else if node, isNode := p.data.Main.Node(); isNode {
			a, b = ix.Name(node), ix.Name(node)
			return nil
		}
		a, b = p.data.Main.Between(ix, road)
		return nil
	})
	return a, b, err
}
