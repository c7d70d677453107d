package index

import (
	"cmp"
	"slices"
	"sort"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/network"
)

// KnowsRestarts reports whether Restart can be trusted. Format 1 does not say
// which copies of a node stand for turn bans, and which for no-through zones.
func (ix *Index) KnowsRestarts() bool { return ix.Meta.Format >= 2 }

// Restart returns the state in which a route goes on after a stop in another; see
// network.Network.Restarts. States are arcs if there are turns, and else vertices.
func (ix *Index) Restart(state uint32) uint32 {
	n := ix.restarts.Len()
	if i := sort.Search(n, func(i int) bool { return ix.restarts.At(uint32(i)).From >= state }); i < n && ix.restarts.At(uint32(i)).From == state {
		return ix.restarts.At(uint32(i)).To
	}
	return state
}

// RenumberRestarts returns restarts with the given new number of each state, sorted.
func RenumberRestarts(restarts []network.Restart, number []uint32) []network.Restart {
	restarts = slices.Clone(restarts)
	for i, r := range restarts {
		restarts[i] = network.Restart{From: number[r.From], To: number[r.To]}
	}
	slices.SortFunc(restarts, func(a, b network.Restart) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	return restarts
}

func (ix *Index) setRestarts(p *Plan, layout *overlay.Layout) error {
	if len(p.Restarts) == 0 {
		return nil
	}
	number := layout.Vertex
	if p.Turns != nil {
		number = make([]uint32, len(layout.Origin))
		for arc, planned := range layout.Origin {
			number[planned] = uint32(arc)
		}
	}
	for _, r := range p.Restarts {
		if p.Meta.Format < 2 || int(max(r.From, r.To)) >= len(number) || !p.samePlace(r) {
			return format.Corrupt("its restarts do not match its graph")
		}
	}
	ix.restarts = format.Of(RenumberRestarts(p.Restarts, number))
	return nil
}

// samePlace reports whether both states of a restart are copies of one node or directed road.
func (p *Plan) samePlace(r network.Restart) bool {
	if p.Turns == nil {
		return p.NodeOf(r.From) == p.NodeOf(r.To)
	}
	return p.Tail[r.From] == p.Tail[r.To] && p.Head[r.From] == p.Head[r.To] && (p.Shapes == nil || p.Shapes.ArcRoad[r.From] == p.Shapes.ArcRoad[r.To])
}

// planRestarts returns the Restarts of the index's Plan, which has the index's
// arcs, and these numbers of its vertices.
func (ix *Index) planRestarts(vertex []uint32) []network.Restart {
	if ix.Topology.HasTurns() {
		return slices.Clone(ix.restarts.All())
	}
	return RenumberRestarts(ix.restarts.All(), vertex)
}
