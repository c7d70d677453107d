package index

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/overlay"
)

// OverflowError explains an overlay.ErrOverflow by the heaviest arcs. cost gives each
// arc's weight in the user's unit.
func (ix *Index) OverflowError(info MetricInfo, cost func(arc uint32) float64) error {
	var heaviest []uint32
	for arc := range uint32(ix.Topology.Arcs()) {
		at := len(heaviest)
		for at > 0 && cost(heaviest[at-1]) < cost(arc) {
			at--
		}
		if at < 3 && !math.IsInf(cost(arc), 1) {
			heaviest = slices.Insert(heaviest[:min(len(heaviest), 2)], at, arc)
		}
	}
	var names []string
	for _, arc := range heaviest {
		tail, head := ix.Topology.EndsOfArc(arc)
		names = append(names, fmt.Sprintf("%s to %s (%s)", ix.Name(ix.NodeOf(tail)), ix.Name(ix.NodeOf(head)), decimal.String(cost(arc))))
	}
	return fmt.Errorf("%w in metric %q: at a resolution of %s, a route might pass the most that can be held, %s. The heaviest arcs are %s. If they mean closures, write inf; else build with a coarser Options.Resolution",
		overlay.ErrOverflow, info.Name, decimal.String(info.ToUnit(1)), decimal.String(info.ToUnit(overlay.Limit-1)), strings.Join(names, ", "))
}

// raiseMaxCosts raises the MaxCosts of tables to hold the open stretches of closed
// arcs, which a route may start or end on, and the turn next to them.
func raiseMaxCosts(tables *overlay.Tables, info MetricInfo, stretches map[uint32][]uint32) error {
	delay := uint64(tables.LongestDelay())
	for _, costs := range stretches {
		open := delay
		for _, cost := range costs {
			if cost&ClosedStretch == 0 {
				open += uint64(cost)
			}
		}
		tables.MaxCosts.Arc = max(tables.MaxCosts.Arc, uint32(min(open, overlay.Limit)))
	}
	if tables.MaxCosts.Arc >= overlay.Limit || tables.MaxCosts.Longest(tables.StartsInsideArcs) >= overlay.Inf {
		return fmt.Errorf("%w in metric %q: the open stretches of a partly closed road cost %s. If that means a closure, write inf; else build with a coarser Options.Resolution",
			overlay.ErrOverflow, info.Name, decimal.String(info.ToUnit(tables.MaxCosts.Arc)))
	}
	return nil
}

func inUnit(info MetricInfo, weights []uint32) func(uint32) float64 {
	return func(arc uint32) float64 { return info.ToUnit(weights[arc]) }
}
