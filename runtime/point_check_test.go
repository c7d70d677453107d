package runtime_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/geo"
	salt "salt.example/salt.git/runtime"
)

// pointCheck compares queries between points on roads with a roadOracle, and with each
// other to the last digit.
type pointCheck struct {
	*roadOracle
	t      *testing.T
	random *rand.Rand
	ix     *salt.Index
	metric *salt.Metric

	known  []oraclePlace
	places []salt.Place
	table  map[[2]roadPosition]float64
}

func newPointCheck(t *testing.T, random *rand.Rand, d dataset, metric int) *pointCheck {
	m := must(d.ix.Metric(d.network.Metrics[metric].Name))
	return &pointCheck{roadOracle: newRoadOracle(d.network, metric, m.Resolution()), t: t, random: random, ix: d.ix, metric: m}
}

func roughPointCheck(t *testing.T, random *rand.Rand, n *builder.Network) *pointCheck {
	opts := roughOptions(random)
	opts.Resolution = 0.001
	return newPointCheck(t, random, dataset{unbox(n), open(t, build(t, n, opts))}, random.IntN(2))
}

func oneOf[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }

func (s *pointCheck) anyRoad() *road { return oneOf(s.random, s.roads) }

// choose adds places on some roads and n more: two points, and a node or bend.
// It keeps a few from before, whose roads may have closed since.
func (s *pointCheck) choose(n int, roads []*road) {
	s.known = s.known[max(len(s.known)-4, 0):]
	for i := range n + len(roads) {
		r := s.anyRoad()
		if i >= n {
			r = roads[i-n]
		}
		for range 2 {
			p, stray := s.point(r.position(s.random.Float64()*float64(len(r.points)-1))), oneOf(s.random, []float64{0, 10, 200})
			if !s.Planar {
				stray /= geo.MetresPerDegree
			}
			if p.Lat, p.Lon = p.Lat+stray*(s.random.Float64()-0.5), p.Lon+stray*(s.random.Float64()-0.5); !s.Planar {
				p.Lon = geo.Wrap(p.Lon)
			}
			s.addPoint(p)
		}
		if at := s.random.IntN(len(r.ids)); r.ids[at] != "" {
			node := s.placeAt(r.position(float64(at)))
			node.place = must(s.ix.Node(r.ids[at]))
			if got := must(node.place.Locate()); got.Node != r.ids[at] || s.distance(got.Point, r.points[at]) > 0.001 || got.Distance != 0 {
				s.t.Fatalf("node %s at %v is located at %v", r.ids[at], r.points[at], got)
			}
			s.known = append(s.known, node)
		}
	}
	s.places, s.table = nil, s.costs(s.known)
	for _, known := range s.known {
		s.places = append(s.places, known.place)
	}
}

func (s *pointCheck) addPoint(p salt.Point) {
	want, found, sure := s.snap(p)
	place, err := s.metric.Snap(p)
	if !sure || !found && errors.Is(err, salt.ErrTooFar) {
		return
	}
	got, at := must(must(place, err).Locate()), s.point(want.main)
	if !found || s.distance(got.Point, at) > 0.01 || !near(got.Distance, s.distance(p, at)) {
		s.t.Fatalf("%v snaps to %v, want %v (found %v)", p, got, at, found)
	}
	if got.Node == "" || s.distance(got.Point, at) < 1e-6 { // and not moved onto a node close by
		want.place = place
		s.known = append(s.known, want)
	}
}

// changeRoads changes a few stretches of some roads, in the metric and in the oracle.
func (s *pointCheck) changeRoads(roads []*road) *salt.Changes {
	var changes salt.Changes
	for range 1 + s.random.IntN(8) {
		r := oneOf(s.random, roads)
		stretch, against := s.random.IntN(len(r.points)-1), oneOf(s.random, r.arcs).against
		low, high, value := stretch, stretch+1, oneOf(s.random, []float64{0, 0, 9, 25, 130})
		kind := s.random.IntN(5)
		if kind == 0 || kind == 1 && len(r.points) == 2 {
			kind, low, high = 0, 0, len(r.points)-1
		}
		if against {
			low, high = high, low
		}
		if kind > 1 {
			changes.SetSpeed(r.ids[low], r.ids[high], value)
		} else {
			value = oneOf(s.random, []float64{value, value, inf})
			changes.SetCost(r.ids[low], r.ids[high], value)
		}
		if kind == 0 {
			s.setArcs(r.ids[low], r.ids[high], value)
			continue
		}
		for _, l := range r.arcs {
			if l.against != against {
				continue
			}
			if l.closed[stretch] = value == inf || kind > 1 && value == 0; l.closed[stretch] {
				continue
			}
			if kind == 1 {
				l.costs[stretch] = value
			} else if s.metric.Unit() == "s" {
				l.costs[stretch] = s.distance(r.points[low], r.points[high]) / (value / 3.6)
			}
		}
	}
	s.metric = must(s.metric.With(s.t.Context(), &changes))
	return &changes
}

func (s *pointCheck) setArcs(from, to string, cost float64) {
	for _, r := range s.roads {
		for _, l := range r.arcs {
			if first, last := r.ids[0], r.ids[len(r.ids)-1]; !l.against && first == from && last == to || l.against && first == to && last == from {
				s.setWeight(r, l, cost)
			}
		}
	}
}

// trip returns the positions that count between two places.
func (s *pointCheck) trip(from, to oraclePlace) [2]roadPosition {
	if onIsland := [2]roadPosition{from.near, to.near}; from.island != nil && from.island == to.island && s.table[onIsland] < inf {
		return onIsland
	}
	return [2]roadPosition{from.main, to.main}
}

