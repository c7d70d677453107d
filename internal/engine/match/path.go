package match

import (
	"math"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/query"
	"salt.example/salt.git/internal/engine/spatial"
)

// piece is a part of a path that lies within one stretch, as a query.Segment does.
type piece struct {
	span, road int32
	// from and to count stretches along the road.
	from, to   float64
	start, end spatial.XY
	// before is the length of the path up to start.
	before, metres float64
}

// cursor is a position on the pieces.
type cursor struct {
	piece int
	share float64
}

// visit is the travel on one link, between two positions that count stretches along its road.
type visit struct {
	link     int32
	from, to float64
}

// matching makes a Matching of a chain of states, for the fixes from first up to end.
func (t *Matcher) matching(chain []*state, first, end int32) Matching {
	spans, anchors := t.lay(chain)
	found := Matching{Spans: spans}
	found.Placed = make([]Placed, 0, end-first)
	at, next := anchors[0], 0
	for fix := first; fix < end; fix++ {
		if next < len(chain) && chain[next].fix == fix {
			at = anchors[next]
			found.Placed = append(found.Placed, t.placed(fix, at, fix))
			next++
			continue
		}
		nearest := t.nearest(fix, at, anchors[min(next, len(chain)-1)])
		p := t.placed(fix, nearest, chain[max(next-1, 0)].fix)
		if errorPrice(p.Moved, t.noiseOf(fix)) < outlierPrice {
			found.Placed, at = append(found.Placed, p), nearest
		}
	}
	found.Confidence = t.confidence(chain, anchors, found.Placed)
	return found
}

// lay fills t.pieces with the path of a chain. It returns the path's spans, and where each state lies.
func (t *Matcher) lay(chain []*state) (spans []query.Span, anchors []cursor) {
	visits, visitOf := t.visits(chain)
	t.pieces, anchors = t.pieces[:0], make([]cursor, 0, len(chain))
	var at cursor
	for i, v := range visits {
		moves := v.from != v.to
		if moves || i == len(visits)-1 && len(spans) == 0 {
			at = cursor{piece: len(t.pieces)}
			t.appendPieces(int32(len(spans)), v)
			spans = append(spans, t.span(v))
		}
		for len(anchors) < len(chain) && visitOf[len(anchors)] == i {
			if moves {
				at = t.locate(at.piece, chain[len(anchors)].at)
			}
			anchors = append(anchors, at)
		}
		if moves {
			at = cursor{len(t.pieces) - 1, 1}
		}
	}
	return spans, anchors
}

// visits returns the path of a chain, and the visit in which each state lies.
func (t *Matcher) visits(chain []*state) (visits []visit, visitOf []int) {
	visits = []visit{{chain[0].link, chain[0].at, chain[0].at}}
	visitOf = make([]int, len(chain))
	for i, s := range chain[1:] {
		path := t.paths[s.firstLink:s.endLink]
		if last := visits[len(visits)-1]; path[0] != last.link {
			visits = append(visits, visit{path[0], last.to, last.to})
		}
		for _, next := range path[1:] {
			last := &visits[len(visits)-1]
			_, last.to = t.endsOf(last.link)
			start, _ := t.endsOf(next)
			visits = append(visits, visit{next, start, start})
		}
		// Rounding must not make a visit run backwards.
		if last := &visits[len(visits)-1]; t.links[last.link].against {
			last.to = min(last.to, s.at)
		} else {
			last.to = max(last.to, s.at)
		}
		visitOf[i+1] = len(visits) - 1
	}
	return visits, visitOf
}

// endsOf returns where on its road a link starts and ends.
func (t *Matcher) endsOf(number int32) (start, end float64) {
	l := &t.links[number]
	if l.against {
		return float64(t.roads[l.road].stretches), 0
	}
	return 0, float64(t.roads[l.road].stretches)
}

func (t *Matcher) span(v visit) query.Span {
	l, roads := &t.links[v.link], &t.m.Index.Map
	road := t.directed(l)
	return query.Span{
		Road: road, Arc: l.arc,
		Low: query.OffsetAt(roads, road.Road, min(v.from, v.to)), High: query.OffsetAt(roads, road.Road, max(v.from, v.to)),
	}
}

