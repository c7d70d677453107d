package text

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func all(r io.Reader) (lines []string, err error) {
	for l := NewLines(r, "in"); ; {
		line, err := l.Next()
		if err != nil {
			return lines, err
		}
		lines = append(lines, string(line))
	}
}

func TestAnyLineEndAtAnyBoundary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var want []string
	var content strings.Builder
	for range 300 {
		line := strings.Repeat("x", 1+rng.IntN(1<<rng.IntN(14)))
		want = append(want, line)
		content.WriteString(line + []string{"\n", "\r\n", "\r"}[rng.IntN(3)])
	}
	want = append(want, strings.Repeat("y", 200000))
	content.WriteString(want[300])
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		if got, err := all(wrap(strings.NewReader(content.String()))); err != io.EOF || !slices.Equal(got, want) {
			t.Errorf("got %d lines and %v", len(got), err)
		}
	}
}

func TestWideEncodings(t *testing.T) {
	for _, content := range []string{
		"\ufeffaé", "\xff\xfea\x00\xe9\x00", "\xfe\xff\x00a\x00\xe9", "a\x00\xe9\x00", "\x00a\x00\xe9",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00", "\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00\xe9",
	} {
		if got, _ := all(strings.NewReader(content)); !slices.Equal(got, []string{"aé"}) {
			t.Errorf("%q: got %q", content, got)
		}
	}
}

func TestLineLimit(t *testing.T) {
	longest := strings.Repeat("x", MaxLine)
	got, err := all(strings.NewReader(longest + "\n" + longest + "x\n"))
	if len(got) != 1 || err.Error() != "in: line 2: the line is longer than the limit of 8 MiB" {
		t.Errorf("got %d lines and %v", len(got), err)
	}
}

func TestWording(t *testing.T) {
	var tally Tally
	for line := range 1200 {
		tally.Add(line + 3)
	}
	if got := tally.Note(nil, "in", "lost %s", "row"); got[0] != "in: lost 1,200 rows (lines 3, 4, 5, 6, 7, …)" {
		t.Errorf("got %q", got)
	}
	var twice Tally
	twice.AddFeature(7)
	twice.AddFeature(7)
	if got := twice.Note(nil, "in", "lost %s", "edge"); got[0] != "in: lost 2 edges (feature 7)" {
		t.Errorf("got %q", got)
	}
	if got := Quote("\x1b[2J"); got != `"\x1b[2J"` {
		t.Errorf("got %s", got)
	}
}
