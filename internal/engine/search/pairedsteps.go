package search

import (
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/kernel"
	"salt.example/salt.git/internal/engine/overlay"
)

// pairedSteps takes costs and their companions through the blocks of one metric.
type pairedSteps struct {
	t *tables
	// companions is nil if the companions are labels. A block then has only its Cost.
	companions *overlay.Companions
	// costsOnly says that there are neither, so that what Along holds means nothing.
	costsOnly bool
	dir       dir
	// limit is the highest cost that must be right. It is below Inf.
	limit uint32

	// stock holds the costs of all fronts.
	stock   paired
	flipped paired
	runs    []pairedFront
	order   []uint64
	zeros   []uint32
}

// pairedFront is n rows of a block from one on, and where in stock their costs are. It is small
// enough for the compiler to keep in registers, which two slices are not.
type pairedFront struct{ row, n, at int }

// part returns n rows of a front, after skipping some.
func (f pairedFront) part(skipped, n int) pairedFront {
	return pairedFront{f.row + skipped, n, f.at + skipped}
}

// longestRun bounds the rows with one label that one call of the kernel takes, so
// that the zeros which stand in for their companions stay in the cache.
const longestRun = 16

// keep drops the fronts that lie after the first n costs of the stock.
func (p *pairedSteps) keep(n int) { p.stock.Cost, p.stock.Along = p.stock.Cost[:n], p.stock.Along[:n] }

// costsOf returns the costs of a front. They last until the next front is made.
func (p *pairedSteps) costsOf(f pairedFront) (costs, along []uint32) {
	return p.stock.Cost[f.at:][:f.n], p.stock.Along[f.at:][:f.n]
}

// newFront returns a front whose costs are not set.
func (p *pairedSteps) newFront(row, n int) pairedFront {
	at := len(p.stock.Cost)
	p.stock.Cost, p.stock.Along = slices.Grow(p.stock.Cost, n)[:at+n], slices.Grow(p.stock.Along, n)[:at+n]
	return pairedFront{row, n, at}
}

// bordersUnreached returns the front that the borders of c make in its parent, with costs of Inf.
func (p *pairedSteps) bordersUnreached(c *cell) pairedFront {
	shape := p.t.On(p.dir.Near(), c)
	f := p.newFront(int(shape.Row), int(shape.Borders))
	overlay.FillInf(p.stock.Cost[f.at:])
	return f
}

// seedFront returns the front of a seed that an inner cell owns.
func (p *pairedSteps) seedFront(owner *cell, seed Seed, along uint32) pairedFront {
	f := p.newFront(p.t.SlotOf(p.dir.Near(), owner, seed.Vertex), 1)
	p.stock.Cost[f.at], p.stock.Along[f.at] = min(seed.Cost, inf), along
	return f
}

// liftSeed lowers the costs of a leaf's borders by those from a seed in its interior.
func (p *pairedSteps) liftSeed(borders pairedFront, leaf *cell, seed Seed, along uint32) {
	costs, alongs := p.costsOf(borders)
	down, at, stride := p.t.Down(p.dir.Opposite(), leaf), int(seed.Vertex-leaf.FirstVertex), leaf.Interior()
	var totals []uint32
	if p.companions != nil {
		totals = p.companions.Down(p.dir.Opposite(), leaf)
	}
	for rank, cost := range costs {
		total := along
		if totals != nil {
			total += totals[at]
		}
		best := min(labelOf(cost, alongs[rank]), labelOf(seed.Cost+down[at], total))
		costs[rank], alongs[rank], at = best.cost(), best.along(), at+stride
	}
}

// lift lowers the costs of an inner cell's borders by those from its fronts.
func (p *pairedSteps) lift(borders pairedFront, c *cell, fronts []pairedFront) {
	costs, along := p.costsOf(borders)
	var totals []uint32
	if p.companions != nil {
		totals = p.companions.Up(p.dir, c, 0, p.t.Size(c))
	}
	p.stepInto(costs, along, fronts, p.t.Up(p.dir, c, 0, p.t.Size(c)), totals)
}

