package directions

import (
	"cmp"
	"math"

	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/geo"
)

// combine joins instructions that a driver sees as one.
func (g *generator) combine() []Manoeuvre {
	kept := g.list[:1]
	for _, next := range g.list[1:] {
		last := &kept[len(kept)-1]
		length := g.metres[last.Last] - g.metres[last.First]
		switch {
		case next.Type == NewName && length < shortStep && last.Type != Depart && last.Type != Notification:
			// The street of the last instruction only crossed the junction.
			last.Street, last.Last = next.Street, next.Last
		case next.Type == OnRamp && next.Modifier == Straight && length < shortStep && last.Type == Turn:
			// The turn crosses the other carriageway, and the ramp begins behind that.
			last.Type, last.Street, last.Last = OnRamp, next.Street, next.Last
		case len(kept) > 1 && length < widestMedian && isTurn(last.Type) && isTurn(next.Type) && g.turnsRound(&kept[len(kept)-2], last, &next):
			last.Type, last.Modifier, last.Street, last.After, last.Last = Continue, UTurn, next.Street, next.After, next.Last
		case last.Type == NewName && length < shortStep && next.Type != Arrive:
			kept[len(kept)-2].Last = last.Last
			*last = next
		default:
			kept = append(kept, next)
		}
		// A name that was dropped may leave two instructions for one street.
		if n := len(kept); n > 1 && kept[n-1].Type == NewName && g.sameStreet(kept[n-2].Street, kept[n-1].Street) {
			kept[n-2].Last, kept = kept[n-1].Last, kept[:n-1]
		}
	}
	// "Stay on" needs the name that the driver was last told.
	for i := 1; i < len(kept); i++ {
		if m := &kept[i]; m.Type == Continue && m.Modifier != UTurn && g.name(m.Street) != g.name(kept[i-1].Street) {
			m.Type = Turn
		}
	}
	return kept
}

// name returns the name of a street, or else its ref.
func (g *generator) name(s index.Street) string { return cmp.Or(g.m.Index.Streets.Label(s)) }

func isTurn(t Type) bool { return t == Turn || t == Continue || t == EndOfRoad }

// turnsRound reports whether two turns to one side lead back along the street before them.
func (g *generator) turnsRound(before, first, second *Manoeuvre) bool {
	a, b := geo.TurnAngle(first.Before, first.After), geo.TurnAngle(second.Before, second.After)
	return a*b > 0 && math.Abs(geo.TurnAngle(first.Before, second.After)) > backAngle && g.sameStreet(before.Street, second.Street)
}
