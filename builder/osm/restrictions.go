package osm

import (
	"cmp"
	"context"
	"slices"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/builder/osm/internal/turns"
)

// A restriction past these limits is skipped as malformed.
const (
	maxRestrictionWays  = 32
	maxRestrictionRoads = 256 // along its via ways
)

// restriction is a turn restriction as the file states it.
type restriction struct {
	id   int64
	only bool
	// from and to are ways. Several occur in no_entry and no_exit.
	from, to []int64
	// viaNode counts if there are no viaWays.
	viaNode int64
	viaWays []int64
}

func (f *finds) addRestriction(r *element.Relation, turn profile.Turn) {
	switch turn {
	case profile.Free:
	case profile.Conditional:
		f.report.add(conditionalRestriction, r.ID)
	default:
		if parsed, ok := parseRestriction(r, turn); ok {
			f.restrictions = append(f.restrictions, parsed)
		} else {
			f.report.add(malformedRestriction, r.ID)
		}
	}
}

func parseRestriction(r *element.Relation, turn profile.Turn) (restriction, bool) {
	t := restriction{id: r.ID, only: turn == profile.Only}
	viaNodes := 0
	for _, m := range r.Members {
		switch way := m.Kind == element.WayKind; {
		case m.Role == "from" && way:
			t.from = append(t.from, m.ID)
		case m.Role == "to" && way:
			t.to = append(t.to, m.ID)
		case m.Role == "via" && way:
			t.viaWays = append(t.viaWays, m.ID)
		case m.Role == "via" && m.Kind == element.NodeKind:
			t.viaNode = m.ID
			viaNodes++
		case m.Role == "from" || m.Role == "via" || m.Role == "to":
			return t, false
		}
	}
	t.from, t.to = slices.Compact(t.from), slices.Compact(t.to)
	return t, turn != profile.Unknown &&
		(len(t.from) == 1 || len(t.from) > 1 && turn == profile.NoEntry) &&
		(len(t.to) == 1 || len(t.to) > 1 && turn == profile.NoExit) &&
		viaNodes+min(len(t.viaWays), 1) == 1 &&
		len(t.from)+len(t.viaWays)+len(t.to) <= maxRestrictionWays
}

// rules lays the restrictions on the roads, and reports those that do not fit.
func (x *extract) rules(ctx context.Context, m *roadMap) ([]turns.Rule, error) {
	slices.SortStableFunc(x.restrictions, func(a, b restriction) int { return cmp.Compare(a.id, b.id) })
	var rules []turns.Rule
	room := m.Budget()
	for _, t := range x.restrictions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		before := len(rules)
		var why issue
		for _, from := range t.from {
			for _, to := range t.to {
				var paths [][]turns.Edge
				paths, why = x.paths(m, t, from, to)
				for _, path := range paths {
					rules = append(rules, turns.Rule{Path: path, Only: t.only})
					room -= len(path)
				}
			}
		}
		if room < 0 {
			return nil, turns.ErrTangled
		}
		if len(rules) > before {
			x.report.restrictions++
		} else {
			x.report.add(why, t.id)
		}
	}
	return rules, nil
}

// paths returns the edges that lead from one way to another, or why none do.
func (x *extract) paths(m *roadMap, t restriction, fromID, toID int64) ([][]turns.Edge, issue) {
	from, to := x.way(fromID), x.way(toID)
	via := make([]*way, len(t.viaWays))
	roads := 0
	for i, id := range t.viaWays {
		if via[i] = x.way(id); via[i] == nil || via[i].cut || via[i].firstRoad == via[i].endRoad {
			return nil, absentRestriction
		}
		roads += int(via[i].endRoad - via[i].firstRoad)
	}
	switch {
	case from == nil || to == nil:
		return nil, absentRestriction
	case roads > maxRestrictionRoads:
		return nil, malformedRestriction
	}

	middles := []chain{{start: t.viaNode, end: t.viaNode}}
	if len(via) > 0 {
		middles = m.chains(via)
	}
	var paths [][]turns.Edge
	why := disjointRestriction
	if from.cut || to.cut {
		why = absentRestriction
	}
	// On one way that goes on past its via node, a U-turn is meant from both sides.
	uTurn := from == to && len(via) == 0
	for _, middle := range middles {
		outs := m.edgesFrom(to, middle.end)
		for _, back := range m.edgesFrom(from, middle.start) {
			for _, out := range outs {
				why = idleRestriction
				if uTurn && out != back {
					continue
				}
				if path := slices.Concat([]turns.Edge{back.Reverse()}, middle.edges, []turns.Edge{out}); m.passable(path) {
					paths = append(paths, path)
				}
			}
		}
	}
	if len(paths) > 1 && (!uTurn || t.only) {
		return nil, ambiguousRestriction
	}
	return paths, why
}

// chain is a run of edges between two OpenStreetMap nodes.
type chain struct {
	start, end int64
	edges      []turns.Edge
}

// chains joins ways end to end, in each direction, whatever order they come in.
func (m *roadMap) chains(ways []*way) (chains []chain) {
	for i, first := range ways {
		for _, backward := range []bool{false, true} {
			c := chain{start: m.wayEnd(first, backward)}
			m.extend(&c, first, backward)
			rest := slices.Delete(slices.Clone(ways), i, i+1)
			for len(rest) > 0 {
				next := slices.IndexFunc(rest, func(w *way) bool { return m.wayEnd(w, false) == c.end || m.wayEnd(w, true) == c.end })
				if next < 0 {
					break
				}
				m.extend(&c, rest[next], m.wayEnd(rest[next], false) != c.end)
				rest = slices.Delete(rest, next, next+1)
			}
			if len(rest) == 0 {
				chains = append(chains, c)
			}
		}
	}
	return chains
}

func (m *roadMap) extend(c *chain, w *way, backward bool) {
	for k := range w.endRoad - w.firstRoad {
		e := turns.Along(w.firstRoad + k)
		if backward {
			e = turns.Along(w.endRoad - 1 - k).Reverse()
		}
		c.edges = append(c.edges, e)
	}
	c.end = m.wayEnd(w, !backward)
}

// wayEnd returns the first or the last node of a way.
func (m *roadMap) wayEnd(w *way, last bool) int64 {
	if last {
		return m.nodeID(m.Roads[w.endRoad-1].Ends[1])
	}
	return m.nodeID(m.Roads[w.firstRoad].Ends[0])
}

// edgesFrom lists the edges of a way that leave a node, open or not. Four are
// enough for any way that does not knot itself there.
func (m *roadMap) edgesFrom(w *way, node int64) (edges []turns.Edge) {
	for e := turns.Along(w.firstRoad); e < turns.Along(w.endRoad) && len(edges) < 4; e++ {
		if m.nodeID(m.Tail(e)) == node {
			edges = append(edges, e)
		}
	}
	return edges
}

// passable reports whether no one-way and no barrier is in the way of a path.
// Restrictions are signs for those who ride, so they do not lie along pushed edges.
func (m *roadMap) passable(path []turns.Edge) bool {
	for i, e := range path {
		if !m.Open(e) || m.pushed[e] || i > 0 && m.Head(path[i-1]) != m.Tail(e) {
			return false
		}
	}
	return true
}
