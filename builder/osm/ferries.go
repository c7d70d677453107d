package osm

import (
	"cmp"
	"slices"

	"salt.example/salt.git/builder/osm/internal/element"
	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/builder/osm/internal/turns"
)

// ferryRoute is a route relation of a ferry or a car train.
type ferryRoute struct {
	id   int64
	ways []int64
	// seconds is how long its ways take together, or 0.
	seconds float64
	// open says that its tags admit the traveller.
	open bool
}

func (f *finds) addFerryRoute(r *element.Relation, p *profile.Profile) {
	unread := f.report.unread("relation", &r.ID)
	use := p.Way(r.Tags, unread)
	route := ferryRoute{id: r.ID, seconds: use.Seconds, open: use.Open()}
	if !route.open { // a way's own tags may still open it
		route.seconds = profile.Duration(r.Tags, unread)
	}
	for _, m := range r.Members {
		if m.Kind == element.WayKind && slices.Contains([]string{"", "forward", "backward", "route", "main"}, m.Role) {
			route.ways = append(route.ways, m.ID)
		}
	}
	f.ferryRoutes = append(f.ferryRoutes, route)
}

// shutFerries closes each ferry that has no access tag, if all its routes keep the traveller off.
func (x *extract) shutFerries() {
	served := map[int64]bool{}
	for _, route := range x.ferryRoutes {
		for _, id := range route.ways {
			served[id] = served[id] || route.open
		}
	}
	x.ways = slices.DeleteFunc(x.ways, func(w *way) bool {
		if !w.followsRoutes {
			return false
		}
		if open, listed := served[w.id]; open || !listed {
			return false
		}
		x.closedWays = append(x.closedWays, w.id)
		return true
	})
	slices.Sort(x.closedWays)
}

// timeFerries shares each stated duration among its roads by length. A way's own
// duration wins over a route's, and the route with the lowest id over others.
// Where a part is missing the whole length is unknown, so the speed stays.
func (x *extract) timeFerries(m *roadMap) {
	slices.SortStableFunc(x.ferryRoutes, func(a, b ferryRoute) int { return cmp.Compare(b.id, a.id) })
	for _, route := range x.ferryRoutes {
		if route.seconds == 0 {
			continue
		}
		var ways []*way
		whole := true
		for _, id := range route.ways {
			if w := x.way(id); w == nil {
				whole = false
			} else if w.ferry() {
				ways, whole = append(ways, w), whole && !w.cut
			}
		}
		if whole {
			m.share(route.seconds, ways...)
		} else if len(ways) > 0 {
			x.report.add(partialFerryRoute, route.id)
		}
	}
	for _, w := range x.ways {
		if w.Seconds > 0 && !w.cut {
			m.share(w.Seconds, w)
		}
	}
}

func (m *roadMap) share(seconds float64, ways ...*way) {
	total := 0.0
	for _, w := range ways {
		for _, road := range m.Roads[w.firstRoad:w.endRoad] {
			total += road.Metres
		}
	}
	if total == 0 {
		return
	}
	for _, w := range ways {
		for e := turns.Along(w.firstRoad); e < turns.Along(w.endRoad); e++ {
			m.seconds[e] = m.Roads[e.Road()].Metres / total * seconds
		}
	}
}
