package runtime

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"salt.example/salt.git/internal/engine/directions"
	"salt.example/salt.git/internal/engine/query"
)

// Legs returns a route for each pair of stops, in order of travel.
func (r *Route) Legs() []*Route {
	legs := make([]*Route, len(r.legs))
	for i := range legs {
		legs[i] = &Route{r.m, r.legs[i : i+1]}
	}
	return legs
}

// RoutePoint is a point of a route's line.
type RoutePoint struct {
	// Step has the running cost. Its Node is empty at a bend without an id.
	Step
	// Metres is the running length. A planar network has its own unit.
	Metres float64
	// Delay is the part of the running cost that was spent on turns.
	Delay float64
}

// Manoeuvre is one instruction of a route, and the travel up to the next.
type Manoeuvre struct {
	// Type is one of OSRM's words: "depart", "turn", "continue", "new name",
	// "end of road", "fork", "on ramp", "off ramp", "merge", "roundabout",
	// "exit roundabout", "notification" (on to a ferry or off it) or "arrive".
	Type string
	// Modifier is "straight", "uturn", or "left" or "right" with "slight " or "sharp "
	// or neither before it. It is empty for "depart" and "arrive".
	Modifier string
	// Exit says, from 1, where to leave a roundabout. It is 0 everywhere else.
	Exit int
	// Street is the one to take: after a roundabout that of its exit, and for a slip
	// road without a name the one that it leads to.
	Street Street
	Point  Point
	// The bearings are in degrees clockwise from north. "depart" has 0 before it, and
	// "arrive" has 0 after it.
	BearingBefore, BearingAfter float64
	// Cost and Metres are those of the travel up to the next manoeuvre.
	Cost, Metres float64
	// That travel is Points()[First:Last+1] of the same route.
	First, Last int
}

var errNoLine = errors.New("a node of the route has no position")

// Points returns every node and bend of the route, with the running cost and
// length. Unlike Line, it lists a stop twice: as the end of one leg and the start
// of the next.
func (r *Route) Points() ([]RoutePoint, error) { return r.PointsIn(&r.m) }

// PointsIn is Points with the running cost in another metric of the same Index. It
// returns [ErrNoRoute] if the path is closed there.
func (r *Route) PointsIn(m *Metric) (all []RoutePoint, err error) {
	if m == nil || m.ix != r.m.ix {
		return nil, errForeign
	}
	err = m.ix.run(func(*worker) error {
		var paid, delay uint64
		var length float64
		for i := range r.legs {
			cost, open := r.legs[i].CostIn(m.data)
			if !open {
				return fmt.Errorf("%w: the path is closed in the metric %s", ErrNoRoute, m.Name())
			}
			points := r.legs[i].Points(m.data)
			metres, err := r.measure(points)
			if err != nil {
				return err
			}
			all = slices.Grow(all, len(points))
			for j, p := range points {
				step := Step{p.Name, pointOf(p.Point), m.sumToUnit(paid + uint64(p.Cost))}
				all = append(all, RoutePoint{step, length + metres[j], m.sumToUnit(delay + uint64(p.Delay))})
			}
			paid, delay, length = paid+cost, delay+uint64(points[len(points)-1].Delay), all[len(all)-1].Metres
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

func (r *Route) measure(points []query.LegPoint) ([]float64, error) {
	if err := r.checkPositions(points); err != nil {
		return nil, err
	}
	return directions.Metres(r.m.ix.data, points), nil
}

func (r *Route) checkPositions(points []query.LegPoint) error {
	if r.m.ix.data.Map.Positions.Len() == 0 {
		return errNoPositions
	}
	if i := slices.IndexFunc(points, func(p query.LegPoint) bool { return !p.Point.Known() }); i >= 0 {
		return fmt.Errorf("%w: %q", errNoLine, points[i].Name)
	}
	return nil
}

// Directions returns the route's manoeuvres. Each leg begins with "depart" and
// ends with "arrive". Every node of the route must have a position.
func (r *Route) Directions() (all []Manoeuvre, err error) {
	err = r.m.ix.run(func(*worker) error {
		m, offset := r.m.data, 0
		for i := range r.legs {
			points, path := r.legs[i].Traversals(m)
			metres, err := r.measure(points)
			if err != nil {
				return err
			}
			for _, d := range directions.Of(m, points, metres, path, r.legs[i].FirstStreet(m.Index)) {
				all = append(all, Manoeuvre{
					Type: string(d.Type), Modifier: string(d.Modifier), Exit: d.Exit, Street: streetOf(m.Index, d.Street),
					Point: pointOf(points[d.First].Point), BearingBefore: d.Before, BearingAfter: d.After,
					Cost: r.m.sumToUnit(uint64(points[d.Last].Cost - points[d.First].Cost)), Metres: metres[d.Last] - metres[d.First],
					First: offset + d.First, Last: offset + d.Last,
				})
			}
			offset += len(points)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}

// String returns the instruction in English, such as "Turn left onto Mill Lane".
func (m Manoeuvre) String() string {
	street := func(preposition string) string {
		if name := m.Street.String(); name != "" {
			return " " + preposition + " " + name
		}
		return ""
	}
	side := strings.TrimPrefix(strings.TrimPrefix(m.Modifier, "slight "), "sharp ")
	turn, where := "Turn "+m.Modifier, "on the "+side
	switch directions.Modifier(m.Modifier) {
	case directions.Straight:
		turn, where = "Go straight", "ahead"
	case directions.SlightLeft, directions.SlightRight:
		turn = "Bear " + side
	case directions.UTurn:
		turn, where = "Make a U-turn", "behind you"
	}
	switch directions.Type(m.Type) {
	case directions.Depart:
		if m.Metres == 0 {
			return "Start" + street("on")
		}
		compass := [...]string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}
		return "Head " + compass[int(m.BearingAfter/45+0.5)&7] + street("on")
	case directions.Arrive:
		return "Arrive" + street("on")
	case directions.Continue:
		if m.Modifier == string(directions.UTurn) {
			return turn + street("on")
		}
		return turn + street("to stay on")
	case directions.NewName:
		if strings.HasPrefix(turn, "Turn") {
			return "Follow the road " + side + street("onto")
		}
		return "Continue" + street("onto")
	case directions.EndOfRoad:
		return "At the end of the road, turn " + side + street("onto")
	case directions.Fork:
		return "Keep " + side + " at the fork" + street("for")
	case directions.OnRamp:
		return "Take the ramp " + where + street("to")
	case directions.OffRamp:
		return "Take the exit " + where + street("to")
	case directions.Merge:
		return "Merge " + side + street("onto")
	case directions.Roundabout:
		if m.Exit == 0 {
			return "Enter the roundabout"
		}
		return fmt.Sprintf("At the roundabout, take exit %d%s", m.Exit, street("onto"))
	case directions.ExitRoundabout:
		return "Leave the roundabout" + street("onto")
	case directions.Notification:
		if m.Street.Class&Ferry != 0 {
			return strings.TrimSpace("Take the ferry " + m.Street.String())
		}
		return "Leave the ferry" + street("onto")
	}
	return turn + street("onto")
}
