package pack

import "salt.example/salt.git/internal/network"

// codeStreets codes the streets in the index's order, and then the street of each
// road, or without shapes of each arc.
func (c *contents) codeStreets(s *streams) {
	if s.version < 2 {
		return
	}
	list(&s.counts, &c.Streets, &s.wayIDs)
	if len(c.Streets) == 0 {
		return
	}
	var labels [][2]string
	numbers, last := map[[2]string]uint32{}, int64(0)
	for i := range c.Streets {
		street := &c.Streets[i]
		street.WayID = s.wayIDs.near(street.WayID, last)
		kind := s.kinds.below(uint32(street.Rank)<<8|uint32(street.Class), 1<<16)
		street.Rank, street.Class, last = uint8(kind>>8), network.Class(kind), street.WayID

		// 0 brings a new label, and n repeats the n-th.
		label := [2]string{street.Name, street.Ref}
		if n := s.labels.below(numbers[label], len(labels)+1); n > 0 {
			label = labels[n-1]
		} else {
			for j, part := range label {
				label[j] = string(s.codeText([]byte(part), &s.labels))
			}
			if labels = append(labels, label); !s.labels.reading {
				numbers[label] = uint32(len(labels))
			}
		}
		street.Name, street.Ref = label[0], label[1]
	}

	allocate(&c.ArcStreet, len(c.Tail))
	var ofRoad []uint32 // roads are numbered as the arcs first use them
	var previous uint32
	for arc, street := range c.ArcStreet {
		if c.Shapes != nil && int(c.Shapes.ArcRoad[arc]>>1) < len(ofRoad) {
			c.ArcStreet[arc] = ofRoad[c.Shapes.ArcRoad[arc]>>1]
			continue
		}
		previous = s.streets.nearBelow(street, previous, len(c.Streets))
		c.ArcStreet[arc], ofRoad = previous, append(ofRoad, previous)
	}
}
