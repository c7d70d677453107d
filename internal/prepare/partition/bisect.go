package partition

import (
	"fmt"
	"slices"
)

// Each end of an axis takes one part in endShare of the vertices.
const endShare = 5

// bisect returns the side, 0 or 1, of each vertex of p. Neither is empty, and
// it may know that both are connected.
func (d *dissection) bisect(w *worker, p *piece) (side []uint8, connected bool, err error) {
	if !p.connected {
		if side := w.separate(p, d.caps[0]); side != nil {
			return side, false, nil
		}
	}
	c := &w.contest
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
		return nil, false, refusal(p)
	case c.best == nil: // dense, but too small to make a huge table however it is cut
		side = resize(&w.side, p.size())
		for v := range side {
			side[v] = bit(v >= len(side)/2)
		}
		return side, false, nil
	}
	w.fit(p)
	var best score
	for _, entry := range c.finalists(make([]*cut, 0, len(c.entries))) {
		if err := d.ctx.Err(); err != nil {
			return nil, false, err
		}
		if s := w.refiner.refine(p, entry.side, d.caps[0]); side == nil || s.less(best) {
			side, best = entry.side, s
		}
	}
	return side, w.adoptStrays(p, side), nil
}

// findCuts fills a contest with the cuts of a connected piece, if it has any.
func (d *dissection) findCuts(w *worker, p *piece, c *contest) {
	if p.axes[0] != nil {
		d.tryAxes(w, p, p.axes, c, 0)
	}
	if c.poor() { // positions are missing, or they mislead
		if byHops, err := w.hopAxes(d.ctx, p); err == nil {
			d.tryAxes(w, p, byHops, c, len(c.entries)/2)
		}
	}
}

func (d *dissection) tryAxes(w *worker, p *piece, a axes, c *contest, firstSlot int) {
	n := p.size()
	k := max(1, n/endShare)
	d.share(w, p, len(a), func(w *worker, i int) {
		w.cutBetween(d.ctx, p, a[i][:k], a[i][n-k:], c, firstSlot+2*i)
	})
}

// tryCorridors fills a contest with the cuts near the best ones between clusters.
func (d *dissection) tryCorridors(w *worker, p *piece, c *contest) {
	coarse, cluster, err := coarsen(d.ctx, p)
	if err != nil {
		return
	}
	var rough contest
	d.findCuts(w, coarse, &rough)
	cuts := rough.finalists(nil)
	slices.SortStableFunc(cuts, (*cut).compare)
	d.share(w, p, min(len(cuts), corridors), func(w *worker, i int) {
		first, second := w.corridorEnds(coarse, cluster, cuts[i])
		w.cutBetween(d.ctx, p, first, second, c, 2*i)
	})
}

func refusal(p *piece) error {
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
