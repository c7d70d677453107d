package memory_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"salt.example/salt.git/builder"
	"salt.example/salt.git/builder/input"
	"salt.example/salt.git/internal/engine/memory"
	salt "salt.example/salt.git/runtime"
)

func fakeSystem(t *testing.T, files map[string]string) {
	was, system := memory.System, fstest.MapFS{}
	for name, text := range files {
		system[name] = &fstest.MapFile{Data: []byte(text)}
	}
	memory.System = system
	t.Cleanup(func() { memory.System = was })
}

func TestTheTightestLimitCounts(t *testing.T) {
	const gib = 1 << 30
	machine := "MemTotal: 16777216 kB\nMemAvailable: 8388608 kB\nSwapFree: 1048576 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		gib   int64
		limit string
	}{
		"machine": {map[string]string{"proc/meminfo": machine, "proc/self/limits": "Max address space  unlimited  unlimited  bytes\n"}, 9, "this machine"},
		"version 2": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/memory.max": "max\n", "sys/fs/cgroup/a/b/memory.swap.max": "0\n",
			"sys/fs/cgroup/a/memory.max": fmt.Sprintln(int64(4 * gib)), "sys/fs/cgroup/a/memory.stat": fmt.Sprintf("anon_thp 5\nanon %d\nfile %d\n", gib, gib),
		}, 3, "control group"},
		"version 1, in a container": {map[string]string{
			"proc/meminfo": machine, "proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": fmt.Sprintln(gib),
		}, 2, "control group"},
		"address space": {map[string]string{
			"proc/meminfo": machine, "proc/self/limits": "Max address space  6442450944  unlimited  bytes\n", "proc/self/status": "VmSize:\t 2097152 kB\n",
		}, 4, "ulimit -v"},
		"data": {map[string]string{"proc/self/limits": "Max data size  6442450944  unlimited  bytes\n", "proc/self/status": "VmData:\t 1048576 kB\n"}, 5, "ulimit -d"},
	} {
		t.Run(name, func(t *testing.T) {
			fakeSystem(t, c.files)
			if err := memory.Check("it", c.gib*gib-gib/8); err != nil {
				t.Error(err)
			}
			if err := memory.Check("it", c.gib*gib+gib/2); err == nil || !strings.Contains(err.Error(), c.limit) {
				t.Errorf("got %v, want the limit %q", err, c.limit)
			}
		})
	}
	fakeSystem(t, nil)
	if _, _, known := memory.Left(); known || memory.Check("it", 1<<50) != nil {
		t.Error("a system that tells nothing has a limit")
	}
}

func TestWorkThatCannotFitIsRefused(t *testing.T) {
	const side = 260
	var arcs []builder.Arc
	var nodes []builder.Node
	metric := builder.Metric{Name: "w"}
	for v := range side * side {
		nodes = append(nodes, builder.Node{ID: fmt.Sprint(v), Lat: float64(v/side) / 1e3, Lon: float64(v%side) / 1e3})
		for _, w := range []int{v + 1, v + side} {
			if w < side*side && (w == v+1 && w%side > 0 || w == v+side && v%7 == 0) {
				arcs = append(arcs, builder.Arc{From: fmt.Sprint(v), To: fmt.Sprint(w)}, builder.Arc{From: fmt.Sprint(w), To: fmt.Sprint(v)})
				metric.Weights = append(metric.Weights, 1, 1)
			}
		}
	}
	n, err := builder.NewNetwork(nodes, arcs, metric)
	var file bytes.Buffer
	if err == nil {
		_, err = builder.Write(t.Context(), &file, n, builder.Options{Landmarks: builder.NoLandmarks})
	}
	if err != nil {
		t.Fatal(err)
	}
	ix, err := salt.OpenBytes(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	fakeSystem(t, map[string]string{"proc/meminfo": "MemAvailable: 2048 kB\n"})
	_, errWrite := builder.Write(t.Context(), io.Discard, n, builder.Options{})
	for work, err := range map[string]error{"partitioning": errWrite, "computing the tables": ix.Verify(t.Context())} {
		if err == nil || !strings.Contains(err.Error(), work+" needs at least") || !strings.Contains(err.Error(), "this machine leaves 2 MiB") {
			t.Errorf("%s: got %v", work, err)
		}
	}
}

func TestReadingStopsBeforeMemoryRunsOut(t *testing.T) {
	path := filepath.Join(t.TempDir(), "long.gr")
	if err := os.WriteFile(path, []byte(strings.Repeat("a 1 2 3\n", 1<<20)), 0o666); err != nil {
		t.Fatal(err)
	}
	fakeSystem(t, map[string]string{"proc/meminfo": "MemAvailable: 2048 kB\n"})
	runtime.GC()
	runtime.GC() // the second empties the pools of earlier tests
	_, err := input.Read(t.Context(), path, input.Options{Progress: func(string, int64, int64) { runtime.GC() }})
	if err == nil || !strings.Contains(err.Error(), "long.gr: not enough memory") {
		t.Errorf("got %v", err)
	}
}
