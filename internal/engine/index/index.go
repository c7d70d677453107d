// Package index gives the sections of a .salt file their meaning: it loads
// them, writes them, and checks them against each other.
//
// Whatever reads a loaded Index must run inside its File's Guard.
package index

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/network"
)

// Index is a network with its cells and metrics.
type Index struct {
	File     *format.File
	Meta     Meta
	Topology *overlay.Topology
	// cells and sides are as the file holds them.
	cells format.Array[overlay.Cell]
	sides overlay.Sides
	Nodes
	Map      spatial.Map
	restarts format.Array[network.Restart]
	Streets  Streets
	// Landmarks lists vertices.
	Landmarks format.Array[uint32]
	// SkippedRows is the Skipped of every metric's landmark rows.
	SkippedRows format.Array[uint32]
	Metrics     []*MetricData
	// Closures is sorted.
	Closures format.Array[network.Closure]

	streetRoads atomic.Pointer[streetRoads]

	findingZone sync.Once
	zone        *time.Location
	zoneErr     error
}

// Meta is the JSON section.
type Meta struct {
	// Format is the version of the file's format, or 0 for version 1.
	Format int `json:"format,omitempty"`
	// Upgraded says that the file has patterns, and so is of ClockFormat, though all else
	// in it is laid out as in its older Format.
	Upgraded bool `json:"upgraded,omitempty"`
	// BorderRows says that the interiors of leaves have no landmark rows.
	BorderRows bool `json:"borderRows,omitempty"`
	// Input is "dimacs", "edges" or "osm".
	Input      string `json:"input"`
	Credit     string `json:"credit"`
	Undirected bool   `json:"undirected"`
	// Profile and DriveOnLeft say how OpenStreetMap was read.
	Profile     string `json:"profile,omitempty"`
	DriveOnLeft bool   `json:"driveOnLeft,omitempty"`
	// TimeZone is the name of the zone of the file's clock, or empty.
	TimeZone string `json:"timeZone,omitempty"`
	// FirstID is the id of node 0 where the file lists no ids.
	FirstID int64         `json:"firstID"`
	Frame   spatial.Frame `json:"frame"`
	// Fingerprint identifies the network and its weights as built. Updates keep it.
	Fingerprint string `json:"fingerprint"`
	// Version numbers the weights in the history of that network, from 1.
	Version int          `json:"version"`
	Metrics []MetricInfo `json:"metrics"`
}

// FormatVersion returns the version of the format in which the file is laid out.
func (m *Meta) FormatVersion() int { return max(m.Format, 1) }

// HeaderVersion returns the version of the format that a reader of the file must know.
func (m *Meta) HeaderVersion() int {
	if m.Upgraded {
		return ClockFormat
	}
	return m.FormatVersion()
}

