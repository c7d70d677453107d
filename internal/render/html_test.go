package render

import (
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/internal/geo"
)

func TestStrokes(t *testing.T) {
	got := strokes([][]dot{
		{{0, 0}, {10, 0}}, {{10, 0}, {0, 0}}, {{20, 1}, {10, 0}}, // straight on, and one repeat
		{{10, 0}, {10, 9}}, {{10, 9}, {15, 9}}, // a side street with a bend
		{{50, 50}, {60, 50}, {60, 60}}, {{60, 60}, {50, 50}}, // a loop
		{{7, 7}},
	})
	want := [][]dot{{{0, 0}, {10, 0}, {20, 1}}, {{10, 0}, {10, 9}, {15, 9}}, {{50, 50}, {60, 50}, {60, 60}, {50, 50}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestSimplify(t *testing.T) {
	got := simplify([]dot{{0, 0}, {10, 1}, {30, 0}, {20, 0}, {20, 9}, {0, 0}}, 1.5)
	if want := []dot{{0, 0}, {30, 0}, {20, 0}, {20, 9}, {0, 0}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestThinningKeepsLongAndNearRoads(t *testing.T) {
	near, far, long := []dot{{0, 0}, {100, 0}}, []dot{{9e5, 0}, {9e5, 200}}, []dot{{9e5, 0}, {9e5, 5e4}}
	want := pack(long, near)
	if got, thinned := packRoads([][]dot{far, near, long}, []dot{{}}, len(want)); got != want || !thinned {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLargeSceneStaysLight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	s := &Scene{}
	for i := range 150_000 {
		x, y := 10*random.Float64(), 40+10*random.Float64()
		s.Roads = append(s.Roads, line(x, y, x+random.Float64()/50, y+random.Float64()/50))
		s.NodeCosts = append(s.NodeCosts, NodeCost{geo.Point{X: x, Y: y}, strconv.Itoa(i), float64(i), ""})
		if i%10 == 0 {
			s.Markers = append(s.Markers, Marker{Caption{Label: "cab"}, s.NodeCosts[i].Point, Object, 0})
		}
	}
	text := written(t, HTML, s)
	if len(text) > 2_000_000 {
		t.Errorf("the page has %d bytes", len(text))
	}
	for _, remark := range []string{"Minor roads are left out", "Of 150000 nodes", "Of 15000 other objects"} {
		if !strings.Contains(text, remark) {
			t.Errorf("the page does not say %q", remark)
		}
	}
	if written(t, HTML, s) != text {
		t.Error("the same scene gave another page")
	}
}
