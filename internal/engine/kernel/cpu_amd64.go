//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// active is the body in use, which the assembly branches on. Only tests change it.
var active = func() body {
	switch {
	case !cpu.X86.HasSSE41:
		return pureGo
	case !cpu.X86.HasAVX2:
		return sse41
	}
	return avx2
}()

// hasAVX512 lets the AVX2 body of stepAlong use wider vectors.
var hasAVX512 = cpu.X86.HasAVX512F