// cross lowers the cost of each column of an inner cell's square, or in reverse of each row,
// by those from its fronts. It uses them up.
func (p *pairedSteps) cross(costs, along []uint32, c *cell, fronts []pairedFront) {
	n := p.t.SquareSize(c)
	square := p.t.Square(c, 0, n)
	var totals []uint32
	if p.companions != nil {
		totals = p.companions.Square(c, 0, n)
	}
	rows := 0
	for i, f := range fronts {
		first, skipped := p.t.InSquare(p.dir.Near(), c, f.row, f.n)
		fronts[i] = pairedFront{first, f.n - skipped, f.at + skipped}
		rows += f.n - skipped
	}
	if p.dir == forward {
		p.stepInto(costs[:n], along, fronts, square, totals)
		return
	}
	// There is no reverse square, so transpose the columns that the fronts need.
	flipped, row := sizedPair(&p.flipped, rows*n), 0
	for i := range fronts {
		f := &fronts[i]
		kernel.TransposeBlock(flipped.Cost[row*n:], n, square[f.row:], n, n, f.n)
		if p.companions != nil {
			kernel.TransposeBlock(flipped.Along[row*n:], n, totals[f.row:], n, n, f.n)
		}
		f.row, row = row, row+f.n
	}
	p.stepInto(costs[:n], along, fronts, flipped.Cost, flipped.Along)
}

// stepInto lowers some costs by the product of fronts with a block that is as wide. The block's
// totals are read only if there are companions.
func (p *pairedSteps) stepInto(costs, along []uint32, fronts []pairedFront, block, totals []uint32) {
	width := len(costs)
	if p.companions == nil && !p.costsOnly {
		p.stepLabelsInto(costs, along, fronts, block)
		return
	}
	for _, f := range fronts {
		paid, paidAlong := p.costsOf(f)
		if p.costsOnly {
			kernel.StepInto(costs, paid, block[f.row*width:], width)
		} else {
			kernel.StepIntoAlong(costs, along, paid, paidAlong, block[f.row*width:], totals[f.row*width:], width)
		}
	}
}

func (p *pairedSteps) stepLabelsInto(costs, labels []uint32, fronts []pairedFront, block []uint32) {
	// The kernel keeps the first of two that tie, so it gets the labels in order.
	p.runs, p.order = p.runs[:0], p.order[:0]
	for _, f := range fronts {
		p.splitByLabel(f)
	}
	slices.Sort(p.order)
	width := len(costs)
	zeros := array.Sized(&p.zeros, longestRun*width)
	for _, key := range p.order {
		run := p.runs[uint32(key)]
		paid, paidLabels := p.costsOf(run)
		kernel.StepIntoAlong(costs, labels, paid, paidLabels, block[run.row*width:], zeros, width)
	}
}

// splitByLabel adds the runs of a front in which all costs within the limit have one
// label. Neighbouring borders mostly have the same.
func (p *pairedSteps) splitByLabel(f pairedFront) {
	costs, labels := p.costsOf(f)
	for first := 0; first < len(costs); first++ {
		if costs[first] > p.limit {
			continue
		}
		label, last := labels[first], first
		for i := first + 1; i < min(first+longestRun, len(costs)); i++ {
			if costs[i] <= p.limit {
				if labels[i] != label {
					break
				}
				last = i
			}
		}
		p.order = append(p.order, uint64(label)<<32|uint64(len(p.runs)))
		p.runs = append(p.runs, f.part(first, last+1-first))
		first = last
	}
}

// withinLimit returns the part of a front that has all its costs up to the limit.
func (p *pairedSteps) withinLimit(f pairedFront) pairedFront {
	costs, _ := p.costsOf(f)
	first, last := within(costs, p.limit)
	return f.part(first, last-first)
}
