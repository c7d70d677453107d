package noding

import (
	"math"

	"salt.example/salt.git/internal/geo"
)

// grid sorts numbered points into square cells.
type grid struct {
	cellsPerUnit geo.Point
	cells        map[[2]int64][]int
}

// newGrid returns a grid of cells of a size. Scale is the length of one step in x
// and in y.
func newGrid(scale geo.Point, size float64) *grid {
	return &grid{geo.Point{X: scale.X / size, Y: scale.Y / size}, map[[2]int64][]int{}}
}

func (g *grid) cell(p geo.Point) [2]int64 {
	index := func(v float64) int64 { return int64(math.Floor(min(max(v, -1<<60), 1<<60))) }
	return [2]int64{index(p.X * g.cellsPerUnit.X), index(p.Y * g.cellsPerUnit.Y)}
}

func (g *grid) add(p geo.Point, number int) {
	cell := g.cell(p)
	g.cells[cell] = append(g.cells[cell], number)
}

// appendNear appends all points within one cell's size of p, and some farther ones.
func (g *grid) appendNear(numbers []int, p geo.Point) []int {
	middle := g.cell(p)
	for i := range int64(9) {
		numbers = append(numbers, g.cells[[2]int64{middle[0] + i%3 - 1, middle[1] + i/3 - 1}]...)
	}
	return numbers
}
