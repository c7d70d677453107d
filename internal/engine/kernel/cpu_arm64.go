//go:build !purego

package kernel

// active is the body in use, which the assembly branches on. Only tests change
// it: Go requires NEON of every arm64 CPU.
var active = neon
