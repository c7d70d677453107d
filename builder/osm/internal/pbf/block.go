package pbf

import (
	"errors"
	"fmt"

	"salt.example/salt.git/builder/osm/internal/element"
)

// maxStrings bounds a block's string table. A usual block has some thousands.
const maxStrings = 1 << 22

// decoder turns primitive blocks into elements, one at a time, so that its
// memory does not grow with their number.
type decoder struct {
	parser
	strings []string
	// A coordinate is offset + granularity × value, in nanodegrees.
	granularity, latOffset, lonOffset int64

	node     element.Node
	way      element.Way
	relation element.Relation

	// first and last are the block's first and latest elements.
	first, last revision
}

// revision identifies one version of an element. A version of 0 is unknown.
type revision struct {
	kind    element.Kind
	id      int64
	version int32
}

// checkAfter refuses a second version of the element before, as a merge of
// extracts from different days has.
func (r revision) checkAfter(before revision) error {
	if r.id == before.id && r.kind == before.kind && r.version != before.version && r.version > 0 && before.version > 0 {
		return element.TwoVersions(r.kind, r.id)
	}
	return nil
}

func (d *decoder) note(r revision) {
	if d.first == (revision{}) {
		d.first = r
	}
	if r.id == d.last.id {
		d.fail(r.checkAfter(d.last))
	}
	d.last = r
}

// versions returns the version field of an Info or DenseInfo message.
func (d *decoder) versions(info column) (c column) {
	for message, f := []byte(info), (field{}); d.next(&message, &f); {
		if f.number == 1 {
			c.add(f)
		}
	}
	return c
}

// nextVersion takes a version off a column, which may be absent.
func (d *decoder) nextVersion(c *column) int32 {
	if len(*c) == 0 {
		return 0
	}
	return int32(d.uint(c))
}

// noteVersion is note for an element that is not a dense node.
func (d *decoder) noteVersion(kind element.Kind, id int64, c *columns) {
	versions := d.versions(c[4])
	d.note(revision{kind, id, d.nextVersion(&versions)})
}

func (d *decoder) block(block []byte, batch element.Batch) error {
	d.strings, d.first, d.last = d.strings[:0], revision{}, revision{}
	d.granularity, d.latOffset, d.lonOffset = 100, 0, 0
	// These fields may follow the groups that depend on them.
	for message, f := block, (field{}); d.next(&message, &f); {
		switch f.number {
		case 1:
			d.stringTable(f.data)
		case 17:
			d.granularity = int64(int32(d.int(f)))
		case 19:
			d.latOffset = d.int(f)
		case 20:
			d.lonOffset = d.int(f)
		}
	}
	if d.granularity <= 0 {
		d.fail(fmt.Errorf("damaged data: a granularity of %d", d.granularity))
	}
	for f := (field{}); d.next(&block, &f); {
		if f.number == 2 {
			d.group(f.data, batch)
		}
	}
	return d.err
}

func (d *decoder) stringTable(message []byte) {
	whole := string(message) // one copy for all strings
	for f := (field{}); d.next(&message, &f); {
		if len(d.strings) == maxStrings {
			d.fail(fmt.Errorf("a block has more strings than the limit of %d", maxStrings))
		} else if end := len(whole) - len(message); f.number == 1 {
			d.strings = append(d.strings, whole[end-len(f.data):end])
		}
	}
}

func (d *decoder) group(message []byte, batch element.Batch) {
	for f := (field{}); d.next(&message, &f); {
		switch {
		case f.number == 1 && batch.Node != nil:
			d.plainNode(f.data, batch.Node)
		case f.number == 2 && batch.Node != nil:
			d.denseNodes(f.data, batch.Node)
		case f.number == 3 && batch.Way != nil:
			d.readWay(f.data, batch.Way)
		case f.number == 4 && batch.Relation != nil:
			d.readRelation(f.data, batch.Relation)
		}
	}
}

// columns holds the fields of an element by number. In every kind 1 is the id,
// 2 and 3 are the keys and values of tags, 4 (5 in dense nodes) has the version,
// and 8 to 10 are the kind's own.
type columns [11]column

func (d *decoder) columns(message []byte) (c columns) {
	for f := (field{}); d.next(&message, &f); {
		if int(f.number) < len(c) {
			c[f.number].add(f)
		}
	}
	return c
}

