package isochrone

import "math"

// A grid holds samples row by row, from the south-west.
type grid[T any] struct {
	w, h int
	at   []T
}

func newGrid[T any](w, h int) grid[T] { return grid[T]{w, h, make([]T, w*h)} }

func mapGrid[T, U any](g grid[T], f func(T) U) grid[U] {
	out := newGrid[U](g.w, g.h)
	for i, v := range g.at {
		out.at[i] = f(v)
	}
	return out
}

// crop copies a window, with a rim of one sample around it.
func crop[T any](g grid[T], w window, rim T) grid[T] {
	out := newGrid[T](w.x1-w.x0+3, w.y1-w.y0+3)
	for i := range out.at {
		out.at[i] = rim
	}
	for y := w.y0; y <= w.y1; y++ {
		copy(out.at[(y-w.y0+1)*out.w+1:], g.at[y*g.w+w.x0:y*g.w+w.x1+1])
	}
	return out
}

// regions calls visit with the samples of each connected region where the mask
// has the given value, and with whether it touches the edge of the grid. Set
// samples join across corners and clear ones do not, as in the traced outline.
func regions(mask grid[bool], value bool, visit func(samples []int32, open bool)) {
	steps := [][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}
	if !value {
		steps = steps[:4]
	}
	waiting := mapGrid(mask, func(v bool) bool { return v == value }).at
	var samples []int32
	for start := range waiting {
		if !waiting[start] {
			continue
		}
		waiting[start] = false
		samples = append(samples[:0], int32(start))
		open := false
		for next := 0; next < len(samples); next++ {
			x, y := int(samples[next]%int32(mask.w)), int(samples[next]/int32(mask.w))
			for _, s := range steps {
				x, y := x+s[0], y+s[1]
				if x < 0 || y < 0 || x == mask.w || y == mask.h {
					open = true
				} else if i := y*mask.w + x; waiting[i] {
					waiting[i] = false
					samples = append(samples, int32(i))
				}
			}
		}
		visit(samples, open)
	}
}

// distances returns the exact Euclidean distance from each sample to the
// nearest set one, or more than the grid's diagonal where there is none. The
// method is Meijster's: down the columns, then the lower envelope of each row.
func distances(mask grid[bool]) grid[float32] {
	w, far := mask.w, float32(mask.w+mask.h)
	d := newGrid[float32](w, mask.h)
	for i, set := range mask.at {
		if i < w && !set {
			d.at[i] = far
		} else if !set {
			d.at[i] = d.at[i-w] + 1
		}
	}
	for i := len(d.at) - w - 1; i >= 0; i-- {
		if v := d.at[i+w] + 1; v < d.at[i] {
			d.at[i] = v
		}
	}

	height, site, from := make([]int32, w), make([]int32, w), make([]int32, w)
	square := func(x, site int32) int32 { return (x-site)*(x-site) + height[site] }
	for y := range mask.h {
		row, top := d.at[y*w:][:w], -1
		for u := range int32(w) {
			height[u] = int32(row[u]) * int32(row[u])
			for top >= 0 && square(from[top], site[top]) > square(from[top], u) {
				top--
			}
			start := int32(0)
			if top >= 0 {
				s := site[top]
				start = 1 + (u*u-s*s+height[u]-height[s])/(2*(u-s))
			}
			if start < int32(w) {
				top++
				site[top], from[top] = u, start
			}
		}
		for x := int32(w - 1); x >= 0; x-- {
			row[x] = float32(math.Sqrt(float64(square(x, site[top]))))
			if x == from[top] {
				top--
			}
		}
	}
	return d
}

// blur averages each sample with its neighbours along both axes, twice.
func blur(g grid[float32]) {
	old := make([]float32, len(g.at))
	for _, step := range [...]int{1, g.w, 1, g.w} {
		copy(old, g.at)
		for i := step; i < len(old)-step; i++ {
			g.at[i] = (old[i-step] + old[i] + old[i+step]) / 3
		}
	}
}
