package dimacsfile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestCapacityFollowsWhatWasRead(t *testing.T) {
	for _, promised := range []int{1, 1024, 1025, 4097, 58333344, 1 << 30} {
		for have := 0; have < promised; {
			next := nextCapacity(have, promised)
			if next <= have || next > max(4*have, 1024) || next > promised {
				t.Fatalf("of %d promised, %d grows to %d", promised, have, next)
			}
			have = next
		}
	}
}

// FuzzScanner also holds the fast path to the general one, which tabs select.
func FuzzScanner(f *testing.F) {
	f.Add("c x\np sp 3 2\na 1 2 803\r\nc\na 0 3 1.5 c y\n")
	f.Add("p aux sp co 2\nv 1 -73530767 41085396\nv 2 -0 1e3")
	f.Add("p sp 4000000000 1\n")
	f.Add("a 1 2 999999999999999999\na 1 2 inf\n")
	f.Fuzz(func(t *testing.T, content string) {
		if strings.Contains(content, "\x00") || strings.Contains(content, "\xfe") { // in UTF-16 a space's byte may be part of anything
			ReadGraph(NewScanner(strings.NewReader(content), "in", Arcs))
			return
		}
		for _, kind := range []*Kind{Arcs, Coords} {
			var records [2][]string
			for i, content := range []string{content, strings.ReplaceAll(content, " ", "\t")} {
				s := NewScanner(strings.NewReader(content), "in", kind)
				for s.Scan() {
					records[i] = append(records[i], fmt.Sprint(s.Values))
					if s.Values[0] < 0 || kind == Arcs && !(s.Values[2] >= 0) {
						t.Fatalf("bad record %v", s.Values)
					}
				}
				records[i] = append(records[i], fmt.Sprint(s.Err() == nil))
			}
			if !slices.Equal(records[0], records[1]) {
				t.Fatalf("with spaces %v, with tabs %v", records[0], records[1])
			}
		}
	})
}
