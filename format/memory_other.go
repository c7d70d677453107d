//go:build !linux

package format

import "io"

func adviseHugePages([]byte) {}

func cannotMap(error) bool { return false }

func allocate(size int) ([]byte, io.Closer, error) { return make([]byte, size), io.NopCloser(nil), nil }
