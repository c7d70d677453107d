package main

import (
	"errors"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/sample"
	salt "salt.example/salt.git/runtime"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func buildTown(t *testing.T) (path string) {
	input, path := filepath.Join(t.TempDir(), "town.osm"), filepath.Join(t.TempDir(), "town.salt")
	must(0, os.WriteFile(input, sample.OSM(), 0o644))
	must(builder.Build(t.Context(), path, must(osm.Read(t.Context(), input, osm.Options{})), builder.Options{}))
	return path
}

func TestHeadingsAndClosures(t *testing.T) {
	ix := must(salt.Open(buildTown(t)))
	defer ix.Close()
	info, metric := must(ix.Info()), must(ix.Metric(""))
	gps := receiver{must(ix.Roads(info.Low, info.High, 10_000)), rand.New(rand.NewPCG(3, 3))}
	f := newFleet(ix, metric)
	customer := must(metric.Snap(gps.next().at))
	offers := func() []salt.Neighbour { return must(f.metric.Nearest(customer, f.free, 1, salt.Reverse())) }

	position, turnedRound := fix{}, 0
	for range 20 {
		position = gps.next()
		must(0, f.move("cab", fix{position.at, position.heading + 180}))
		away := offers()
		if must(0, f.move("cab", position)); !slices.Equal(away, offers()) {
			turnedRound++
		}
	}
	if turnedRound < 10 {
		t.Errorf("the heading matters for %d of 20 taxis", turnedRound)
	}

	before := f.taxis["cab"].place
	var out strings.Builder
	must(0, f.closeRoads(t.Context(), &out, squareAround(position.at)))
	if cost := must(f.metric.Cost(before, customer)); !math.IsInf(cost, 1) || len(offers()) != 1 || !strings.Contains(out.String(), "taxis on them: 1") {
		t.Errorf("from the closed road the cost is %v, the offers are %v, and the report is %q", cost, offers(), &out)
	}
}

func TestEachCustomerGetsAnotherTaxi(t *testing.T) {
	var out strings.Builder
	if err := run(&out, filepath.Join(t.TempDir(), "none.salt")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("without a file, the error is %v", err)
	}
	must(0, run(&out, buildTown(t)))
	t.Log(&out)
	hired, wait := map[string]bool{}, 0.0
	for _, line := range regexp.MustCompile(`(?m)^@[-.,\d]+: (taxi \d+), ([.\d]+) s away$`).FindAllStringSubmatch(out.String(), -1) {
		seconds, _ := strconv.ParseFloat(line[2], 64)
		hired[line[1]], wait = true, wait+seconds
	}
	// A taxi taken at random would need several minutes.
	if len(hired) != customers || wait/customers > 60 {
		t.Errorf("%d taxis take %v s in all:\n%s", len(hired), wait, &out)
	}
}
