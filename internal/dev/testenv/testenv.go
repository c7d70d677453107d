// Package testenv finds the real networks that some tests need.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Data returns the path of a file in the folder named by SALT_DATA, and skips
// the test where that is not set, or with -short.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("SALT_DATA")
	if dir == "" {
		tb.Skip("set SALT_DATA to the folder of real networks to run this test")
	}
	if testing.Short() {
		tb.Skip("real networks are not read with -short")
	}
	return filepath.Join(dir, filepath.FromSlash(name))
}
