package isochrone

import "slices"

const (
	// leastHalfWidth, in samples, is kept around a reached road whatever lies
	// beside it, so that blurring leaves a smooth edge there.
	leastHalfWidth = 1.4
	// An empty block is a void, such as a lake, once its inner radius is this
	// many times the usual distance between roads.
	voidSpacings = 3
	// Holes smaller than a square of this many verges are noise.
	leastHoleVerges = 2
)

// field returns roughly the signed distance to the edge of the area, positive
// inside and on all of core. core has the reached roads, and any inner area. An inner
// area has its verge already.
func (f *frame) field(roads, core, unreached grid[bool]) grid[float32] {
	near := distances(roads)

	// Grow the roads by the gap, and shrink the result until a verge is left.
	field := distances(mapGrid(near, func(d float32) bool { return d > f.gap }))
	for i := range field.at {
		field.at[i] -= f.gap - f.verge
	}
	f.fillBlocks(field, roads, near)

	for i, reached := range core.at {
		unreached.at[i] = unreached.at[i] && !reached
	}
	toCore := near
	if !slices.Equal(core.at, roads.at) {
		toCore = distances(core)
	}
	for i, other := range distances(unreached).at {
		field.at[i] = max(min(field.at[i], (other-near.at[i])/2), leastHalfWidth-toCore.at[i])
	}
	blur(field)
	for i, reached := range core.at {
		if reached {
			field.at[i] = max(field.at[i], 0.25)
		}
	}
	f.tidy(field, core)
	return field
}

// fillBlocks raises the field in the blocks that reached roads enclose.
func (f *frame) fillBlocks(field grid[float32], roads grid[bool], near grid[float32]) {
	var blocks [][]int32
	area, paved := len(roads.at), len(roads.at)
	regions(roads, false, func(samples []int32, open bool) {
		paved -= len(samples)
		if open {
			area -= len(samples)
		} else {
			blocks = append(blocks, slices.Clone(samples))
		}
	})
	// Roads are two samples wide, and a mesh has them in two directions.
	spacing := 4 * float32(area) / float32(max(paved, 1))
	void := max(voidSpacings*spacing, f.gap)
	for _, block := range blocks {
		if slices.ContainsFunc(block, func(i int32) bool { return near.at[i] > void }) {
			continue
		}
		for _, i := range block {
			field.at[i] = max(field.at[i], f.verge)
		}
	}
}

// tidy fills pinholes and drops islands that hold no reached road.
func (f *frame) tidy(field grid[float32], core grid[bool]) {
	set := func(samples []int32, value float32) {
		for _, i := range samples {
			field.at[i] = value
		}
	}
	leastHole := int(leastHoleVerges * leastHoleVerges * f.verge * f.verge)
	regions(positive(field), false, func(samples []int32, open bool) {
		if !open && len(samples) < leastHole {
			set(samples, 1)
		}
	})
	regions(positive(field), true, func(samples []int32, _ bool) {
		if !slices.ContainsFunc(samples, func(i int32) bool { return core.at[i] }) {
			set(samples, -1)
		}
	})
}

func positive(field grid[float32]) grid[bool] {
	return mapGrid(field, func(v float32) bool { return v > 0 })
}
