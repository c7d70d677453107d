package wkt

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"

	"salt.example/salt.git/internal/geo"
)

// Flags of PostGIS's extended form. ISO adds 1000 for Z and 2000 for M instead.
const (
	hasZ    = 1 << 31
	hasM    = 1 << 30
	hasSRID = 1 << 29
)

// toMulti is the difference between a kind's code and that of its MULTI form.
const toMulti = 3

func parseBinary(points []geo.Point, cell []byte, kind Kind) ([]geo.Point, bool) {
	data, err := hex.AppendDecode(nil, bytes.TrimPrefix(cell, []byte(`\x`)))
	d := decoder{data: data, bad: err != nil}
	found := d.header()
	if found == kind+toMulti {
		for parts := d.uint32(); parts > 0 && !d.bad; parts-- {
			points = d.body(points, d.header(), kind)
		}
	} else {
		points = d.body(points, found, kind)
	}
	return points, !d.bad && len(d.data) == 0
}

// decoder reads zeros once it is bad.
type decoder struct {
	data       []byte
	order      binary.ByteOrder
	dimensions int
	bad        bool
}

func (d *decoder) take(n int) []byte {
	if d.bad = d.bad || len(d.data) < n; d.bad {
		return make([]byte, n)
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func (d *decoder) uint32() uint32 { return d.order.Uint32(d.take(4)) }

func (d *decoder) header() Kind {
	d.order = binary.LittleEndian
	if d.take(1)[0] == 0 {
		d.order = binary.BigEndian
	}
	code := d.uint32()
	if code&hasSRID != 0 {
		d.uint32()
	}
	iso := code & 0xffff / 1000
	d.dimensions = 2
	if code&hasZ != 0 || iso&1 != 0 {
		d.dimensions++
	}
	if code&hasM != 0 || iso&2 != 0 {
		d.dimensions++
	}
	return Kind(code & 0xffff % 1000)
}

func (d *decoder) body(points []geo.Point, found, want Kind) []geo.Point {
	d.bad = d.bad || found != want
	n := uint32(1)
	if found == Line {
		n = d.uint32()
	}
	for ; n > 0 && !d.bad; n-- {
		b := d.take(8 * d.dimensions)
		p := geo.Point{X: math.Float64frombits(d.order.Uint64(b)), Y: math.Float64frombits(d.order.Uint64(b[8:]))}
		if found == Line || p.Known() { // an empty point is NaN
			points = append(points, p)
		}
	}
	return points
}
