// Package kernel holds the vector code that queries and customization spend
// their time in: slices in, slices out. It knows nothing of cells or files.
// Package simdasm exports part of it, and states the rules that every kernel
// keeps: costs are at most [Inf], and a bad length or index is a panic.
//
// Each kernel has a body in Go, and bodies in assembly that give the same
// results. The program in gen writes the assembly.
package kernel

//go:generate go run -C gen .

// Inf is the cost of no path. Results are clamped to it.
const Inf = 1<<31 - 1

// A body is one implementation of all the kernels. The assembly knows these
// values. An amd64 CPU that runs one also runs those before it.
type body uint8

const (
	pureGo body = iota
	sse41
	avx2
	neon
)

// Name names the body in use: "avx2", "sse4.1", "neon" or "go".
func Name() string {
	return [...]string{pureGo: "go", sse41: "sse4.1", avx2: "avx2", neon: "neon"}[active]
}
