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

// checkTables holds every block and landmark row to its definition, and the cost
// of every pair of vertices to a plain search.
func checkTables(t *testing.T, r *reader) {
	t.Helper()
	for part := 1; part <= len(r.meta.Metrics); part++ {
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
		whole := r.graphIn(part, r.cells[0])
		rows := r.defineRows(part, whole)
		for source := range r.count("owners", 4) {
			if got := r.row(part, source); !slices.Equal(got, rows[source]) {
				t.Fatalf("part %d: vertex %d has the row %v, and by the page %v", part, source, got, rows[source])
			}
			costs := whole.costsFrom(r.exit(source))
			for target := range r.count("owners", 4) {
				if got, want := r.cost(part, source, target), costs[r.entry(target)]; got != want {
					t.Fatalf("part %d, vertex %d to %d: the tables give %d, a search %d", part, source, target, got, want)
				}
			}
		}
		for source := range rows {
			if !r.hasBounds(source) {
				continue
			}
			costs := whole.costsFrom(r.entry(source))
			for target := range rows {
				if !r.hasBounds(target) {
					continue
				}
				if bound, cost := r.bound(part, source, target), costs[r.entry(target)]; bound > cost {
					t.Fatalf("part %d, vertex %d to %d: lower bound %d, cost %d", part, source, target, bound, cost)
				}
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
