package httpapi

import (
	"cmp"
	"math"
	"slices"
	"strings"

	salt "salt.example/salt.git/runtime"
)

// addManoeuvres adds those of a part whose first point is line[offset]. Where the leg
// passes through a coordinate, "arrive" and "depart" give way to what the driver does there.
func (l *leg) addManoeuvres(more []salt.Manoeuvre, offset int) {
	for i := range more {
		more[i].First += offset
		more[i].Last += offset
	}
	if len(l.manoeuvres) == 0 || len(more) == 0 {
		l.manoeuvres = append(l.manoeuvres, more...)
		return
	}
	arrive, depart := l.manoeuvres[len(l.manoeuvres)-1], &more[0]
	if depart.First == depart.Last && len(more) == 2 && depart.First == arrive.Last {
		return // the same coordinate twice
	}
	l.manoeuvres = l.manoeuvres[:len(l.manoeuvres)-1]
	before := &l.manoeuvres[len(l.manoeuvres)-1]
	modifier := modifierOf(math.Remainder(depart.BearingAfter-arrive.BearingBefore, 360))
	sameStreet := depart.Street.String() == before.Street.String()
	switch {
	case before.Type == "depart" && before.First == before.Last: // nothing was driven yet
		depart.First = before.First
		l.manoeuvres = l.manoeuvres[:len(l.manoeuvres)-1]
	case sameStreet && (modifier == "straight" || strings.HasPrefix(modifier, "slight")):
		before.Last, more = depart.Last, more[1:]
	default:
		depart.Type, depart.Modifier, depart.BearingBefore, depart.First = "turn", modifier, arrive.BearingBefore, before.Last
		if sameStreet {
			depart.Type = "continue"
		} else if modifier == "straight" {
			depart.Type = "new name"
		}
	}
	l.manoeuvres = append(l.manoeuvres, more...)
}

// modifierOf names a turn by some degrees to the right.
func modifierOf(angle float64) string {
	side := "right"
	if angle < 0 {
		side = "left"
	}
	switch angle = math.Abs(angle); {
	case angle < 20:
		return "straight"
	case angle < 45:
		return "slight " + side
	case angle < 125:
		return side
	case angle < 170:
		return "sharp " + side
	}
	return "uturn"
}

// summary names the two streets on which the leg spends most time, in order of travel.
func (l *leg) summary() string {
	if len(l.manoeuvres) == 0 {
		return ""
	}
	var names []string
	seconds := map[string]float64{}
	for _, m := range l.manoeuvres {
		if name := cmp.Or(m.Street.Name, m.Street.Ref); name != "" && m.First < m.Last {
			if _, seen := seconds[name]; !seen {
				names = append(names, name)
			}
			seconds[name] += l.running[m.Last].duration - l.running[m.First].duration
		}
	}
	longest := slices.SortedStableFunc(slices.Values(names), func(a, b string) int { return cmp.Compare(seconds[b], seconds[a]) })
	longest = longest[:min(len(longest), 2)]
	return strings.Join(slices.DeleteFunc(names, func(name string) bool { return !slices.Contains(longest, name) }), ", ")
}

func (j *job) writeStep(l *leg, m *salt.Manoeuvre) {
	out, mode, side := j.out, j.mode, "right"
	if j.info.DriveOnLeft {
		side = "left"
	}
	if m.Street.Class&salt.Ferry != 0 {
		mode = "ferry"
	}
	out.openObject("")
	out.totals(l.running[m.Last].minus(l.running[m.First]))
	out.geometry("geometry", j.geometries, l.line[m.First:m.Last+1])
	out.text("name", m.Street.Name)
	if m.Street.Ref != "" {
		out.text("ref", m.Street.Ref)
	}
	out.text("mode", mode)
	out.text("driving_side", side)

	out.openObject("maneuver")
	out.text("type", m.Type)
	if m.Modifier != "" {
		out.text("modifier", m.Modifier)
	}
	if m.Exit != 0 {
		out.integer("exit", m.Exit)
	}
	out.location("location", m.Point)
	out.integer("bearing_before", wholeDegrees(m.BearingBefore))
	out.integer("bearing_after", wholeDegrees(m.BearingAfter))
	out.text("instruction", m.String())
	out.closeObject()

	out.openArray("intersections")
	out.intersection(m)
	out.closeArray()
	out.closeObject()
}

func wholeDegrees(bearing float64) int { return int(math.Round(bearing)) % 360 }

// intersection describes the junction of a manoeuvre by the roads that the route uses there.
func (e *encoder) intersection(m *salt.Manoeuvre) {
	in, out := wholeDegrees(m.BearingBefore+180), wholeDegrees(m.BearingAfter)
	bearings := []int{min(in, out), max(in, out)}
	switch m.Type {
	case "depart":
		bearings, in = []int{out}, -1
	case "arrive":
		bearings, out = []int{in}, -1
	}
	bearings = slices.Compact(bearings)
	e.openObject("")
	e.location("location", m.Point)
	e.openArray("bearings")
	for _, b := range bearings {
		e.integer("", b)
	}
	e.closeArray()
	if e.openArray("entry"); len(bearings) == 1 {
		e.literal("", "true")
	} else if bearings[0] == out {
		e.literal("", "true,false")
	} else {
		e.literal("", "false,true")
	}
	e.closeArray()
	if in >= 0 {
		e.integer("in", slices.Index(bearings, in))
	}
	if out >= 0 {
		e.integer("out", slices.Index(bearings, out))
	}
	if m.Street.Class != 0 && out >= 0 {
		e.openArray("classes")
		for _, c := range roadClasses {
			if m.Street.Class&c.class != 0 {
				e.text("", c.name)
			}
		}
		e.closeArray()
	}
	e.closeObject()
}
