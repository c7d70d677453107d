//go:build !unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

// Windows removes no file that is open, so being open is the lock.
func hold(*os.File) {}

func removeUnheld(path string) bool {
	err := os.Remove(path)
	return err == nil || errors.Is(err, fs.ErrNotExist)
}

// A new file takes its permissions from its folder.
func inherit(*os.File, string, fs.FileInfo, fs.FileMode) {}

// Windows cannot sync a folder.
func syncFolder(string) error { return nil }
