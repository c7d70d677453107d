package search

func kDeriveRow(dst, rows []int32, at, from, to []uint32, stride int) {
	l := len(dst) / 2
	for i := range l {
		f, t := int64(inf), int64(inf)
		for k, r := range at {
			row := rows[int(r)*2*l:]
			f = min(f, -int64(row[i])+int64(from[k*stride]))
			t = min(t, int64(row[l+i])+int64(to[k*stride]))
		}
		dst[i], dst[l+i] = int32(-f), int32(t)
	}
}
