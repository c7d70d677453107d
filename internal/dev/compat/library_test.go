package compat

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// fragmentFile declares what a fragment may take from the text around it.
const fragmentFile = `package fragment

import ("context"; "math"; salt "` + module + `/runtime")
%s
var (
	ctx             context.Context
	ix              *salt.Index
	time            *salt.Metric
	place, customer salt.Place
)

func _() {
%s
}`

var importLine = regexp.MustCompile(`(?m)^import .*\n`)

type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if i[path] == nil {
		return nil, fmt.Errorf("no package %s", path)
	}
	return i[path], nil
}

func TestGoFragmentsCompile(t *testing.T) {
	known := importer{}
	for _, p := range load(t, packages.NeedTypes, module+"/...", "context", "math", "log", "net/http") {
		known[p.PkgPath] = p.Types
	}
	for _, p := range manual(t) {
		for _, block := range p.blocks("go") {
			if p.name == "docs/recipes.md" {
				continue // these are whole functions, which the tests of runtime run
			}
			imports := slices.DeleteFunc(importLine.FindAllString(block, -1), func(line string) bool {
				return strings.HasPrefix(line, `import salt "`+module+`/runtime"`)
			})
			files := token.NewFileSet()
			file, err := parser.ParseFile(files, p.name, fmt.Sprintf(fragmentFile, strings.Join(imports, ""), importLine.ReplaceAllString(block, "")), 0)
			if err != nil {
				t.Fatalf("%v in\n%s", err, block)
			}
			config := types.Config{Importer: known, Error: func(err error) {
				if !strings.Contains(err.Error(), "and not used") {
					t.Errorf("%v in\n%s", err, block)
				}
			}}
			config.Check("fragment", files, []*ast.File{file}, nil)
		}
	}
}

func TestRuntimeLinksLittle(t *testing.T) {
	allowed := regexp.MustCompile(`^(github.com/cespare/xxhash|golang.org/x/(sys|exp)/|` + module + `/)`)
	banned := regexp.MustCompile(`^(compress/|` + module + `/(builder|store|cmd|internal/(reader|storage|prepare|dev|sample))(/|$))`)
	packages.Visit(load(t, packages.NeedImports|packages.NeedDeps|packages.NeedModule, module+"/runtime"), nil, func(p *packages.Package) {
		if banned.MatchString(p.PkgPath) || p.Module != nil && !allowed.MatchString(p.PkgPath) {
			t.Errorf("a program that imports only runtime links %s", p.PkgPath)
		}
	})
}

func load(t *testing.T, mode packages.LoadMode, patterns ...string) []*packages.Package {
	all, err := packages.Load(&packages.Config{Mode: packages.NeedName | mode}, patterns...)
	if err != nil || packages.PrintErrors(all) > 0 {
		t.Fatal("the packages do not load: ", err)
	}
	return all
}

// With net or cgo, a plain go build makes a program that loads the C library at each start.
func TestSaltqLinksNoNetworkOrC(t *testing.T) {
	t.Setenv("CGO_ENABLED", "1")
	packages.Visit(load(t, packages.NeedImports|packages.NeedDeps, module+"/cmd/saltq"), nil, func(p *packages.Package) {
		if p.PkgPath == "net" || p.PkgPath == "runtime/cgo" {
			t.Errorf("saltq links %s", p.PkgPath)
		}
	})
}

// The server is a package of its own, so that the library stays small.
func TestRuntimeLinksNoHTTP(t *testing.T) {
	linksHTTP := func(path string) (found bool) {
		packages.Visit(load(t, packages.NeedImports|packages.NeedDeps, module+path), nil, func(p *packages.Package) {
			found = found || p.PkgPath == "net/http"
		})
		return found
	}
	if linksHTTP("/runtime") || !linksHTTP("/runtime/httpapi") {
		t.Error("net/http must be linked by runtime/httpapi, and not by runtime")
	}
}
