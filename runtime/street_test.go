package runtime_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm"
	salt "salt.example/salt.git/runtime"
)

func TestStreetsSurviveUpdateAndPack(t *testing.T) {
	x := &osmXML{}
	for id := 1; id <= 4; id++ {
		x.node(id, degreesFrom(0, 0)(float64(id), 0), "")
	}
	x.way(70, []int{1, 2}, "highway=primary name=Straße ref=B1 toll=yes")
	x.way(-5, []int{2, 3}, "highway=primary tunnel=yes")
	x.way(1_900_000_000, []int{3, 4}, "highway=primary name=007")
	want := []salt.Street{{Name: "Straße", Ref: "B1", WayID: 70, Class: salt.Toll}, {WayID: -5, Class: salt.Tunnel}, {Name: "007", WayID: 1_900_000_000}}
	expectStreets := func(after, path string) {
		ix := open(t, must(os.ReadFile(path)))
		var got []salt.Street
		for i := range want {
			got = append(got, must(must(ix.Snap(blocks(1.5+float64(i), 0))).Street()))
		}
		if !slices.Equal(got, want) {
			t.Errorf("after %s, the streets are %#v, want %#v", after, got, want)
		}
	}
	path, unpacked := filepath.Join(t.TempDir(), "a.salt"), filepath.Join(t.TempDir(), "b.salt")
	must(builder.Build(t.Context(), path, x.read(t, osm.Options{}), builder.Options{}))
	expectStreets("the build", path)
	var changes salt.Changes
	changes.SetSpeed("1", "2", 5)
	must(builder.Update(t.Context(), path, &changes, builder.UpdateOptions{}))
	expectStreets("an update", path)
	check(builder.Pack(t.Context(), path, path+"z", builder.CopyOptions{}))
	check(builder.Unpack(t.Context(), path+"z", unpacked, builder.CopyOptions{}))
	expectStreets("packing", unpacked)
}

func TestInstructionsInWords(t *testing.T) {
	lane := salt.Street{Name: "Mill Lane", Ref: "B 7"}
	for want, m := range map[string]salt.Manoeuvre{
		"Head north on Mill Lane (B 7)":                       {Type: "depart", BearingAfter: 350, Metres: 5, Street: lane},
		"Turn sharp left":                                     {Type: "turn", Modifier: "sharp left"},
		"Bear right to stay on Mill Lane (B 7)":               {Type: "continue", Modifier: "slight right", Street: lane},
		"Make a U-turn on Mill Lane (B 7)":                    {Type: "continue", Modifier: "uturn", Street: lane},
		"Follow the road left onto Mill Lane (B 7)":           {Type: "new name", Modifier: "left", Street: lane},
		"Take the ramp ahead to A 8":                          {Type: "on ramp", Modifier: "straight", Street: salt.Street{Ref: "A 8"}},
		"Take the exit on the right":                          {Type: "off ramp", Modifier: "slight right"},
		"At the roundabout, take exit 3 onto Mill Lane (B 7)": {Type: "roundabout", Exit: 3, Street: lane},
		"Take the ferry":                                      {Type: "notification", Street: salt.Street{Class: salt.Ferry}},
	} {
		if got := m.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
