// Package tntp reads the network and node files of Transportation Networks for
// Research (TNTP) as tables. It assumes the order of columns that the format
// prescribes, because the line that names them is only a comment.
package tntp

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"

	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

var (
	networkStart = text.Pattern(`(?i)^(?:\s*~[^\r\n]*[\r\n])*\s*<(?:NUMBER OF \w+|FIRST THRU NODE)>`)
	nodesStart   = text.Pattern(`(?i)^\s*node[ \t]+x[ \t]+y[ \t]+;`)
	metadata     = text.Pattern(`^<([^>]*)>\s*(.*)$`)
	lengthUnit   = text.Pattern(`(?i)length\s*(\(\w+\))`)
	timeUnit     = text.Pattern(`(?i)(?:time|fftt)\s*(\(\w+\))`)
)

// Is reports whether a file that starts with head is a network.
func Is(head []byte) bool { return networkStart().Match(text.Start(head)) }

// IsNodes reports whether a file that starts with head is a file of nodes.
func IsNodes(head []byte) bool { return nodesStart().Match(text.Start(head)) }

// Network is the content of a network file.
type Network struct {
	Links *table.Records
	// FirstThruNode is the lowest node that a route may pass through, or 0.
	FirstThruNode int64
}

// The columns whose names may have a unit.
const lengthColumn, timeColumn = 3, 4

// maxColumns bounds the cells of a link.
const maxColumns = 256

type reader struct {
	Network
	lines    *text.Lines
	names    []string
	units    map[int]string // by column, in brackets
	promised int64          // links, or -1
}

// Read reads a network file. Messages call the input name.
func Read(in io.Reader, name string) (*Network, error) {
	r := &reader{
		Network: Network{Links: table.NewRecords(name)}, lines: text.NewLines(in, name), units: map[int]string{}, promised: -1,
		names: strings.Fields("init_node term_node capacity length free_flow_time b power speed toll link_type"),
	}
	if err := r.lines.Each(r.readLine); err != nil {
		return nil, err
	}
	if links := r.Links.Len(); r.promised >= 0 && int64(links) != r.promised {
		return nil, fmt.Errorf("%s: has %s, but <NUMBER OF LINKS> says %d; it is cut off, or that number needs correcting", name, text.Count(links, "link"), r.promised)
	}
	return &r.Network, nil
}

func (r *reader) readLine(line []byte) error {
	switch {
	case line[0] == '<':
		return r.readMetadata(line)
	case line[0] == '~':
		r.readComment(line[1:])
		return nil
	}
	cells := fields(line)
	switch {
	case len(cells) == 0:
		return nil
	case len(cells) <= timeColumn:
		return r.lines.Errorf("a link needs two nodes, a capacity, a length and a free flow time, but this is %s", text.Quote(line))
	case !isNode(cells[0]) || !isNode(cells[1]):
		return r.lines.Errorf("a link starts with the numbers of two nodes, but this is %s", text.Quote(line))
	case len(cells) > maxColumns:
		return r.lines.Errorf("the link has more than the limit of %d cells", maxColumns)
	}
	for len(r.names) < len(cells) {
		r.names = append(r.names, "column"+strconv.Itoa(len(r.names)+1))
	}
	for i, cell := range cells {
		if err := r.Links.Set([]byte(r.names[i]+r.units[i]), cell); err != nil {
			return r.lines.Errorf("%w", err)
		}
	}
	r.Links.Add(r.lines.Number())
	return nil
}

func isNode(cell []byte) bool {
	_, ok := table.Int(cell)
	return ok
}

// fields returns the cells of a line, which a semicolon may end.
func fields(line []byte) [][]byte {
	line, _, _ = bytes.Cut(line, []byte(";"))
	return bytes.Fields(line)
}

func (r *reader) readMetadata(line []byte) (err error) {
	m := metadata().FindSubmatch(line)
	if m == nil {
		return r.lines.Errorf("%s is not like <NAME> VALUE", text.Quote(line))
	}
	switch name := strings.ToUpper(string(m[1])); name {
	case "FIRST THRU NODE":
		r.FirstThruNode, err = strconv.ParseInt(string(m[2]), 10, 64)
	case "NUMBER OF LINKS":
		r.promised, err = strconv.ParseInt(string(m[2]), 10, 64)
	case "ORIGINAL HEADER":
		r.readComment(m[2])
	}
	if err != nil {
		return r.lines.Errorf("<%s> is %s, which is not a whole number", m[1], text.Quote(m[2]))
	}
	return nil
}

// readComment takes units, and the names of further columns, from a comment above
// the links.
func (r *reader) readComment(comment []byte) {
	if r.Links.Len() > 0 {
		return
	}
	if m := lengthUnit().FindSubmatch(comment); m != nil {
		r.units[lengthColumn] = " " + string(m[1])
	}
	if m := timeUnit().FindSubmatch(comment); m != nil {
		r.units[timeColumn] = " " + string(m[1])
	}
	if names := fields(comment); len(names) > timeColumn && bytes.EqualFold(names[timeColumn], []byte("free_flow_time")) {
		r.names = r.names[:timeColumn+1]
		for _, name := range names[timeColumn+1:] {
			r.names = append(r.names, string(name))
		}
	}
}

// ReadNodes reads a file of nodes as a table of node, x and y. Such files align
// their columns with any mix of tabs and spaces.
func ReadNodes(in io.Reader, name string) (*table.Records, error) {
	nodes, lines, names := table.NewRecords(name), text.NewLines(in, name), [][]byte(nil)
	return nodes, lines.Each(func(line []byte) error {
		switch cells := fields(line); {
		case len(cells) == 0 || line[0] == '~':
		case len(cells) != 3:
			return lines.Errorf("a node needs an id, x and y, but this is %s", text.Quote(line))
		case names == nil:
			names = fields(bytes.Clone(line))
		default:
			for i, cell := range cells {
				if err := nodes.Set(names[i], cell); err != nil {
					return err
				}
			}
			nodes.Add(lines.Number())
		}
		return nil
	})
}