// Open maps a file and loads it.
func Open(path string) (*Index, error) {
	f, err := format.Open(path)
	if err != nil {
		return nil, err
	}
	ix, err := Load(f)
	if err != nil {
		f.Close() // the first error says more
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return ix, nil
}

// Load makes views of a file's sections. It reads only the description, the last cell and, with turns, the shapes of the cells.
func Load(f *format.File) (*Index, error) {
	ix := &Index{File: f, Topology: &overlay.Topology{}}
	if err := f.Guard(ix.load); err != nil {
		return nil, err
	}
	f.SetAudit(ix.audit)
	return ix, nil
}

func (ix *Index) load() error {
	b := &sectionBinder{file: ix.File, known: map[format.Key]bool{}}
	var meta format.Array[byte]
	bind(b, metaSection, &meta)
	ix.bindShared(b)
	if err := json.Unmarshal(meta.All(), &ix.Meta); err != nil {
		b.err = cmp.Or(b.err, format.Corrupt("its description cannot be read: %v", err))
	}
	if err := cmp.Or(ix.refuseUnknown(b.known), b.err); err != nil {
		return err
	}
	if ix.Meta.HeaderVersion() != ix.File.Version() {
		return format.Corrupt("its header and its description name different formats")
	}
	ix.firstID, ix.Map.Frame, ix.Topology.StartsInsideArcs = ix.Meta.FirstID, ix.Meta.Frame, ix.Map.Roads.Len() > 0
	ix.Topology.Cells = ix.cells
	if !ix.sizesAgree() || !ix.streetsFit() {
		return errSizes
	}
	ix.openCells()
	for i, info := range ix.Meta.Metrics {
		m := newMetric(ix, i, info)
		m.bind(b)
		if b.err != nil || !m.useStored() || !m.sizesAgree() {
			return cmp.Or(b.err, errSizes)
		}
		ix.Metrics = append(ix.Metrics, m)
	}
	for _, s := range ix.File.Sections() {
		if s.Required && !b.known[s.Key] {
			return format.Corrupt("section %q belongs to no metric", s.Key)
		}
	}
	return cmp.Or(ix.Meta.Check(), ix.loadPatterns())
}

var errSizes = format.Corrupt("its sections disagree about their sizes")

// refuseUnknown looks for a required section that a later release has added. Such a
// section may change what the others mean, so this error comes before any about damage.
func (ix *Index) refuseUnknown(shared map[format.Key]bool) error {
	ofMetric := &sectionBinder{known: map[format.Key]bool{}, err: errSizes} // only lists names
	newMetric(ix, 0, MetricInfo{}).bind(ofMetric)
	for _, s := range ix.File.Sections() {
		if s.Required && !shared[s.Key] && (s.Part == 0 || !ofMetric.known[format.Key{Name: s.Name, Part: 1}]) {
			return fmt.Errorf("%w: it needs the section %q, which this release does not know; upgrade SALT", format.ErrNewerFormat, s.Key)
		}
	}
	return nil
}

// Check refuses a description that queries cannot work with.
func (m *Meta) Check() error {
	if m.Format < 0 || m.Format > format.Version || m.BorderRows && m.Format < 2 || m.Upgraded && m.Format >= ClockFormat {
		return format.Corrupt("its description names an impossible format")
	}
	if !m.Frame.Valid() {
		return format.Corrupt("the frame of its positions is impossible")
	}
	names := map[string]bool{"": true}
	for _, info := range m.Metrics {
		if names[info.Name] {
			return format.Corrupt("the metric name %q is empty or used twice", info.Name)
		}
		names[info.Name] = true
		if info.NoTables && m.Format < 3 {
			return format.Corrupt("metric %q has no tables", info.Name)
		}
		if delays := info.Delays; len(delays) != len(m.Metrics[0].Delays) ||
			len(delays) > 0 && (delays[overlay.Banned] != overlay.Inf || slices.ContainsFunc(delays[1:], func(d uint32) bool { return d >= overlay.Limit })) {
			return format.Corrupt("the turn delays of metric %q are impossible", info.Name)
		}
	}
	return nil
}

// sizesAgree reports whether the shared sections agree on how much there is of each
// thing. Queries allocate by these numbers. It also sets the lengths of the narrow sections.
func (ix *Index) sizesAgree() bool {
	top, m := ix.Topology, &ix.Map
	vertices, arcs := ix.NodeVertices.Len(), top.Arcs()
	optional := func(n, want int) bool { return n == 0 || n == want }
	ok := vertices > 0 && top.Cells.Len() > 0 && len(ix.Meta.Metrics) > 0 && ix.Meta.Version > 0 &&
		top.Owner.SetLen(vertices) && ix.VertexNode.SetLen(vertices) && top.Vertices() == vertices && ix.VertexNode.Len() == vertices &&
		ix.Count() > 0 && ix.Count() <= vertices &&
		ix.intIDs.SetLen(ix.Count()) && optional(ix.TextEnds.Len(), ix.Count()) && optional(m.Positions.Len(), ix.Count()) &&
		optional(m.FirstBend.Len(), m.Roads.Len()+1) && m.BendIDs.SetLen(m.Bends.Len()) && m.BendsByID.SetLen(m.Bends.Len()) &&
		m.BendsByID.Len() == m.BendIDs.Len() && (!m.Shaped() || m.ArcRoad.Len() == arcs) && ix.Landmarks.Len() <= MaxLandmarks
	ends := 2 * max(m.FirstBend.Len()-1, 0) // of the roads that have shapes
	ok = ok && optional(2*m.RoadBoxes.Len(), ends) && optional(m.Factors.Len(), ends) && optional(m.Heights.Len(), m.Bends.Len()+ends)
	first, edges, sided := vertices+1, arcs, 0
	if top.HasTurns() {
		first, edges, ok = 0, vertices, ok && top.JunctionOf.Len() == vertices && ix.Meta.Format >= 2
		if !ix.hasPortBlocks() {
			sided = top.Cells.Len()
		}
	}
	ok = ok && ix.sides.Shapes.Len() == 2*sided && ix.sides.ReverseDown.Len() == sided
	for d := range 2 {
		ok = ok && top.First[d].Len() == first && top.Edges[d].Len() == edges
	}
	return ok && optional(ix.SkippedRows.Len(), top.Cells.Len()) && ix.Meta.BorderRows == (ix.SkippedRows.Len() > 0)
}

// takesDelays reports whether a metric has delays just if the network has turns.
func (ix *Index) takesDelays(info MetricInfo) bool {
	return ix.Topology.HasTurns() == (len(info.Delays) > 0)
}

// MaxLandmarks bounds the number of landmarks.
const MaxLandmarks = 256
