package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
)

// Unpacking turns spans into arcs. A span in an inner cell ends in some child. Either it
// lies wholly in that child, or it enters it for the last time by an arc of the cell. That
// arc is the one for which three costs add up to the span's: the cost to the arc's tail, its
// weight, and the cost across the child from its head. So a span becomes a shorter span, an
// arc, and a crossing of the child, which is a span one level down:
//
//	from ........... tail -> head ..... to
//	  (same cell)      (arc)   (child)
//
// The shorter span must also cost less, or arcs that cost nothing could lead in a circle.
// skipFreeSteps deals with those. Spans in leaves are left to the end; see leafpath.go.

// unpacker is the memory for that.
type unpacker struct {
	pieces []piece
	work   []int32         // pieces with a span in an inner cell
	fresh  []overlay.Start // of spans whose memory has not been prefetched
	edges  []overlay.Edge
	zeros  bool // the path may have an arc that costs nothing
	tree   *leafTree
	// folded is 1 with turns, where the cost to a tail is that to its head less the weight.
	// It is 0 where the tail has a column of its own.
	folded uint32

	cache   *overlay.PathCache // may be nil
	lookups []lookup
	hits    [][]overlay.Edge
	misses  []miss
}

// lookup is a piece whose span is a crossing that the cache may have.
type lookup struct {
	key   overlay.Crossing
	piece int32
}

// miss is a crossing that the cache lacks. Its arcs are those of the pieces from last
// back to the one after before, without the lead if it had one.
type miss struct {
	key          overlay.Crossing
	last, before int32
	hasLead      bool
}

// unpack turns s.pieces, which are in order, into a path.
func (s *Searcher) unpack(start uint32) Path {
	s.cache, s.hits, s.misses = s.t.PathCache(), s.hits[:0], s.misses[:0]
	s.work, s.fresh, s.edges, s.folded = s.work[:0], s.fresh[:0], s.edges[:0], 0
	if s.t.HasTurns() {
		s.folded = 1
	}
	if s.tree == nil {
		// Growing step by step would touch twice the pages, which a lone query pays for.
		s.tree, s.pieces, s.edges = new(leafTree), slices.Grow(s.pieces, 1<<10), make([]overlay.Edge, 0, 1<<12)
	}
	last := int32(len(s.pieces) - 1)
	for i := range last + 1 {
		s.pieces[i].before = i - 1
		s.schedule(i)
	}
	s.splitInnerSpans()
	s.listEdges(last)
	s.remember()
	clear(s.hits)
	s.cache = nil
	slices.Reverse(s.edges)
	path := Path{start, s.edges}
	if s.zeros {
		path.dropLoops(s.t, s.folded == 0)
	}
	return path
}

// schedule queues a new span.
func (s *Searcher) schedule(i int32) {
	switch p := &s.pieces[i]; {
	case p.cell == nil:
	case p.cell.Leaf():
		s.fresh = append(s.fresh, overlay.Start{Cell: p.cell, Row: int32(p.from), Dir: p.dir})
	default:
		s.fresh, s.work = append(s.fresh, overlay.Start{Cell: p.cell, Row: int32(p.row)}), append(s.work, i)
	}
}

// crossChild replaces a piece's span by the crossing of its child from an entry of some rank.
func (s *Searcher) crossChild(i int32, rank int) {
	p := &s.pieces[i]
	p.cell = nil
	switch {
	case s.folded == 0 && rank == int(p.end):
	case s.cache == nil:
		p.setCrossing(s.t, rank)
		s.schedule(i)
	default:
		key := overlay.Crossing{Cell: p.child.ID, From: uint16(rank), To: p.end}
		s.cache.PrefetchSlot(key)
		s.lookups = append(s.lookups, lookup{key, i})
	}
}

// lookUpCrossings takes the new crossings from the cache, and queues those that it lacks.
func (s *Searcher) lookUpCrossings() {
	for _, l := range s.lookups {
		s.cache.PrefetchEntry(l.key)
	}
	for _, l := range s.lookups {
		p := &s.pieces[l.piece]
		edges, zeros, ok := s.cache.Get(l.key)
		if ok {
			s.hits, s.zeros = append(s.hits, edges), s.zeros || zeros
			p.cached = int32(len(s.hits))
			continue
		}
		s.misses = append(s.misses, miss{l.key, l.piece, p.before, p.lead.Arc != noArc})
		p.setCrossing(s.t, int(l.key.From))
		s.schedule(l.piece)
	}
	s.lookups = s.lookups[:0]
}