// appendPieces cuts a visit at its bends. An empty visit gives one empty piece.
func (t *Matcher) appendPieces(span int32, v visit) {
	roads, r := &t.m.Index.Map, &t.roads[t.links[v.link].road]
	from, start := v.from, roads.PointAt(r.Road, v.from)
	for more := true; more; more = from != v.to {
		to := min(math.Floor(from)+1, v.to)
		if v.to < from {
			to = max(math.Ceil(from)-1, v.to)
		}
		end := roads.PointAt(r.Road, to)
		p := piece{
			span: span, road: t.links[v.link].road, from: from, to: to,
			start: roads.Encode(start), end: roads.Encode(end), metres: roads.Distance(start, end),
		}
		if n := len(t.pieces); n > 0 {
			p.before = t.pieces[n-1].before + t.pieces[n-1].metres
		}
		t.pieces = array.Append(t.pieces, p)
		from, start = to, end
	}
}

// locate finds a position on the road of the last pieces, from a piece on.
func (t *Matcher) locate(first int, at float64) cursor {
	for i := first; ; i++ {
		p := &t.pieces[i]
		share := (at - p.from) / (p.to - p.from)
		if share <= 1 || i == len(t.pieces)-1 {
			return cursor{i, min(max(share, 0), 1)}
		}
	}
}

// nearest returns the position between two others that is nearest to a fix.
func (t *Matcher) nearest(fix int32, from, to cursor) cursor {
	plane := &t.planes[fix]
	best, least := from, t.offsetOf(plane, from).Length()
	// A path that is much longer than the straight line is not how the vehicle got there.
	farthest := t.metresAt(from) + 3*least + spacing*t.noise
	for i := from.piece; i <= to.piece && t.pieces[i].before <= farthest; i++ {
		_, share := spatial.Foot(plane.Locate(t.pieces[i].start), plane.Locate(t.pieces[i].end))
		if i == to.piece {
			share = min(share, to.share)
		}
		if i == from.piece {
			share = max(share, from.share)
		}
		distance := t.offsetOf(plane, cursor{i, share}).Length()
		if distance < least {
			best, least = cursor{i, share}, distance
		}
	}
	return best
}

// offsetOf returns where a position lies on a plane.
func (t *Matcher) offsetOf(plane *spatial.Plane, at cursor) spatial.Vector {
	a, b := plane.Locate(t.pieces[at.piece].start), plane.Locate(t.pieces[at.piece].end)
	return spatial.Vector{East: a.East + at.share*(b.East-a.East), North: a.North + at.share*(b.North-a.North)}
}

func (t *Matcher) metresAt(at cursor) float64 {
	return t.pieces[at.piece].before + at.share*t.pieces[at.piece].metres
}

// placed describes a fix at a position. It has the rivals of a fix that was kept.
func (t *Matcher) placed(fix int32, at cursor, kept int32) Placed {
	p := &t.pieces[at.piece]
	along := min(max(p.from+at.share*(p.to-p.from), min(p.from, p.to)), max(p.from, p.to))
	point := t.m.Index.Map.PointAt(t.roads[p.road].Road, along)
	return Placed{fix, p.span, int32(at.piece), along, point, t.metresAt(at), t.offsetOf(&t.planes[fix], at).Length(), int(t.rivals[kept])}
}

// confidence averages the trust in each step over the path's length, and takes off the
// share of outliers.
func (t *Matcher) confidence(chain []*state, anchors []cursor, placed []Placed) float64 {
	var trusted, total, before float64
	for i, s := range chain {
		metres := t.metresAt(anchors[i]) - before
		weight := metres + spacing*t.noise
		trusted += weight * trust(float64(s.doubt), metres)
		total += weight
		before += metres
	}
	fixes := placed[len(placed)-1].Fix - placed[0].Fix + 1
	return trusted / total * float64(len(placed)) / float64(fixes)
}
