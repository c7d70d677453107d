package wkt

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
)

// Flags of PostGIS's extended form. ISO adds 1000 for Z and 2000 for M instead.
const (
	hasZ    = 1 << 31
	hasM    = 1 << 30
	hasSRID = 1 << 29
)

// toMulti is the difference between a kind's code and that of its MULTI form.
const toMulti = 3

func parseBinary(g *geometry.Geometry, cell []byte) bool {
	data, err := hex.AppendDecode(nil, bytes.TrimPrefix(cell, []byte(`\x`)))
	d := decoder{data: data, bad: err != nil}
	switch code := d.header(); {
	case code == 0 || code > uint32(geometry.Polygon)+toMulti:
		return false
	case code <= toMulti:
		g.Kind = geometry.Kind(code)
		d.body(g)
	default:
		g.Kind = geometry.Kind(code - toMulti)
		for parts := d.uint32(); parts > 0 && !d.bad; parts-- {
			if d.header() != uint32(g.Kind) {
				return false
			}
			d.body(g)
		}
	}
	return !d.bad && len(d.data) == 0
}

// decoder reads only zeros after its first fault.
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

// header returns the code of the type, without its flags.
func (d *decoder) header() uint32 {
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
	return code & 0xffff % 1000
}

// body reads one point, line or polygon.
func (d *decoder) body(g *geometry.Geometry) {
	switch g.Kind {
	case geometry.Point:
		if p := d.point(); p.Known() { // an empty point is NaN
			g.Points = append(g.Points, p)
		}
	case geometry.Line:
		d.part(g)
	default:
		for rings := d.uint32(); rings > 0 && !d.bad; rings-- {
			d.part(g)
		}
		g.EndPolygon()
	}
}

func (d *decoder) part(g *geometry.Geometry) {
	for n := d.uint32(); n > 0 && !d.bad; n-- {
		g.Points = append(g.Points, d.point())
	}
	g.EndPart()
}

func (d *decoder) point() geo.Point {
	b := d.take(8 * d.dimensions)
	return geo.Point{X: math.Float64frombits(d.order.Uint64(b)), Y: math.Float64frombits(d.order.Uint64(b[8:]))}
}
