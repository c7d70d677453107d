package partition

import (
	"fmt"
	"slices"
)

// Each end of an axis takes 1/endShare of the vertices.
const endShare = 5

// bisect returns the side, 0 or 1, of each vertex of p. Neither side is empty.
// If connected is true, each side is a connected graph.
func (d *dissection) bisect(w *worker, p *subgraph) (side []uint8, connected bool, err error) {
	if !p.connected {
		if side := w.separate(p, d.caps[0]); side != nil {
			return side, false, nil
		}
	}
	c := &w.candidates
	c.reset()
	if p.size() > largeSize {
		d.tryCorridors(w, p, c)
	}
	if c.best == nil && d.ctx.Err() == nil {
		d.findCuts(w, p, c)
	}
	switch {
	case d.ctx.Err() != nil:
		return nil, false, d.ctx.Err()
	case c.best == nil && p.size() > maxCut:
		return nil, false, noSeparatorError(p)
	case c.best == nil: // dense, but too small to make a huge table however it is cut
		side = resize(&w.side, p.size())
		for v := range side {
			side[v] = bit(v >= len(side)/2)
		}
		return side, false, nil
	}
	w.fit(p)
	var best score
	for _, entry := range c.worthRefining(make([]*cut, 0, len(c.cuts))) {
		if err := d.ctx.Err(); err != nil {
			return nil, false, err
		}
		if s := w.refiner.refine(p, entry.side, d.caps[0]); side == nil || s.less(best) {
			side, best = entry.side, s
		}
	}
	return side, w.moveFragments(p, side), nil
}

// findCuts fills c with the cuts of a connected subgraph, if it has any.
func (d *dissection) findCuts(w *worker, p *subgraph, c *candidates) {
	if p.axes[0] != nil {
		d.tryAxes(w, p, p.axes, c, 0)
	}
	if c.bestIsPoor() { // positions are missing, or they mislead
		if byHops, err := w.hopAxes(d.ctx, p); err == nil {
			d.tryAxes(w, p, byHops, c, len(c.cuts)/2)
		}
	}
}

func (d *dissection) tryAxes(w *worker, p *subgraph, a axes, c *candidates, firstSlot int) {
	n := p.size()
	k := max(1, n/endShare)
	d.runJobs(w, p, len(a), func(w *worker, i int) {
		w.cutBetween(d.ctx, p, a[i][:k], a[i][n-k:], c, firstSlot+2*i)
	})
}

// tryCorridors fills c with the cuts near the best ones between clusters.
func (d *dissection) tryCorridors(w *worker, p *subgraph, c *candidates) {
	coarse, cluster, err := coarsen(d.ctx, p)
	if err != nil {
		return
	}
	var coarseCuts candidates
	d.findCuts(w, coarse, &coarseCuts)
	cuts := coarseCuts.worthRefining(nil)
	slices.SortStableFunc(cuts, (*cut).compare)
	d.runJobs(w, p, min(len(cuts), corridors), func(w *worker, i int) {
		first, second := w.corridorEnds(coarse, cluster, cuts[i])
		w.cutBetween(d.ctx, p, first, second, c, 2*i)
	})
}

func noSeparatorError(p *subgraph) error {
	degree := 0
	for _, s := range p.arcs {
		degree = max(degree, int(s.to-s.from))
	}
	cause := "it is knit more tightly than a road network"
	if degree > maxCut {
		cause = fmt.Sprintf("one node alone has %d neighbours", degree)
	}
	return fmt.Errorf("%w: halving a part with %d nodes and %d links would cut more than %d links; %s",
		errNoSeparators, p.size(), len(p.head)/2, maxCut, cause)
}
