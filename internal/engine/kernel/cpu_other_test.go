//go:build !(amd64 || arm64) || purego

package kernel

func bodies(yield func(string) bool) { yield(Name()) }
