package kernel

import "testing"

// landmarkRows returns count rows for the given number of landmarks.
func (r *fixture) landmarkRows(name string, count, landmarks int) []int32 {
	rows := make([]int32, 2*count*landmarks)
	for i, d := range r.costs("distances", len(rows)) {
		if rows[i] = int32(d); i/landmarks%2 == 0 {
			rows[i] = -rows[i]
		}
	}
	return edge(r, name, rows)
}

func TestLandmarkBounds(t *testing.T) {
	for name, kernel := range map[string]struct {
		one, naive func(u, v []int32) uint32
		batch      func(dst []uint32, rows []int32, at []uint32, row []int32, reverse bool)
	}{
		"lower": {LowerBound, func(u, v []int32) uint32 {
			var best int64
			for i := range u {
				best = max(best, int64(u[i])-int64(v[i]))
			}
			return uint32(best)
		}, LowerBounds},
		"upper": {UpperBound, func(u, v []int32) uint32 {
			return least(len(u)/2, func(i int) int64 { return int64(u[len(u)/2+i]) - int64(v[i]) })
		}, UpperBounds},
	} {
		t.Run(name, func(t *testing.T) {
			eachShape(t, func(r *fixture, count, landmarks int) {
				const vertices = 5
				rows, row := r.landmarkRows("rows", vertices, landmarks), r.landmarkRows("row", 1, landmarks)
				at := indexes[uint32](r, count, vertices)
				for _, reverse := range []bool{false, true} {
					pair := func(i int) (u, v []int32) {
						listed := rows[int(at[i])*len(row):][:len(row)]
						if reverse {
							return row, listed
						}
						return listed, row
					}
					dst := r.costs("dst", count)
					kernel.batch(dst, rows, at, row, reverse)
					expect(r, dst, func(i int) uint32 { return kernel.naive(pair(i)) }, "batch", landmarks, reverse)
					expect(r, dst, func(i int) uint32 { return kernel.one(pair(i)) }, "single", landmarks, reverse)
				}
			})
		})
	}
}

func TestDeriveRow(t *testing.T) {
	eachShape(t, func(r *fixture, borders, landmarks int) {
		const vertices = 5
		rows, dst := r.landmarkRows("rows", vertices, landmarks), r.landmarkRows("dst", 1, landmarks)
		at, stride := indexes[uint32](r, borders, vertices), 1+r.IntN(4)
		from, to := r.costs("from", max(0, (borders-1)*stride+1)), r.costs("to", max(0, (borders-1)*stride+1))
		DeriveRow(dst, rows, at, from, to, stride)
		expect(r, dst, func(j int) int32 {
			stored := func(i int) int64 { return int64(rows[int(at[i])*len(dst)+j]) }
			if j < landmarks {
				return -int32(least(borders, func(i int) int64 { return int64(from[i*stride]) - stored(i) }))
			}
			return int32(least(borders, func(i int) int64 { return int64(to[i*stride]) + stored(i) }))
		}, borders, landmarks)
	})
}
