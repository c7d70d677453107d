package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/exp/mmap"
)

// Open maps a file and checks its header and directory. Where a file cannot be
// mapped, Open is [Load].
func Open(path string) (*File, error) {
	info, err := statRegular(path)
	if err != nil {
		return nil, err
	}
	mapping, err := openMapping(path)
	switch {
	case errors.As(err, new(*fs.PathError)):
		return nil, err
	case cannotMap(err):
		return Load(path)
	case err != nil: // a bare error number
		return nil, fmt.Errorf("%s: cannot map its %d MiB into memory: %w", path, (info.Size()+1<<20-1)>>20, err)
	}
	data, ok := mappedBytes(mapping)
	if !ok {
		mapping.Close() // it has only opened the file
		return Load(path)
	}
	adviseHugePages(data)
	return adopt(path, data, mapping)
}

// openMapping is a variable so that a test can stand in for a file system that maps nothing.
var openMapping = mmap.Open

// Load reads a whole file into memory, in huge pages where the system has them,
// and checks its header and directory. Nothing that happens to the file affects it
// afterwards.
func Load(path string) (*File, error) {
	if _, err := statRegular(path); err != nil {
		return nil, err
	}
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	info, err := in.Stat()
	if err != nil {
		return nil, err
	}
	size := int(info.Size())
	if int64(size) != info.Size() {
		return nil, fmt.Errorf("%s: it is too large for a 32-bit program", path)
	}
	data, memory, err := allocate(size)
	if err != nil {
		return nil, fmt.Errorf("%s: cannot set aside %d bytes of memory for it: %w", path, size, err)
	}
	// A file that shrinks meanwhile is reported as cut off.
	if size, err = io.ReadFull(in, data); err != nil && err != io.ErrUnexpectedEOF && err != io.EOF {
		return nil, errors.Join(err, memory.Close())
	}
	f, err := adopt(path, data[:size], memory)
	if err == nil {
		f.copied = true
	}
	return f, err
}

// statRegular comes before opening, which for a pipe would wait for a writer.
func statRegular(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: %w: it is a folder or a stream, which cannot be mapped", path, ErrNotSALT)
	}
	return info, err
}

// adopt opens the container in data, and takes over the memory that holds it.
func adopt(path string, data []byte, memory io.Closer) (*File, error) {
	f, err := FromBytes(data)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), memory.Close())
	}
	f.memory = memory
	return f, nil
}

// Copied reports whether the File is a copy in the program's own memory, and not
// a mapping or the bytes that FromBytes was given.
func (f *File) Copied() bool { return f.copied }

// SameAs reports whether the file at path has the size that f had when it was
// opened, and the same final checksum, which covers all the contents.
func (f *File) SameAs(path string) (bool, error) {
	in, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer in.Close()
	end := make([]byte, len(f.seal)+1) // one more, to find the end of the file
	n, err := in.ReadAt(end, f.Size()-int64(len(f.seal)))
	if err != nil && err != io.EOF {
		return false, err
	}
	return string(end[:n]) == string(f.seal[:]), nil
}
