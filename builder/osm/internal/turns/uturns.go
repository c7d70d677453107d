package turns

// reach is how many junctions from a rule U-turns are banned.
const reach = 2

// banUTurns adds the bans that keep a route from dodging a rule by turning
// round just past it.
//
// Each ban costs a vertex, so it adds only those that a best route could break.
// Going out and straight back gains nothing unless it clears a history: a ban is
// needed only on an edge that can follow a watched one, and is then watched itself.
func banUTurns(g *Graph, exits lists[Edge], rules []Rule, h *histories) {
	near, demanded := nearRules(g, rules), demandedUTurns(rules)
	illegalAfter := func(e Edge) bool {
		at := g.Head(e)
		return near[at] && g.Open(e.Reverse()) && len(exits.of(at)) > 1 && !demanded[e]
	}

	var queue []Edge
	for e, watched := range h.watched {
		if watched {
			queue = append(queue, Edge(e))
		}
	}
	visits := make([]uint8, g.junctions())
	for i := 0; i < len(queue); i++ {
		in := queue[i]
		at := g.Head(in)
		if visits[at] == 2 { // two different ways in have led to every way out
			continue
		}
		visits[at]++
		for _, out := range exits.of(at) {
			if !illegalAfter(out) || out == in.Reverse() && illegalAfter(in) {
				continue
			}
			if !h.watched[out] {
				queue = append(queue, out)
			}
			h.add(Rule{Path: []Edge{out, out.Reverse()}})
		}
	}
}

// demandedUTurns has the edges after which a rule demands a U-turn.
func demandedUTurns(rules []Rule) map[Edge]bool {
	demanded := map[Edge]bool{}
	for _, rule := range rules {
		for i, e := range rule.Path[1:] {
			if rule.Only && e == rule.Path[i].Reverse() {
				demanded[rule.Path[i]] = true
			}
		}
	}
	return demanded
}

// nearRules marks the junctions within reach of those inside a rule's path.
func nearRules(g *Graph, rules []Rule) []bool {
	near := make([]bool, g.junctions())
	for _, rule := range rules {
		for _, e := range rule.Path[1:] {
			near[g.Tail(e)] = true
		}
	}
	for range reach {
		nearer := append([]bool(nil), near...)
		for _, road := range g.Roads {
			if a, b := road.Ends[0], road.Ends[1]; nearer[a] || nearer[b] {
				near[a], near[b] = true, true
			}
		}
	}
	return near
}
