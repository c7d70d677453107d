package main

import (
	"fmt"
	"math"
	"slices"
	"time"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/render"
	salt "salt.example/salt.git/runtime"
)

// demoRush is when the demo's trip leaves, in its next steps too.
const demoRush = "Mon 08:15"

// rushHour gives the ways of the route usual speeds on weekday mornings, and makes the trip then.
func (t *tour) rushHour() error {
	segments, err := t.route.Segments()
	if err != nil {
		return err
	}
	byHour := []float64{7: 30, 8: 12, 9: 30} // km/h
	const firstHour, hoursInWeek = 7, 7 * 24
	week := slices.Repeat([]float64{math.NaN()}, hoursInWeek)
	for day := time.Monday; day <= time.Friday; day++ {
		copy(week[24*int(day)+firstHour:], byHour[firstHour:])
	}
	var changes salt.Changes
	t.usual = [][]string{{"way_id", "day", "hour", "km/h"}}
	for _, s := range slices.CompactFunc(segments, func(a, b salt.Segment) bool { return a.Street.WayID == b.Street.WayID }) {
		if err := changes.SetPattern(salt.Change{WayID: s.Street.WayID}, week); err != nil {
			return err
		}
		for hour := firstHour; hour < len(byHour); hour++ {
			t.usual = append(t.usual, []string{fmt.Sprint(s.Street.WayID), "weekday", fmt.Sprint(hour), fmt.Sprint(byHour[hour])})
		}
	}
	usual, err := t.time.With(t.ctx, &changes)
	if err != nil {
		return err
	}
	at, err := salt.ParseTime(demoRush)
	if err != nil {
		return err
	}
	leaving, err := usual.Departing(t.ctx, at)
	if err != nil {
		return err
	}
	route, err := leaving.Route(t.places[station], t.places[harbour])
	if err != nil {
		return err
	}
	t.say("clock", "leaving in the rush hour, on %s, it goes round the centre and takes %s", demoRush, clock(route.Cost()))
	line, err := route.Line()
	caption := render.Caption{Label: "In the rush hour", Note: clock(route.Cost())}
	t.scene.Routes = append(t.scene.Routes, render.Route{Caption: caption, Rank: 4, Line: geo.Line(line)})
	return err
}
