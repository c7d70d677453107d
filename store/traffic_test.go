package store_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/sample"
	salt "salt.example/salt.git/runtime"
	"salt.example/salt.git/store"
)

func buildMap(t *testing.T, osm []byte, metrics ...string) file {
	f := file(filepath.Join(t.TempDir(), "map.salt"))
	check(os.WriteFile(f.path()+".osm", osm, 0o666))
	must(builder.Build(ctx, f.path(), must(input.Read(ctx, f.path()+".osm", input.Options{Metrics: metrics})), builder.Options{Landmarks: 2}))
	return f
}

func (f file) readChanges(rows string) *salt.Changes {
	check(os.WriteFile(f.path()+".csv", []byte(rows), 0o666))
	changes, _, err := input.ReadChanges(ctx, f.path()+".csv", input.ChangeOptions{})
	return must(changes, err)
}

// costs returns those between pairs of nodes, in time and then in distance, after
// some changes to the file.
func (f file) costs(pairs [][2]string, changes func(*salt.Index) *salt.Changes) (costs []float64) {
	ix := must(salt.Open(f.path()))
	defer ix.Close()
	for _, name := range []string{"time", "distance"} {
		m := must(ix.Metric(name))
		if changes != nil {
			m = must(m.With(ctx, changes(ix), salt.SkipUnmatched(nil)))
		}
		for _, p := range pairs {
			costs = append(costs, must(m.Cost(must(ix.Node(p[0])), must(ix.Node(p[1])))))
		}
	}
	return costs
}

func (f file) costsAt(pairs [][2]string, version int) []float64 {
	return f.costs(pairs, func(ix *salt.Index) *salt.Changes { return must(builder.ChangesTo(ctx, f.path(), ix, version)) })
}

// The junction 2 is split, since there is no left turn from 1 to 3. Traffic from 1
// and from 7 takes different copies of the road to 6, whose bends are 4 and 5.
//
//	     3
//	     ↑
//	1 →  2 → 4 → 5 → 6
//	     ↑
//	     7
const crossing = `<osm>
<node id="1" lat="0" lon="-0.001"/><node id="2" lat="0" lon="0"/><node id="3" lat="0.001" lon="0"/>
<node id="4" lat="0" lon="0.001"/><node id="5" lat="0" lon="0.002"/><node id="6" lat="0" lon="0.003"/><node id="7" lat="-0.001" lon="0"/>
<way id="1"><nd ref="1"/><nd ref="2"/>TAGS</way><way id="2"><nd ref="2"/><nd ref="3"/>TAGS</way>
<way id="3"><nd ref="2"/><nd ref="4"/><nd ref="5"/><nd ref="6"/>TAGS</way><way id="4"><nd ref="7"/><nd ref="2"/>TAGS</way>
<relation id="1"><member type="way" ref="1" role="from"/><member type="node" ref="2" role="via"/><member type="way" ref="2" role="to"/>
<tag k="type" v="restriction"/><tag k="restriction" v="no_left_turn"/></relation>
</osm>`

var crossingOSM = []byte(strings.ReplaceAll(crossing, "TAGS", `<tag k="highway" v="residential"/><tag k="oneway" v="yes"/>`))

func TestSpeedsOnASplitRoad(t *testing.T) {
	f := buildMap(t, crossingOSM, "distance", "time")
	pairs := [][2]string{{"1", "6"}, {"7", "6"}, {"1", "4"}, {"4", "5"}, {"1", "3"}}
	built := f.costs(pairs, nil)
	times, metres := built[:5], built[5:]
	if times[4] != inf || times[0] == inf {
		t.Fatalf("the costs as built are %v", built)
	}
	slow := metres[3] // 3.6 km/h is a metre a second
	jammed := append([]float64{times[0] - times[3] + slow, times[1] - times[3] + slow, times[2], slow, inf}, metres...)
	versions := [][]float64{nil, built}
	for _, step := range []struct {
		rows    string
		reset   bool
		metrics string
		want    []float64
	}{
		{"4,5,3.6\n98,99,50\n", false, "time", jammed},
		{"4,5,0\n", false, "distance time", []float64{inf, inf, times[2], inf, inf, inf, inf, metres[2], inf, inf}},
		{"4,5,3.6,1,reopened\n", false, "distance time", jammed},
		{"1,2,0\n", true, "distance time", []float64{inf, times[1], inf, times[3], inf, inf, metres[1], inf, metres[3], inf}},
		{"", true, "distance time", built},
	} {
		r := must(builder.Update(ctx, f.path(), f.readChanges(step.rows), builder.UpdateOptions{Reset: step.reset}))
		got := f.costs(pairs, nil)
		near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 0.2 }
		if !slices.EqualFunc(got, step.want, near) || strings.Join(r.Metrics, " ") != step.metrics {
			t.Fatalf("after %q the costs are %v, want %v; the report is %+v", step.rows, got, step.want, r)
		}
		versions = append(versions, got)
	}
	for version := 1; version < len(versions); version++ {
		at := f.costsAt(pairs, version)
		must(builder.Rollback(ctx, f.path(), version, builder.RollbackOptions{}))
		if back := f.costs(pairs, nil); !slices.Equal(at, versions[version]) || !slices.Equal(back, at) {
			t.Fatalf("version %d was %v, is %v by With and %v by a rollback", version, versions[version], at, back)
		}
	}
}