// splitInnerSpans cuts one arc off the end of every span in an inner cell, round after round.
//
// Nearly all the time goes to cache and TLB misses, which overlap only within a few
// hundred instructions. So a round is several short loops, each with one kind of miss.
func (s *Searcher) splitInnerSpans() {
	for done := 0; ; {
		s.t.PrefetchUnpack(s.fresh)
		round := s.work[done:]
		s.fresh, done = s.fresh[:0], len(s.work)
		if len(round) == 0 {
			return
		}
		if done/64 > s.t.Vertices() {
			panic(errNoPath)
		}
		s.findEndChild(round...)
		for _, i := range round {
			s.split(i)
		}
		s.lookUpCrossings()
	}
}

// listEdges lists the arcs of all pieces, last first.
func (s *Searcher) listEdges(last int32) {
	for i := last; i >= 0; i = s.pieces[i].before {
		p := &s.pieces[i]
		p.firstEdge = int32(len(s.edges))
		if p.cached != 0 {
			s.edges = append(s.edges, s.hits[p.cached-1]...)
		} else if p.cell != nil && p.from != p.to {
			s.splitLeaf(p)
		}
		if p.lead.Arc != noArc {
			s.edges = append(s.edges, p.lead)
		}
	}
}

// remember gives the cache the crossings that it lacked, while s.edges is last first.
func (s *Searcher) remember() {
	isFree := func(e overlay.Edge) bool { return s.t.Weight(e.Arc) == 0 }
	for _, m := range s.misses {
		end := int32(len(s.edges))
		if m.before >= 0 {
			end = s.pieces[m.before].firstEdge
		}
		if m.hasLead {
			end--
		}
		edges := s.edges[s.pieces[m.last].firstEdge:end]
		s.cache.Put(m.key, edges, s.zeros && slices.ContainsFunc(edges, isFree))
	}
}

func (s *Searcher) findEndChild(pieces ...int32) {
	t := s.t
	for _, i := range pieces {
		p := &s.pieces[i]
		child, rank := t.ChildAt(exit, p.cell, int(p.to))
		p.child, p.end, p.firstEntry = child, uint16(rank), t.On(entry, child).Row
	}
	for _, i := range pieces {
		p := &s.pieces[i]
		t.PrefetchBorders(entry, p.child)
		p.into = t.Across(reverse, p.child, int(p.end))
	}
	for _, i := range pieces {
		overlay.Prefetch(s.pieces[i].into)
	}
}

// inside reports whether a piece's span can stay inside the child that holds its end.
func (p *piece) inside() bool {
	rank := int(p.from) - int(p.firstEntry)
	return uint(rank) < uint(len(p.into)) && p.paid+p.into[rank] == p.cost
}

// arcsIn is the arcs of a cell, from the first that ends in the last child of a span.
type arcsIn struct {
	links   []uint16
	weights []uint32
	folded  uint32
	// The cost from the span's start to a slot is costs[first+slot*stride].
	costs         []uint32
	first, stride int
}

// load sets a to the arcs into the last child of a piece's span.
func (a *arcsIn) load(s *Searcher, p *piece) {
	t, c, before := s.t, p.cell, int(p.child.FirstEntry-p.cell.FirstArc)
	a.links, a.weights, a.folded = t.LinksOf(c)[2*before:], t.WeightsFrom(p.child.FirstEntry, int(c.Arcs)-before, &s.weights), s.folded
	row, isTerminal := t.InSquare(exit, c, int(p.row), 1)
	if isTerminal != 0 {
		a.costs, a.stride = t.Up(reverse, c, 0, t.Size(c)), t.Width(entry, c)
		a.first = int(p.row - t.Terminals(entry, c)[0])
		return
	}
	column, skipped := t.InSquare(entry, c, int(p.firstEntry), len(p.into))
	a.costs, a.first, a.stride = t.Square(c, row, 1), column-skipped-int(p.firstEntry), 1
}

