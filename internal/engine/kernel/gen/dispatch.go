package main

import (
	"bytes"
	"fmt"
	"go/format"
	"regexp"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/printer"
)

// A kernel is an entry point with three bodies.
type kernel struct{ name, signature string }

var kernels []kernel

// avo knows only built-in types, so it sees an Edge as a word of the same size.
const edges, edgeWords = "edges []Edge", "edges []uint64"

// dispatch emits a kernel's entry point, which jumps to the active body with
// the arguments still in place. A branch in Go would make the exported wrapper
// too large to inline, and copy the arguments once more.
func dispatch(name, signature string) {
	kernels = append(kernels, kernel{name, signature})
	function(name, signature)
	symbol := func(name string) Mem { return NewDataAddr(Symbol{Name: "·" + name}, 0) }
	jump := func(suffix string) {
		Instruction(&ir.Instruction{Opcode: "JMP", Operands: []Op{symbol(name + suffix)}, IsTerminal: true})
	}
	older, oldest := label("older"), label("oldest")
	Comment("0 is Go, 1 is SSE4.1 and 2 is AVX2.")
	CMPB(symbol("active"), U8(1))
	JLS(older)
	jump(avx2.suffix)
	place(older)
	JNE(oldest)
	jump(sse41.suffix)
	place(oldest)
	jump("Go")
}

// declarations prints the Go side of the assembly.
func declarations(f *ir.File) ([]byte, error) {
	text, err := printer.NewStubs(config).Print(f)
	if err != nil {
		return nil, err
	}
	text = bytes.ReplaceAll(text, []byte(edgeWords), []byte(edges))
	text = append(text, "\n// Each entry point may jump to a Go body, so the two must have one type.\nvar (\n"...)
	for _, k := range kernels {
		text = fmt.Appendf(text, "_ func%s = %sGo\n", k.signature, k.name)
	}
	return format.Source(append(text, ")\n"...))
}

// parameterType matches the type that follows a name in a parameter list.
var parameterType = regexp.MustCompile(`\b [\[\]\w]+`)

func isPrefetch(fn *ir.Function) bool { return strings.HasPrefix(fn.Name, "prefetch") }

// portable prints the entry points for builds without the assembly.
func portable(f *ir.File) ([]byte, error) {
	text := fmt.Appendf(nil, "// %s\n\n//go:build !(amd64 || arm64) || purego\n\npackage %s\n", config.GeneratedWarning(), config.Pkg)
	for _, k := range kernels {
		parameters, result, _ := strings.Cut(k.signature, ")")
		call := k.name + "Go" + parameterType.ReplaceAllString(parameters, "") + ")"
		if result != "" {
			call = "return " + call
		}
		text = fmt.Appendf(text, "\nfunc %s%s {\n%s\n}\n", k.name, k.signature, call)
	}
	for _, fn := range f.Functions() {
		if isPrefetch(fn) {
			text = fmt.Appendf(text, "\n%s {}\n", fn.Stub())
		}
	}
	return format.Source(text)
}
