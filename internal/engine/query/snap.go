package query

import (
	"errors"
	"fmt"
	"math"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
)

// ErrTooFar means that no open road lies near a point.
var ErrTooFar = errors.New("too far from a road")

var errNoRoads = errors.New("the network has no coordinates, so a place must be a node id; build it with Options.Coords to use points")

// These distances are in metres, or in a planar network's own unit.
const (
	// onTheLine is how near a point must be to count as on a ferry or in a tunnel.
	onTheLine = 1
	// tunnelPenalty is added to a tunnel's distance, since most places are above ground.
	tunnelPenalty = 100
	// headingSlack is how much farther than the nearest a road may be if it fits a heading.
	headingSlack = 50
)

// SnapOptions says which roads a point may take.
type SnapOptions struct {
	// Within is the farthest that a road may be.
	Within float64
	// MaxMove is how much farther than an island the main network may be.
	MaxMove float64
	// Heading, if HasHeading, is in degrees clockwise from north. A road fits if it
	// can be travelled in a direction that differs by at most HeadingRange.
	HasHeading            bool
	Heading, HeadingRange float64
	// Addresses passes over motorways and their ramps, unless there is no other road.
	Addresses bool
}

// Snapped is an Endpoint that was found for a point.
type Snapped struct {
	Endpoint
	// Distance is from the point to Main.
	Distance float64
	// Road is the number of the road on which Main was found.
	Road uint32
	// OnIsland is the same for Nearest, if the point has moved off an island.
	OnIsland RoadHit
	// Enclosed says that avoided roads cut Main off from the main network.
	Enclosed bool
}

// RoadHit is the number of a road, and how far a point lies from it.
type RoadHit struct {
	Road     uint32
	Distance float64
}

// Snap returns the place on the open road that a person at p is most likely on.
// docs/places.md has the rules.
func Snap(m *index.MetricData, p geo.Point, opts SnapOptions) (Snapped, error) {
	roads := &m.Index.Map
	if roads.Roads.Len() == 0 {
		return Snapped{}, errNoRoads
	}
	s := snapper{m: m, point: p, SnapOptions: opts}
	first := s.choose(opts.Within)
	if !first.found && s.Addresses {
		s.Addresses = false
		first = s.choose(opts.Within)
	}
	if !first.found {
		return Snapped{}, s.tooFar()
	}
	place := s.snapped(first)
	onIsland := spatial.IslandOf(&roads.RoadIslands, first.Road) != 0
	if place.Enclosed = !onIsland && s.encloses(&first.position); !onIsland && !place.Enclosed {
		return place, nil
	}
	s.mainOnly, s.noFerries = true, s.classOf(first.Road)&network.Ferry == 0
	// The margin lets a junction that is shared with the main network count with a MaxMove of 0.
	farthest := first.distance + opts.MaxMove + 1e-6
	switch main := s.choose(min(opts.Within, farthest)); {
	case !main.found || main.distance+s.penalty(main) > farthest:
	case place.Enclosed:
		place = s.snapped(main)
		place.Enclosed = s.encloses(&main.position) // its heading may still lead nowhere
	default:
		place.OnIsland = RoadHit{first.Road, first.distance}
		place.Main, place.Distance, place.Road = main.position, main.distance, main.Road
		place.Main.rememberArcs(m.Index)
	}
	return place, nil
}

// NearestRoads returns the nearest point of each of the n nearest open roads that
// fit the heading, nearest first. No kind of road is preferred.
func NearestRoads(m *index.MetricData, p geo.Point, n int, opts SnapOptions) ([]Snapped, error) {
	if m.Index.Map.Roads.Len() == 0 {
		return nil, errNoRoads
	}
	s := snapper{m: m, point: p, SnapOptions: opts}
	var places []Snapped
	taken := map[uint32]bool{}
	for len(places) < n {
		c := s.nearest(opts.Within, func(road uint32, stretch int) bool {
			return !taken[road] && (!opts.HasHeading || s.fitting(road, stretch) != [2]bool{})
		})
		if !c.found {
			break
		}
		if opts.HasHeading {
			c = s.directed(c)
		}
		places, taken[c.Road] = append(places, s.snapped(c)), true
	}
	switch {
	case len(places) > 0 || n == 0:
		return places, nil
	case opts.Addresses:
		opts.Addresses = false
		return NearestRoads(m, p, n, opts)
	case s.nearest(opts.Within, nil).found:
		return nil, fmt.Errorf("%s is %w that fits the heading %s", pointName(p), ErrTooFar, decimal.String(opts.Heading))
	}
	return nil, s.tooFar()
}

// snapper looks for roads near one point.
type snapper struct {
	m     *index.MetricData
	point geo.Point
	SnapOptions
	// These narrow the search for the main network.
	mainOnly, noFerries bool
	// enclosed remembers the answers of enclosesRoad.
	enclosed map[[2]uint32]bool
}

