package httpapi

import (
	"errors"
	"math"
	"slices"

	salt "salt.example/salt.git/runtime"
)

// leg is a RouteLeg. It passes through any coordinates that are not waypoints.
type leg struct {
	totals
	// line is nil if the answer has no use for it. Otherwise it has two points or more.
	line []salt.Point
	// These are for steps and annotations. running, driven and nodes go with line.
	// driven is running without the delays of turns, whose sum is delays.
	running, driven []totals
	delays          totals
	nodes           []string
	manoeuvres      []salt.Manoeuvre
	intersections   []salt.Intersection
	// passed has the indices in line of the coordinates that are not waypoints.
	passed []int
}

// newLeg joins routes that each lead from one coordinate to the next.
func (j *job) newLeg(parts []*salt.Route) (l leg, err error) {
	for _, part := range parts {
		if err := j.interrupted(); err != nil {
			return l, err
		}
		t, err := j.totalsOf(part)
		if err != nil {
			return l, err
		}
		if j.steps || j.annotations != 0 {
			err = j.addDetails(&l, part)
		} else if j.overview != noOverview {
			err = l.addLine(part)
		}
		if err != nil {
			return l, err
		}
		l.totals = l.plus(t)
	}
	if len(l.line) == 1 {
		l.line, l.nodes = slices.Repeat(l.line, 2), slices.Repeat(l.nodes, 2)
		l.running, l.driven = slices.Repeat(l.running, 2), slices.Repeat(l.driven, 2)
	}
	return l, nil
}

func (j *job) totalsOf(part *salt.Route) (t totals, err error) {
	t.weight = part.Cost() * j.weight.scale
	in := func(m measure) (float64, error) {
		if m == j.weight {
			return t.weight, nil
		}
		cost, err := part.CostIn(m.Metric)
		if math.IsInf(cost, 1) { // an update has closed a road in this metric alone
			err = salt.ErrNoRoute
		}
		return cost * m.scale, err
	}
	if t.duration, err = in(j.duration); err != nil {
		return t, err
	}
	if j.distance.Metric != nil {
		t.distance, err = in(j.distance)
		return t, err
	}
	points, err := part.Points()
	if err != nil {
		return t, lineError(err)
	}
	t.distance = points[len(points)-1].Metres
	return t, nil
}

// lineError explains why a route has no points, which only a node without a position can cause.
func lineError(err error) error {
	if err == nil || errors.Is(err, salt.ErrCorrupt) || errors.Is(err, salt.ErrClosed) || errors.Is(err, salt.ErrNoRoute) {
		return err
	}
	return invalid(disabledDataset, "The request needs the line of the route, but %v", err)
}

// overlap returns 1 if a part that starts at a point goes on from the end of the line.
// Otherwise, as at a stop by an island, it returns 0.
func (l *leg) overlap(start salt.Point) int {
	if len(l.line) > 0 && l.line[len(l.line)-1] == start {
		return 1
	}
	return 0
}

func (l *leg) addLine(part *salt.Route) error {
	line, err := part.Line()
	if err != nil || l.line == nil {
		l.line = line
		return err
	}
	l.line = append(l.line, line[l.overlap(line[0]):]...)
	return nil
}

// addDetails adds the points of a part with their running totals, and its manoeuvres.
func (j *job) addDetails(l *leg, part *salt.Route) error {
	weights, err := part.Points()
	if err != nil {
		return lineError(err)
	}
	in := func(m measure) ([]salt.RoutePoint, error) {
		if m == j.weight || m.Metric == nil {
			return weights, nil
		}
		return part.PointsIn(m.Metric)
	}
	durations, err := in(j.duration)
	if err != nil {
		return err
	}
	distances, err := in(j.distance)
	if err != nil {
		return err
	}
	skipped := l.overlap(weights[0].Point)
	offset := len(l.line) - skipped
	if len(l.line) > 1 {
		l.passed = append(l.passed, len(l.line)-1)
	}
	l.line, l.nodes = slices.Grow(l.line, len(weights)), slices.Grow(l.nodes, len(weights))
	l.running, l.driven = slices.Grow(l.running, len(weights)), slices.Grow(l.driven, len(weights))
	delaysBefore := l.delays
	for i, p := range weights {
		t := totals{p.Cost * j.weight.scale, durations[i].Cost * j.duration.scale, p.Metres}
		if j.distance.Metric != nil {
			t.distance = distances[i].Cost * j.distance.scale
		}
		l.delays = delaysBefore.plus(totals{weight: p.Delay * j.weight.scale, duration: durations[i].Delay * j.duration.scale})
		if i >= skipped {
			l.line, l.nodes = append(l.line, p.Point), append(l.nodes, p.Node)
			l.running, l.driven = append(l.running, l.plus(t)), append(l.driven, l.plus(t).minus(l.delays))
		}
	}
	if !j.steps {
		return nil
	}
	manoeuvres, err := part.Directions()
	if err != nil {
		return err
	}
	l.addManoeuvres(manoeuvres, offset)
	intersections, err := part.Intersections()
	for _, x := range intersections {
		x.At += offset
		l.intersections = append(l.intersections, x)
	}
	return err
}

func (j *job) writeLeg(l *leg) error {
	out := j.out
	out.openObject("")
	out.totals(l.totals)
	out.text("summary", l.summary())
	out.openArray("steps")
	for i := range l.manoeuvres {
		j.writeStep(l, &l.manoeuvres[i])
	}
	out.closeArray()
	if j.overview == overviewByLegs {
		out.geometry("geometry", j.geometries, l.line)
	}
	if j.annotations != 0 {
		if err := j.writeAnnotation(l); err != nil {
			return err
		}
	}
	out.closeObject()
	return nil
}
