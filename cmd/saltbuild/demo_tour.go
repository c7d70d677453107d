package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/text"
	"salt.example/salt.git/internal/render"
	"salt.example/salt.git/internal/sample"
	salt "salt.example/salt.git/runtime"
)

// The first of sample.Places.
const (
	station = iota
	harbour
	market
)

// tour asks the sample town one query of each kind.
type tour struct {
	ctx            context.Context
	ix             *salt.Index
	time, distance *salt.Metric
	sights         []sample.Site
	places         []salt.Place // of the sights
	route          *salt.Route

	answers strings.Builder
	scene   render.Scene
	// traffic and usual are the rows of two change files.
	traffic, usual [][]string
}

func takeTour(ctx context.Context, ix *salt.Index) (*tour, error) {
	t := &tour{ctx: ctx, ix: ix, sights: sample.Places()}
	for _, stop := range []func() error{t.begin, t.pair, t.all, t.many, t.matrix, t.within, t.nearest, t.jam, t.rushHour} {
		if err := stop(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *tour) say(kind, format string, args ...any) {
	fmt.Fprintf(&t.answers, "  %-8s%s\n", kind, fmt.Sprintf(format, args...))
}

func (t *tour) mark(p sample.Site, kind render.Kind, rank int, note string) {
	t.scene.Markers = append(t.scene.Markers, render.Marker{Caption: render.Caption{Label: p.Name, Note: note}, Point: p.Point, Kind: kind, Rank: rank})
}

func (t *tour) begin() (err error) {
	if t.time, err = t.ix.Metric("time"); err != nil {
		return err
	}
	if t.distance, err = t.ix.Metric("distance"); err != nil {
		return err
	}
	t.places = make([]salt.Place, len(t.sights))
	for i, sight := range t.sights {
		if t.places[i], err = t.ix.Node(fmt.Sprint(sight.Node)); err != nil {
			return err
		}
	}
	info, err := t.ix.Info()
	if err != nil {
		return err
	}
	fmt.Fprintf(&t.answers, "%s has %s and %s. By car:\n\n", sample.Name, text.Count(info.Nodes, "junction"), text.Count(info.Roads, "road"))
	t.scene = render.Scene{Title: sample.Name, Subtitle: "A route, the reach of the Market and its nearest taxis, from one index"}
	roads, err := t.ix.Roads(info.Low, info.High, info.Roads)
	for _, road := range roads {
		t.scene.Roads = append(t.scene.Roads, geo.Line(road))
	}
	return err
}

func (t *tour) pair() (err error) {
	from, to := t.places[station], t.places[harbour]
	if t.route, err = t.time.Route(from, to); err != nil {
		return err
	}
	metres, err := t.route.CostIn(t.distance)
	if err != nil {
		return err
	}
	t.say("route", "the quickest way from the Station to the Harbour takes %s and is %.2f km", clock(t.route.Cost()), metres/1000)
	if metres, err = t.distance.Cost(from, to); err != nil {
		return err
	}
	t.say("dist", "the shortest is %.2f km", metres/1000)
	lower, upper, err := t.time.Bounds(from, to)
	if err != nil {
		return err
	}
	t.say("bounds", "with no search, the landmarks put the time between %s and %s", clock(lower), clock(upper))
	t.mark(t.sights[station], render.Start, 0, "")
	t.mark(t.sights[harbour], render.End, 0, "")
	line, err := t.route.Line()
	t.scene.Routes = []render.Route{{Caption: render.Caption{Label: "Station to Harbour", Note: clock(t.route.Cost())}, Line: geo.Line(line)}}
	return err
}

func (t *tour) all() error {
	costs, err := t.time.All(t.places[market])
	if err != nil {
		return err
	}
	farthest := 0.0
	err = costs.Each(func(s salt.Step) error {
		farthest = max(farthest, s.Cost)
		return nil
	})
	t.say("all", "no junction is more than %s from the Market", clock(farthest))
	return err
}

func (t *tour) many() error {
	costs, err := t.time.Many(t.places[market], t.places[market+1:])
	var parts []string
	for i, cost := range costs {
		parts = append(parts, t.sights[market+1+i].Name+" "+clock(cost))
	}
	t.say("many", "from there: %s", strings.Join(parts, ", "))
	return err
}

func (t *tour) matrix() error {
	var from, to int
	longest := 0.0
	err := t.time.Matrix(t.ctx, t.places, t.places, func(source int, costs []float64) error {
		for target, cost := range costs {
			if cost > longest {
				from, to, longest = source, target, cost
			}
		}
		return nil
	})
	t.say("matrix", "the longest trip among %d sights is %s to %s, %s", len(t.sights), t.sights[from].Name, t.sights[to].Name, clock(longest))
	return err
}

func (t *tour) within() error {
	limits := []float64{60, 120, 180}
	widest := limits[len(limits)-1]
	reach, err := t.time.Range(t.places[market], widest)
	if err != nil {
		return err
	}
	junctions := 0
	if err := reach.Each(func(salt.Step) error { junctions++; return nil }); err != nil {
		return err
	}
	t.say("range", "%s lie within %s of the Market", text.Count(junctions, "junction"), clock(widest))
	areas, err := reach.Areas(limits...)
	for i, polygons := range areas {
		area := render.Area{Caption: render.Caption{Label: clock(limits[i]), Note: "from the Market"}}
		for _, polygon := range polygons {
			var rings [][]geo.Point
			for _, ring := range polygon {
				rings = append(rings, geo.Line(ring))
			}
			area.Polygons = append(area.Polygons, rings)
		}
		t.scene.Areas = append(t.scene.Areas, area)
	}
	return err
}

func (t *tour) nearest() error {
	fleet, taxis := t.ix.NewObjects(), sample.Taxis()
	for _, taxi := range taxis {
		at, err := t.time.Snap(salt.Point{Lat: taxi.Point.Y, Lon: taxi.Point.X})
		if err == nil {
			err = fleet.Put(taxi.Name, at)
		}
		if err != nil {
			return err
		}
	}
	nearest, err := t.time.Nearest(t.places[market], fleet, 3, salt.Reverse())
	t.mark(t.sights[market], render.Via, 0, "")
	var parts []string
	for rank, found := range nearest {
		i := slices.IndexFunc(taxis, func(taxi sample.Site) bool { return taxi.Name == found.ID })
		t.mark(taxis[i], render.Nearest, rank+1, clock(found.Cost))
		parts, taxis = append(parts, found.ID+" in "+clock(found.Cost)), slices.Delete(taxis, i, i+1)
	}
	for _, taxi := range taxis {
		t.mark(taxi, render.Object, 0, "")
	}
	t.say("knn", "of %d taxis, the first there are %s", fleet.Len(), strings.Join(parts, ", "))
	return err
}

// jam slows the middle third of the route to a crawl.
func (t *tour) jam() error {
	const crawl = 5 // km/h
	steps, err := t.route.Steps()
	if err != nil {
		return err
	}
	var changes salt.Changes
	for i := len(steps) / 3; i < 2*len(steps)/3; i++ {
		changes.SetSpeed(steps[i].Node, steps[i+1].Node, crawl)
		t.traffic = append(t.traffic, []string{steps[i].Node, steps[i+1].Node, fmt.Sprint(crawl)})
	}
	jammed, err := t.time.With(t.ctx, &changes)
	if err != nil {
		return err
	}
	cost, err := jammed.Cost(t.places[station], t.places[harbour])
	t.say("traffic", "with a jam on its way, the trip to the Harbour takes %s", clock(cost))
	return err
}

func clock(seconds float64) string {
	switch s := int(math.Round(seconds)); {
	case s < 60:
		return fmt.Sprintf("%d s", s)
	case s%60 == 0:
		return fmt.Sprintf("%d min", s/60)
	default:
		return fmt.Sprintf("%d min %d s", s/60, s%60)
	}
}
