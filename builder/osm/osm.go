// Package osm reads the roads of an OpenStreetMap file, for a car, a bike or a
// walker.
//
// Every node on a road keeps its OpenStreetMap id. One-ways, barriers, turn
// restrictions and roads closed to through traffic are part of the network, so
// every query obeys them. The rules are in docs/openstreetmap.md.
package osm

import (
	"context"
	"fmt"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/osm/internal/profile"
	"salt.example/salt.git/builder/osm/internal/turns"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/opaque"
)

// Options says what to read. The zero value reads both metrics for a car.
type Options struct {
	// Profile is "car", "bike" or "foot".
	Profile string
	// Metrics lists "time" (in seconds), "distance" (in metres) or both. The
	// first is the index's default.
	Metrics []string
	// Progress is as in [builder.Options]. Its total is -1 if an input is a pipe.
	Progress func(stage string, done, total int64)
}

// Read reads a PBF or XML file, which may be compressed with gzip, zstd or
// bzip2. The network's notes count whatever was dropped.
//
// It goes through the file twice, so as to keep only the roads in memory. A
// pipe, or "-" for standard input, is copied to a temporary file for that.
func Read(ctx context.Context, path string, opts Options) (*builder.Network, error) {
	p, err := profile.Named(opts.Profile)
	if err != nil {
		return nil, err
	}
	metrics, err := chooseMetrics(opts.Metrics)
	if err != nil {
		return nil, err
	}
	in := &input{path: path, progress: opts.Progress}
	defer in.close()
	x := &extract{profile: p}
	if err := in.firstPass(ctx, x.wayBatch); err != nil {
		return nil, err
	}
	if err := x.indexNodes(ctx); err != nil {
		return nil, in.explain(err)
	}
	if err := in.secondPass(ctx, x.nodeBatch); err != nil {
		return nil, err
	}
	n, err := x.network(ctx, metrics)
	if err != nil {
		return nil, in.explain(err)
	}
	n.Sources = []network.Source{in.source}
	return (*builder.Network)(opaque.Of(n)), nil
}

// extract is the part of a file that a profile needs.
type extract struct {
	profile      *profile.Profile
	ways         []*way // by id, once the first pass is over
	restrictions []restriction
	// nodeIDs lists the nodes of the ways in order, and nodes describes each.
	nodeIDs []int64
	nodes   []node
	report  report
}

func (x *extract) network(ctx context.Context, metrics []metric) (network.Network, error) {
	m, err := x.cutRoads(ctx)
	if err != nil {
		return network.Network{}, err
	}
	rules, err := x.rules(ctx, m)
	if err != nil {
		return network.Network{}, err
	}
	plain, err := turns.Split(ctx, &m.Graph, rules)
	if err != nil {
		return network.Network{}, err
	}
	if len(plain.Junction) > network.MaxNodes || len(plain.Edge) > network.MaxArcs {
		return network.Network{}, fmt.Errorf("the network is past the limit of %d vertices or %d arcs; %s",
			network.MaxNodes, network.MaxArcs, cutAdvice)
	}
	n := network.Network{
		IDs:        network.IDs{Ints: m.ids},
		Points:     m.points,
		VertexNode: plain.Junction,
		Tail:       plain.Tail,
		Head:       plain.Head,
		Shapes:     &m.shapes,
		Format:     "osm",
		Credit:     "© OpenStreetMap contributors",
	}
	for v, junction := range plain.Junction {
		n.VertexNode[v] = m.junctionNode[junction]
	}
	m.shapes.ArcRoad = make([]uint32, len(plain.Edge))
	for a, e := range plain.Edge {
		m.shapes.ArcRoad[a] = uint32(e)
	}
	n.Streets, n.ArcStreet = x.streets(m, plain.Edge)
	for _, metric := range metrics {
		n.Metrics = append(n.Metrics, metric.weigh(m, plain.Edge))
	}
	n.Notes = x.notes(&n)
	return n, nil
}

const cutAdvice = `cut out a smaller region with "osmium extract"`
