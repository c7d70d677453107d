package runtime

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/change"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/network/unit"
	"salt.example/salt.git/internal/network/week"
)

// Changes is a list of new weights, and of roads to avoid. The last weight for an
// arc wins, but a road to avoid stays closed. The zero value is empty. Package
// builder/input reads one from a file.
type Changes opaque.Box[change.Set]

func (c *Changes) set() *change.Set {
	if c == nil {
		return new(change.Set)
	}
	return (*opaque.Box[change.Set])(c).Value()
}

// Change is one new weight.
type Change struct {
	// From and To are the ids of two nodes. The change is for that direction only.
	From, To string
	// WayID, if From and To are empty, is the OpenStreetMap way that gets a speed. Beside
	// them, it lets them be any two nodes of that way.
	WayID     int64
	Direction WayDirection
	Value     float64
	// Unit is that of Value, and empty for the metric's own. A cost may be in "ms",
	// "s", "min", "h", "m", "km", "ft" or "mi", and a speed in "km/h", "mph" or "m/s".
	Unit string
	// Line is what errors call the change: its line in a file, or its position in
	// the list, from 1.
	Line int
}

// IsSpeed reports whether the change gives a speed, and not a cost.
func (c Change) IsSpeed() bool { return unit.KindOf(c.Unit) == unit.Speed }

// WayDirection says which directions of an OpenStreetMap way a change is for.
type WayDirection uint8

// Forward is the order of the way's nodes.
const (
	BothDirections = WayDirection(change.Both)
	Forward        = WayDirection(change.Forward)
	Backward       = WayDirection(change.Backward)
)

// Add adds a change. If its Line is 0, it gets its position in the list.
func (c *Changes) Add(next Change) {
	set := c.set()
	if next.Line == 0 {
		next.Line = len(set.Rows) + 1
	}
	set.Rows = append(set.Rows, change.Row{
		From: next.From, To: next.To, Way: next.WayID, Direction: change.Direction(next.Direction),
		Value: next.Value, Unit: next.Unit, Line: next.Line,
	})
}

// SetCost sets the cost of every arc from one node to another, in the metric's
// unit and rounded to its resolution. +Inf closes them. If either node is a bend
// of an OpenStreetMap road, it sets the cost of the stretch between the two.
func (c *Changes) SetCost(from, to string, cost float64) {
	c.Add(Change{From: from, To: to, Value: cost})
}

// SetSpeed sets the speed, in km/h, from a node to a neighbouring one. 0 closes
// the road. Turn delays stay as they are.
//
// On OpenStreetMap the nodes are neighbours on a way, and in a metric that is not
// a time any other speed just reopens the stretch. Other networks take speeds only
// in a time, and need lines or a metric that is a length.
func (c *Changes) SetSpeed(from, to string, speed float64) {
	c.Add(Change{From: from, To: to, Value: speed, Unit: unit.KMH})
}

// SetWaySpeed is SetSpeed for the whole of an OpenStreetMap way.
func (c *Changes) SetWaySpeed(wayID int64, direction WayDirection, speed float64) {
	c.Add(Change{WayID: wayID, Direction: direction, Value: speed, Unit: unit.KMH})
}

// SetPattern sets the usual speeds of the stretches that a change names, in its Unit, or
// in km/h if that is empty. The change's Value does not count. There are 24, 96 or 288
// speeds for every day, or 168, 672 or 2,016 for the week from Sunday 00:00. NaN is a speed
// that is not known. Only queries with a time heed them: see [Metric.Departing].
func (c *Changes) SetPattern(road Change, speeds []float64) error {
	span := week.Week
	switch len(speeds) {
	case 24, 96, 288:
		span = week.Day
	case 168, 672, 2016:
	default:
		return fmt.Errorf("a pattern has 24, 96, 288, 168, 672 or 2016 speeds, not %d", len(speeds))
	}
	if road.Unit != "" {
		if !road.IsSpeed() {
			return fmt.Errorf("%q is not a unit of speed", road.Unit)
		}
		speeds = slices.Clone(speeds)
		for i, speed := range speeds {
			speeds[i] = unit.Convert(speed, road.Unit, unit.KMH)
		}
	}
	set := c.set()
	if len(set.Usual) == 0 {
		set.Usual = append(set.Usual, new(change.Usual))
	}
	list := set.Usual[len(set.Usual)-1]
	id, err := list.Table.Add(speeds, span)
	if err != nil {
		return err
	}
	row := change.Row{From: road.From, To: road.To, Way: road.WayID, Direction: change.Direction(road.Direction), Line: cmp.Or(road.Line, len(list.Rows)+1)}
	list.Rows = append(list.Rows, change.UsualRow{Row: row, Pattern: id})
	return nil
}

// Avoid closes the roads that have any of some classes, such as Toll|Ferry. If
// the file does not have the classes of its roads, With returns [ErrNoClasses].
func (c *Changes) Avoid(classes RoadClass) { c.set().Avoid.Classes |= network.Class(classes) }

// AvoidArea closes the stretches of road that have any part in a polygon or on its edge.
func (c *Changes) AvoidArea(outline []Point, holes ...[]Point) {
	var polygon change.Polygon
	for _, points := range append([][]Point{outline}, holes...) {
		polygon = append(polygon, geo.Line(points))
	}
	avoid := &c.set().Avoid
	avoid.Areas = append(avoid.Areas, polygon)
}

// AvoidLine closes the stretches of road that a line crosses or touches.
func (c *Changes) AvoidLine(line []Point) {
	back := slices.Clone(line)
	slices.Reverse(back)
	c.AvoidArea(slices.Concat(line, back))
}

// Combine is [Changes.Merge] for changes from independent sources, such as a list of
// closures and a traffic feed. What either closes stays closed, and each must match
// some arc. It refuses an other that replaces every weight.
func (c *Changes) Combine(other *Changes) error {
	if other.set().Graph != nil || other.set().Exact != nil {
		return errors.New("it replaces every weight, so it must come first")
	}
	c.set().Combine(other.set())
	return nil
}

// Merge adds all that later holds, to apply after what c holds. A DIMACS graph or
// a version from builder.ChangesTo replaces every weight, so the new weights that
// came before it are dropped.
func (c *Changes) Merge(later *Changes) { c.set().Merge(later.set()) }

// Len returns the number of changes that All lists.
func (c *Changes) Len() int {
	set := c.set()
	if set.Graph != nil {
		return len(set.Graph.Tail) + len(set.Rows)
	}
	return len(set.Rows)
}

// All lists the new weights in order, with the arcs of a DIMACS graph first. Roads
// to avoid, patterns and a version from builder.ChangesTo are not listed.
func (c *Changes) All() iter.Seq[Change] {
	return func(yield func(Change) bool) {
		set := c.set()
		id := func(node uint32) string { return strconv.FormatUint(uint64(node), 10) }
		for i, g := 0, set.Graph; g != nil && i < len(g.Tail); i++ {
			if !yield(Change{From: id(g.Tail[i]), To: id(g.Head[i]), Value: g.Weights[i], Line: i + 1}) {
				return
			}
		}
		for _, row := range set.Rows {
			if !yield(Change{row.From, row.To, row.Way, WayDirection(row.Direction), row.Value, row.Unit, row.Line}) {
				return
			}
		}
	}
}
