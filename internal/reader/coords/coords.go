// Package coords reads the positions of a network's nodes from the file that
// Options.Coords names: a DIMACS .co file, a table of nodes, or the points of a GIS
// file. It assumes that the nodes are numbered already.
package coords

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/reader/crs"
	"salt.example/salt.git/internal/reader/dimacsfile"
	"salt.example/salt.git/internal/reader/layer"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// Options names the columns of a table of nodes, and says how to read it.
type Options struct {
	table.Options
	NodeColumn, LatColumn, LonColumn string
}

// Nodes numbers the nodes of a network from 0.
type Nodes interface {
	Len() int
	FindInt(id int64) (node uint32, ok bool)
	FindText(id []byte) (node uint32, ok bool)
}

// Positions is what a file says about the nodes.
type Positions struct {
	// Points has one entry a node, unknown for those that the file lacks.
	Points []geo.Point
	// Promised is the count on a .co file's p line, or -1.
	Promised int
	System   crs.System
	Sources  []network.Source
	Notes    []string

	nodes   Nodes
	unknown text.Tally
}

// Read reads the file at path. It leaves out, and notes, ids that are no nodes.
func Read(ctx context.Context, meter *source.Meter, path string, nodes Nodes, opts Options) (*Positions, error) {
	f, err := meter.Open(ctx, path, layer.Binary...)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	p := &Positions{Points: Unknown(nodes.Len()), Promised: -1, nodes: nodes}
	isDIMACS, err := dimacsfile.Is(f)
	switch {
	case err != nil:
	case !isDIMACS:
		err = p.readTable(ctx, f, opts)
	case cmp.Or(opts.NodeColumn, opts.LatColumn, opts.LonColumn) != "":
		err = fmt.Errorf("%s: is a DIMACS file, to which Options.NodeColumn, Options.LatColumn and Options.LonColumn do not apply", f.Name())
	default:
		err = p.readDIMACS(f)
	}
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(p.Points, geo.Point.Known) {
		return nil, fmt.Errorf("%s: has a position for no node of the network; do its ids belong to another one?", f.Name())
	}
	if p.Sources == nil {
		p.Sources = []network.Source{f.Source()}
	}
	p.Notes = p.unknown.Note(p.Notes, f.Name(), "left out %s that the network does not have", "node")
	return p, nil
}

// Unknown returns n unknown positions.
func Unknown(n int) []geo.Point { return slices.Repeat([]geo.Point{geo.Unknown()}, n) }

// set returns false if the node already has another position.
func (p *Positions) set(node uint32, point geo.Point) bool {
	if point.Known() && !p.Points[node].Known() {
		p.Points[node] = point
	}
	return !point.Known() || p.Points[node] == point
}

const listedTwice = "node %s is listed again with another position"

func (p *Positions) readDIMACS(f *source.File) error {
	s := dimacsfile.NewScanner(f, f.Name(), dimacsfile.Coords)
	scaled := true
	for s.Scan() {
		id, point := int64(s.Values[0]), geo.Point{X: s.Values[1], Y: s.Values[2]}
		if node, found := p.nodes.FindInt(id); !found {
			p.unknown.Add(s.Number())
		} else if !p.set(node, point) {
			return s.Errorf(listedTwice, strconv.FormatInt(id, 10))
		}
		scaled = scaled && point.X == math.Trunc(point.X) && point.Y == math.Trunc(point.Y) && unscale(point).InDegrees()
	}
	p.Promised, p.Notes = s.Promised, s.Notes()
	if !scaled {
		p.Notes = append(p.Notes, f.Name()+": the coordinates are not millionths of a degree, so they are taken as they stand")
		return s.Err()
	}
	for i, point := range p.Points {
		p.Points[i] = unscale(point)
	}
	return s.Err()
}

func unscale(p geo.Point) geo.Point { return geo.Point{X: p.X / 1e6, Y: p.Y / 1e6} }

// Find returns the node with an id of either kind.
func Find(nodes Nodes, id []byte) (node uint32, ok bool) {
	if n, isInt := table.Int(id); isInt {
		return nodes.FindInt(n)
	}
	return nodes.FindText(id)
}
