package pack

// codeRestarts codes pairs of arcs if there are turns, and else of vertices.
func (c *contents) codeRestarts(s *streams) {
	if s.version < 2 {
		return
	}
	states := len(c.order)
	if c.Turns != nil {
		states = len(c.Tail)
	}
	list(&s.counts, &c.Restarts, &s.restarts)
	var next uint32
	for i, r := range c.Restarts {
		r.From = next + s.restarts.below(r.From-next, states-int(next))
		r.To = s.restarts.nearBelow(r.To, r.From, states)
		c.Restarts[i], next = r, r.From+1
	}
}
