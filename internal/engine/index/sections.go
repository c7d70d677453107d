package index

import (
	"slices"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/overlay"
)

const (
	metaSection = "meta"
	rowsSection = "rows"
)

// bindShared lists, in file order, the sections that all metrics share.
func (ix *Index) bindShared(b *sectionBinder) {
	top, m := ix.Topology, &ix.Map
	b.part = 0
	bind(b, "cells", &ix.cells)
	bind(b, "owners", &top.Owner.Bytes)
	bind(b, "borders", &top.Borders)
	bind(b, "slots", &top.Slots)
	bind(b, "ends", &top.Ends)
	bind(b, "firstout", &top.First[overlay.Forward])
	bind(b, "out", &top.Edges[overlay.Forward])
	bind(b, "firstin", &top.First[overlay.Reverse])
	bind(b, "in", &top.Edges[overlay.Reverse])
	bind(b, "portturn", &top.JunctionOf)
	bind(b, "turns", &top.Junctions)
	bind(b, "sides", &ix.sides.Shapes)
	bind(b, "sidebord", &ix.sides.Borders)
	bind(b, "sideslot", &ix.sides.Slots)
	bind(b, "sidedown", &ix.sides.ReverseDown)
	bind(b, "restarts", &ix.restarts)

	bind(b, "nodes", &ix.VertexNode.Bytes)
	bind(b, "firstvtx", &ix.FirstVertex)
	bind(b, "vertices", &ix.NodeVertices)
	bind(b, "ids", &ix.intIDs.Bytes)
	bind(b, "nameends", &ix.TextEnds)
	bind(b, "names", &ix.Text)

	bind(b, "points", &m.Positions)
	bind(b, "roads", &m.Roads)
	bind(b, "boxes", &m.Boxes)
	bind(b, "roadbox", &m.RoadBoxes)
	bind(b, "firstbnd", &m.FirstBend)
	bind(b, "bends", &m.Bends)
	bind(b, "arcroads", &m.ArcRoad)
	bind(b, "bendids", &m.BendIDs.Bytes)
	bind(b, "bendsort", &m.BendsByID.Bytes)
	bind(b, "factors", &m.Factors)
	bind(b, "heights", &m.Heights)
	bind(b, "roadisle", &m.RoadIslands)
	bind(b, "nodeisle", &m.NodeIslands)

	bind(b, "closures", &ix.Closures)
	bind(b, "marks", &ix.Landmarks)
	bind(b, "rowskip", &ix.SkippedRows)
	ix.Streets.bind(b)
}

// bind lists, in file order, the sections of a metric.
func (m *MetricData) bind(b *sectionBinder) {
	b.part = m.Number + 1
	bind(b, "weights", &m.Weights)
	bind(b, "timed", &m.stretches.roads)
	bind(b, "stretch", &m.stretches.costs)
	bind(b, "live", &m.live.stored)
	bind(b, "patterns", &m.patternBytes)
	bind(b, "tables", &m.stored.table)
	bind(b, "down", &m.stored.downs[overlay.Forward])
	bind(b, "downrev", &m.stored.downs[overlay.Reverse])
	bind(b, rowsSection, &m.stored.rows)
}

// sectionBinder ties arrays to sections. With out it writes them, with known it loads
// them from file, and with compare it makes sure that file has the same.
type sectionBinder struct {
	out     *format.Writer
	known   map[format.Key]bool
	compare bool

	file     *format.File
	part     int
	optional bool // a reader may skip the sections that follow
	err      error
}

func bind[T comparable](b *sectionBinder, name string, a *format.Array[T]) {
	key := format.Key{Name: name, Part: b.part}
	if b.known != nil {
		b.known[key] = true
	}
	switch {
	case b.err != nil:
	case b.known != nil:
		*a, b.err = format.View[T](b.file, key)
	case name == rowsSection && a.Len() == 0: // streamed afterwards, if there are any
	default:
		emit(b, name, 0, a.Len(), a.All())
	}
}

// emit writes or compares the records that begin at an offset in a section of
// a total length. An empty section is left out.
func emit[T comparable](b *sectionBinder, name string, offset, total int, records []T) {
	key := format.Key{Name: name, Part: b.part}
	switch {
	case b.err != nil:
	case b.compare:
		var stored format.Array[T]
		stored, b.err = format.View[T](b.file, key)
		if b.err == nil && (stored.Len() != total || !slices.Equal(stored.Slice(offset, len(records)), records)) {
			b.err = format.Corrupt("section %q does not follow from the rest of the file", key)
		}
	case len(records) > 0:
		if offset == 0 {
			b.out.Begin(key, !b.optional)
		}
		b.err = format.Append(b.out, records)
	}
}
