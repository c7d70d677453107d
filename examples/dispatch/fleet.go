package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	salt "salt.example/salt.git/runtime"
)

// fix is what a GPS receiver reports. The heading is in degrees clockwise from north.
type fix struct {
	at      salt.Point
	heading float64
}

type taxi struct {
	last  fix
	place salt.Place
	hired bool
}

// fleet is the taxis of a city.
type fleet struct {
	// Metrics and Objects need no lock. This one keeps a hired taxi from being put
	// back, and a taxi from being put on a road that has just closed.
	lock   sync.Mutex
	metric *salt.Metric
	free   *salt.Objects
	taxis  map[string]taxi
}

func newFleet(ix *salt.Index, metric *salt.Metric) *fleet {
	return &fleet{metric: metric, free: ix.NewObjects(), taxis: map[string]taxi{}}
}

// move takes a new position from a taxi.
func (f *fleet) move(id string, now fix) error {
	f.lock.Lock()
	defer f.lock.Unlock()
	if f.taxis[id].hired {
		return nil
	}
	return f.put(id, now)
}

func (f *fleet) put(id string, now fix) error {
	// With a heading, a taxi that drives away from a customer must first turn round.
	place, err := f.metric.Snap(now.at, salt.Heading(now.heading))
	if errors.Is(err, salt.ErrTooFar) {
		return nil // a bad fix: the taxi stays where it was
	} else if err != nil {
		return err
	}
	f.taxis[id] = taxi{last: now, place: place}
	return f.free.Put(id, place)
}

// closeRoads closes the roads of an area.
//
// A taxi on a closed road reaches no one, so Nearest would leave it out until its
// next fix. Snapping it again in the new metric counts it from the nearest open
// road. The way there is not in its cost; Place.Moved says how far that is.
func (f *fleet) closeRoads(ctx context.Context, out io.Writer, area []salt.Point) error {
	var changes salt.Changes
	changes.AvoidArea(area)
	f.lock.Lock()
	defer f.lock.Unlock()
	closed, err := f.metric.With(ctx, &changes)
	if err != nil {
		return err
	}
	f.metric = closed

	moved, farthest := 0, 0.0
	for id, before := range f.taxis {
		if before.hired {
			continue
		}
		if err := f.put(id, before.last); err != nil {
			return err
		}
		if distance := f.taxis[id].place.Moved(); distance != before.place.Moved() {
			moved, farthest = moved+1, max(farthest, distance)
		}
	}
	fmt.Fprintf(out, "roads closed; taxis on them: %d, now counted from open roads up to %.0f m away\n", moved, farthest)
	return nil
}

// dispatch hires the taxi that can reach a new customer soonest.
func (f *fleet) dispatch(out io.Writer, at salt.Point) error {
	f.lock.Lock()
	defer f.lock.Unlock()
	customer, err := f.metric.Snap(at)
	if err != nil {
		return err
	}
	// Reverse counts the drive to the customer, which one-way streets make
	// different from the drive away.
	nearest, err := f.metric.Nearest(customer, f.free, 1, salt.Reverse())
	if err != nil {
		return err
	}
	if len(nearest) == 0 {
		fmt.Fprintf(out, "@%.5f,%.5f: no taxi can get there\n", at.Lat, at.Lon)
		return nil
	}
	best := nearest[0]
	fmt.Fprintf(out, "@%.5f,%.5f: %s, %.1f %s away\n", at.Lat, at.Lon, best.ID, best.Cost, f.metric.Unit())
	f.taxis[best.ID] = taxi{hired: true}
	return f.free.Delete(best.ID)
}