// encloses is IsEnclosed in a metric that avoids roads. Other closures come and go
// with the traffic, and do not move a point off an open road.
func (s *snapper) encloses(at *RoadPosition) bool { return s.m.AvoidsRoads && IsEnclosed(s.m, at) }

// enclosesRoad is encloses for a road, at one of its open stretches.
func (s *snapper) enclosesRoad(number uint32, stretch int) bool {
	if !s.m.AvoidsRoads {
		return false
	}
	roads := &s.m.Index.Map
	key := [2]uint32{number}
	for _, road := range index.Directions(roads.Road(number)) {
		if s.m.Stretches(road) != nil { // it may be closed in the middle
			key[1] = uint32(stretch)
		}
	}
	enclosed, known := s.enclosed[key]
	if !known {
		if s.enclosed == nil {
			s.enclosed = map[[2]uint32]bool{}
		}
		middle := pointOnRoad(roads, roads.Road(number), float64(stretch)+0.5)
		enclosed = IsEnclosed(s.m, &middle)
		s.enclosed[key] = enclosed
	}
	return enclosed
}

// candidate is the nearest point of one road.
type candidate struct {
	spatial.Hit
	position RoadPosition
	distance float64
	found    bool
}

func (s *snapper) snapped(c candidate) Snapped {
	roads := &s.m.Index.Map
	island := spatial.IslandOf(&roads.RoadIslands, c.Road)
	if node, ok := c.position.Node(); ok && island == 0 {
		island = spatial.IslandOf(&roads.NodeIslands, node)
	}
	return Snapped{Endpoint: endpointAt(s.m.Index, c.position, island), Distance: c.distance, Road: c.Road}
}

func (s *snapper) classOf(road uint32) network.Class {
	return s.m.Index.ClassOfRoad(s.m.Index.Map.Road(road))
}

// penalty returns what is added to a candidate's distance when roads are compared.
func (s *snapper) penalty(c candidate) float64 {
	if c.distance > onTheLine && !c.position.HasHeading() && s.classOf(c.Road)&network.Tunnel != 0 {
		return tunnelPenalty
	}
	return 0
}

// choose returns the best road within a distance.
func (s *snapper) choose(within float64) candidate {
	nearest := s.nearest(within, nil)
	if !nearest.found {
		return nearest
	}
	best := nearest
	if best.distance > onTheLine && s.classOf(best.Road)&(network.Ferry|network.Tunnel) != 0 {
		best = s.aboveGround(within, best)
	}
	if !best.found || !s.HasHeading {
		return best
	}
	onFerry := s.classOf(best.Road)&network.Ferry != 0
	fits := func(road uint32, stretch int) bool {
		return s.fitting(road, stretch) != [2]bool{} && (onFerry || s.classOf(road)&network.Ferry == 0)
	}
	fit := nearest
	if !fits(fit.Road, fit.Stretch) {
		farthest := best.distance + headingSlack
		if s.atJunction(nearest) { // a vehicle that is at a junction stays there, whichever way it faces
			farthest = nearest.distance + 1e-6
		}
		if fit = s.nearest(min(within, farthest), fits); !fit.found {
			return best
		}
	}
	fit = s.directed(fit)
	if s.atHead(fit) {
		// At a junction, a heading names the road ahead rather than the one behind.
		ahead := s.nearest(min(within, fit.distance+1e-6), func(road uint32, stretch int) bool { return road != fit.Road && fits(road, stretch) })
		if ahead.found {
			if ahead = s.directed(ahead); !s.atHead(ahead) {
				return ahead
			}
		}
	}
	return fit
}

// atJunction reports whether the point is a node's own position, as far as rounding lets one tell.
func (s *snapper) atJunction(c candidate) bool {
	within := 0.01 // metres
	if s.m.Index.Map.Planar {
		within = 1e-6
	}
	_, isNode := c.position.Node()
	return isNode && c.distance <= within
}

// aboveGround is for a point whose nearest road is a ferry or a tunnel.
func (s *snapper) aboveGround(within float64, nearest candidate) candidate {
	without := func(classes network.Class) func(uint32, int) bool {
		return func(road uint32, _ int) bool { return s.classOf(road)&classes == 0 }
	}
	land := nearest
	if s.classOf(nearest.Road)&network.Ferry != 0 {
		if land = s.nearest(within, without(network.Ferry)); !land.found && !s.noFerries {
			return nearest
		}
	}
	if land.found && s.classOf(land.Road)&network.Tunnel != 0 {
		if surface := s.nearest(min(within, land.distance+tunnelPenalty), without(network.Ferry|network.Tunnel)); surface.found {
			return surface
		}
	}
	return land
}

