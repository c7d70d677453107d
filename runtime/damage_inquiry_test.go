package runtime_test

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"sync"
	"testing"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/format"
	"salt.example/salt.git/internal/dev/oracle"
	salt "salt.example/salt.git/runtime"
)

// specimen is a small file to damage, and what to ask of it.
type specimen struct {
	name   string
	file   []byte
	nodes  []string
	points []salt.Point
	edits  []edit
	// area is the limit of an isochrone. A wide one takes longer than all other queries together.
	area float64
}

// specimens has every kind of section between them.
func specimens(tb testing.TB) []specimen {
	arcs, side := oracle.Rough(rand.New(rand.NewPCG(3, 1)), 20)
	arcs = append(arcs, oracle.Arc{From: 0, To: 1}, oracle.Arc{From: 1, To: 0}, oracle.Arc{From: 1, To: 19, Weight: 2})
	return []specimen{{
		"village", must(os.ReadFile("../testdata/v1/village.salt")), []string{"100", "112", "503", "901"},
		[]salt.Point{{Lat: 46.5019, Lon: 9.2071}, {Lat: 46.4992, Lon: 9.2019}},
		[]edit{speed(503, 506, 90), speed(122, 515, 0), cost(110, 120, 500)}, 1,
	}, {
		"harbour", must(os.ReadFile("../testdata/v1/harbour.salt")), []string{"Quay", "007", "Lighthouse", "North Rock"}, nil,
		[]edit{func(c *salt.Changes) { c.SetCost("Quay", "Lighthouse", 1); c.SetCost("007", "7", 50) }}, 1,
	}, {
		"grid", build(tb, network(20, arcs, side), builder.Options{CellSizes: []int{4, 9}, Landmarks: 1}), []string{"0", "10", "19"},
		[]salt.Point{{Lat: 45.0015, Lon: 7.0011}}, []edit{cost(1, 19, 0), cost(0, 1, 7)}, 0,
	}}
}

// section is one of a file that has been taken apart.
type section struct {
	format.Section
	data []byte
	// version is that of the file's format, or 0 in a section that a test has added.
	version int
}

func sectionsOf(file []byte) (sections []section) {
	f := must(format.FromBytes(file))
	for _, s := range f.Sections() {
		sections = append(sections, section{s, slices.Clone(file[s.Offset:][:s.Size]), f.Version()})
	}
	return sections
}

// A Writer that is given a large buffer makes none of its own.
var sealBuffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 2<<20) }}

// seal makes a file of sections, with valid checksums.
func seal(sections []section, blockSize int) []byte {
	var file bytes.Buffer
	buffer := sealBuffers.Get().(*bufio.Writer)
	defer sealBuffers.Put(buffer)
	buffer.Reset(&file)
	version := 1
	for _, s := range sections {
		version = max(version, s.version)
	}
	w := format.NewVersionWriter(buffer, blockSize, version)
	for _, s := range sections {
		w.Begin(s.Key, s.Required)
		check(format.Append(w, s.data))
	}
	check(w.Close())
	check(buffer.Flush())
	return file.Bytes()
}

type reply struct {
	text string
	err  error
}

// inquiry holds the replies to queries, by name. One that needs the result of
// another is not asked if that failed.
type inquiry map[string]reply

func (q inquiry) note(name string, value any, err error) bool {
	if q[name] = (reply{err: err}); err == nil {
		q[name] = reply{text: fmt.Sprint(value)}
	}
	return err == nil
}

// noting lets a call with two results stand as the arguments of note.
func (q inquiry) noting(name ...any) func(any, error) {
	return func(value any, err error) { q.note(fmt.Sprintln(name...), value, err) }
}

func stepsOf(each func(func(salt.Step) error) error) (steps []salt.Step, err error) {
	err = each(func(s salt.Step) error { steps = append(steps, s); return nil })
	return steps, err
}

