package sample

import (
	"bytes"
	"fmt"
	"slices"
)

// xml numbers nodes and ways from 1. A road is cut into ways at the ends of its
// bridges and at the banned turn.
func (p *plan) xml() []byte {
	var b bytes.Buffer
	b.WriteString("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\" generator=\"salt\">\n")
	for i, n := range p.nodes {
		at := position(n.at)
		fmt.Fprintf(&b, " <node id=\"%d\" lat=\"%.7f\" lon=\"%.7f\"/>\n", i+1, at.Y, at.X)
	}
	var way, from, to int
	for _, r := range p.roads {
		wet := func(i int) bool { return min(inland(p.nodes[r.nodes[i]].at), inland(p.nodes[r.nodes[i+1]].at)) < 0 }
		for start, end := 0, 1; end < len(r.nodes); end++ {
			if end < len(r.nodes)-1 && wet(end) == wet(start) && r.nodes[end] != p.banAt {
				continue
			}
			way++
			r.write(&b, way, r.nodes[start:end+1], wet(start))
			if r == p.banFrom && r.nodes[end] == p.banAt {
				from = way
			}
			if r == p.banTo && r.nodes[start] == p.banAt {
				to = way
			}
			start = end
		}
	}
	fmt.Fprintf(&b, ` <relation id="1">
  <member type="way" ref="%d" role="from"/>
  <member type="node" ref="%d" role="via"/>
  <member type="way" ref="%d" role="to"/>
  <tag k="type" v="restriction"/>
  <tag k="restriction" v="no_left_turn"/>
 </relation>
</osm>
`, from, p.banAt+1, to)
	return b.Bytes()
}

func (r *road) write(b *bytes.Buffer, id int, nodes []int, bridge bool) {
	fmt.Fprintf(b, " <way id=\"%d\">\n", id)
	for _, n := range nodes {
		fmt.Fprintf(b, "  <nd ref=\"%d\"/>\n", n+1)
	}
	tags := []string{"highway", string(r.class)}
	if r.class == ferry {
		tags[0] = "route"
	}
	if r.name != "" {
		tags = append(tags, "name", r.name)
	}
	if bridge {
		tags = append(tags, "bridge", "yes")
	}
	for tag := range slices.Chunk(append(tags, r.tags...), 2) {
		fmt.Fprintf(b, "  <tag k=%q v=%q/>\n", tag[0], tag[1])
	}
	b.WriteString(" </way>\n")
}