// toTail returns the cost from the span's start to the tail of an arc.
func (a *arcsIn) toTail(arc int) uint32 {
	return a.costs[a.first+int(a.links[2*arc+int(a.folded)])*a.stride] - a.weights[arc]*a.folded
}

// endAtTail makes p's span end at the tail of an arc.
func (a *arcsIn) endAtTail(p *piece, arc int) { p.to, p.cost = a.links[2*arc], a.toTail(arc) }

// last returns the next arc, from one on, that can be the last of the cell on p's span
// and whose tail costs no more than most. Else it returns -1.
func (a *arcsIn) last(p *piece, arc int, most uint32) int {
	into, first, goal := p.into, p.firstEntry, uint64(p.cost)
	for ; arc < len(a.weights); arc++ {
		head := int(a.links[2*arc+1] - first)
		if head >= len(into) {
			break
		}
		cost := a.toTail(arc)
		if uint64(cost)+uint64(a.weights[arc])+uint64(into[head]) == goal && cost <= most {
			return arc
		}
	}
	return -1
}

func (s *Searcher) split(i int32) {
	p := &s.pieces[i]
	if p.inside() {
		s.crossChild(i, int(p.from-p.firstEntry))
		return
	}
	var arcs arcsIn
	arcs.load(s, p)
	arc := arcs.last(p, 0, p.cost-1)
	if arc >= 0 && p.cost > 0 {
		s.zeros = s.zeros || arcs.weights[arc] == 0
		i = s.cut(i, &arcs, arc)
	} else {
		i = s.skipFreeSteps(i)
	}
	p = &s.pieces[i]
	if s.folded == 0 && p.from == p.to { // it has reached its start
		p.cell = nil
		return
	}
	s.work = append(s.work, i)
}

// cut leaves a piece with an arc into its child, and the rest of its span. It returns
// a new piece with what comes before that.
func (s *Searcher) cut(i int32, arcs *arcsIn, arc int) int32 {
	n := int32(len(s.pieces))
	s.pieces = append(s.pieces, piece{})
	p, start := &s.pieces[i], &s.pieces[n]
	start.lead, start.cell, start.from, start.row, start.before = p.lead, p.cell, p.from, p.row, p.before
	start.paid = p.paid
	arcs.endAtTail(start, arc)
	rank := int(arcs.links[2*arc+1] - p.firstEntry)
	p.lead, p.before = overlay.Edge{To: s.t.BordersOn(entry, p.child)[rank], Arc: p.child.FirstEntry + uint32(arc)}, n
	s.crossChild(i, rank)
	return n
}

// skipFreeSteps shortens a span whose last steps all cost nothing, until the next
// does cost something. It searches breadth first, so as not to go round in circles.
func (s *Searcher) skipFreeSteps(i int32) int32 {
	// A step is a shorter span, with the arc that leads from it to an earlier step.
	type step struct {
		span       piece
		arc, after int
	}
	probe := &s.pieces[i]
	goal, steps, seen := probe.cost, []step{{span: *probe}}, map[uint16]bool{probe.to: true}
	var arcs arcsIn
	at := 0
	for ; ; at++ {
		if at == len(steps) {
			panic(errNoPath)
		}
		*probe = steps[at].span
		s.findEndChild(i)
		arcs.load(s, probe)
		if probe.inside() || goal > 0 && arcs.last(probe, 0, goal-1) >= 0 {
			break
		}
		for arc := arcs.last(probe, 0, goal); arc >= 0; arc = arcs.last(probe, arc+1, goal) {
			next := step{*probe, arc, at}
			arcs.endAtTail(&next.span, arc)
			if !seen[next.span.to] {
				seen[next.span.to], steps = true, append(steps, next)
			}
		}
	}
	*probe = steps[0].span
	var taken []int
	for ; at > 0; at = steps[at].after {
		taken = append(taken, steps[at].arc)
	}
	for _, arc := range slices.Backward(taken) {
		s.findEndChild(i)
		arcs.load(s, &s.pieces[i])
		i = s.cut(i, &arcs, arc)
	}
	s.zeros = true
	return i
}