// nearest returns the nearest open stretch within a distance that accept, unless
// nil, agrees to.
func (s *snapper) nearest(within float64, accept func(road uint32, stretch int) bool) (c candidate) {
	roads := &s.m.Index.Map
	if !roads.Holds(s.point) {
		return c
	}
	var last RoadPosition // on the last road that was tested
	usable := func(road uint32, stretch int) bool {
		if s.mainOnly && spatial.IslandOf(&roads.RoadIslands, road) != 0 || accept != nil && !accept(road, stretch) {
			return false
		}
		if s.Addresses && s.classOf(road)&network.Motorway != 0 {
			return false
		}
		last = RoadPosition{Road: roads.Road(road)}
		return last.openDirections(s.m, stretch) != [2]bool{} && !(s.mainOnly && s.enclosesRoad(road, stretch))
	}
	// Testing whether a stretch is open costs more than measuring it, and the nearest stretch is nearly always open.
	if accept == nil && !s.mainOnly {
		c = s.candidate(within, nil)
		if !c.found || usable(c.Road, c.Stretch) {
			return c.withArcsOf(&last)
		}
	}
	c = s.candidate(within, usable)
	return c.withArcsOf(&last)
}

// candidate returns what spatial.Map.Nearest finds, if that is within a distance.
func (s *snapper) candidate(within float64, usable func(road uint32, stretch int) bool) (c candidate) {
	roads := &s.m.Index.Map
	c.Hit, c.found = roads.Nearest(s.point, within, usable)
	if c.found {
		s.m.Index.PrefetchRoad(c.Road)
		c.position = positionOf(roads, c.Hit)
		c.distance = roads.Distance(s.point, c.position.Point(roads))
		c.found = c.distance <= within
	}
	return c
}

// withArcsOf spares looking up the arcs again, if another position on the same road has them.
func (c *candidate) withArcsOf(other *RoadPosition) candidate {
	if c.position.Road == other.Road {
		c.position.arcs, c.position.hasArcs = other.arcs, other.hasArcs
	}
	return *c
}

// fitting reports, with the road and against it, whether a stretch is open and
// fits the heading.
func (s *snapper) fitting(number uint32, stretch int) (fits [2]bool) {
	roads := &s.m.Index.Map
	road := roads.Road(number)
	bearing, ok := roads.Bearing(roads.PointAt(road, float64(stretch)), roads.PointAt(road, float64(stretch+1)))
	for i := range fits {
		fits[i] = ok && math.Abs(geo.TurnAngle(s.Heading, bearing+180*float64(i))) <= s.HeadingRange
	}
	if fits == [2]bool{} {
		return fits
	}
	open := (&RoadPosition{Road: road}).openDirections(s.m, stretch)
	return [2]bool{fits[0] && open[0], fits[1] && open[1]}
}

// directed limits a candidate to the direction that fits, unless both do.
func (s *snapper) directed(c candidate) candidate {
	if fits := s.fitting(c.Road, c.Stretch); fits[0] != fits[1] {
		c.position = pointOnRoad(&s.m.Index.Map, s.m.Index.Map.Road(c.Road), c.At)
		c.position.Only = ArcFilter{directed: true, against: fits[1]}
	}
	return c
}

// atHead reports whether a directed candidate has nothing of its road ahead.
func (s *snapper) atHead(c candidate) bool {
	at := &c.position
	return at.Only.directed && (at.Only.against && at.At == 0 || !at.Only.against && at.At == float64(s.m.Index.Map.Stretches(at.Road)))
}

// openDirections reports whether a stretch of s's road can be travelled with the road, and
// against it. It remembers the road's arcs.
func (s *RoadPosition) openDirections(m *index.MetricData, stretch int) (open [2]bool) {
	s.rememberArcs(m.Index)
	s.eachArc(m.Index, func(road index.DirectedRoad, _ uint32, e overlay.Edge) {
		direction := &open[0]
		if road.Against {
			direction = &open[1]
		}
		if costs := m.Stretches(road); costs != nil {
			*direction = costs[stretch]&index.ClosedStretch == 0
		} else {
			*direction = *direction || m.Weight(e.Arc) < inf
		}
	})
	return open
}

func pointName(p geo.Point) string { return "@" + decimal.String(p.Y) + "," + decimal.String(p.X) }

func (s *snapper) tooFar() error {
	m, p := &s.m.Index.Map, s.point
	unit, advice := " m", "; raise runtime.MaxSnap if that is meant"
	if m.Planar {
		unit = ""
	}
	why := "every road is closed"
	if c := s.nearest(math.Inf(1), nil); c.found {
		away := math.Ceil(c.distance*10) / 10
		why = fmt.Sprintf("the nearest is %s%s away, and the limit is %s%[2]s", decimal.String(away), unit, decimal.String(s.Within))
	} else if advice = ""; !m.Holds(p) {
		why = "that is not a latitude and a longitude"
	}
	if swapped := (snapper{m: s.m, point: geo.Point{X: p.Y, Y: p.X}}); swapped.nearest(s.Within, nil).found {
		advice = "; swapping latitude and longitude would fit (latitude comes first)"
	}
	return fmt.Errorf("%s is %w: %s%s", pointName(p), ErrTooFar, why, advice)
}
