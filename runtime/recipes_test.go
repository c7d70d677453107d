package runtime_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	salt "salt.example/salt.git/runtime"
)

// These functions are the Go code of docs/recipes.md.

// tourMatrix returns the seconds and the metres of the fastest route between each two stops.
func tourMatrix(ctx context.Context, time, distance *salt.Metric, stops []salt.Place) (seconds, metres [][]float64, err error) {
	along, err := time.Along(distance)
	if err != nil {
		return nil, nil, err
	}
	err = along.Matrix(ctx, stops, stops, func(_ int, costs, totals []float64) error {
		seconds, metres = append(seconds, slices.Clone(costs)), append(metres, slices.Clone(totals))
		return nil
	}, salt.Threads(0))
	return seconds, metres, err
}

// applyFeed makes the latest traffic the live metric. Queries go on meanwhile.
func applyFeed(ctx context.Context, live *atomic.Pointer[salt.Metric], freeFlow *salt.Metric, feed *salt.Changes) error {
	now, err := freeFlow.With(ctx, feed, salt.SkipInvalid(func(err error) { log.Print(err) }))
	if err == nil {
		live.Store(now)
	}
	return err
}

// soonestTaxis returns up to three taxis, by their drive to the customer.
func soonestTaxis(live *atomic.Pointer[salt.Metric], taxis *salt.Objects, customer salt.Point) ([]salt.Neighbour, error) {
	now := live.Load()
	pickup, err := now.Snap(customer)
	if err != nil {
		return nil, err
	}
	return now.Nearest(pickup, taxis, 3, salt.Reverse())
}

// catchments counts the homes that each clinic is nearest to, and those too far from any.
func catchments(time *salt.Metric, clinics, homes []salt.Place, limit float64) (served []int, tooFar int, err error) {
	reach, err := time.RangeFrom(clinics, limit, salt.Reverse())
	if err != nil {
		return nil, 0, err
	}
	served = make([]int, len(clinics))
	for _, home := range homes {
		switch clinic, _, err := reach.NearestSource(home); {
		case err != nil:
			return nil, 0, err
		case clinic < 0:
			tooFar++
		default:
			served[clinic]++
		}
	}
	return served, tooFar, nil
}

func TestRecipesAreThoseOfTheManual(t *testing.T) {
	read := func(path string) string { return strings.ReplaceAll(string(must(os.ReadFile(path))), "\r", "") }
	blocks := regexp.MustCompile("(?ms)^```go\n(.*?)^```$").FindAllStringSubmatch(read("../docs/recipes.md"), -1)
	if len(blocks) != 3 {
		t.Errorf("the manual has %d recipes in Go, want 3", len(blocks))
	}
	for _, block := range blocks {
		if !strings.Contains(read("recipes_test.go"), block[1]) {
			t.Errorf("no test runs\n%s", block[1])
		}
	}
}

func nodesOf(ix *salt.Index, ids ...string) (places []salt.Place) {
	for _, id := range ids {
		places = append(places, must(ix.Node(id)))
	}
	return places
}

func expectPrinted(t *testing.T, want string, values ...any) {
	t.Helper()
	if got := strings.TrimSpace(fmt.Sprintln(values...)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTourRecipe(t *testing.T) {
	ix := village()
	defer ix.Close()
	seconds, metres, err := tourMatrix(t.Context(), must(ix.Metric("time")), must(ix.Metric("distance")), nodesOf(ix, "mill", "farm", "quay"))
	expectPrinted(t, "[[0 12 36] [38 0 24] [46 24 0]] [[0 144 400] [368 0 256] [400 256 0]] <nil>", seconds, metres, err)
}

func TestDispatchRecipe(t *testing.T) {
	ix := village()
	defer ix.Close()
	time, taxis, atChurch := must(ix.Metric("time")), ix.NewObjects(), salt.Point{Lat: 50, Lon: 1.002}
	check(taxis.Put("red", must(ix.Node("farm"))))
	check(taxis.Put("blue", must(ix.Node("quay"))))
	var live atomic.Pointer[salt.Metric]
	var jam salt.Changes
	jam.SetCost("farm", "church", 60)
	jam.SetCost("quay", "church", nan)
	check(applyFeed(t.Context(), &live, time, &jam))
	expectPrinted(t, "[{blue 16} {red 60}]", must(soonestTaxis(&live, taxis, atChurch)))
	check(applyFeed(t.Context(), &live, time, nil))
	expectPrinted(t, "[{red 8} {blue 16}]", must(soonestTaxis(&live, taxis, atChurch)))
}

func TestAccessibilityRecipe(t *testing.T) {
	ix := village()
	defer ix.Close()
	served, tooFar, err := catchments(must(ix.Metric("time")), nodesOf(ix, "inn", "quay"), nodesOf(ix, "mill", "farm", "church", "quay"), 20)
	expectPrinted(t, "[1 2] 1 <nil>", served, tooFar, err)
}
