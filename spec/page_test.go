package spec_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
)

// frozen is the folder of files in format version 1, which every release must read.
const frozen = "../testdata/v1"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func frozenBytes(name string) []byte { return must(os.ReadFile(filepath.Join(frozen, name))) }

// An answer is a cost recorded when a file was frozen; it is infinite if there is no path.
type answer struct {
	version                int
	metric, source, target string
	cost                   float64
}

func answers(name string) (list []answer) {
	for _, row := range must(csv.NewReader(bytes.NewReader(frozenBytes(name + ".costs.csv"))).ReadAll())[1:] {
		a := answer{must(strconv.Atoi(row[0])), row[1], row[2], row[3], math.Inf(1)}
		if row[4] != "" {
			a.cost = must(strconv.ParseFloat(row[4], 64))
		}
		list = append(list, a)
	}
	return list
}

// checkTables holds the sections of each metric to the page.
func checkTables(t *testing.T, r *reader) {
	t.Helper()
	for part := 1; part <= len(r.meta.Metrics); part++ {
		checkBlocks(t, r, part)
		checkPeaks(t, r, part)
		checkCosts(t, r, part)
		checkLandmarks(t, r, part)
	}
}

func checkBlocks(t *testing.T, r *reader, part int) {
	var tables, down, downrev []uint32
	for _, c := range r.cells {
		if int(c.Table) != len(tables) || int(c.Down) != len(down) {
			t.Fatalf("the blocks of cell %d do not follow those of the cell before", c.Number)
		}
		b := r.defineBlocks(part, c)
		tables, down, downrev = append(tables, b.table...), append(down, b.down...), append(downrev, b.downrev...)
	}
	for name, want := range map[string][]uint32{"tables": tables, "down": down, "downrev": downrev} {
		if got := records[uint32](r, name, part); !slices.Equal(got, want) {
			t.Fatalf("section %s of part %d is\n%v, and by the page\n%v", name, part, got, want)
		}
	}
}

func checkPeaks(t *testing.T, r *reader, part int) {
	want := make([]int, r.cells[len(r.cells)-1].Depth+1)
	for _, c := range r.cells {
		want[c.Depth] = max(want[c.Depth], r.definePeak(part, c, r.format > 1))
	}
	if got := r.meta.Metrics[part-1].Peaks; !slices.Equal(got, want) {
		t.Errorf("the peaks of part %d are %v, and by the page %v", part, got, want)
	}
}

// checkCosts compares the tables with a plain search, from some vertices to all.
func checkCosts(t *testing.T, r *reader, part int) {
	whole, vertices := r.graphIn(part, r.cells[0]), r.count("owners", 4)
	for source := 0; source < vertices; source += 1 + vertices/20 {
		costs := whole.costsFrom(r.exit(source))
		for target := range vertices {
			if got, want := r.cost(part, source, target), costs[r.entry(target)]; got != want {
				t.Fatalf("part %d, vertex %d to %d: the tables give %d, a search %d", part, source, target, got, want)
			}
		}
	}
}

func checkLandmarks(t *testing.T, r *reader, part int) {
	whole, entryRows := r.graphIn(part, r.cells[0]), map[int][]int{}
	for v, want := range r.defineRows(part, whole) {
		if got := r.row(part, v); !slices.Equal(got, want) {
			t.Fatalf("part %d: vertex %d has the row %v, and by the page %v", part, v, got, want)
		}
		if r.enterable(part, v) {
			entryRows[v] = r.entryRow(part, v)
		}
	}
	for source, from := range entryRows {
		costs := whole.costsFrom(r.entry(source))
		for target, to := range entryRows {
			if bound, cost := lowerBound(from, to), costs[r.entry(target)]; bound > cost {
				t.Fatalf("part %d, vertex %d to %d: lower bound %d, cost %d", part, source, target, bound, cost)
			}
		}
	}
}

func TestPageIsEnoughToReadAFile(t *testing.T) {
	for _, name := range []string{"village", "harbour"} {
		t.Run(name, func(t *testing.T) {
			r := must(read(frozenBytes(name + ".salt")))
			checkTables(t, r)
			checked := 0
			for _, a := range answers(name) {
				for m, metric := range r.meta.Metrics {
					if a.version != r.meta.Version || a.metric != metric.Name {
						continue
					}
					got := math.Inf(1)
					if cost := r.nodeCost(m+1, a.source, a.target); cost < infinity {
						got = float64(cost) / math.Pow10(metric.Digits)
					}
					if checked++; got != a.cost {
						t.Errorf("%+v: got %v", a, got)
					}
				}
			}
			if checked == 0 {
				t.Error("no recorded answer is for this version")
			}
			if v := r.vertices("99"); v != nil {
				t.Errorf("unknown node 99 has vertices %v", v)
			}
		})
	}
}
