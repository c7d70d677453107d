// Command gen writes the assembly of package kernel, and its Go declarations,
// to the parent directory. Run it with go generate.
package main

import (
	"os"

	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var config = printer.Config{Name: "internal/engine/kernel/gen", Pkg: "kernel"}

func main() {
	ConstraintExpr("!purego")
	declareMasks()
	for _, s := range []isa{avx2, sse41} {
		s.step("step", false)
		s.step("stepInto", true)
		s.stepAt()
		s.pull()
		s.dot()
		s.minOf()
		s.maxFinite()
		s.lessMask()
		s.divide()
		s.eliminate()
		s.lowerRows()
		s.transpose()
		s.transposeBlock()
		s.panel()
		s.relaxEdges()
		s.relaxAlong()
		s.stepAlong()
		s.deriveRow()
		for _, b := range []bound{lower, upper} {
			s.bound(b)
			s.bounds(b)
		}
	}
	prefetch("prefetchCosts", "uint32", 4)
	prefetch("prefetchSlots", "uint16", 2)
	prefetch("prefetchBytes", "byte", 1)

	// avo has no other way to add a printer to its pipeline.
	pass.Compile = pass.Concat(pass.Compile,
		write("kernels_amd64.s", printer.NewGoAsm(config).Print),
		write("stubs_amd64.go", declarations),
		write("kernels_arm64.s", neonBodies),
		write("stubs_arm64.go", neonDeclarations),
		write("stubs_other.go", portable))
	os.Args = append(os.Args[:1], "-out", os.DevNull)
	Generate()
}

// write returns a pass that prints the program to the named file.
func write(name string, render func(*ir.File) ([]byte, error)) pass.Func {
	return func(f *ir.File) error {
		text, err := render(f)
		if err != nil {
			return err
		}
		return os.WriteFile("../"+name, text, 0o666)
	}
}
