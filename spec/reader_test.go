package spec_test

// The reader*_test.go files hold a second reader, written from FORMAT.md alone. It must use none of our packages.

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"
)

var le = binary.LittleEndian

const infinity = 1<<31 - 1

type sectionKey struct {
	name string
	part int
}

type reader struct {
	format   int
	sections map[sectionKey][]byte
	cells    []cell
	shapes   []shape
	owners   []int64
	meta     struct {
		FirstID int64
		Version int
		Metrics []struct {
			Name     string
			Digits   int
			NoTables bool
			Delays   []int
			Peaks    []int
			Heaviest int
		}
	}
}

type cell struct {
	Table, Down                          uint64
	Number, Parent, FirstChild, Children uint32
	Interior, FirstArc, Arcs, ParentArc  uint32
	Borders, Slots                       uint32
	N, B, Row, Depth                     uint16
}

var knownSections = strings.Fields(`meta cells owners borders slots ends firstout out firstin in portturn turns restarts
	nodes firstvtx vertices ids nameends names marks rowskip points roads boxes roadbox firstbnd bends arcroads bendids bendsort
	roadisle nodeisle streets wayids labelof streetof labelend labels weights timed stretch tables down downrev rows
	sides sidebord sideslot sidedown closures live patterns factors heights traits signof signend signs armnodes arms`)

func read(b []byte) (*reader, error) {
	if len(b) < 96 || string(b[:8]) != "\x89SALT\r\n\x1a" || le.Uint64(b[56:]) != xxhash.Sum64(b[:56]) {
		return nil, errors.New("bad header")
	}
	format := int(le.Uint16(b[8:]))
	if format < 1 || format > 3 {
		return nil, fmt.Errorf("unknown format version %d", format)
	}
	end := len(b) - 32
	footer := b[end:]
	body, block := int(le.Uint64(footer)), 1<<le.Uint32(b[12:])
	directory := body + 8*((body+block-1)/block)
	if string(footer[24:]) != "SALT-END" || directory+32*int(le.Uint32(footer[8:])) != end ||
		le.Uint64(footer[16:]) != xxhash.Sum64(b[directory:end+16]) ||
		le.Uint32(footer[12:]) != uint32(xxhash.Sum64(b[body:directory])) {
		return nil, errors.New("bad footer")
	}
	for i := 0; i*block < body; i++ {
		if le.Uint64(b[body+8*i:]) != xxhash.Sum64(b[i*block:min((i+1)*block, body)]) {
			return nil, fmt.Errorf("bad block %d", i)
		}
	}
	r := &reader{format: format, sections: map[sectionKey][]byte{}}
	for e := range slices.Chunk(b[directory:end], 32) {
		name := string(bytes.TrimRight(e[:8], "\x00"))
		if le.Uint32(e[12:])&1 != 0 && !slices.Contains(knownSections, name) {
			return nil, fmt.Errorf("unknown required section %q", name)
		}
		r.sections[sectionKey{name, int(le.Uint32(e[8:]))}] = b[le.Uint64(e[16:]):][:le.Uint64(e[24:])]
	}
	r.cells, r.shapes = records[cell](r, "cells", 0), records[shape](r, "sides", 0)
	r.owners = r.narrow("owners", r.count("vertices", 4))
	return r, json.Unmarshal(r.sections[sectionKey{"meta", 0}], &r.meta)
}

func records[T any](r *reader, name string, part int) []T {
	b := r.sections[sectionKey{name, part}]
	out := make([]T, len(b)/binary.Size(*new(T)))
	binary.Decode(b, le, out) // cannot fail: out is sized to fit
	return out
}

func (r *reader) u32(name string, part, i int) int {
	return int(le.Uint32(r.sections[sectionKey{name, part}][4*i:]))
}

func (r *reader) u16(name string, i int) int {
	return int(le.Uint16(r.sections[sectionKey{name, 0}][2*i:]))
}

func (r *reader) count(name string, size int) int { return len(r.sections[sectionKey{name, 0}]) / size }

// narrow returns the n records of a narrow section, or none if it is left out.
func (r *reader) narrow(name string, n int) (values []int64) {
	data := r.sections[sectionKey{name, 0}]
	for record := range slices.Chunk(data, max(len(data)/n, 1)) {
		var padded [8]byte
		copy(padded[:], record)
		values = append(values, int64(le.Uint64(padded[:])))
	}
	return values
}

// vertices returns those of the node with the given id, if there is one.
func (r *reader) vertices(id string) []uint32 {
	all, first := records[uint32](r, "vertices", 0), records[uint32](r, "firstvtx", 0)
	nodes := len(all)
	if len(first) > 0 {
		nodes = len(first) - 1
	}
	number, err := strconv.ParseInt(id, 10, 64)
	node, found := int(number-r.meta.FirstID), err == nil
	if ends := records[uint64](r, "nameends", 0); len(ends) > 0 {
		ends = slices.Insert(ends, 0, 0)
		names := string(r.sections[sectionKey{"names", 0}])
		node, found = sort.Find(len(ends)-1, func(n int) int { return strings.Compare(id, names[ends[n]:ends[n+1]]) })
	} else if ids := r.narrow("ids", nodes); len(ids) > 0 && found {
		node, found = slices.BinarySearch(ids, number)
	}
	switch {
	case !found || node < 0:
	case len(first) == 0 && node < len(all):
		return all[node : node+1]
	case node+1 < len(first):
		return all[first[node]:first[node+1]]
	}
	return nil
}

func (r *reader) hasTurns() bool { return r.count("portturn", 4) > 0 }

func (r *reader) owner(v int) cell { return r.cells[r.owners[v]] }

// ranked returns the member of a cell that has a rank.
func (r *reader) ranked(c cell, rank int) int {
	if rank < int(c.B) {
		return r.u32("borders", 0, int(c.Borders)+rank)
	}
	return int(c.Interior) + rank - int(c.B)
}

// inSlot returns the member of a cell that has a slot.
func (r *reader) inSlot(c cell, slot int) int {
	if c.Children == 0 {
		return r.ranked(c, slot)
	}
	return r.ranked(c, r.u16("slots", int(c.Slots)+int(c.N)+slot))
}

type street struct {
	way         int64
	name, ref   string
	class, rank byte
}

// street returns that of a road, in a file with shapes.
func (r *reader) street(road int) street {
	kinds, text := records[[2]byte](r, "streets", 0), string(r.sections[sectionKey{"labels", 0}])
	n := r.narrow("streetof", r.count("roads", 8))[road]
	e := records[uint64](r, "labelend", 0)[2*r.narrow("labelof", len(kinds))[n]:]
	return street{r.narrow("wayids", len(kinds))[n], text[e[0]:e[1]], text[e[1]:e[2]], kinds[n][0], kinds[n][1]}
}

// inUnit returns a cost in the unit of its metric.
func (r *reader) inUnit(part, cost int) float64 {
	if cost == infinity {
		return math.Inf(1)
	}
	return float64(cost) / math.Pow10(r.meta.Metrics[part-1].Digits)
}
