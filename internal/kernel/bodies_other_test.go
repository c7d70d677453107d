//go:build !amd64 || purego

package kernel

func bodies(yield func(string) bool) { yield(Name()) }
