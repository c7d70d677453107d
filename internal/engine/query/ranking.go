package query

import (
	"slices"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/search"
)

// ranking keeps the k nearest objects of those it has been offered.
type ranking struct {
	m       *index.MetricData
	objects *Objects
	dir     overlay.Dir
	k       int

	best    []ranked // sorted
	offers  []offer  // by slot
	offered []uint32
	seeds   []search.Seed
}

type ranked struct {
	cost, slot uint32
	order      uint64
}

// offer is the lowest cost of an object so far.
type offer struct {
	belowInf uint32 // Inf less the cost, so that new memory reads as no offer
	final    bool
}

func (r *ranking) reset(m *index.MetricData, objects *Objects, d overlay.Dir, k int) {
	for _, slot := range r.offered {
		r.offers[slot] = offer{}
	}
	r.m, r.objects, r.dir, r.k = m, objects, d, k
	r.best, r.offered, r.offers = r.best[:0], r.offered[:0], array.Sized(&r.offers, len(objects.all))
}

func (r *ranking) Limit() uint32 {
	if len(r.best) < r.k {
		return inf - 1
	}
	return r.best[r.k-1].cost
}

func (r *ranking) Offer(slot, vertex, cost uint32) uint32 {
	if !r.objects.keys[slot].inRoad {
		r.add(slot, cost)
		return r.Limit()
	}
	r.seeds = appendSeeds(r.seeds[:0], r.m, &r.objects.all[slot].place.Main, r.dir.Opposite())
	for _, seed := range r.seeds {
		if seed.Vertex == vertex {
			r.add(slot, cost+seed.Cost)
		}
	}
	return r.Limit()
}

func (r *ranking) add(slot, cost uint32) {
	o := &r.offers[slot]
	if o.final || cost >= inf-o.belowInf {
		return
	}
	entry := ranked{inf - o.belowInf, slot, r.objects.keys[slot].order}
	if o.belowInf == 0 {
		r.offered = append(r.offered, slot)
	} else if at := r.position(entry); at < len(r.best) && r.best[at].slot == slot {
		r.best = slices.Delete(r.best, at, at+1)
	}
	o.belowInf, entry.cost = inf-cost, cost
	if at := r.position(entry); at < r.k {
		r.best = slices.Insert(r.best[:min(len(r.best), r.k-1)], at, entry)
	}
}

// position counts the entries that come before one.
func (r *ranking) position(entry ranked) int {
	low, high := 0, len(r.best)
	for low < high {
		mid := (low + high) / 2
		if b := &r.best[mid]; b.cost < entry.cost || b.cost == entry.cost && b.order < entry.order {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low
}
