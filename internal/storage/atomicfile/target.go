package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// inspect describes the file about to be replaced, or returns nil for none.
func inspect(path string) (fs.FileInfo, error) {
	if path == "" {
		return nil, errors.New("the file name is empty")
	}
	old, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]), err == nil && old.IsDir():
		return nil, errors.New("it is a folder; give a file name")
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	}
	return old, err
}

// namesDescriptor reports whether path stands for a file that is already open.
// Renaming over that would cut off whoever opened it.
func namesDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// followLinks is filepath.EvalSymlinks for a file that need not exist yet.
func followLinks(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			next = folder + string(filepath.Separator) + next // Join would drop "link/.."
		}
		path = next
	}
	return "", errors.New("too many symbolic links")
}