func TestWhichMetricTakesWhat(t *testing.T) {
	f, pair := buildMap(t, crossingOSM), [][2]string{{"1", "2"}}
	_, err := builder.Update(ctx, f.path(), f.readChanges("1,2,30\n"), builder.UpdateOptions{Metric: "distance"})
	wantError(t, err, nil, `metric "distance" is not a time`)

	before, changes := f.costs(pair, nil), f.readChanges("source,target,cost\n1,2,closed\n")
	changes.SetSpeed("98", "99", 0)
	r := must(builder.Update(ctx, f.path(), changes, builder.UpdateOptions{}))
	if got := f.costs(pair, nil); got[0] != inf || got[1] != before[1] || r.Unmatched != 1 {
		t.Errorf("a closure by cost gives %v and %+v", got, r)
	}

	f = buildMap(t, crossingOSM, "distance")
	r = must(builder.Update(ctx, f.path(), f.readChanges("1,2,0\n7,2,5\n"), builder.UpdateOptions{}))
	if r.Changed != 1 || len(r.Notes) != 1 || !strings.Contains(r.Notes[0], "no metric of time") {
		t.Errorf("speeds with no time give %+v", r)
	}
}

func TestFeedsOnTheTown(t *testing.T) {
	var osm struct {
		Ways []struct {
			Nodes []struct {
				Ref string `xml:"ref,attr"`
			} `xml:"nd"`
		} `xml:"way"`
	}
	check(xml.Unmarshal(sample.OSM(), &osm))
	f, random := buildMap(t, sample.OSM()), seededRandom(6)
	ix := must(salt.Open(f.withoutStore(t).path()))
	defer ix.Close()
	var stretches, pairs [][2]string
	for _, way := range osm.Ways {
		for i := 1; i < len(way.Nodes); i++ {
			a, b := way.Nodes[i-1].Ref, way.Nodes[i].Ref
			_, errA := ix.Node(a)
			if _, errB := ix.Node(b); errA == nil && errB == nil {
				stretches = append(stretches, [2]string{a, b}, [2]string{b, a})
			}
		}
	}
	random.Shuffle(len(stretches), func(i, j int) { stretches[i], stretches[j] = stretches[j], stretches[i] })
	stretches = stretches[:300] // few, so that feeds meet again
	for i, s := range stretches {
		pairs = append(pairs, s, [2]string{s[0], stretches[(i+1)%len(stretches)][1]})
	}

	costs, files := map[int][]float64{1: f.costs(pairs, nil)}, map[int][]byte{1: must(os.ReadFile(f.path()))}
	for version := 2; version <= 6; version++ {
		var rows strings.Builder
		for range 150 {
			s := stretches[random.IntN(len(stretches))]
			fmt.Fprintf(&rows, "%s,%s,%d\n", s[0], s[1], 10*random.IntN(6))
		}
		changes := f.readChanges(rows.String())
		costs[version] = f.costs(pairs, func(*salt.Index) *salt.Changes { return changes })
		must(builder.Update(ctx, f.path(), changes, builder.UpdateOptions{}))
		if got := f.costs(pairs, nil); !slices.Equal(got, costs[version]) || slices.Equal(got, costs[version-1]) {
			t.Fatalf("version %d is not what With makes of its changes", version)
		}
		files[version] = must(os.ReadFile(f.path()))
	}
	must(f.store().Prune(ctx, store.PruneOptions{Keep: 3}))
	for _, version := range []int{4, 1, 6, 5} {
		at := f.costsAt(pairs, version)
		must(builder.Rollback(ctx, f.path(), version, builder.RollbackOptions{}))
		check(builder.Export(ctx, f.path(), version, f.path()+".out", builder.CopyOptions{}))
		if !slices.Equal(at, costs[version]) || !slices.Equal(f.costs(pairs, nil), at) || !bytes.Equal(must(os.ReadFile(f.path()+".out")), files[version]) {
			t.Fatalf("version %d has not come back as it was", version)
		}
	}
}
