package osm

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/builder/osm/internal/turns"
	"salt.example/salt.git/internal/network"
)

// maxWayNodes bounds the nodes of all open ways together, repeats included.
const maxWayNodes = 1<<31 - 1

// way is a way that the profile may use.
type way struct {
	id     int64
	street network.Street
	profile.Way
	// nodes holds ids at first, and indices into the extract's nodes after indexNodes.
	nodes []int64
	at    []element.Position
	// The way became the roads from firstRoad up to endRoad.
	firstRoad, endRoad uint32
	// cut says that a node is missing.
	cut bool
}

// wayBatch gathers ways and restrictions: the first pass.
func (x *extract) wayBatch() element.Batch {
	var ways []*way
	var restrictions []restriction
	var found report
	return element.Batch{
		Way: func(w *element.Way) {
			if !profile.IsRoad(w.Tags) {
				return
			}
			use := x.profile.Way(w.Tags, found.unread("way", w.ID))
			if !use.Open() {
				found.closedWays++
				return
			}
			ways = append(ways, &way{id: w.ID, street: x.profile.Street(w.ID, w.Tags), Way: use, nodes: slices.Clone(w.Nodes), at: slices.Clone(w.At)})
			found.wayNodes += int64(len(w.Nodes))
		},
		Relation: func(r *element.Relation) {
			switch turn := x.profile.Turn(r.Tags); turn {
			case profile.Free:
			case profile.Conditional:
				found.add(conditionalRestriction, r.ID)
			default:
				if parsed, ok := parseRestriction(r, turn); ok {
					restrictions = append(restrictions, parsed)
				} else {
					found.add(malformedRestriction, r.ID)
				}
			}
		},
		Done: func() error {
			x.ways, x.restrictions = append(x.ways, ways...), append(x.restrictions, restrictions...)
			x.report.merge(&found)
			if x.report.wayNodes > maxWayNodes {
				return fmt.Errorf("the roads have more nodes than the limit of %d; %s", maxWayNodes, cutAdvice)
			}
			return nil
		},
	}
}

// sortWays makes the network independent of the file's order, and drops repeats.
func (x *extract) sortWays() (err error) {
	slices.SortFunc(x.ways, func(a, b *way) int { return cmp.Compare(a.id, b.id) })
	x.ways = slices.CompactFunc(x.ways, func(a, b *way) bool {
		if a.id != b.id {
			return false
		}
		if err == nil && (a.Way != b.Way || !slices.Equal(a.nodes, b.nodes)) {
			err = errTwoVersions("way", a.id)
		}
		x.report.add(repeatedWay, a.id)
		return true
	})
	return err
}

func errTwoVersions(kind string, id int64) error {
	return fmt.Errorf("%s %d has two versions: %w", kind, id, element.ErrHistory)
}

// way returns the open way with an id, or nil.
func (x *extract) way(id int64) *way {
	if i, ok := sort.Find(len(x.ways), func(i int) int { return cmp.Compare(id, x.ways[i].id) }); ok {
		return x.ways[i]
	}
	return nil
}

// streets lists the ways that became roads, and the place of each arc's way in that list.
func (x *extract) streets(m *roadMap, arcs []turns.Edge) (streets []network.Street, arcStreet []uint32) {
	streets = make([]network.Street, 0, len(x.ways))
	roadStreet := make([]uint32, len(m.Roads))
	for _, w := range x.ways {
		for r := w.firstRoad; r < w.endRoad; r++ {
			roadStreet[r] = uint32(len(streets))
		}
		if w.firstRoad < w.endRoad {
			streets = append(streets, w.street)
		}
	}
	arcStreet = make([]uint32, len(arcs))
	for a, e := range arcs {
		arcStreet[a] = roadStreet[e.Road()]
	}
	return streets, arcStreet
}
