package query

import (
	"math"
	"math/bits"
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/decimal"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// Rows is some rows of a matrix, one after another, in the user's units.
type Rows struct {
	// Totals is empty without a second metric.
	Costs, Totals []float64
	// Targets has the target of each cost, in rows with a limit.
	Targets []int
}

// Reset empties r, and keeps its memory.
func (r *Rows) Reset() { *r = Rows{r.Costs[:0], r.Totals[:0], r.Targets[:0]} }

// extend adds n entries to the costs, and to the totals if g has a second metric. It returns those.
func (r *Rows) extend(g *Targets, n int) Rows {
	first := len(r.Costs)
	r.Costs = slices.Grow(r.Costs, n)[:first+n]
	if g.along.Other != nil {
		r.Totals = slices.Grow(r.Totals, n)[:first+n]
	}
	return r.from(first)
}

// from returns the costs and totals from an entry on.
func (r *Rows) from(first int) Rows {
	return Rows{Costs: r.Costs[first:], Totals: r.Totals[min(first, len(r.Totals)):]}
}

// rowMemory is what a Solver needs for a row.
type rowMemory struct {
	kernel.Paired
	// found has a bit for each entry that a row with a limit has set.
	found   []uint64
	order   []uint64
	sources search.SeedLists
}

// beginRows returns the seeds of some sources, and room for a row for each.
func (s *Solver) beginRows(g *Targets, sources []*Endpoint) (*search.SeedLists, kernel.Paired) {
	lists, n := &s.row.sources, len(sources)*len(g.places)
	lists.Reset()
	lists.Ends = lists.Ends[:0]
	g.addSeeds(lists, sources, g.dir)
	return lists, kernel.Paired{Cost: array.Sized(&s.row.Cost, n), Along: array.Sized(&s.row.Along, n)}
}

// Rows appends the costs between each source and each target.
func (s *Solver) Rows(g *Targets, sources []*Endpoint, out *Rows) {
	if g.m.Clock != nil {
		for _, source := range sources {
			s.rowByClock(g, source, false, inf-1, out)
		}
		return
	}
	width := len(g.places)
	all := out.extend(g, len(sources)*width)
	for numbers := range slices.Chunk(s.inOrderOfCell(g.m, sources), search.JoinedRows) {
		var buffer [search.JoinedRows]*Endpoint
		some := buffer[:len(numbers)]
		for i, number := range numbers {
			some[i] = sources[uint32(number)]
		}
		seeds, rows := s.beginRows(g, some)
		s.Searcher.Rows(g.prepared, seeds, rows)
		for i, source := range some {
			row := rows.Slice(i*width, width)
			g.directPaths(source, func(target int, cost, total uint32) {
				if cost <= row.Cost[target] {
					row.Cost[target], row.Along[target] = cost, total
				}
			})
			s.islandPaths(g, source, func(target int, cost uint32) { row.Cost[target], row.Along[target] = cost, inf })
			s.setRow(g, source, row, nil, all.from(int(uint32(numbers[i]))*width))
		}
	}
}

// inOrderOfCell returns keys whose low halves list the numbers of places. Places that follow
// each other then mostly share their highest cells, and so the work in those.
func (s *Solver) inOrderOfCell(m *index.MetricData, places []*Endpoint) []uint64 {
	keys := array.Sized(&s.row.order, len(places))
	for _, p := range places {
		m.PrefetchCell(p.anchor.Cell)
	}
	for i, p := range places {
		c := m.Cells.At(p.anchor.Cell)
		for c.Depth > 2 && c.ID != 0 {
			c = m.Parent(c)
		}
		keys[i] = uint64(c.ID)<<32 | uint64(i)
	}
	slices.Sort(keys)
	return keys
}

// RowWithin appends one row with only the targets that cost at most limit, which is below Inf.
func (s *Solver) RowWithin(g *Targets, source *Endpoint, limit uint32, out *Rows) {
	if g.m.Clock != nil {
		s.rowByClock(g, source, true, limit, out)
		return
	}
	seeds, row := s.beginRows(g, []*Endpoint{source})
	found := array.Sized(&s.row.found, (len(g.places)+63)/64)
	clear(found)
	set := func(target int, cost, total uint32) {
		found[target>>6] |= 1 << (target & 63)
		row.Cost[target], row.Along[target] = cost, total
	}
	offer := func(target int, cost, total uint32) {
		if found[target>>6]&(1<<(target&63)) == 0 || cost <= row.Cost[target] {
			set(target, cost, total)
		}
	}
	s.Searcher.RowWithin(g.prepared, seeds.PairedSeeds, limit, offer)
	g.directPaths(source, offer)
	s.islandPaths(g, source, func(target int, cost uint32) { set(target, cost, inf) })

	first, n := len(out.Targets), 0
	for i, word := range found {
		for ; word != 0; word &= word - 1 {
			if target := i<<6 + bits.TrailingZeros64(word); row.Cost[target] <= limit {
				row.Cost[n], row.Along[n] = row.Cost[target], row.Along[target]
				out.Targets, n = append(out.Targets, target), n+1
			}
		}
	}
	s.setRow(g, source, row.Slice(0, n), out.Targets[first:], out.extend(g, n))
}

// setRow writes a row in the user's units. targets is nil if the row has them all.
//
// It unpacks each path whose total the row lacks. That includes a total of Inf, since
// it may stand for a sum that is too large for a companion.
func (s *Solver) setRow(g *Targets, source *Endpoint, row kernel.Paired, targets []int, out Rows) {
	costs, totals := out.Costs[:len(row.Cost)], out.Totals
	if g.along.Other == nil {
		setInUnit(costs, &g.m.Info, row.Cost)
		return
	}
	if g.along.Companions == nil {
		overlay.FillInf(row.Along)
	}
	// Few entries are Inf, so most parts of a row need no second look.
	const part = 128
	for first := 0; first < len(costs); first += part {
		end := min(first+part, len(costs))
		unreached := setInUnit(costs[first:], &g.m.Info, row.Cost[first:end])
		lacking := setInUnit(totals[first:], &g.along.Other.Info, row.Along[first:end])
		for i := first; i < end && (unreached || lacking); i++ {
			if row.Cost[i] >= inf {
				totals[i] = math.Inf(1)
			} else if target := i; row.Along[i] >= inf {
				if targets != nil {
					target = targets[i]
				}
				from, to := oriented(g.dir, source, g.places[target])
				_, totals[i] = s.CostAlong(g.m, g.along.Other, search.Auto, from, to)
			}
		}
	}
}

// setInUnit is MetricInfo.ToUnit for many costs. It reports whether one is Inf.
func setInUnit(out []float64, info *index.MetricInfo, costs []uint32) (anyInf bool) {
	anyInf = kernel.Divide(out, costs, math.Pow10(max(info.Digits, 0)))
	for i := 0; i < len(costs) && info.Digits < 0; i++ {
		out[i] = decimal.Shift(out[i], -info.Digits)
	}
	return anyInf
}

func totalToUnit(info *index.MetricInfo, total uint64) float64 {
	if total == noTotal {
		return math.Inf(1)
	}
	return decimal.Shift(float64(total), -info.Digits)
}
