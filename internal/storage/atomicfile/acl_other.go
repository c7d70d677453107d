//go:build unix && !linux

package atomicfile

import "os"

// Without cgo, only Linux gives a way to read an access control list.
func copyACL(*os.File, string) {}
