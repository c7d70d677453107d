//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// Windows removes no file that is open, so being open is the lock.
func hold(*os.File) {}

func removeUnheld(path string) error { return os.Remove(path) }

// A new file takes its permissions from its folder.
func inherit(*os.File, fs.FileInfo) {}

// Windows cannot sync a folder.
func syncFolder(string) error { return nil }
