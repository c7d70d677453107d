// Package memory refuses work that cannot fit in memory, before it starts. Go
// cannot recover from running out. The limits are read from Linux's /proc and /sys;
// on other systems nothing is refused.
package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
)

const (
	kib = 1 << 10
	mib = 1 << 20
	// small needs are not worth the reading of several files.
	small = 4 * mib
	// arena is the step in which Go's heap takes address space.
	arena = 64 * mib
	none  = math.MaxInt64 / 4 // leaves room for sums
)

// System is the root of the file system. Tests replace it.
var System = os.DirFS("/")

// Check fails if the process cannot get so many more bytes for some work, which is
// named as in "computing the tables".
func Check(work string, need int64) error {
	if need < small {
		return nil
	}
	if left, _, _ := Left(); left >= need {
		return nil
	}
	debug.FreeOSMemory() // garbage should not count as used
	left, limit, _ := Left()
	if left >= need {
		return nil
	}
	return fmt.Errorf("not enough memory: %s needs at least %d MiB more, and %s leaves %d MiB", work, (need+mib-1)/mib, limit, left/mib)
}

// Left returns how many more bytes the process can use, and names the tightest limit.
func Left() (left int64, limit string, known bool) {
	left = none / 2
	lower := func(to int64, name string) {
		if to < left {
			left, limit = max(to, 0), name
		}
	}
	machine := read("proc/meminfo")
	swap := kib * number(machine, "SwapFree:", 0)
	lower(kib*number(machine, "MemAvailable:", none/kib)+swap, "this machine")
	lower(leftInGroups(swap), "the limit of the container or control group")

	// Go keeps the address space of the memory that it has freed, but in pieces, not
	// all of which can hold a large array. New threads take some too.
	reusable := (metric("/memory/classes/heap/free:bytes")+metric("/memory/classes/heap/released:bytes"))/4*3 - arena/2
	limits, status := read("proc/self/limits"), read("proc/self/status")
	lower(number(limits, "Max data size", none)-kib*number(status, "VmData:", 0)+reusable, "ulimit -d")
	arenas := max(number(limits, "Max address space", none)-kib*number(status, "VmSize:", 0), 0) / arena
	lower(arenas*arena+reusable, "ulimit -v")
	return left, limit, limit != ""
}

// Growth watches work whose need is not known in advance, such as reading a
// compressed file. The zero Growth starts at its first Check.
type Growth struct{ start, checked int64 }

// Check fails unless there is room for the heap to grow by as much again as it has
// so far, which is what its arrays need when they are next enlarged.
func (g *Growth) Check(work string) error {
	live := max(metric("/gc/heap/live:bytes"), 1)
	if g.start == 0 {
		g.start = live
	}
	if live <= g.checked {
		return nil
	}
	g.checked = live
	return Check(work, live-g.start)
}

func metric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// leftInGroups looks at the process's control groups and those above them. Cached
// files do not count as used, since the system drops them when it must.
func leftInGroups(swap int64) int64 {
	left := int64(none)
	for line := range strings.Lines(read("proc/self/cgroup")) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(rest, ":")
		root, limitFile, used := "sys/fs/cgroup", "memory.max", "anon "
		if controller == "memory" { // version 1
			root, limitFile, used = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "
		} else if controller != "" {
			continue
		}
		for dir := path.Join(root, group); strings.HasPrefix(dir, root); dir = path.Dir(dir) {
			swap = min(swap, number(read(dir+"/memory.swap.max"), "", none))
			if limit := number(read(dir+"/"+limitFile), "", none); limit < none {
				left = min(left, limit+swap-number(read(dir+"/memory.stat"), used, 0))
			}
		}
	}
	return left
}

// read returns "" for a file that the system does not have.
func read(name string) string {
	text, _ := fs.ReadFile(System, name)
	return string(text)
}

// number returns what follows a label at the start of a line. A word such as
// "unlimited" gives the fallback.
func number(text, label string, fallback int64) int64 {
	for line := range strings.Lines(text) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			if n, err := strconv.ParseInt(words[0], 10, 64); err == nil {
				return min(n, none)
			}
		}
	}
	return fallback
}
