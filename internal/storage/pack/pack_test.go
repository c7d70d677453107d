package pack_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/dev/testenv"
	"salt.example/salt.git/internal/sample"
	"salt.example/salt.git/internal/storage/pack"
)

func TestSamplesComeBackAndUseEveryStream(t *testing.T) {
	used := map[string]bool{}
	for name, file := range samples(t) {
		t.Run(name, func(t *testing.T) {
			for i, lane := range must(pack.Lanes(roundTrip(t, file))) {
				if strings.Trim(string(lane), "\x00") != "" {
					used[pack.Names()[i/2]] = true
				}
			}
		})
	}
	for _, name := range pack.Names() {
		if !used[name] {
			t.Errorf("no sample has more than zeros in stream %q", name)
		}
	}
}

func TestRoughGraphsComeBack(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		opts := builder.Options{CellSizes: []int{1 + random.IntN(12)}, Landmarks: random.IntN(5) - 1}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { roundTrip(t, written(t, rough(random), opts)) })
	}
}

func TestTownComesBack(t *testing.T) {
	file := written(t, parsed(t, string(sample.OSM())), builder.Options{})
	if small := roundTrip(t, file); !bytes.Equal(small, packed(t, file)) {
		t.Error("packing twice gives two results")
	}
}

func TestRealNetworksComeBack(t *testing.T) {
	for _, name := range []string{"osm/monaco.osm.pbf", "osm/fiji-ferry.osm.pbf", "osm/moscow.osm.gz", "csv/envigado-osmnx-edges.csv.gz", "dimacs/south_seattle_car.gr"} {
		t.Run(name, func(t *testing.T) {
			roundTrip(t, written(t, must(input.Read(t.Context(), testenv.Data(t, name), input.Options{})), builder.Options{}))
		})
	}
}

func TestNewYorkIsFarSmallerThanItsInput(t *testing.T) {
	graph, coords := testenv.Data(t, "dimacs/USA-road-t.NY.gr.gz"), testenv.Data(t, "dimacs/USA-road-d.NY.co.gz")
	small := roundTrip(t, written(t, must(input.Read(t.Context(), graph, input.Options{Coords: coords})), builder.Options{}))
	if gzipped := must(os.Stat(graph)).Size() + must(os.Stat(coords)).Size(); int64(len(small)) > gzipped/3 {
		t.Errorf("packed into %d bytes, from gzipped files of %d", len(small), gzipped)
	}
}

// A file from a later release may have a section that this one would lose.
func TestUnknownSectionIsNotDropped(t *testing.T) {
	old := samples(t)["dimacs"]
	var file bytes.Buffer
	w := format.NewWriter(&file, 0)
	for _, s := range load(old).File.Sections() {
		w.Begin(s.Key, s.Required)
		must(0, format.Append(w, old[s.Offset:][:s.Size]))
	}
	w.Begin(format.Key{Name: "later"}, false)
	must(0, errors.Join(format.Append(w, []byte("news")), w.Close()))
	if _, err := pack.Pack(t.Context(), load(file.Bytes()), bytes.NewReader(file.Bytes()), job); !errors.Is(err, format.ErrNewerFormat) {
		t.Errorf("got %v", err)
	}
}

func TestDamagedIndexIsNotPacked(t *testing.T) {
	file := written(t, parsed(t, string(sample.OSM())), builder.Options{})
	file[len(file)/2] ^= 1
	if _, err := pack.Pack(t.Context(), load(file), bytes.NewReader(file), job); !errors.Is(err, format.ErrCorrupt) {
		t.Errorf("got %v", err)
	}
}

func TestCancelled(t *testing.T) {
	file := samples(t)["osm"]
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := pack.Pack(ctx, load(file), bytes.NewReader(file), job); !errors.Is(err, context.Canceled) {
		t.Errorf("packing: got %v", err)
	}
	if err := pack.Unpack(ctx, io.Discard, bytes.NewReader(packed(t, file)), job); !errors.Is(err, context.Canceled) {
		t.Errorf("unpacking: got %v", err)
	}
}

// The example at the end of spec/PACK.md gives a table of edges, and its lanes.
func TestSpecExample(t *testing.T) {
	spec := strings.ReplaceAll(string(must(os.ReadFile("../../../spec/PACK.md"))), "\r\n", "\n")
	blocks := regexp.MustCompile("(?s)```csv\n(.*?)```.*?```\n(.*?)```").FindStringSubmatch(spec)
	lanes := must(pack.Lanes(roundTrip(t, written(t, parsed(t, blocks[1]), builder.Options{Landmarks: builder.NoLandmarks}))))
	var got strings.Builder
	for i, name := range pack.Names() {
		if !strings.Contains(spec, "`"+name+"`") {
			t.Errorf("the spec does not mention stream %q", name)
		}
		if name != "text" && 2*i < len(lanes) && len(lanes[2*i]) > 0 {
			fmt.Fprintln(&got, strings.TrimRight(fmt.Sprintf("%-8s % x | % x", name, lanes[2*i], lanes[2*i+1]), "| "))
		}
	}
	if got.String() != blocks[2] {
		t.Errorf("the lanes are\n%s", &got)
	}
}
