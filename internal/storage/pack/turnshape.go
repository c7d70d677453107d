package pack

import "salt.example/salt.git/internal/engine/spatial"

type vector struct{ x, y int64 }

// awayFrom returns the direction in which an arc leaves a node, which is its head
// if backwards is set, and else its tail.
func (c *contents) awayFrom(node, arc uint32, backwards bool) vector {
	if c.Positions == nil {
		return vector{}
	}
	from, to := c.Positions[node], c.Positions[c.Head[arc]]
	if backwards {
		to = c.Positions[c.Tail[arc]]
	}
	if c.Shapes != nil {
		key := c.Shapes.ArcRoad[arc]
		if bends := c.bendsOf(key >> 1); len(bends) > 0 {
			if to = bends[0]; backwards != (key&1 == 1) {
				to = bends[len(bends)-1]
			}
		}
	}
	return direction(from, to, c.pole)
}

func direction(from, to spatial.XY, pole uint32) vector {
	const longest = 1 << 20 // keeps the products of turnShape in range
	v := vector{scaleByCosine(int64(to.X)-int64(from.X), from.Y, pole), int64(to.Y) - int64(from.Y)}
	for max(v.x, -v.x, v.y, -v.y) > longest {
		v = vector{v.x / 2, v.y / 2}
	}
	return v
}

const (
	rightAngle = 64 // in steps of turnShape
	turnShapes = 4*rightAngle + 2
)

// turnShape returns a number that grows with the angle between two directions, on
// each side apart. It needs no trigonometry, which could differ between machines.
func turnShape(a, b vector) int64 {
	dot, cross := a.x*b.x+a.y*b.y, a.x*b.y-a.y*b.x
	shape := rightAngle - rightAngle*dot/max(max(dot, -dot)+max(cross, -cross), 1)
	if cross < 0 {
		shape += 2*rightAngle + 1
	}
	return shape
}
