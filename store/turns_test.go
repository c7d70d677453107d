package store_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	salt "salt.example/salt.git/runtime"
)

// From 1, a car passes a signal at 2 and turns left at 3 to reach 4.
const junction = `<osm version="0.6">
<node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.001"><tag k="highway" v="traffic_signals"/></node>
<node id="3" lat="0" lon="0.002"/><node id="4" lat="0.002" lon="0.002"/><node id="5" lat="0" lon="0.004"/>
<way id="7"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="5"/><tag k="highway" v="residential"/></way>
<way id="8"><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/></way></osm>`

func TestEveryVersionKeepsTheDelaysOfTurns(t *testing.T) {
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	check(os.WriteFile(in("a.osm"), []byte(junction), 0o666))
	must(builder.Build(ctx, in("a.salt"), must(osm.Read(ctx, in("a.osm"), osm.Options{})), builder.Options{}))
	must(builder.Build(ctx, in("free.salt"), must(osm.Read(ctx, in("a.osm"), osm.Options{NoTurnDelays: true})), builder.Options{}))
	trip := func(name, metric string, version int) float64 {
		ix := must(salt.Open(in(name)))
		defer ix.Close()
		m := must(ix.Metric(metric))
		if version > 0 {
			m = must(m.With(ctx, must(builder.ChangesTo(ctx, in(name), ix, version))))
		}
		return must(m.Cost(must(ix.Node("1")), must(ix.Node("4"))))
	}
	metres, asBuilt := trip("a.salt", "distance", 0), trip("a.salt", "time", 0)
	delay := asBuilt - trip("free.salt", "time", 0)
	if delay < 6 {
		t.Fatalf("a signal and a left turn take %v s", delay)
	}
	want := func(what string, got, kmh float64) {
		t.Helper()
		if want := metres*3.6/kmh + delay; math.Abs(got-want) > 0.05 {
			t.Errorf("%s: the trip takes %v s, want %v", what, got, want)
		}
	}
	for _, kmh := range []float64{10, 0, 90} { // versions 2, 3 and 4
		var changes salt.Changes
		changes.SetSpeed("1", "2", kmh)
		changes.SetSpeed("2", "3", kmh)
		changes.SetSpeed("3", "4", kmh)
		must(builder.Update(ctx, in("a.salt"), &changes, builder.UpdateOptions{}))
		if kmh > 0 {
			want("after an update", trip("a.salt", "time", 0), kmh)
		}
	}
	want("at an earlier version", trip("a.salt", "time", 2), 10)
	if closed, first := trip("a.salt", "time", 3), trip("a.salt", "time", 1); closed != inf || first != asBuilt {
		t.Errorf("the trip takes %v s when closed, and %v s at version 1", closed, first)
	}

	must(builder.Rollback(ctx, in("a.salt"), 2, builder.RollbackOptions{}))
	want("after a rollback", trip("a.salt", "time", 0), 10)
	check(builder.Pack(ctx, in("a.salt"), in("a.saltz"), builder.CopyOptions{}))
	check(builder.Unpack(ctx, in("a.saltz"), in("unpacked.salt"), builder.CopyOptions{}))
	check(builder.Export(ctx, in("a.salt"), 5, in("exported.salt"), builder.CopyOptions{}))
	for _, name := range []string{"unpacked.salt", "exported.salt"} {
		if !bytes.Equal(must(os.ReadFile(in(name))), must(os.ReadFile(in("a.salt")))) {
			t.Errorf("%s differs", name)
		}
	}
}
