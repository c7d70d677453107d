package sample

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/builder/osm"
	"salt.example/salt.git/internal/network"
	"salt.example/salt.git/internal/network/opaque"
)

// The manual quotes answers from the town, so it must not differ between
// machines or change by accident.
func TestSameEverywhere(t *testing.T) {
	const want = "1b91ec6cbac94d79"
	if got := fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(OSM(), Places(), Taxis()))); got != want {
		t.Errorf("the town's hash is %s, want %s", got, want)
	}
}

// reachable counts the nodes that arcs and the turns between them lead to from a node.
func reachable(node uint32, tail, head, turnFrom, turnTo []uint32) int {
	out := make([][]uint32, len(tail))
	for turn, arc := range turnFrom {
		out[arc] = append(out[arc], turnTo[turn])
	}
	seen, nodes := make([]bool, len(out)), map[uint32]bool{}
	var visit func(v uint32)
	visit = func(v uint32) {
		if !seen[v] {
			seen[v], nodes[head[v]] = true, true
			for _, w := range out[v] {
				visit(w)
			}
		}
	}
	for v := range uint32(len(out)) {
		if tail[v] == node {
			visit(v)
		}
	}
	return len(nodes)
}

func TestEveryJunctionReachesEveryOther(t *testing.T) {
	for _, feature := range []string{"roundabout", "oneway", "bridge", "ferry", "footway"} {
		if !bytes.Contains(OSM(), []byte(strconv.Quote(feature))) {
			t.Errorf("the town has no %s", feature)
		}
	}
	path := filepath.Join(t.TempDir(), "town.osm")
	if err := os.WriteFile(path, OSM(), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, profile := range []string{"car", "bike", "foot"} {
		read, err := osm.Read(t.Context(), path, osm.Options{Profile: profile})
		if err != nil {
			t.Fatal(err)
		}
		n := (*opaque.Box[network.Network])(read).Value()
		junctions := n.IDs.Len()
		if notes := strings.Join(n.Notes, "\n"); junctions < 1000 || junctions > 3000 || strings.Contains(notes, "skipped") {
			t.Errorf("%s: %s", profile, notes)
		}
		if profile != "car" {
			continue
		}
		if slices.ContainsFunc(n.Notes, func(note string) bool { return strings.HasPrefix(note, "turn restrictions: 0") }) {
			t.Error("the town has no turn restriction")
		}
		if from, to := reachable(0, n.Tail, n.Head, n.Turns.From, n.Turns.To), reachable(0, n.Head, n.Tail, n.Turns.To, n.Turns.From); from != junctions || to != junctions {
			t.Errorf("of %d junctions, the first reaches %d and is reached from %d", junctions, from, to)
		}
		for _, p := range append(Places(), Taxis()...) {
			if i := slices.Index(n.IDs.Ints, p.Node); i < 0 || n.Points[i] != p.Point {
				t.Errorf("%v is not a junction there", p)
			}
		}
	}
}
