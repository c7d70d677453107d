package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
)

// pairsFile is a table of random pairs of nodes that both sides have.
type pairsFile struct {
	path string
	// connected are a few pairs that have a route on both sides.
	connected [][2]string
}

func writePairs(ctx context.Context, sides [2]side, path string, rows int) (pairsFile, error) {
	origin, nodes, err := commonNodes(ctx, sides, path)
	if err != nil {
		return pairsFile{}, err
	}
	random := rand.New(rand.NewPCG(1, 2))
	pick := func() string { return nodes[random.IntN(len(nodes))] }
	file := pairsFile{path: path}
	for range 21 {
		file.connected = append(file.connected, [2]string{origin, pick()})
	}
	var table bytes.Buffer
	w := csv.NewWriter(&table)
	w.Write([]string{"source", "target"})
	for range rows {
		w.Write([]string{pick(), pick()})
	}
	w.Flush()
	return file, errors.Join(w.Error(), os.WriteFile(path, table.Bytes(), 0o666))
}

// commonNodes returns a node, and those that it reaches on both sides. It tries
// a few of saltq bench's sources, as one may lie on an island, and overwrites scratch.
func commonNodes(ctx context.Context, sides [2]side, scratch string) (origin string, nodes []string, err error) {
	if _, _, err := sides[0].exec(ctx, "saltq", "bench", sides[0].indexPath(), "--only", "dijkstra", "--queries", scratch); err != nil {
		return "", nil, err
	}
	queries, err := os.ReadFile(scratch)
	if err != nil {
		return "", nil, err
	}
	tries := 3
	for line := range strings.Lines(string(queries)) {
		source, ok := strings.CutPrefix(strings.TrimSpace(line), "source ")
		if !ok {
			continue
		}
		old, errOld := sides[0].reached(ctx, source)
		today, errToday := sides[1].reached(ctx, source)
		err = errors.Join(errOld, errToday)
		both := slices.DeleteFunc(old, func(node string) bool {
			_, found := slices.BinarySearch(today, node)
			return !found
		})
		if len(both) > len(nodes) {
			origin, nodes = source, both
		}
		if tries--; tries == 0 {
			break
		}
	}
	if len(nodes) == 0 {
		return "", nil, errors.Join(errors.New("found no nodes that both files have"), err)
	}
	return origin, nodes, nil
}

// reached returns, sorted, the nodes to which there is a path from source.
func (s side) reached(ctx context.Context, source string) (nodes []string, err error) {
	out, _, err := s.exec(ctx, "saltq", "all", s.indexPath(), "--format", "csv", "--", source)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(out)).ReadAll()
	if err != nil {
		return nil, err
	}
	for _, row := range rows[1:] {
		if row[1] != "" {
			nodes = append(nodes, row[0])
		}
	}
	slices.Sort(nodes)
	return nodes, nil
}

// printDifferences compares the two sides' answers. They may rightly differ where
// the sides read the input differently, as with a new profile.
func printDifferences(out io.Writer, releasePath, todayPath string) error {
	release, errRelease := os.ReadFile(releasePath)
	today, errToday := os.ReadFile(todayPath)
	if err := errors.Join(errRelease, errToday); err != nil {
		return err
	}
	a, b := bytes.Split(release, []byte("\n")), bytes.Split(today, []byte("\n"))
	if len(a) != len(b) {
		return fmt.Errorf("%s and %s differ in their number of rows", releasePath, todayPath)
	}
	differ := 0
	for i := range a {
		if !bytes.Equal(a[i], b[i]) {
			differ++
		}
	}
	if differ > 0 {
		fmt.Fprintf(out, "  the answers differ in %d rows\n", differ)
	}
	return nil
}
