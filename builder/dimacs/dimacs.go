// Package dimacs reads road networks in the format of the 9th DIMACS
// Implementation Challenge: a .gr file of arcs and maybe a .co file of positions.
//
// Beyond that format it takes a missing p line, ids from 0, decimal weights and
// inf for a closed arc. Any file may be compressed with gzip, zstd or bzip2.
package dimacs

import (
	"context"
	"fmt"
	"slices"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
	"salt.example/salt.git/internal/parallel"
	"salt.example/salt.git/internal/reader/coords"
	"salt.example/salt.git/internal/reader/crs"
	"salt.example/salt.git/internal/reader/dimacsfile"
	"salt.example/salt.git/internal/reader/source"
	"salt.example/salt.git/internal/reader/text"
)

// Options says what to read beside the graph. The zero value reads it alone.
type Options struct {
	// Coords is the path of a .co file or of a table of nodes.
	Coords string
	// NodeColumn, LatColumn and LonColumn name columns of a table of nodes, where
	// it does not use the usual names.
	NodeColumn, LatColumn, LonColumn string
	// Decimal is "point" or "comma": the decimal mark of a table of nodes, where
	// its numbers leave that open.
	Decimal string
	// Metrics lists further sets of weights as "NAME=OTHER.gr", each file with
	// the same arcs in the same order. The graph's own metric is "weight". It
	// comes first, and so is the default, unless the list names it elsewhere.
	Metrics []string
	// Undirected makes each arc a two-way road.
	Undirected bool
	// Progress is as in [builder.Options]. Its total is -1 if an input is a pipe.
	Progress func(stage string, done, total int64)
}

// spareNodes is how many more nodes a graph may have than its arcs could touch.
// Without a bound, a p line alone would cost the builder gigabytes.
const spareNodes = 1 << 20

// Read reads the graph at path, or on standard input for "-".
func Read(ctx context.Context, path string, opts Options) (*builder.Network, error) {
	ctx, finish := parallel.RelayPanics(ctx, &opts.Progress)
	defer finish()
	metrics, err := parseMetrics(opts.Metrics)
	if err != nil {
		return nil, err
	}
	paths := []string{path, opts.Coords}
	for _, m := range metrics {
		paths = append(paths, m.path)
	}
	r := reader{meter: source.NewMeter(opts.Progress, paths...)}
	r.Format = "dimacs"
	if err := r.readGraph(ctx, path); err != nil {
		return nil, err
	}
	for _, m := range metrics {
		if err := r.addMetric(ctx, m); err != nil {
			return nil, err
		}
	}
	if opts.Coords != "" {
		if err := r.readCoords(ctx, opts); err != nil {
			return nil, err
		}
	}
	r.finish()
	if opts.Undirected {
		if err := r.addOpposites(); err != nil {
			return nil, err
		}
	}
	return (*builder.Network)(opaque.Of(r.Network)), nil
}

// reader holds the network that is being read. Its arcs have node ids, until finish
// turns them into node numbers.
type reader struct {
	network.Network
	system    crs.System // of Options.Coords
	meter     *source.Meter
	name      string // of the graph's file
	weights   []float64
	promised  int // nodes, or -1 without a p line
	low, high int // the lowest and highest ids seen
}

func (r *reader) readGraph(ctx context.Context, path string) error {
	f, err := r.meter.Open(ctx, path)
	if err != nil {
		return err
	}
	defer f.Close()
	s := dimacsfile.NewScanner(f, f.Name(), dimacsfile.Arcs)
	g, err := dimacsfile.ReadGraph(s)
	if err != nil {
		return err
	}
	r.name, r.promised, r.low = f.Name(), s.Nodes, 1
	r.Tail, r.Head, r.weights = g.Tail, g.Head, g.Weights
	if len(r.Tail) > 0 {
		r.low = int(min(slices.Min(r.Tail), slices.Min(r.Head), 1))
		r.high = int(max(slices.Max(r.Tail), slices.Max(r.Head)))
	}
	switch {
	case r.nodes() == 0:
		return fmt.Errorf("%s: the graph has no nodes", r.name)
	case r.high-r.low >= r.nodes():
		return fmt.Errorf("%s: the node ids run from 0 to %d, one more than the p line's %s; correct or remove the p line",
			r.name, r.high, text.Count(r.promised, "node"))
	case r.nodes() > min(2*len(r.Tail)+spareNodes, network.MaxNodes):
		cause := "the p line promises"
		if r.promised < 0 {
			cause = "the highest node id calls for"
		}
		return fmt.Errorf("%s: %s %s, with only %s; the limit is two nodes for each arc and %s besides. Number the nodes without gaps, or use a table of edges",
			r.name, cause, text.Count(r.nodes(), "node"), text.Count(len(r.Tail), "arc"), text.Count(spareNodes, "node"))
	}
	r.done(f, s)
	return nil
}

func (r *reader) nodes() int {
	if r.promised >= 0 {
		return r.promised
	}
	return r.high - r.low + 1
}

// done records a file that has been read to its end.
func (r *reader) done(f *source.File, s *dimacsfile.Scanner) {
	r.Sources, r.Notes = append(r.Sources, f.Source()), append(r.Notes, s.Notes()...)
}

// finish turns ids into node numbers, and writes the summary.
func (r *reader) finish() {
	r.IDs = network.IDs{First: int64(r.low), Count: r.nodes()}
	for i := range r.Tail {
		r.Tail[i] -= uint32(r.low)
		r.Head[i] -= uint32(r.low)
	}
	note := fmt.Sprintf("%s: DIMACS graph of %s and %s", r.name, text.Count(r.nodes(), "node"), text.Count(len(r.Tail), "arc"))
	if r.low == 0 {
		note += ", ids from 0"
	}
	if r.promised < 0 {
		note += "; it has no p line, so a cut-off copy would go unnoticed"
	}
	r.Notes = slices.Insert(r.Notes, 0, note)
	coords.SetPlanar(&r.Network, r.system)
}

func (r *reader) addOpposites() error {
	if 2*len(r.Tail) > network.MaxArcs {
		return fmt.Errorf("%s: with Options.Undirected the graph is over the limit of %s", r.name, text.Count(network.MaxArcs, "arc"))
	}
	r.Undirected = true
	r.Tail, r.Head = interleave(r.Tail, r.Head), interleave(r.Head, r.Tail)
	for i, m := range r.Metrics {
		r.Metrics[i].Weights = interleave(m.Weights, m.Weights)
	}
	r.Notes = append(r.Notes, r.name+": each arc is taken as a two-way road")
	return nil
}

func interleave[T any](a, b []T) []T {
	both := make([]T, 0, 2*len(a))
	for i := range a {
		both = append(both, a[i], b[i])
	}
	return both
}
