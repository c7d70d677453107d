package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/overlay"
)

// piece is part of a path: maybe an arc, and then maybe a span, which is the
// best path inside a cell between two slots.
type piece struct {
	lead     overlay.Edge // its Arc is noArc if there is none
	cell     *cell
	from, to uint16 // without turns, the same if there is no span
	sides    spanSides
	// cached, unless 0, stands for the span: it counts from 1 in unpacker.hits.
	cached int32
	// firstEdge is where the piece begins among the arcs, while they are last first.
	firstEdge int32
	before    int32 // the piece that it follows, or -1

	// Once findEndChild has run: the child that holds the span's end, the end's slot in
	// it, and the costs to the end from the child's borders.
	child *cell
	end   int
	into  []uint32
}

const noArc = overlay.NoArc

// unpacker is the memory for turning spans into arcs.
type unpacker struct {
	pieces []piece
	work   []int32         // pieces with a span in an inner cell
	fresh  []overlay.Start // of spans whose memory has not been prefetched
	edges  []overlay.Edge
	zeros  bool // the path may have an arc that costs nothing
	tree   *leafTree

	cache  *overlay.PathCache // may be nil
	hits   [][]overlay.Edge
	misses []miss
}

// miss is a crossing that the cache lacks. Its arcs are those of the pieces from last
// back to the one after before, without the lead if it had one.
type miss struct {
	key          overlay.Crossing
	last, before int32
	hasLead      bool
}

func (s *Searcher) addSpan(c *cell, from, to int, sides spanSides) {
	s.pieces = append(s.pieces, piece{lead: overlay.Edge{Arc: noArc}, cell: c, from: uint16(from), to: uint16(to), sides: sides})
}

func (s *Searcher) addArc(e overlay.Edge) {
	s.pieces, s.zeros = append(s.pieces, piece{lead: e}), s.zeros || s.t.Weight(e.Arc) == 0
}

// schedule queues a new span.
func (s *Searcher) schedule(i int32) {
	if p := &s.pieces[i]; p.from != p.to {
		s.fresh = append(s.fresh, overlay.Start{Cell: p.cell, Slot: int(p.from)})
		if !p.cell.Leaf() {
			s.work = append(s.work, i)
		}
	}
}

// scheduleCrossing queues a new span between two borders, unless the cache has it.
func (s *Searcher) scheduleCrossing(i int32) {
	if p := &s.pieces[i]; s.cache != nil && p.from != p.to && !p.cell.Leaf() {
		key := overlay.Crossing{Cell: p.cell.ID, From: p.from, To: p.to}
		if edges, zeros, ok := s.cache.Get(key); ok {
			s.hits, s.zeros = append(s.hits, edges), s.zeros || zeros
			p.cached, p.to = int32(len(s.hits)), p.from
			return
		}
		s.misses = append(s.misses, miss{key, i, p.before, p.lead.Arc != noArc})
	}
	s.schedule(i)
}

// remember gives the cache the crossings that it lacked, while s.edges is last first.
func (s *Searcher) remember() {
	for _, m := range s.misses {
		end := int32(len(s.edges))
		if m.before >= 0 {
			end = s.pieces[m.before].firstEdge
		}
		if m.hasLead {
			end--
		}
		s.putCrossing(m.key, s.edges[s.pieces[m.last].firstEdge:end])
	}
}

func (s *Searcher) putCrossing(key overlay.Crossing, edges []overlay.Edge) {
	s.cache.Put(key, edges, s.zeros && slices.ContainsFunc(edges, func(e overlay.Edge) bool { return s.t.Weight(e.Arc) == 0 }))
}

// unpack turns s.pieces, which are in order, into a path.
func (s *Searcher) unpack(start uint32) Path {
	s.cache, s.hits, s.misses = s.t.PathCache(), s.hits[:0], s.misses[:0]
	if s.t.HasTurns() {
		s.unpackTurns()
	} else {
		s.unpackPieces()
	}
	clear(s.hits)
	s.cache = nil
	slices.Reverse(s.edges)
	path := Path{start, s.edges}
	if s.zeros {
		path.dropLoops(s.t)
	}
	return path
}

// unpackPieces lists the arcs last first. In each round it cuts one arc off the end of
// every span in an inner cell. Leaves are left to the end.
//
// Nearly all the time goes to cache and TLB misses, which overlap only within a few
// hundred instructions. So a round is several short loops, each with one kind of miss.
func (s *Searcher) unpackPieces() {
	if s.work, s.fresh, s.edges = s.work[:0], s.fresh[:0], s.edges[:0]; s.tree == nil {
		// Growing step by step would touch twice the pages, which a lone query pays for.
		s.tree, s.pieces, s.edges = new(leafTree), slices.Grow(s.pieces, 1<<10), make([]overlay.Edge, 0, 1<<12)
	}
	last := int32(len(s.pieces) - 1)
	for i := range last + 1 {
		s.pieces[i].before = i - 1
		s.schedule(i)
	}
	for done := 0; ; {
		s.t.PrefetchUnpack(s.fresh)
		round := s.work[done:]
		if s.fresh, done = s.fresh[:0], len(s.work); len(round) == 0 {
			break
		} else if done > 64*s.t.Vertices() {
			panic(errNoPath)
		}
		s.findEndChild(round...)
		for _, i := range round {
			s.split(i)
		}
	}
	for i := last; i >= 0; i = s.pieces[i].before {
		p := &s.pieces[i]
		if p.firstEdge = int32(len(s.edges)); p.cached != 0 {
			s.edges = append(s.edges, s.hits[p.cached-1]...)
		} else if p.from != p.to {
			s.splitLeaf(p.cell, int(p.from), int(p.to))
		}
		if p.lead.Arc != noArc {
			s.edges = append(s.edges, p.lead)
		}
	}
	s.remember()
}