func (d *decoder) plainNode(message []byte, visit func(*element.Node)) {
	c, n := d.columns(message), &d.node
	n.ID, n.Tags = d.sint(&c[1]), d.tags(n.Tags, &c)
	n.At = d.position(d.sint(&c[8]), d.sint(&c[9]))
	if d.noteVersion(element.NodeKind, n.ID, &c); d.err == nil {
		visit(n)
	}
}

func (d *decoder) denseNodes(message []byte, visit func(*element.Node)) {
	c, n := d.columns(message), &d.node
	ids, lats, lons, tags := &c[1], &c[8], &c[9], &c[10]
	versions := d.versions(c[5])
	var id, lat, lon int64
	for len(*ids) > 0 {
		id += d.sint(ids)
		d.note(revision{element.NodeKind, id, d.nextVersion(&versions)})
		lat += d.sint(lats)
		lon += d.sint(lons)
		n.ID, n.At, n.Tags = id, d.position(lat, lon), n.Tags[:0]
		for len(*tags) > 0 && d.fits(len(n.Tags)) {
			key := d.uint(tags)
			if key == 0 {
				break
			}
			n.Tags = append(n.Tags, element.Tag{Key: d.string(key), Value: d.string(d.uint(tags))})
		}
		if d.err != nil {
			return
		}
		visit(n)
	}
	d.ended(*lats, *lons, *tags)
}

func (d *decoder) readWay(message []byte, visit func(*element.Way)) {
	c, w := d.columns(message), &d.way
	w.ID, w.Tags = int64(d.uint(&c[1])), d.tags(w.Tags, &c)
	d.noteVersion(element.WayKind, w.ID, &c)
	w.Nodes, w.At = w.Nodes[:0], w.At[:0]
	ids, lats, lons := &c[8], &c[9], &c[10]
	located := len(*lats) > 0
	var id, lat, lon int64
	for len(*ids) > 0 && d.fits(len(w.Nodes)) {
		id += d.sint(ids)
		w.Nodes = append(w.Nodes, id)
		if located {
			lat += d.sint(lats)
			lon += d.sint(lons)
			w.At = append(w.At, d.position(lat, lon))
		}
	}
	if d.ended(*lats, *lons); d.err == nil {
		visit(w)
	}
}

func (d *decoder) readRelation(message []byte, visit func(*element.Relation)) {
	c, r := d.columns(message), &d.relation
	r.ID, r.Tags = int64(d.uint(&c[1])), d.tags(r.Tags, &c)
	d.noteVersion(element.RelationKind, r.ID, &c)
	r.Members = r.Members[:0]
	roles, ids, kinds := &c[8], &c[9], &c[10]
	var id int64
	for len(*ids) > 0 && d.fits(len(r.Members)) {
		id += d.sint(ids)
		kind := d.uint(kinds)
		if kind > uint64(element.RelationKind) {
			d.fail(errors.New("damaged data: a relation has a member of unknown type"))
		}
		r.Members = append(r.Members, element.Member{Kind: element.Kind(kind), ID: id, Role: d.string(d.uint(roles))})
	}
	if d.ended(*roles, *kinds); d.err == nil {
		visit(r)
	}
}

// tags reads an element's tags into the memory of old ones.
func (d *decoder) tags(old element.Tags, c *columns) element.Tags {
	tags, keys, values := old[:0], &c[2], &c[3]
	for len(*keys) > 0 && d.fits(len(tags)) {
		tags = append(tags, element.Tag{Key: d.string(d.uint(keys)), Value: d.string(d.uint(values))})
	}
	d.ended(*values)
	return tags
}

// fits reports whether a list of n parts may be given another.
func (d *decoder) fits(n int) bool {
	if n == element.MaxParts {
		d.fail(element.ErrTooLarge)
	}
	return d.err == nil
}

func (d *decoder) string(index uint64) string {
	if index >= uint64(len(d.strings)) {
		d.fail(errors.New("damaged data: an index lies outside the string table"))
		return ""
	}
	return d.strings[index]
}

func (d *decoder) position(lat, lon int64) element.Position {
	const unit = 1e9 / element.PerDegree
	return element.At((d.latOffset+d.granularity*lat)/unit, (d.lonOffset+d.granularity*lon)/unit)
}
