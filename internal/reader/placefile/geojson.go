package placefile

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"salt.example/salt.git/internal/geo"
	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

func isJSON(head []byte) bool {
	head, _ = io.ReadAll(text.Decode(bytes.NewReader(head)))
	head = bytes.TrimLeft(head, text.BOM+" \t\r\n")
	rest := bytes.TrimLeft(head[min(1, len(head)):], " \t\r\n")
	return bytes.HasPrefix(head, []byte("{")) && (len(rest) == 0 || rest[0] == '"' || rest[0] == '}') ||
		bytes.HasPrefix(head, []byte("[")) && bytes.HasPrefix(rest, []byte("{"))
}

// object is a GeoJSON feature or geometry.
type object struct {
	Type       string
	ID         json.RawMessage
	Properties json.RawMessage
	Geometry   *struct {
		Type        string
		Coordinates json.RawMessage
	}
	Coordinates json.RawMessage
}

// geoJSON reads one feature at a time, so that its memory follows the places.
type geoJSON struct {
	*gatherer
	opts    Options
	window  *window
	decoder *json.Decoder
	rows    int
}

// readGeoJSON reads a collection, or features or points one after another.
func (l *gatherer) readGeoJSON(in io.Reader, opts Options) error {
	if cmp.Or(opts.NodeColumn, opts.LatColumn, opts.LonColumn) != "" {
		return fmt.Errorf("%s: is GeoJSON, to which Options.NodeColumn, Options.LatColumn and Options.LonColumn do not apply", l.Name)
	}
	if opts.HeadingColumn != "" {
		l.NoHeadings = fmt.Errorf("%s: %s %s: no feature has that property", l.Name, headingOption, opts.HeadingColumn)
	}
	content := bufio.NewReader(text.Decode(in))
	if head, _ := content.Peek(len(text.BOM)); string(head) == text.BOM {
		content.Discard(len(head))
	}
	g := geoJSON{gatherer: l, opts: opts, window: &window{r: content, line: 1}}
	g.decoder = json.NewDecoder(g.window)
	for {
		open, err := g.decoder.Token()
		switch {
		case err == io.EOF:
			return nil
		case open == json.Delim('['):
			err = g.features()
		case open == json.Delim('{'):
			err = g.members()
		case err == nil:
			err = errors.New("expected a GeoJSON object")
		}
		if err != nil {
			return g.explain(err)
		}
	}
}

func (g *geoJSON) explain(err error) error {
	if _, located := errors.AsType[*table.RowError](err); located {
		return err
	}
	if g.window.failed != nil {
		return g.window.failed
	}
	if err == io.EOF || err == io.ErrUnexpectedEOF || strings.Contains(err.Error(), "unexpected end") {
		return fmt.Errorf("%s: the GeoJSON is cut off", g.Name)
	}
	return fmt.Errorf("%s: line %d or after: bad GeoJSON: %w", g.Name, g.line(0), err)
}

// line returns the line of the byte that lies back bytes before the decoder.
func (g *geoJSON) line(back int) int { return g.window.advance(g.decoder.InputOffset() - int64(back)) }

// members reads a top-level object after its brace.
func (g *geoJSON) members() error {
	line, collection := g.line(0), false
	kept := map[string]json.RawMessage{}
	for g.decoder.More() {
		token, err := g.decoder.Token()
		if err != nil {
			return err
		}
		if token == "features" {
			if token, err = g.decoder.Token(); token != json.Delim('[') {
				return cmp.Or(err, errors.New("features is not an array"))
			}
			collection, err = true, g.features()
		} else {
			var value json.RawMessage
			err = g.decoder.Decode(&value)
			if key, _ := token.(string); slices.Contains([]string{"type", "id", "properties", "geometry", "coordinates"}, key) {
				kept[key] = value
			}
			g.line(0)
		}
		if err != nil {
			return err
		}
	}
	if _, err := g.decoder.Token(); err != nil || collection {
		return err
	}
	whole, _ := json.Marshal(kept)
	return g.feature(whole, line)
}

