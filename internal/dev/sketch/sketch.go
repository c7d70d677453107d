// Package sketch builds small indexes for tests of the engine, from roads drawn on a
// plane. It assumes that they make a valid network.
package sketch

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

// Road is a line between two nodes. Roads meet where their ends have one position.
type Road struct {
	network.Street
	// XY lists x and y of each point.
	XY     []float64
	OneWay bool
}

// Network returns the planar network of some roads, each of which costs its length.
// Nodes have ids from 1, in the order in which they appear.
func Network(roads ...Road) network.Network {
	n := network.Network{Format: "edges", Planar: true, Shapes: &network.Shapes{First: []uint32{0}}, Metrics: []network.Weighting{{Name: "length"}}}
	nodeAt := func(p geo.Point) uint32 {
		if !slices.Contains(n.Points, p) {
			n.Points = append(n.Points, p)
		}
		return uint32(slices.Index(n.Points, p))
	}
	for number, road := range roads {
		line, length := []geo.Point{{X: road.XY[0], Y: road.XY[1]}}, 0.0
		for xy := range slices.Chunk(road.XY[2:], 2) {
			last := line[len(line)-1]
			line, length = append(line, geo.Point{X: xy[0], Y: xy[1]}), length+math.Hypot(xy[0]-last.X, xy[1]-last.Y)
		}
		ends := [2]uint32{nodeAt(line[0]), nodeAt(line[len(line)-1])}
		n.Streets, n.Shapes.Points = append(n.Streets, road.Street), append(n.Shapes.Points, line[1:len(line)-1]...)
		n.Shapes.First = append(n.Shapes.First, uint32(len(n.Shapes.Points)))
		for against := 0; against == 0 || against == 1 && !road.OneWay; against++ {
			n.Tail, n.Head = append(n.Tail, ends[against]), append(n.Head, ends[1-against])
			n.Shapes.ArcRoad, n.ArcStreet = append(n.Shapes.ArcRoad, uint32(2*number+against)), append(n.ArcStreet, uint32(number))
			n.Metrics[0].Weights = append(n.Metrics[0].Weights, length)
		}
	}
	n.IDs = network.IDs{First: 1, Count: len(n.Points)}
	return n
}

// Build returns the first metric of a network's index, with a resolution of 0.01.
func Build(tb testing.TB, n network.Network) *index.MetricData {
	tb.Helper()
	var data bytes.Buffer
	if _, err := builder.Write(tb.Context(), &data, (*builder.Network)(opaque.Of(n)), builder.Options{Resolution: 0.01, CellSizes: []int{4, 16}}); err != nil {
		tb.Fatal(err)
	}
	file, err := format.FromBytes(data.Bytes())
	if err != nil {
		tb.Fatal(err)
	}
	ix, err := index.Load(file)
	if err != nil {
		tb.Fatal(err)
	}
	return ix.Metrics[0]
}