// checkQueries checks the cost between all places, and every query from a few.
func (s *pointCheck) checkQueries(origins int) {
	if len(s.known) == 0 {
		return
	}
	var costs [2][][]float64 // from each place, and to it
	for i, from := range s.known {
		costs[0], costs[1] = append(costs[0], nil), append(costs[1], nil)
		for _, to := range s.known {
			got, want := between(s.metric, from.place, to.place), s.table[s.trip(from, to)]
			if !near(got, want) {
				s.t.Fatalf("from %v to %v costs %v, want %v", must(from.place.Locate()), must(to.place.Locate()), got, want)
			}
			costs[0][i], costs[1][i] = append(costs[0][i], got), append(costs[1][i], between(s.metric, to.place, from.place))
		}
	}
	objects := s.ix.NewObjects()
	for i, place := range s.places {
		check(objects.Put(strconv.Itoa(i), oneOf(s.random, s.places)))
		check(objects.Put(strconv.Itoa(i), place))
	}
	for d, way := range []salt.Option{{}, salt.Reverse()} {
		check(s.metric.Matrix(s.t.Context(), s.places, s.places, func(i int, row []float64) error {
			if !slices.Equal(row, costs[d][i]) {
				s.t.Fatalf("row %d of Matrix in direction %d = %v, want %v", i, d, row, costs[d][i])
			}
			return nil
		}, way))
		s.batch(way, costs[d])
		for range (origins + 1) / 2 {
			i := s.random.IntN(len(s.known))
			s.pairs(i, d == 1, way, costs[d][i])
			s.oneToMany(s.places[i], way, objects, costs[d][i])
			s.reach(s.known[i], d == 1, way)
		}
		s.sources(way)
	}
	s.tour()
}

// batch checks Pairs, with enough of them to be answered together.
func (s *pointCheck) batch(way salt.Option, table [][]float64) {
	var from, to []salt.Place
	var want []float64
	for range 2500 {
		i, j := s.random.IntN(len(s.places)), s.random.IntN(len(s.places))
		from, to, want = append(from, s.places[i]), append(to, s.places[j]), append(want, table[i][j])
	}
	if !slices.Equal(must(s.metric.Pairs(from, to, way)), want) {
		s.t.Fatal("Pairs differs from Cost")
	}
}

func (s *pointCheck) pairs(i int, reverse bool, way salt.Option, want []float64) {
	from := s.places[i]
	for j, to := range s.places {
		trip := s.trip(s.known[i], s.known[j])
		if reverse {
			trip = s.trip(s.known[j], s.known[i])
		}
		for _, algorithm := range pairAlgorithms {
			cost, routed := between(s.metric, from, to, way, salt.Using(algorithm)), inf
			route, err := s.metric.Route(from, to, way, salt.Using(algorithm))
			if !errors.Is(err, salt.ErrNoRoute) {
				routed = must(route, err).Cost()
				s.follow(route, trip)
			}
			if cost != want[j] || routed != want[j] {
				s.t.Fatalf("between places %d and %d (reverse %v) algorithm %d has the cost %v and a route of %v, want %v", i, j, reverse, algorithm, cost, routed, want[j])
			}
		}
		if lower, upper, err := s.metric.Bounds(from, to, way); err != nil || lower > want[j] || upper < want[j] {
			s.t.Fatalf("Bounds between places %d and %d = %v, %v, %v; the cost is %v", i, j, lower, upper, err, want[j])
		}
	}
}

// oneToMany checks the queries that answer for many places at once.
func (s *pointCheck) oneToMany(from salt.Place, way salt.Option, objects *salt.Objects, want []float64) {
	if got := must(s.metric.Many(from, s.places, way)); !slices.Equal(got, want) {
		s.t.Fatalf("Many = %v, want %v", got, want)
	}
	all := must(s.metric.All(from, way))
	var ranked []salt.Neighbour
	for i, cost := range want {
		if got := must(all.At(s.places[i])); got != cost {
			s.t.Fatalf("At place %d = %v, want %v", i, got, cost)
		} else if cost < inf {
			ranked = append(ranked, salt.Neighbour{ID: strconv.Itoa(i), Cost: cost})
		}
	}
	slices.SortStableFunc(ranked, func(a, b salt.Neighbour) int { return cmp.Compare(a.Cost, b.Cost) })
	for _, k := range []int{1, 2, 3, 6, math.MaxInt} {
		for _, algorithm := range nearestAlgorithms {
			if got := must(s.metric.Nearest(from, objects, k, way, salt.Using(algorithm))); !slices.Equal(got, ranked[:min(k, len(ranked))]) {
				s.t.Fatalf("the %d nearest by algorithm %d = %v, want the first of %v", k, algorithm, got, ranked)
			}
		}
	}
	limit, within := oneOf(s.random, want), map[salt.Step]bool{}
	check(all.Each(func(step salt.Step) error {
		if cost := between(s.metric, from, must(s.ix.Node(step.Node)), way); step.Cost != cost {
			s.t.Fatalf("All lists %v, and Cost is %v", step, cost)
		} else if cost <= limit && cost < inf {
			within[step] = true
		}
		return nil
	}))
	check(must(s.metric.Range(from, limit, way)).Each(func(step salt.Step) error {
		if !within[step] {
			s.t.Fatalf("Range to %v lists %v, which All does not", limit, step)
		}
		delete(within, step)
		return nil
	}))
	if len(within) > 0 {
		s.t.Fatalf("Range to %v misses %v", limit, within)
	}
}
