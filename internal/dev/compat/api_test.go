package compat

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var record = flag.Bool("record", false, "write the exported names to spec/API.txt")

const (
	module  = "salt.example/salt.git"
	apiFile = root + "/spec/API.txt"
)

// TestAPI compares the exported names with the record. Package baseline
// checks that the record keeps every line that the last release had.
func TestAPI(t *testing.T) {
	text, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	recorded, exported := strings.Split(strings.TrimSpace(string(text)), "\n"), exportedAPI(t)
	if *record {
		if err := os.WriteFile(apiFile, []byte(strings.Join(exported, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range recorded {
		if line != "" && !slices.Contains(exported, line) {
			t.Errorf("recorded, but gone or changed: %s", line)
		}
	}
	for _, line := range exported {
		if !slices.Contains(recorded, line) {
			t.Errorf("not recorded: %s (if it is meant for good, run go test ./internal/dev/compat -record)", line)
		}
	}
}

func exportedAPI(t *testing.T) (lines []string) {
	for _, p := range load(t, packages.NeedTypes, module+"/...") {
		if p.Name == "main" || strings.Contains(p.PkgPath, "/internal/") {
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, strings.TrimPrefix(p.PkgPath, module+"/")+": "+line)
				}
			}
		}
	}
	slices.Sort(lines)
	return lines
}

// describe gives each field and method a line, so that adding one changes no other.
func describe(object types.Object) []string {
	short := func(p *types.Package) string {
		switch {
		case p == object.Pkg():
			return ""
		case strings.Contains(p.Path(), "/internal/"):
			return p.Path() // stands out: users cannot name it
		}
		return p.Name()
	}
	if constant, ok := object.(*types.Const); ok {
		return []string{types.ObjectString(object, short) + " = " + constant.Val().ExactString()}
	}
	named, ok := object.Type().(*types.Named)
	if _, isType := object.(*types.TypeName); !ok || !isType {
		return []string{types.ObjectString(object, short)}
	}
	lines := []string{types.ObjectString(object, short)}
	if fields, ok := named.Underlying().(*types.Struct); ok {
		lines[0] = "type " + types.TypeString(named, short) + " struct"
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", object.Name(), field.Name(), types.TypeString(field.Type(), short)))
			}
		}
	}
	for method := range named.Methods() {
		if method.Exported() {
			lines = append(lines, types.ObjectString(method, short))
		}
	}
	return lines
}
