package index

import (
	"cmp"
	"context"
	"slices"

	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/landmark"
	"salt.example/salt.git/internal/engine/memory"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/network"
)

// assemble makes the shared part of an index. It also returns the plan's number
// of each of the index's arcs. To save memory, it drops each part of the plan once that is used up.
func assemble(ctx context.Context, p *Plan, run overlay.Run) (ix *Index, origin []uint32, err error) {
	const steps = 7
	size, done := len(p.Leaf), 0
	nextStep := func() {
		if run.Progress != nil {
			run.Progress(done, steps)
		}
		done++
		memory.Release(size)
	}
	nextStep()
	if err := p.check(); err != nil {
		return nil, nil, err
	}
	streets, arcStreet, err := sortStreets(p)
	if err != nil {
		return nil, nil, err
	}
	p.Streets, p.ArcStreet, p.ShutArms = nil, nil, nil
	nextStep()

	layout, err := overlay.NewLayout(ctx, p.Graph, run.Threads)
	if err != nil {
		return nil, nil, err
	}
	ix, origin = &Index{Meta: p.Meta, Topology: layout.Topology, Streets: streets}, layout.Origin
	if err := ix.setRestarts(p, layout); err != nil {
		return nil, nil, err
	}
	p.Turns, p.Leaf = nil, nil
	nextStep()

	ix.storeCells()
	ix.numberNodes(p, layout)
	vertices := layout.Vertex
	if layout.Junction != nil {
		vertices = ix.NodeVertices.All()
	}
	p.IDs = network.IDs{}
	nextStep()

	if err := ix.sortRoads(p, origin); err != nil {
		return nil, nil, err
	}
	ix.keepOldLayout()
	ix.numberStreets(arcStreet, origin)
	if err := cmp.Or(ix.setClosures(p, origin), ctx.Err()); err != nil {
		return nil, nil, err
	}
	p.Graph, p.Shapes = overlay.Graph{}, nil
	nextStep()

	links := ix.Topology.Links()
	component, sizes := links.Components()
	nextStep()

	ix.findIslands(links, component, sizes)
	nextStep()

	if len(p.Landmarks) > 0 && int(slices.Max(p.Landmarks)) >= len(vertices) {
		return nil, nil, format.Corrupt("its landmarks are impossible")
	}
	ix.Landmarks = format.Of(array.Gather(vertices, p.Landmarks))
	if p.ChooseLandmarks > 0 {
		ix.chooseLandmarks(p.ChooseLandmarks, links, component, sizes)
	}
	if ix.Meta.BorderRows {
		ix.SkippedRows = landmark.SkipLeaves(ix.Topology)
	}
	nextStep()
	return ix, origin, ctx.Err()
}

func (ix *Index) numberNodes(p *Plan, layout *overlay.Layout) {
	vertex := layout.Vertex
	nodes := make([]uint32, len(vertex))
	for v, id := range vertex {
		if layout.Junction != nil {
			nodes[id] = layout.Junction[v]
		} else {
			nodes[id] = p.NodeOf(uint32(v))
		}
	}
	ix.VertexNode, ix.NodeVertices = array.NarrowOf(nodes, 0), format.Of(vertex)
	if len(vertex) > p.IDs.Len() {
		// Copies of a node are listed by number, whatever their order in the plan.
		first, order := array.Group(nodes, p.IDs.Len())
		ix.FirstVertex, ix.NodeVertices = format.Of(first), format.Of(order)
	}
	switch ids := p.IDs; {
	case ids.Text != nil:
		var text []byte
		ends := make([]uint64, len(ids.Text))
		for node, id := range ids.Text {
			text = append(text, id...)
			ends[node] = uint64(len(text))
		}
		ix.Text, ix.TextEnds = format.Of(text), format.Of(ends)
	case ids.Ints == nil:
		ix.firstID = ids.First
	case ids.Ints[len(ids.Ints)-1]-ids.Ints[0] == int64(len(ids.Ints)-1):
		ix.firstID = ids.Ints[0]
	default:
		ix.intIDs = array.NarrowOf(ids.Ints, 0)
	}
	ix.Meta.FirstID = ix.firstID
}

