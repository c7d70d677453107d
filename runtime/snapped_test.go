package runtime_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"salt.example/salt.git/builder"
)

var (
	inEurope     = degreesFrom(60, 7)
	onTheDayLine = degreesFrom(-17, 179.9985)
)

func TestPointsOnRoughMaps(t *testing.T) {
	for name, p := range map[string]projection{"degrees": inEurope, "planar": onPlane, "across 180": onTheDayLine} {
		t.Run(name, func(t *testing.T) {
			seeded(t, 30, func(t *testing.T, random *rand.Rand) {
				s := roughPointCheck(t, random, roughMap(random, p, random.IntN(2) == 0))
				s.choose(3, nil)
				s.checkQueries(4)
			})
		})
	}
}

func TestPointsAndTrafficOnRoughStreets(t *testing.T) {
	seeded(t, 50, func(t *testing.T, random *rand.Rand) {
		s := roughPointCheck(t, random, roughStreets(t, random, []projection{inEurope, onTheDayLine}[random.IntN(2)]))
		s.choose(3, nil)
		s.checkQueries(2)
		busy := []*road{s.anyRoad(), s.anyRoad(), s.anyRoad()}
		for range 3 {
			s.changeRoads(busy)
			s.choose(1, busy)
			s.checkQueries(2)
		}
	})
}

func TestPointsAndTrafficInAnUpdatedFile(t *testing.T) {
	seeded(t, 10, func(t *testing.T, random *rand.Rand) {
		n, path := roughStreets(t, random, inEurope), filepath.Join(t.TempDir(), "streets.salt")
		d := dataset{network: unbox(n)}
		check(os.WriteFile(path, build(t, n, roughOptions(random)), 0o644))
		d.ix = open(t, must(os.ReadFile(path)))
		s := newPointCheck(t, random, d, 0)
		busy := []*road{s.anyRoad(), s.anyRoad()}
		for range 3 {
			must(builder.Update(t.Context(), path, s.changeRoads(busy), builder.UpdateOptions{}))
			s.ix, s.known = open(t, must(os.ReadFile(path))), nil
			s.metric = must(s.ix.Metric(s.metric.Name()))
			s.choose(1, busy)
			s.checkQueries(2)
		}
	})
}

func TestPointsAndTrafficInMonaco(t *testing.T) {
	s := newPointCheck(t, rand.New(rand.NewPCG(4, 1)), load(t, "osm/monaco.osm.pbf"), 0)
	var restricted, cutOff []*road
	for _, r := range s.roads {
		if r.island != nil {
			cutOff = append(cutOff, r)
		} else if len(r.arcs) > 2 {
			restricted = append(restricted, r)
		}
	}
	for range 2 {
		busy := []*road{s.anyRoad(), oneOf(s.random, restricted), oneOf(s.random, restricted), oneOf(s.random, cutOff), oneOf(s.random, cutOff)}
		s.choose(4, busy)
		s.checkQueries(4)
		s.changeRoads(busy)
		s.choose(1, busy)
		s.checkQueries(4)
	}
}
