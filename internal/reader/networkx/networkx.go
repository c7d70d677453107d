// Package networkx reads the edge lists that networkx's write_edgelist writes, with
// lines such as 1 2 {'weight': 4}, as a table. The nodes are the columns source and
// target, and each key is a column.
package networkx

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"salt.example/salt.git/internal/reader/table"
	"salt.example/salt.git/internal/reader/text"
)

var (
	start       = text.Pattern(`^(?:\s*#[^\r\n]*[\r\n])*\s*([^\r\n{"]+[ \t,;])\{(?:\}|u?['"])`)
	numpyScalar = text.Pattern(`^(?:np|numpy)\.\w+\((.*)\)$`)
)

// Is reports whether a file that starts with head is such an edge list.
func Is(head []byte) bool {
	match := start().FindSubmatch(text.Start(head))
	return match != nil && len(splitNodes(match[1])) == 2
}

// splitNodes splits what comes before a dictionary. Where nodes have spaces or commas,
// as New York and (0, 1) do, the delimiter is the byte that follows them.
func splitNodes(ids []byte) [][]byte {
	nodes := bytes.FieldsFunc(ids, func(c rune) bool { return c == ' ' || c == '\t' || c == ',' || c == ';' })
	if len(nodes) <= 2 {
		return nodes
	}
	delimiter := ids[len(ids)-1]
	from, rest, _ := bytes.Cut(ids, []byte{delimiter})
	to, rest, _ := bytes.Cut(rest, []byte{delimiter})
	if ids[0] == '(' {
		from, rest, _ = cutOutside(ids, delimiter)
		to, rest, _ = cutOutside(rest, delimiter)
	}
	if len(from) == 0 || len(to) == 0 || len(rest) > 0 || !bytes.ContainsAny(ids[len(ids)-1:], " \t,;") {
		return nil
	}
	return [][]byte{from, to}
}

// Read reads the edges. Messages call the input name.
func Read(in io.Reader, name string) (*table.Records, error) {
	edges, lines := table.NewRecords(name), text.NewLines(in, name)
	return edges, lines.Each(func(line []byte) error {
		if line[0] == '#' {
			return nil
		}
		if err := readEdge(edges, line); err != nil {
			return lines.Errorf("%w: %s", err, text.Quote(line))
		}
		edges.Add(lines.Number())
		return nil
	})
}

var errEdge = errors.New("this is not two nodes and a dictionary, as in 1 2 {'weight': 4}")

func readEdge(edges *table.Records, line []byte) error {
	ids, items, found := bytes.Cut(line, []byte("{"))
	nodes := splitNodes(ids)
	items, closed := bytes.CutSuffix(items, []byte("}"))
	if len(nodes) != 2 || found != closed {
		return errEdge
	}
	err := errors.Join(edges.Set([]byte("source"), nodes[0]), edges.Set([]byte("target"), nodes[1]))
	for err == nil && len(bytes.TrimSpace(items)) > 0 {
		key, rest, okKey := cutOutside(items, ':')
		value, rest, okValue := cutOutside(rest, ',')
		if !okKey || !okValue || len(value) == 0 {
			return errEdge
		}
		// An attribute must not replace the nodes, and a geometry is written cut short.
		if key, items = plain(key), rest; string(key) != "source" && string(key) != "target" && string(key) != "geometry" {
			err = edges.Set(key, plain(value))
		}
	}
	return err
}

// cutOutside cuts s at its first sep that is outside all quotes and brackets, or at
// its end. It is false if those are not closed.
func cutOutside(s []byte, sep byte) (before, after []byte, ok bool) {
	var quote byte
	depth := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == sep && depth == 0:
			return bytes.TrimSpace(s[:i]), s[i+1:], true
		}
	}
	return bytes.TrimSpace(s), nil, quote == 0 && depth == 0
}

// plain returns the content of a Python string, the number in np.float64(4.0), or
// else the value as it is written.
func plain(value []byte) []byte {
	if bytes.HasSuffix(value, []byte(")")) {
		if m := numpyScalar().FindSubmatch(value); m != nil {
			value = m[1]
		}
	}
	s := bytes.TrimPrefix(value, []byte("u")) // Python 2 marks Unicode that way
	if len(s) < 2 || s[0] != '\'' && s[0] != '"' || s[len(s)-1] != s[0] {
		return value
	}
	if bytes.IndexByte(s, '\\') < 0 {
		return s[1 : len(s)-1]
	}
	var content []byte
	for rest := string(s[1 : len(s)-1]); rest != ""; {
		char, _, tail, err := strconv.UnquoteChar(rest, s[0])
		if err != nil {
			return value
		}
		content, rest = append(content, string(char)...), tail
	}
	return content
}