// inquire asks every kind of query, with every algorithm.
func (s specimen) inquire(ix *salt.Index) inquiry {
	q := inquiry{}
	info, err := ix.Info()
	info.Size, info.Sections, info.Copied = 0, nil, false
	q.note("Info", info, err)
	q.noting("Roads")(ix.Roads(salt.Point{Lat: -90, Lon: -180}, salt.Point{Lat: 90, Lon: 180}, 100))
	var places []salt.Place
	locate := func(p salt.Place, err error) {
		if q.note(fmt.Sprint("place ", len(places)), nil, err) {
			q.noting("Locate", len(places))(p.Locate())
		}
		places = append(places, p)
	}
	for _, id := range s.nodes {
		locate(ix.Node(id))
	}
	for _, p := range s.points {
		locate(ix.Snap(p))
	}
	for i := range places {
		if q[fmt.Sprint("place ", i)].err != nil {
			return q
		}
	}
	objects := ix.NewObjects()
	for i, p := range places {
		if !q.note(fmt.Sprint("Put ", i), nil, objects.Put(fmt.Sprint(i), p)) {
			return q
		}
	}
	for i, name := range info.Metrics {
		m, err := ix.Metric(name)
		if !q.note("Metric "+name, nil, err) {
			continue
		}
		way := []salt.Option{{}, salt.Reverse()}[i%2]
		q.pairs(name, m, places, way)
		q.fans(name, m, places, objects, way)
		if i > 0 {
			continue
		}
		if reach, err := m.Range(places[len(places)-1], s.area); q.note("Range for Areas", nil, err) {
			q.noting("Areas")(reach.Areas(s.area))
		}
		if next, err := m.With(context.Background(), changesOf(s.edits...), salt.Threads(2)); q.note("With", nil, err) {
			q.pairs("changed", next, places[:3], salt.Reverse())
			q.fans("changed", next, places[:2], objects, salt.Reverse())
		}
	}
	return q
}

func (q inquiry) pairs(metric string, m *salt.Metric, places []salt.Place, way salt.Option) {
	for i, from := range places {
		to := places[(i+2)%len(places)]
		lower, upper, err := m.Bounds(from, to, way)
		q.noting("Bounds", metric, i)([]float64{lower, upper}, err)
		for _, a := range pairAlgorithms {
			q.noting("Cost", metric, i, a)(m.Cost(from, to, way, salt.Using(a)))
			route, err := m.Route(from, to, way, salt.Using(a))
			if q.noting("Route", metric, i, a)(nil, err); err == nil {
				q.noting("Steps", metric, i, a)(route.Steps())
			}
			if err == nil && a == salt.Auto {
				q.noting("Line", metric, i)(route.Line())
				q.noting("CostIn", metric, i)(route.CostIn(m))
			}
		}
	}
}

func (q inquiry) fans(metric string, m *salt.Metric, places []salt.Place, objects *salt.Objects, way salt.Option) {
	var rows []float64
	// Enough sources for a second goroutine to get some.
	err := m.Matrix(context.Background(), slices.Repeat(places, 32/len(places)+1), places, func(_ int, costs []float64) error {
		rows = append(rows, costs...)
		return nil
	}, way, salt.Threads(2))
	q.noting("Matrix", metric)(rows, err)
	many := slices.Repeat(places, 2048/len(places)+2) // enough to be answered together
	costs, err := m.Pairs(many[1:], many[:len(many)-1], way)
	q.noting("Pairs", metric)(costs[:min(len(costs), len(places))], err)
	for i, from := range []salt.Place{places[0], places[len(places)-1]} {
		q.noting("Many", metric, i)(m.Many(from, places, way))
		for _, a := range nearestAlgorithms {
			q.noting("Nearest", metric, i, a)(m.Nearest(from, objects, 3, way, salt.Using(a)))
		}
		all, err := m.All(from, way, salt.Threads(1+i))
		if q.noting("All", metric, i)(nil, err); err == nil {
			q.noting("All.At", metric, i)(all.At(places[1]))
			q.noting("All.Each", metric, i)(stepsOf(all.Each))
		}
		reach, err := m.Range(from, []float64{1e4, 30}[i], way)
		if q.noting("Range", metric, i)(nil, err); err == nil {
			q.noting("Range.Each", metric, i)(stepsOf(reach.Each))
			q.noting("Lines", metric, i)(reach.Lines())
		}
	}
}
