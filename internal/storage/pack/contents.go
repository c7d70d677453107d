package pack

import (
	"context"
	"encoding/json"
	"math"

	"salt.example/salt.git/internal/engine/index"
)

// contents is what a packed file says, in the order in which it says it.
type contents struct {
	// The arcs are those of the links, and the roads are numbered as the arcs
	// first use them.
	index.Plan
	// order lists the vertices leaf by leaf. A vertex's place in it is its rank.
	order []uint32
	links []link
	// ties orders, by road, those that the spatial index would leave as they come.
	ties []uint32
	// pole is the Y of the pole, or 0 for a plane.
	pole uint32
	// values is by metric, with weights in the order of the arcs here.
	values []index.Values
}

// code writes c to the streams, or reads it from them.
func (c *contents) code(ctx context.Context, s *streams) error {
	for _, part := range []func(*streams){
		c.codeMeta, c.codeCells, c.codeNodes, c.codeLinks, c.codeLandmarks, c.codeGeometry, c.codeMetrics,
		c.codeStreets, c.codeTurns, c.codeRestarts, c.codeClock, c.codeTerrain, c.codeGuidance,
	} {
		if err := ctx.Err(); err != nil {
			return err
		}
		part(s)
	}
	for _, stream := range s.all() {
		stream.require(!stream.reading || len(stream.lanes[0])+len(stream.lanes[1]) == 0, "has numbers left over")
	}
	return nil
}

func (c *contents) codeMeta(s *streams) {
	meta, _ := json.Marshal(c.Meta) // it came from JSON, or is empty
	s.text.require(json.Unmarshal(s.codeText(meta, &s.counts), &c.Meta) == nil, "has a description that cannot be read")
	s.text.require(c.Meta.Check() == nil && len(c.Meta.Metrics) > 0 && c.Meta.Version > 0 && c.Meta.Fingerprint != "", "has an impossible description")
	s.text.require(c.Meta.HeaderVersion() <= int(s.version), "describes a later format than the file's")
}

func (s *streams) codeText(text []byte, length *stream) []byte {
	list(length, &text, &s.text)
	for i, b := range text {
		text[i] = byte(s.text.below(uint32(b), 256))
	}
	return text
}

// The forms of node ids.
const (
	consecutive = iota
	integers
	texts
	forms
)

// maxShared bounds what an id takes over from the one before, and so the memory
// that a few bytes can ask for.
const maxShared = 31

func (c *contents) codeNodes(s *streams) {
	ids, form := &c.IDs, uint32(consecutive)
	if len(ids.Text) > 0 {
		form = texts
	} else if len(ids.Ints) > 0 {
		form = integers
	}
	nodes := int(s.counts.below(uint32(ids.Len()), len(c.order)+1))
	switch s.counts.below(form, forms) {
	case consecutive:
		ids.First, ids.Count = c.Meta.FirstID, nodes
	case integers:
		allocate(&ids.Ints, nodes)
		var last int64
		for i, id := range ids.Ints {
			last += int64(s.ids.number(uint64(id - last)))
			ids.Ints[i] = last
		}
	case texts:
		allocate(&ids.Text, nodes)
		var last string
		for i, id := range ids.Text {
			same := 0
			for same < min(len(id), len(last), maxShared) && id[same] == last[same] {
				same++
			}
			shared := s.ids.below(uint32(same), min(len(last), maxShared)+1)
			last = last[:shared] + string(s.codeText([]byte(id[same:]), &s.ids))
			ids.Text[i] = last
		}
	}
	if nodes == len(c.order) {
		return
	}
	allocate(&c.VertexNode, len(c.order))
	for v := 1; v < len(c.VertexNode); v++ {
		c.VertexNode[v] = c.VertexNode[v-1] + s.copies.below(c.VertexNode[v]-c.VertexNode[v-1], 2)
	}
	s.copies.require(int(c.VertexNode[len(c.order)-1])+1 == nodes, "does not match the nodes")
}

func (c *contents) codeLandmarks(s *streams) {
	allocate(&c.Landmarks, int(s.counts.below(uint32(len(c.Landmarks)), index.MaxLandmarks+1)))
	for i, v := range c.Landmarks {
		c.Landmarks[i] = s.counts.below(v, math.MaxInt32) // only the index knows the number of ports
	}
}

// codeStep codes what divides every number of a list, given their gcd.
func (s *streams) codeStep(gcd uint32) int64 {
	return int64(s.counts.below(max(gcd, 1)-1, math.MaxInt32)) + 1
}
