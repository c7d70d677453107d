package osm

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// wheelchair applies the manual's edits to the foot profile.
func wheelchair(t *testing.T) string {
	page, err := os.ReadFile("../../docs/profiles.md")
	if err != nil {
		t.Fatal(err)
	}
	_, diff, _ := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), "```diff\n")
	diff, _, _ = strings.Cut(diff, "```")
	text, _ := ProfileText("foot")
	for hunk := range strings.SplitSeq(diff, "@@") {
		var before, after string
		for line := range strings.Lines(hunk) {
			if rest, ok := strings.CutPrefix(line, "-"); ok {
				before += rest
			} else if rest, ok := strings.CutPrefix(line, "+"); ok {
				after += rest
			} else if !strings.HasPrefix(line, " [") { // an unchanged line, and not the name of a table
				before, after = before+line[1:], after+line[1:]
			}
		}
		if strings.Count(text, before) != 1 {
			t.Fatalf("the foot profile should have these lines once:\n%s", before)
		}
		text = strings.Replace(text, before, after, 1)
	}
	return text
}

func TestTheManualsWheelchair(t *testing.T) {
	path := filepath.Join(t.TempDir(), "wheelchair.toml")
	if err := os.WriteFile(path, []byte(wheelchair(t)), 0o644); err != nil {
		t.Fatal(err)
	}
	const shortCut = "w4 21,31,41 highway=footway"
	for lines, blocks := range map[string]float64{
		shortCut:                        4,
		"w4 21,31,41 highway=steps":     8,
		shortCut + " wheelchair=no":     8,
		shortCut + " width=0.5":         8,
		shortCut + " surface=sand":      8,
		shortCut + "|n31 kerb=raised":   8,
		shortCut + "|n31 barrier=stile": 8,
	} {
		n := mustRead(t, save(t, sketch(append(strings.Split(lines, "|"), bypass...)...)), Options{Profile: path})
		if got, want := cost(n, 11, 51), blocks*block*3.6/4; !(math.Abs(got-want) < 0.01) {
			t.Errorf("%s: %g s, want %g", lines, got, want)
		}
	}
}
