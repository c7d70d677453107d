package partition

import "math/bits"

// A flow minimizes the edges of a cut, but tables grow with the vertices at
// their ends. Refinement moves single vertices across a cut to lessen those, in
// the manner of Fiduccia and Mattheyses.
const (
	newBorderCost = 4
	oldBorderCost = 1 // an earlier cut has put the vertex in the tables already
	cutCost       = 4 // of any cut at all; it favours balance among tiny ones

	passes   = 2
	patience = 10  // moves in a row that gain nothing
	maxMoves = 256 // in a pass

	// minShare keeps the recursion shallow: no side is made smaller than
	// 1/minShare of the vertices.
	minShare = 8
)

// A score is a fraction. The lower, the better the cut.
type score struct{ cost, balance uint64 }

func (s score) less(t score) bool {
	sHigh, sLow := bits.Mul64(s.cost, t.balance)
	tHigh, tLow := bits.Mul64(t.cost, s.balance)
	return sHigh < tHigh || sHigh == tHigh && sLow < tLow
}

// A refiner improves one bisection at a time.
type refiner struct {
	*subgraph
	leafSize int
	side     []uint8
	count    [2]int // vertices on each side
	cost     int    // of the borders

	// These are all zero between bisections.
	state  []vertexState
	listed []uint32 // every vertex that has been on the cut
	moves  []uint32
}

type vertexState struct {
	opposite       int32 // neighbours on the other side
	change         int32 // in cost if the vertex moved, where known
	known          bool
	listed, locked bool
}

// refine improves side in place and returns its score.
func (r *refiner) refine(p *subgraph, side []uint8, leafSize int) score {
	r.subgraph, r.side, r.leafSize = p, side, leafSize
	r.findBorders()
	for range passes {
		if !r.pass() {
			break
		}
	}
	for _, v := range r.listed {
		r.state[v] = vertexState{}
	}
	r.listed = r.listed[:0]
	return r.score(r.cost, r.count[0])
}

func (r *refiner) findBorders() {
	resize(&r.state, r.size())
	side, second := r.side, 0
	r.cost = 0
	for v, s := range side {
		second += int(s)
		opposite := int32(0)
		for _, u := range r.neighbours(uint32(v)) {
			opposite += int32(side[u] ^ s)
		}
		if opposite > 0 {
			r.state[v] = vertexState{opposite: opposite, listed: true}
			r.listed = append(r.listed, uint32(v))
			r.cost += int(r.borderCost(uint32(v)))
		}
	}
	r.count = [2]int{len(side) - second, second}
}

func (r *refiner) borderCost(v uint32) int32 {
	return newBorderCost - (newBorderCost-oldBorderCost)*int32(bit(r.isBorder[r.ids[v]]))
}

// score rates a cut with so many vertices on one side. Just above the leaves,
// a cut that calls for one leaf more than is needed counts double.
func (r *refiner) score(cost, vertices int) score {
	n, rest := r.size(), r.size()-vertices
	s := score{uint64(cost + cutCost), uint64(vertices) * uint64(rest)}
	if size := r.leafSize; n/capGrowth <= size && leaves(vertices, size)+leaves(rest, size) > leaves(n, size) {
		s.cost *= 2
	}
	return s
}

// pass moves the most promising vertices, each once, even at a loss. It goes
// back to the best cut on the way, and reports whether that is a new one.
func (r *refiner) pass() bool {
	best, kept := r.score(r.cost, r.count[0]), 0
	bestCost := r.cost
	r.moves = r.moves[:0]
	for len(r.moves) < min(kept+patience, maxMoves) {
		v, after, ok := r.bestMove()
		if !ok {
			break
		}
		r.cost += int(r.state[v].change)
		r.move(v)
		r.state[v].locked = true
		r.moves = append(r.moves, v)
		if after.less(best) {
			best, bestCost, kept = after, r.cost, len(r.moves)
		}
	}
	for i, v := range r.moves {
		r.state[v].locked = false
		if i >= kept {
			r.move(v)
		}
	}
	r.cost = bestCost
	return kept > 0
}

// bestMove returns the free vertex on the cut whose move gives the best score.
func (r *refiner) bestMove() (vertex uint32, after score, ok bool) {
	const none = 1<<63 - 1
	cheapest := [2]int64{none, none} // change<<32, then later entries first
	for i, v := range r.listed {
		state := &r.state[v]
		if state.locked || state.opposite == 0 {
			continue
		}
		if !state.known {
			state.change, state.known = r.change(v), true
		}
		s := r.side[v] & 1
		cheapest[s] = min(cheapest[s], int64(state.change)<<32|int64(^uint32(i)))
	}
	for s, key := range cheapest {
		if key == none || r.count[s] <= max(1, r.size()/minShare) {
			continue
		}
		if next := r.score(r.cost+int(key>>32), r.count[s]-1); !ok || next.less(after) {
			vertex, after, ok = r.listed[^uint32(key)], next, true
		}
	}
	return vertex, after, ok
}

// change returns what moving v, which is on the cut, would add to the cost.
func (r *refiner) change(v uint32) (change int32) {
	neighbours := r.neighbours(v)
	if int(r.state[v].opposite) == len(neighbours) {
		change = -r.borderCost(v)
	}
	for _, u := range neighbours {
		// u joins the cut if it is on v's side with no neighbour on the other, and
		// leaves it if v is its only one.
		across := int32(r.side[u] ^ r.side[v])
		change += int32(bit(r.state[u].opposite == across)) * (1 - 2*across) * r.borderCost(u)
	}
	return change
}

func (r *refiner) move(v uint32) {
	neighbours := r.neighbours(v)
	for _, u := range neighbours {
		state := &r.state[u]
		state.opposite += 1 - 2*int32(r.side[u]^r.side[v])
		state.known = false
		if !state.listed {
			state.listed = true
			r.listed = append(r.listed, u)
		}
		if state.opposite <= 2 { // it was or is few enough for change to care
			for _, t := range r.neighbours(u) {
				r.state[t].known = false
			}
		}
	}
	r.state[v].opposite, r.state[v].known = int32(len(neighbours))-r.state[v].opposite, false
	r.count[r.side[v]]--
	r.side[v] ^= 1
	r.count[r.side[v]]++
}