func (s *Searcher) findEndChild(pieces ...int32) {
	t := s.t
	for _, i := range pieces {
		p := &s.pieces[i]
		p.child = t.ChildAt(p.cell, int(p.to))
	}
	for _, i := range pieces {
		p := &s.pieces[i]
		p.end = t.Slot(p.child, int(p.to-p.child.Row))
	}
	for _, i := range pieces {
		p := &s.pieces[i]
		p.into = t.Up(reverse, p.child, p.end, 1)
	}
	for _, i := range pieces {
		overlay.Prefetch(s.pieces[i].into)
	}
}

// inside reports whether a piece's span, whose costs are row, can stay inside the
// child that holds its end.
func (p *piece) inside(row []uint32) bool {
	rank := int(p.from) - int(p.child.Row)
	return uint(rank) < uint(len(p.into)) && p.into[rank] == row[p.to]
}

// entries returns the ends and weights of the arcs from the first into p.child.
func (s *Searcher) entries(p *piece) (ends []uint16, weights []uint32) {
	first := p.child.FirstEntry
	n := int(p.cell.FirstArc + p.cell.Arcs - first)
	return s.t.Ends.Slice(2*int(first), 2*n), s.t.WeightsFrom(first, n, &s.weights)
}

// lastArc returns the next of the entries, from one on, that can be the last arc
// of the cell on the span and has a tail that costs no more than the limit most. Else it returns -1.
func (p *piece) lastArc(row []uint32, ends []uint16, weights []uint32, arc int, most uint32) int {
	into, first, goal := p.into, p.child.Row, uint64(row[p.to])
	for ; arc < len(weights); arc++ {
		pair := ends[2*arc : 2*arc+2 : 2*arc+2]
		head := int(pair[1] - first)
		if head >= len(into) {
			break
		}
		if cost := row[pair[0]]; uint64(cost)+uint64(weights[arc])+uint64(into[head]) == goal && cost <= most {
			return arc
		}
	}
	return -1
}

func (s *Searcher) split(i int32) {
	p := &s.pieces[i]
	row := s.t.Square(p.cell, int(p.from), 1)
	if p.inside(row) {
		p.cell, p.from, p.to = p.child, uint16(s.t.Slot(p.child, int(p.from-p.child.Row))), uint16(p.end)
		s.scheduleCrossing(i)
		return
	}
	ends, weights := s.entries(p)
	if arc := p.lastArc(row, ends, weights, 0, row[p.to]-1); arc >= 0 && row[p.to] > 0 {
		s.zeros = s.zeros || weights[arc] == 0
		i = s.cut(i, arc, ends)
	} else {
		i = s.skipFreeSteps(i, row)
	}
	if p = &s.pieces[i]; p.from != p.to {
		s.work = append(s.work, i)
	}
}

// cut leaves a piece with one of its entries and the rest of its span. It returns
// a new piece with what comes before that.
func (s *Searcher) cut(i int32, arc int, ends []uint16) int32 {
	n := int32(len(s.pieces))
	s.pieces = append(s.pieces, piece{})
	p, start, head := &s.pieces[i], &s.pieces[n], ends[2*arc+1]
	start.lead, start.cell, start.from, start.to, start.before = p.lead, p.cell, p.from, ends[2*arc], p.before
	p.lead = overlay.Edge{To: s.t.Member(p.cell, int(head)), Arc: p.child.FirstEntry + uint32(arc)}
	p.cell, p.from, p.to, p.before = p.child, uint16(s.t.Slot(p.child, int(head-p.child.Row))), uint16(p.end), n
	s.scheduleCrossing(i)
	return n
}

// skipFreeSteps shortens a span whose last steps all cost nothing, until the next
// does cost something. It searches breadth first, so as not to go round in circles.
func (s *Searcher) skipFreeSteps(i int32, row []uint32) int32 {
	type hop struct {
		slot        uint16
		arc, before int
	}
	probe, end := &s.pieces[i], s.pieces[i].to
	goal, hops, seen := row[probe.to], []hop{{slot: probe.to}}, map[uint16]bool{probe.to: true}
	at := 0
	for ; ; at++ {
		if at == len(hops) {
			panic(errNoPath)
		}
		probe.to = hops[at].slot
		s.findEndChild(i)
		ends, weights := s.entries(probe)
		if probe.inside(row) || goal > 0 && probe.lastArc(row, ends, weights, 0, goal-1) >= 0 {
			break
		}
		for arc := probe.lastArc(row, ends, weights, 0, goal); arc >= 0; arc = probe.lastArc(row, ends, weights, arc+1, goal) {
			if tail := ends[2*arc]; !seen[tail] {
				seen[tail], hops = true, append(hops, hop{tail, arc, at})
			}
		}
	}
	probe.to = end
	var arcs []int
	for ; at > 0; at = hops[at].before {
		arcs = append(arcs, hops[at].arc)
	}
	for _, arc := range slices.Backward(arcs) {
		s.findEndChild(i)
		ends, _ := s.entries(&s.pieces[i])
		i = s.cut(i, arc, ends)
	}
	s.zeros = true
	return i
}
