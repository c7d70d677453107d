package mosaic

import (
	"math"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
)

const width = 20

// town returns a grid of two-way streets that take a second for 10 m, and
// beyond its north-east corner a trap that no link may use.
func town(corner geo.Point) *network.Network {
	n := &network.Network{IDs: network.IDs{Count: width*width + 1}}
	for v := range uint32(width * width) {
		n.Points = append(n.Points, geo.Point{X: corner.X + float64(v%width)/100, Y: corner.Y + float64(v/width)/100})
		if v%width > 0 {
			n.Tail, n.Head = append(n.Tail, v, v-1), append(n.Head, v-1, v)
		}
		if v >= width {
			n.Tail, n.Head = append(n.Tail, v, v-width), append(n.Head, v-width, v)
		}
	}
	n.Points = append(n.Points, geo.Point{X: corner.X + 0.195, Y: corner.Y + 0.195})
	n.Tail, n.Head = append(n.Tail, width*width-1), append(n.Head, width*width)
	n.Metrics = []network.Weighting{{Name: "time", Unit: "s"}}
	for a := range n.Tail {
		n.Metrics[0].Weights = append(n.Metrics[0].Weights, length(n, a)/10)
	}
	return n
}

func TestTile(t *testing.T) {
	const cols, rows, sides = 4, 3, 17
	for _, corner := range []geo.Point{{X: -74, Y: 40}, {X: 179.7, Y: 89.7}} {
		n := town(corner)
		out, err := Tile(n, cols, rows)
		if err != nil {
			t.Fatal(err)
		}
		copied, weights := cols*rows*len(n.Tail), out.Metrics[0].Weights
		if out.Vertices() != cols*rows*n.Vertices() || len(out.Tail) != copied+sides*2*bands || len(weights) != len(out.Tail) {
			t.Fatalf("%d vertices, %d arcs, %d weights", out.Vertices(), len(out.Tail), len(weights))
		}
		if got := len(largestComponent(out)); got != cols*rows*width*width {
			t.Errorf("%d vertices are strongly connected", got)
		}
		if i := slices.IndexFunc(out.Points, func(p geo.Point) bool { return !p.InDegrees() }); i >= 0 {
			t.Errorf("node %d lies at %v", i, out.Points[i])
		}
		if !slices.Equal(weights[:copied], slices.Repeat(n.Metrics[0].Weights, cols*rows)) {
			t.Error("the copies' weights differ from the original's")
		}
		for a := copied; a < len(out.Tail); a++ {
			p, q := out.Points[out.Tail[a]], out.Points[out.Head[a]]
			degrees := math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y)
			if degrees == 0 || degrees > 0.011 || math.Abs(weights[a]-geo.Metres(p, q)/10) > 1 {
				t.Fatalf("a link from %v to %v weighs %v", p, q, weights[a])
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	unplaced, split := town(geo.Point{}), town(geo.Point{})
	unplaced.Points[3], split.VertexNode = geo.Unknown(), []uint32{0}
	for want, c := range map[string]struct {
		n          *network.Network
		cols, rows int
	}{
		"at least one":      {town(geo.Point{}), 0, 1},
		"on the earth":      {town(geo.Point{}), 1, 1000},
		"the limit":         {town(geo.Point{}), math.MaxInt, math.MaxInt},
		"position":          {unplaced, 2, 2},
		"turn restrictions": {split, 2, 2},
	} {
		if _, err := Tile(c.n, c.cols, c.rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
}
