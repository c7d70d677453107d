package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/dev/testenv"
)

// patience is how long a command may run before it counts as hung.
const patience = 2 * time.Minute

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// saltq returns the real command, which TestMain has put on the path.
func saltq(t *testing.T, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, "saltq", args...)
}

func writeFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func buildFrom(t *testing.T, from string) string {
	path := filepath.Join(t.TempDir(), "net.salt")
	if err := build(path, from, input.Options{}); err != nil {
		t.Fatal(err)
	}
	return path
}

const lineNodes = 300

// buildLine builds a road through the nodes from 1 on, with the costs of lineCost.
func buildLine(t *testing.T) string {
	edges := "source,target,cost\n"
	for n := 1; n < lineNodes; n++ {
		edges += fmt.Sprintf("%d,%d,2\n%[2]d,%[1]d,3\n", n, n+1)
	}
	return buildFrom(t, writeFile(t, "edges.csv", edges))
}

func lineCost(from, to int) int { return max(2*(to-from), 3*(from-to)) }

// The batches are several jobs long, and have bad rows throughout.
func TestBatchesKeepTheirOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	nodes := func(n int) (ids []int, path string) {
		var list strings.Builder
		for range n {
			ids = append(ids, random.IntN(lineNodes+1)) // there is no node 0
			fmt.Fprintln(&list, ids[len(ids)-1])
		}
		return append(ids, 0), writeFile(t, "nodes.txt", list.String()+"0\n")
	}
	sources, sourceFile := nodes(700)
	targets, targetFile := nodes(40)

	var pairs, dist, matrix, knn strings.Builder
	for _, from := range sources {
		for _, to := range targets {
			cost, status := strconv.Itoa(lineCost(from, to)), "ok"
			if from == 0 || to == 0 {
				cost, status = "", `"unknown node ""0"""`
			}
			fmt.Fprintf(&pairs, "%d,%d\n", from, to)
			fmt.Fprintf(&dist, "%d,%d,%s,%s\n", from, to, cost, status)
			fmt.Fprintf(&matrix, "%d,%d,%s\n", from, to, cost)
		}
		nearest := slices.DeleteFunc(slices.Clone(targets), func(to int) bool { return from == 0 || to == 0 })
		slices.SortStableFunc(nearest, func(a, b int) int { return lineCost(from, a) - lineCost(from, b) })
		for i, to := range nearest[:min(3, len(nearest))] {
			fmt.Fprintf(&knn, "%d,%d,%d,%d\n", from, i+1, to, lineCost(from, to))
		}
	}
	net, pairFile := buildLine(t), writeFile(t, "pairs.csv", pairs.String())
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"dist", net, "--pairs", pairFile}, dist.String()},
		{[]string{"dist", net, "--pairs", "-"}, dist.String()},
		{[]string{"matrix", net, "--sources", sourceFile, "--targets", targetFile}, matrix.String()},
		{[]string{"knn", net, "--sources", sourceFile, "--objects", targetFile, "-k", "3"}, knn.String()},
	} {
		for _, threads := range []string{"1", "3"} {
			cmd := saltq(t, append(c.args, "--format", "csv", "--threads", threads)...)
			cmd.Stdin = strings.NewReader(pairs.String())
			out, _ := cmd.Output()
			_, got, _ := strings.Cut(string(out), "\n")
			if code := cmd.ProcessState.ExitCode(); got != c.want || code != 1 {
				t.Errorf("%v: exit code %d, and %d bytes that are right: %t", cmd.Args, code, len(got), got == c.want)
			}
		}
	}
}

func TestMapsAreBounded(t *testing.T) {
	net := filepath.Join(t.TempDir(), "net.salt")
	if err := build(net, "testdata/edges.csv", input.Options{Coords: "testdata/nodes.csv", Metrics: []string{"time"}}); err != nil {
		t.Fatal(err)
	}
	places := writeFile(t, "places.csv", "node\n"+strings.Repeat("A\nB\nC\n", 20))
	for _, args := range [][]string{
		{"matrix", net, "--sources", places},
		{"knn", net, "--sources", places, "--objects", places, "-k", "20"},
		{"dist", net, "--pairs", writeFile(t, "pairs.csv", "source,target\n"+strings.Repeat("A,B\n", maxRoutes+1))},
	} {
		cmd := saltq(t, append(args, "--format", "html")...)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !bytes.Contains(out, []byte("at most 1,000 routes")) {
			t.Errorf("%v: %.200s", args, out)
		}
	}
	out := must(saltq(t, "many", net, "A", "--targets", places, "--format", "html").Output())
	if bytes.Contains(out, []byte(`"routes":`)) || !bytes.Contains(out, []byte(`"costs":[0,60,90.5,0,`)) {
		t.Error("60 targets are not drawn as spots")
	}
}

// The nearest of a published list are the cheapest of its costs from many.
func TestRealObjects(t *testing.T) {
	for _, c := range []struct{ network, list, from, stderr string }{
		{"andorra", "poi-andorra-culture.csv", "@42.5078,1.5211", ""},
		{"baltimore", "poi-baltimore-artworks.csv", "@39.285,-76.59", "left out 27 rows with no position"},
	} {
		net, list := buildFrom(t, testenv.Data(t, "osm/"+c.network+".osm.pbf")), testenv.Data(t, "csv/"+c.list)
		table := func(args ...string) [][]string {
			var stderr bytes.Buffer
			cmd := saltq(t, append(args, "--format", "csv")...)
			cmd.Stderr = &stderr
			out, err := cmd.Output()
			// A list may cover more than the extract, which only objects may do.
			if err != nil && (args[0] == "knn" || !strings.Contains(stderr.String(), "too far from a road")) || !strings.Contains(stderr.String(), c.stderr) {
				t.Fatalf("%v: %v: %s", args, err, &stderr)
			}
			return must(csv.NewReader(bytes.NewReader(out)).ReadAll())[1:]
		}
		want := slices.DeleteFunc(table("many", net, c.from, "--targets", list), func(row []string) bool { return row[1] == "" })
		slices.SortStableFunc(want, func(a, b []string) int {
			return cmp.Compare(must(strconv.ParseFloat(a[1], 64)), must(strconv.ParseFloat(b[1], 64)))
		})
		got := table("knn", net, c.from, "--objects", list, "-k", "20")
		if len(got) != 20 || !slices.EqualFunc(got, want[:20], func(a, b []string) bool { return slices.Equal(a[2:], b) }) {
			t.Errorf("%s: got %v, want %v", c.list, got, want[:20])
		}
	}
}
