package sample

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Roads have a node every step, so of two that cross, one comes within reach of
// a node of the other and takes it for its own.
const (
	step  = 20.0
	reach = 16.0
	block = 80.0 // the side of a square of the index, and the most that it finds
)

// A class is a value of the highway tag, or else ferry.
type class string

const (
	trunk       class = "trunk"
	primary     class = "primary"
	secondary   class = "secondary"
	tertiary    class = "tertiary"
	residential class = "residential"
	footway     class = "footway"
	ferry       class = "ferry"
)

type node struct {
	at, along vec
	class     class // of the first road through it
	junction  bool
}

type road struct {
	class class
	name  string
	nodes []int
	tags  []string // keys and values in turn
}

// A plan is the town as it is laid out.
type plan struct {
	nodes  []node
	roads  []*road
	index  map[[2]int][]int
	random *rand.Rand
	// No left turn from one road into another, at a node.
	banFrom, banTo *road
	banAt          int
}

func square(v vec) [2]int { return [2]int{int(math.Floor(v.x / block)), int(math.Floor(v.y / block))} }

// nearest returns the closest node within a distance that suits, or -1.
func (p *plan) nearest(v vec, within float64, suits func(int) bool) int {
	best, centre := -1, square(v)
	for i := range 9 {
		for _, n := range p.index[[2]int{centre[0] + i%3 - 1, centre[1] + i/3 - 1}] {
			if d := p.nodes[n].at.minus(v).length(); d < within && suits(n) {
				best, within = n, d
			}
		}
	}
	return best
}

// met returns the node of another road that r meets at v, or -1.
func (p *plan) met(r *road, v vec) int {
	return p.nearest(v, reach, func(n int) bool { return !slices.Contains(r.nodes[max(len(r.nodes)-3, 0):], n) })
}

// crossing slides a node along its road toward the line of another, so that
// neither has a kink where they meet. A junction stays where it is.
func (p *plan) crossing(n int, v, along vec) vec {
	const most = step/2 - 1
	old := p.nodes[n]
	sine := old.along.dot(along.left())
	if old.junction || math.Abs(sine) < 0.3 {
		return old.at
	}
	return old.at.plus(old.along.times(min(max(v.minus(old.at).dot(along.left())/sine, -most), most)))
}

// extend takes a road on to v, or to a node that it meets there.
func (p *plan) extend(r *road, v, along vec) {
	n := p.met(r, v)
	if n >= 0 {
		p.nodes[n].at = p.crossing(n, v, along)
		p.nodes[n].junction = true
	} else {
		n = len(p.nodes)
		p.nodes = append(p.nodes, node{at: v, along: along, class: r.class})
		p.index[square(v)] = append(p.index[square(v)], n)
	}
	r.nodes = append(r.nodes, n)
}

// lay adds a road along a line.
func (p *plan) lay(c class, name string, line []vec, tags ...string) *road {
	r := &road{class: c, name: name, tags: tags}
	points := resample(line)
	for i, v := range points {
		p.extend(r, v, points[min(i+1, len(points)-1)].minus(points[max(i-1, 0)]).unit())
	}
	p.roads = append(p.roads, r)
	return r
}
