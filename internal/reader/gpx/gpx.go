// Package gpx reads the waypoints of a GPX file as a table of features, with the
// column "name". It counts routes and tracks, and does not read them.
package gpx

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/geometry"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

// The limits on a file: how deep elements nest, and the bytes of one tag or text.
const (
	maxDepth = 32
	maxToken = 1 << 20
)

// Is reports whether a file that starts with head is GPX.
func Is(head []byte) bool {
	head = bytes.ToLower(text.Start(head))
	return bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("<gpx"))
}

// Read reads the waypoints. Messages call the input name.
func Read(in io.Reader, name string) (waypoints *table.Records, notes []string, err error) {
	r := &reader{input: &input{in: bufio.NewReader(text.Decode(in))}, waypoints: table.NewFeatures(name)}
	r.xml = xml.NewDecoder(r.input)
	r.xml.CharsetReader = r.setEncoding
	for err == nil {
		var token xml.Token
		r.input.sinceToken = 0
		if token, err = r.xml.Token(); err == nil {
			err = r.take(token)
		}
	}
	line, _ := r.xml.InputPos()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = errors.New("bad GPX: " + syntax.Msg)
	}
	switch {
	case r.input.failed != nil:
		return nil, nil, r.input.failed
	case err != io.EOF:
		return nil, nil, fmt.Errorf("%s: line %d: %w", name, line, err)
	case r.waypoints.Len() == 0 && r.paths.N > 0:
		return nil, nil, fmt.Errorf("%s: has routes or tracks, but only waypoints are places; ogr2ogr -f GeoJSON out.geojson FILE route_points (or track_points) converts their points", name)
	}
	return r.waypoints, r.paths.Note(nil, name, "read only the waypoints, and left out the routes and tracks: %s", "element"), nil
}

type reader struct {
	input     *input
	xml       *xml.Decoder
	waypoints *table.Records
	paths     text.Tally

	open []string // the elements around the next token, the root first
	// The waypoint that is being read.
	line  int
	point geo.Point
	name  []byte
}

func (r *reader) take(token xml.Token) (err error) {
	switch t := token.(type) {
	case xml.StartElement:
		if r.open = append(r.open, strings.ToLower(t.Name.Local)); len(r.open) > maxDepth {
			return fmt.Errorf("elements nest deeper than the limit of %d", maxDepth)
		}
		if len(r.open) != 2 {
			return nil
		}
		switch r.line, _ = r.xml.InputPos(); r.open[1] {
		case "wpt":
			r.name = r.name[:0]
			r.point, err = position(t.Attr)
		case "rte", "trk":
			r.paths.Add(r.line)
		}
	case xml.CharData:
		if len(r.open) == 3 && r.open[1] == "wpt" && r.open[2] == "name" {
			r.name = append(r.name, t...)
		}
	case xml.EndElement:
		if len(r.open) == 2 && r.open[1] == "wpt" {
			err = r.waypoints.Set([]byte("name"), r.name)
			r.waypoints.AddFeature(r.waypoints.Len()+1, r.line, &geometry.Geometry{Kind: geometry.Point, Points: []geo.Point{r.point}})
		}
		r.open = r.open[:len(r.open)-1]
	}
	return err
}

func position(attributes []xml.Attr) (geo.Point, error) {
	p := geo.Unknown()
	for _, a := range attributes {
		value, err := strconv.ParseFloat(strings.TrimSpace(a.Value), 64)
		switch {
		case err != nil:
		case strings.EqualFold(a.Name.Local, "lat"):
			p.Y = value
		case strings.EqualFold(a.Name.Local, "lon"):
			p.X = value
		}
	}
	if !p.InDegrees() {
		return p, errors.New("a waypoint needs lat and lon in degrees, with a decimal point")
	}
	return p, nil
}

// setEncoding follows the file's declaration. UTF-16 is decoded already.
func (r *reader) setEncoding(name string, rest io.Reader) (io.Reader, error) {
	encoding, known := text.FindEncoding(name)
	switch {
	case !known:
		return nil, errors.New("the encoding is unknown; save the file as UTF-8")
	case strings.HasPrefix(strings.ToLower(name), "utf") || r.input.recoded:
	default:
		r.input.in, r.input.recoded = bufio.NewReader(encoding.NewDecoder().Reader(r.input.in)), true
	}
	return rest, nil
}

// input bounds the size of a token. The XML decoder takes it byte by byte.
type input struct {
	io.Reader  // never called, because there is a ReadByte
	in         *bufio.Reader
	recoded    bool
	sinceToken int
	failed     error // of in
}

func (in *input) ReadByte() (byte, error) {
	if in.sinceToken++; in.sinceToken > maxToken {
		return 0, fmt.Errorf("a tag or text is longer than the limit of %d MiB", maxToken>>20)
	}
	c, err := in.in.ReadByte()
	if err != io.EOF {
		in.failed = err
	}
	return c, err
}
