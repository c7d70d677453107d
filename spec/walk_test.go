package spec_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"salt.example/salt.git/internal/engine/array"
	"salt.example/salt.git/internal/engine/index"
	"salt.example/salt.git/internal/engine/overlay"
	"salt.example/salt.git/internal/engine/spatial"
	"salt.example/salt.git/internal/network"
)

// listedFile assembles the file that the page lists under "A tiny file".
func listedFile() (file []byte) {
	_, page, _ := strings.Cut(strings.ReplaceAll(string(must(os.ReadFile("FORMAT.md"))), "\r", ""), "## A tiny file")
	var directory []byte
	inSection := false
	width := 0 // of a number; 0 for hexadecimal bytes
	for line := range strings.Lines(strings.Split(page, "```")[1]) {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(line) > 4 && line[3] != ' ' { // an offset and a name
			offset, name := must(strconv.Atoi(words[0])), words[1]
			file, words = append(file, make([]byte, offset-len(file))...), words[2:]
			if name == "directory" {
				file = append(file, directory...)
				continue
			}
			name, part, _ := strings.Cut(name, ".")
			if inSection = slices.Contains(knownSections, name); inSection {
				directory = append(directory, (name + strings.Repeat("\x00", 8))[:8]...)
				directory = le.AppendUint32(le.AppendUint32(directory, uint32(must(strconv.Atoi("0"+part)))), 1)
				directory = le.AppendUint64(le.AppendUint64(directory, uint64(offset)), 0)
			}
		}
		for _, word := range words {
			number, err := strconv.ParseInt(strings.Replace(word, "∞", strconv.Itoa(infinity), 1), 10, 64)
			switch size, isType := map[string]int{"hex": 0, "u16": 2, "u32": 4, "i32": 4, "u64": 8}[word]; {
			case isType:
				width = size
			case strings.Contains(word, `"`):
				file = append(file, word...)
			case width == 0:
				file = append(file, must(hex.DecodeString(word))...)
			default:
				file = append(file, le.AppendUint64(nil, uint64(must(number, err)))[:width]...)
			}
		}
		if inSection {
			entry := directory[len(directory)-32:]
			le.PutUint64(entry[24:], uint64(len(file))-le.Uint64(entry[16:]))
		}
	}
	return file
}

func TestWriterMakesThePagesTinyFile(t *testing.T) {
	var file bytes.Buffer
	w := must(index.Create(t.Context(), &file, &index.Plan{
		Meta:      index.Meta{Input: "dimacs", Frame: spatial.FrameFor(false), Fingerprint: "tiny", Version: 1},
		IDs:       network.IDs{First: 1, Count: 3},
		Graph:     overlay.Graph{Tail: []uint32{0, 1, 2}, Head: []uint32{1, 2, 1}, Parent: []uint32{0, 0, 0}, Leaf: []uint32{1, 1, 2}},
		Landmarks: []uint32{2},
	}, index.Job{Threads: 1}))
	must(0, w.Add(t.Context(), index.MetricInfo{Name: "weight"}, index.Values{Arcs: array.Gather([]uint32{5, 7, 9}, w.Origin)}))
	must(0, w.Close())
	listed := listedFile()
	for at, b := range file.Bytes() {
		if at >= len(listed) || listed[at] != b {
			t.Fatalf("the writer differs from the page at offset %d, where it has %#x", at, b)
		}
	}
	r := must(read(listed))
	checkTables(t, r)
	if cost := r.cost(1, int(r.vertices("1")[0]), int(r.vertices("3")[0])); cost != 12 || len(listed) != file.Len() {
		t.Errorf("the page lists %d bytes of %d, and the cost from 1 to 3 is %d", len(listed), file.Len(), cost)
	}
}