// features reads an array after its bracket.
func (g *geoJSON) features() error {
	for g.decoder.More() {
		var raw json.RawMessage
		if err := g.decoder.Decode(&raw); err != nil {
			return err
		}
		if err := g.feature(raw, g.line(len(raw))); err != nil {
			return err
		}
	}
	_, err := g.decoder.Token()
	return err
}

func (g *geoJSON) feature(raw []byte, line int) error {
	g.rows++
	fault := func(reason string) error {
		return &table.RowError{File: g.Name, Line: line, Reason: fmt.Sprintf("feature %d: %s", g.rows, reason)}
	}
	var o object
	if json.Unmarshal(raw, &o) != nil || o.Type == "" && o.Geometry == nil {
		return fault("is not a GeoJSON feature or point")
	}
	e := Entry{Ref: Ref{Point: geo.Unknown()}, ID: o.label(g.opts.IDColumn), Row: g.rows, Line: line}
	if strings.ContainsRune(e.ID, utf8.RuneError) && !utf8.Valid(raw) {
		return fault("its id is not UTF-8; save the file as UTF-8")
	}
	if g.opts.HeadingColumn != "" {
		found, err := e.propertyHeading(o.Properties, g.opts.HeadingColumn)
		if err != nil {
			return fault(err.Error())
		} else if found {
			g.NoHeadings = nil
		}
	}
	if o.Geometry != nil {
		o.Type, o.Coordinates = o.Geometry.Type, o.Geometry.Coordinates
	}
	var points [][]*float64
	switch o.Type {
	case "Feature": // with no geometry
		return g.add(e)
	case "Point":
		o.Coordinates = slices.Concat([]byte("["), o.Coordinates, []byte("]"))
	case "MultiPoint":
	default:
		return fault("is a " + text.Quote(o.Type) + ", but a place must be a Point; export centroids")
	}
	if json.Unmarshal(o.Coordinates, &points) != nil || len(points) > 1 || len(points) == 1 && len(points[0]) == 1 {
		return fault("its coordinates are not one [longitude, latitude]")
	}
	if len(points) == 1 && len(points[0]) > 1 && points[0][0] != nil && points[0][1] != nil {
		e.Point = geo.Point{X: *points[0][0], Y: *points[0][1]}
	}
	return g.add(e)
}

// label returns the property that Options.IDColumn names, else the property id, else
// the feature's own id.
func (o *object) label(property string) string {
	var properties map[string]json.RawMessage
	json.Unmarshal(o.Properties, &properties) // null, or PHP's [], has none
	value, want := o.ID, table.Key(cmp.Or(property, "id"))
	for _, key := range slices.Sorted(maps.Keys(properties)) {
		if table.Key(key) == want && string(properties[key]) != "null" {
			value = properties[key]
		}
	}
	var s string
	if json.Unmarshal(value, &s) == nil {
		return s
	}
	if id, err := table.NormalID(value); err == nil {
		value = id
	}
	return string(value)
}

// window holds what the decoder has read but not yet passed, to count its lines
// and to bound it.
type window struct {
	r      io.Reader
	ahead  []byte
	offset int64 // of ahead
	line   int   // of ahead
	failed error
}

func (w *window) Read(p []byte) (int, error) {
	if len(w.ahead) > text.MaxLine {
		return 0, fmt.Errorf("a feature is longer than the limit of %d MiB", text.MaxLine>>20)
	}
	n, err := w.r.Read(p)
	w.ahead = append(w.ahead, p[:n]...)
	if err != io.EOF {
		w.failed = err
	}
	return n, err
}

// advance moves on to an offset and returns its line.
func (w *window) advance(offset int64) int {
	n := min(max(offset-w.offset, 0), int64(len(w.ahead)))
	w.line += bytes.Count(w.ahead[:n], []byte("\n"))
	w.ahead, w.offset = w.ahead[n:], w.offset+n
	return w.line
}
