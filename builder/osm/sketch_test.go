package osm

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

// block is the side of a sketch's grid, in metres.
const block = 0.001 * geo.MetresPerDegree

// sketch turns short lines into XML. Nodes need no line: node XY lies X blocks
// east and Y blocks north of 0°, 0°, and node -XY on top of it.
//
//	n12 barrier=gate                      a node's tags, or "missing"
//	w1 11,12,13 oneway=yes                a way, residential unless it says otherwise
//	r1 w1@from,n13@via,w2@to no_u_turn    a restriction, unless a type tag follows the members
func sketch(lines ...string) string {
	var ways, nodes strings.Builder
	var ids []int
	nodeTags := map[int][]string{}
	for _, line := range lines {
		f := strings.Fields(line)
		id := number(f[0][1:])
		switch line[0] {
		case 'n':
			nodeTags[id] = f[1:]
		case 'w':
			fmt.Fprintf(&ways, `<way id="%d">`, id)
			for ref := range strings.SplitSeq(f[1], ",") {
				ids = append(ids, number(ref))
				fmt.Fprintf(&ways, `<nd ref="%s"/>`, ref)
			}
			if !strings.Contains(line, "highway=") && !strings.Contains(line, "route=") {
				f = append(f, "highway=residential")
			}
			ways.WriteString(tagElements(f[2:]) + "</way>\n")
		case 'r':
			fmt.Fprintf(&ways, `<relation id="%d">`, id)
			for member := range strings.SplitSeq(f[1], ",") {
				ref, role, _ := strings.Cut(member[1:], "@")
				fmt.Fprintf(&ways, `<member type="%s" ref="%s" role="%s"/>`, map[byte]string{'n': "node", 'w': "way"}[member[0]], ref, role)
			}
			tags := f[2:]
			if !strings.HasPrefix(f[2], "type=") {
				tags = append(f[3:], "type=restriction", "restriction="+f[2])
			}
			ways.WriteString(tagElements(tags) + "</relation>\n")
		}
	}
	slices.Sort(ids)
	for _, id := range slices.Compact(ids) {
		if xy := max(id, -id); !slices.Contains(nodeTags[id], "missing") {
			fmt.Fprintf(&nodes, `<node id="%d" lon="0.00%d" lat="0.00%d">%s</node>`, id, xy/10, xy%10, tagElements(nodeTags[id]))
		}
	}
	return "<osm>" + ways.String() + nodes.String() + "</osm>" // not sorted: nodes come last
}

func number(text string) (n int) {
	fmt.Sscanf(text, "%d", &n)
	return n
}

func tagElements(tags []string) (xml string) {
	for _, tag := range tags {
		key, value, _ := strings.Cut(tag, "=")
		xml += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value)
	}
	return xml
}

func save(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "map.osm")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func unbox(n *builder.Network) *network.Network { return (*opaque.Box[network.Network])(n).Value() }

func mustRead(t *testing.T, path string, opts Options) *network.Network {
	t.Helper()
	n, err := Read(t.Context(), path, opts)
	if err != nil {
		t.Fatal(err)
	}
	checkNetwork(t, unbox(n))
	return unbox(n)
}

// checkNetwork checks what the builder relies on.
func checkNetwork(t *testing.T, n *network.Network) {
	t.Helper()
	ids := slices.Concat(n.IDs.Ints, n.Shapes.IDs)
	if slices.Sort(ids); len(slices.Compact(ids)) != len(n.Points)+len(n.Shapes.Points) {
		t.Error("ids repeat, or do not match the positions")
	}
	if n.Turns != nil {
		checkTurns(t, n)
	} else if len(slices.Compact(slices.Sorted(slices.Values(n.VertexNode)))) != n.IDs.Len() {
		t.Error("a node has no vertex")
	}
	ends := map[uint32][2]uint32{}
	for a, e := range n.Shapes.ArcRoad {
		pair := [2]uint32{n.NodeOf(n.Tail[a]), n.NodeOf(n.Head[a])}
		pair = [2]uint32{pair[e&1], pair[e&1^1]}
		if known, ok := ends[e>>1]; ok && known != pair {
			t.Fatalf("the arcs of road %d disagree on its ends", e>>1)
		}
		ends[e>>1] = pair
		for _, m := range n.Metrics {
			if w := m.Weights[a]; !(w >= 0) || math.IsInf(w, 0) {
				t.Fatalf("arc %d has a %s of %g", a, m.Name, w)
			}
		}
	}
	if len(ends) != len(n.Shapes.First)-1 {
		t.Error("a road has no arc")
	}
}

func checkTurns(t *testing.T, n *network.Network) {
	t.Helper()
	pairs := make([]uint64, len(n.Turns.From))
	for i, from := range n.Turns.From {
		if pairs[i] = uint64(from)<<32 | uint64(n.Turns.To[i]); n.Head[from] != n.Tail[n.Turns.To[i]] {
			t.Fatalf("the arcs of turn %d do not meet", i)
		}
	}
	if slices.Sort(pairs); n.VertexNode != nil || len(slices.Compact(pairs)) != len(n.Turns.From) {
		t.Error("a node is split, or a turn is listed twice")
	}
	for _, m := range n.Metrics {
		if m.Name == "time" && len(m.Delays) != len(n.Turns.From) || slices.ContainsFunc(m.Delays, func(d float64) bool { return !(d >= 0) }) {
			t.Errorf("%s has bad delays", m.Name)
		}
	}
}

// costWithTurns is cost for a network that lists its turns.
func costWithTurns(n *network.Network, from, to int64) float64 {
	m := n.Metrics[0]
	best := slices.Repeat([]float64{never}, len(n.Tail))
	for a, tail := range n.Tail {
		if n.IDs.Ints[tail] == from {
			best[a] = m.Weights[a]
		}
	}
	for changed := true; changed; {
		changed = false
		for i, a := range n.Turns.To {
			c := best[n.Turns.From[i]] + m.Weights[a]
			if m.Delays != nil {
				c += m.Delays[i]
			}
			if c < best[a] {
				best[a], changed = c, true
			}
		}
	}
	if !slices.Contains(n.IDs.Ints, to) {
		return math.NaN()
	}
	result := never
	for a, head := range n.Head {
		if n.IDs.Ints[head] == to {
			result = min(result, best[a])
		}
	}
	return result
}

// cost returns the best cost between two junctions in the first metric.
func cost(n *network.Network, from, to int64) float64 {
	if n.Turns != nil {
		return costWithTurns(n, from, to)
	}
	best := slices.Repeat([]float64{math.Inf(1)}, n.Vertices())
	for v, node := range n.VertexNode {
		if n.IDs.Ints[node] == from {
			best[v] = 0
		}
	}
	for changed := true; changed; {
		changed = false
		for a, w := range n.Metrics[0].Weights {
			if c := best[n.Tail[a]] + w; c < best[n.Head[a]] {
				best[n.Head[a]], changed = c, true
			}
		}
	}
	result := math.NaN()
	for v, node := range n.VertexNode {
		if n.IDs.Ints[node] == to && !(result < best[v]) {
			result = best[v]
		}
	}
	return result
}
