package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/ir"

	"salt.example/salt.git/internal/engine/kernel/gen/neon"
)

// entryPoints returns the functions that Go code calls, which every CPU needs.
func entryPoints(f *ir.File) (entries []*ir.Function) {
	for _, fn := range f.Functions() {
		if isKernel(fn) || isPrefetch(fn) {
			entries = append(entries, fn)
		}
	}
	return entries
}

func isKernel(fn *ir.Function) bool {
	return slices.ContainsFunc(kernels, func(k kernel) bool { return k.name == fn.Name })
}

// neonBodies prints the arm64 assembly. It has one body for each kernel, so the
// body is the entry point.
func neonBodies(f *ir.File) ([]byte, error) {
	text := fmt.Appendf(nil, "// %s\n\n//go:build !purego\n\n#include \"textflag.h\"\n", config.GeneratedWarning())
	for _, fn := range entryPoints(f) {
		text = append(text, neon.Body(fn.Name, fn.Signature, isKernel(fn))...)
	}
	return text, nil
}

// neonDeclarations prints the Go side of the arm64 assembly.
func neonDeclarations(f *ir.File) ([]byte, error) {
	entries := &ir.File{Constraints: f.Constraints}
	for _, fn := range entryPoints(f) {
		entries.AddSection(fn)
	}
	return declarations(entries)
}