// keepOldLayout drops what older formats lack, and gives narrow sections the fixed widths that they have there.
func (ix *Index) keepOldLayout() {
	if ix.Meta.FormatVersion() < 3 {
		ix.Map.RoadBoxes = format.Array[spatial.RoadBox]{}
		ix.Topology.Owner, ix.VertexNode = array.NarrowOf(ix.Topology.Owner.Values(), 4), array.NarrowOf(ix.VertexNode.Values(), 4)
	}
	if ix.Meta.FormatVersion() < 2 {
		m := &ix.Map
		ix.intIDs, m.BendIDs, m.BendsByID = array.NarrowOf(ix.intIDs.Values(), 8), array.NarrowOf(m.BendIDs.Values(), 8), array.NarrowOf(m.BendsByID.Values(), 4)
	}
}

func (ix *Index) sortRoads(p *Plan, origin []uint32) error {
	ix.Map = spatial.Map{Frame: p.Meta.Frame, Positions: format.Of(p.Positions)}
	switch {
	case p.Shapes != nil:
		roads := slices.Repeat([]spatial.Ends{{From: spatial.NoNode}}, len(p.Shapes.FirstBend)-1)
		for arc, key := range p.Shapes.ArcRoad {
			ends := [2]uint32{p.NodeOf(p.Tail[arc]), p.NodeOf(p.Head[arc])}
			road := spatial.Ends{From: ends[key&1], To: ends[key&1^1]}
			if known := roads[key>>1]; known.From != spatial.NoNode && known != road {
				return format.Corrupt("the arcs of road %d disagree about its ends", key>>1)
			}
			roads[key>>1] = road
		}
		p.Tail, p.Head = nil, nil
		memory.Release(len(p.Positions))
		shapes := *p.Shapes
		shapes.ArcRoad = array.Gather(shapes.ArcRoad, origin)
		ix.Map.SetRoads(roads, &shapes)
	case p.Positions != nil:
		ix.Map.SetRoads(ix.straightRoads(p.Positions), nil)
	}
	ix.Topology.StartsInsideArcs = ix.Map.Roads.Len() > 0
	return nil
}

// straightRoads lists each pair of placed nodes that an arc joins.
func (ix *Index) straightRoads(positions []spatial.XY) []spatial.Ends {
	roads := make([]spatial.Ends, 0, ix.Topology.Arcs()/2)
	var others []uint32
	for node := range uint32(len(positions)) {
		others = others[:0]
		for _, v := range ix.VerticesOf(node) {
			for d := range overlay.Dir(2) {
				for _, e := range ix.Topology.EdgesOf(d, v) {
					if other := ix.NodeOf(e.To); other > node && positions[other] != spatial.Nowhere && positions[node] != spatial.Nowhere {
						others = append(others, other)
					}
				}
			}
		}
		slices.Sort(others)
		for _, other := range slices.Compact(others) {
			roads = append(roads, spatial.Ends{From: node, To: other})
		}
	}
	return roads
}

func (ix *Index) chooseLandmarks(count int, links *overlay.Links, component, sizes []uint32) {
	largest := uint32(slices.Index(sizes, slices.Max(sizes)))
	usable := make([]bool, len(component))
	for v := range usable {
		usable[v] = component[v] == largest
	}
	// Only a landmark on a border lets other rows follow exactly from those of borders.
	candidates, borders := slices.Clone(usable), 0
	for v, owner := range ix.Topology.Owner.Values() {
		if candidates[v] = usable[v] && !ix.Topology.Cells.At(owner).Leaf(); candidates[v] {
			borders++
		}
	}
	if ix.Meta.BorderRows = ix.Meta.BorderRows && borders >= count; !ix.Meta.BorderRows {
		candidates = usable
	}
	var position landmark.Position
	if positions := ix.Map.Positions.All(); positions != nil {
		position = func(v uint32) (x, y int64, ok bool) {
			p := positions[ix.NodeOf(v)]
			return int64(p.X), int64(p.Y), p != spatial.Nowhere
		}
	} else {
		position = landmark.HopAxes(links, usable)
	}
	ix.Landmarks = format.Of(landmark.Choose(ix.Topology, count, candidates, position))
}
