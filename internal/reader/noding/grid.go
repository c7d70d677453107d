package noding

import (
	"math"

	"salt.example/salt.git/internal/geo"
)

// grid sorts numbered points into square cells.
type grid struct {
	scale geo.Point
	size  float64
	cells map[[2]int64][]int
}

// newGrid returns a grid of cells of a size. Scale is the length of one step in x
// and in y.
func newGrid(scale geo.Point, size float64) *grid {
	return &grid{scale, size, map[[2]int64][]int{}}
}

func (g *grid) cell(p geo.Point) [2]int64 {
	index := func(v float64) int64 { return int64(math.Floor(min(max(v, -1<<60), 1<<60))) }
	return [2]int64{index(p.X * g.scale.X / g.size), index(p.Y * g.scale.Y / g.size)}
}

func (g *grid) add(p geo.Point, number int) {
	cell := g.cell(p)
	g.cells[cell] = append(g.cells[cell], number)
}

// appendNear appends all points within a distance of the box between a and b, and
// some farther ones. The box and the distance must be at most a cell's size.
func (g *grid) appendNear(numbers []int, a, b geo.Point, distance float64) []int {
	x, y := distance/g.scale.X, distance/g.scale.Y
	low := g.cell(geo.Point{X: min(a.X, b.X) - x, Y: min(a.Y, b.Y) - y})
	high := g.cell(geo.Point{X: max(a.X, b.X) + x, Y: max(a.Y, b.Y) + y})
	const most = 4 // cells each way, which only rounding of huge coordinates could pass
	for column := low[0]; column <= min(high[0], low[0]+most); column++ {
		for row := low[1]; row <= min(high[1], low[1]+most); row++ {
			numbers = append(numbers, g.cells[[2]int64{column, row}]...)
		}
	}
	return numbers
}
