package compat

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"
)

const root = "../../.."

// page is a Markdown file of the project.
type page struct {
	name string // from the root, with slashes
	text string
}

// pages reads the files that match some patterns.
func pages(t *testing.T, patterns ...string) (found []page) {
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			found = append(found, page{strings.TrimPrefix(filepath.ToSlash(path), root+"/"), string(text)})
		}
	}
	return found
}

func manual(t *testing.T) []page { return pages(t, "README.md", "docs/*.md") }

var (
	fenced  = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	heading = regexp.MustCompile(`(?m)^#+ (.*)$`)
	link    = regexp.MustCompile(`\]\(([^)\s]+)\)`)
)

// blocks returns the code blocks in a language.
func (p page) blocks(language string) (blocks []string) {
	for _, m := range fenced.FindAllStringSubmatch(p.text, -1) {
		if m[1] == language {
			blocks = append(blocks, m[2])
		}
	}
	return blocks
}

func (p page) prose() string { return fenced.ReplaceAllString(p.text, "") }

// hasAnchor follows GitHub's rule for naming a heading.
func (p page) hasAnchor(anchor string) bool {
	slug := func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}
	for _, m := range heading.FindAllStringSubmatch(p.prose(), -1) {
		if strings.Map(slug, m[1]) == anchor {
			return true
		}
	}
	return false
}

func TestLinksResolve(t *testing.T) {
	for _, p := range append(manual(t), pages(t, "spec/*.md")...) {
		for _, m := range link.FindAllStringSubmatch(p.prose(), -1) {
			if strings.Contains(m[1], "://") {
				continue
			}
			file, anchor, _ := strings.Cut(m[1], "#")
			target := p.name
			if file != "" {
				target = filepath.Join(filepath.Dir(p.name), file)
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil {
				t.Errorf("%s links to %s, which is not there", p.name, m[1])
			} else if anchor != "" && !pages(t, target)[0].hasAnchor(anchor) {
				t.Errorf("%s links to %s, which has no such heading", p.name, m[1])
			}
		}
	}
}
