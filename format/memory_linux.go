package format

import (
	"errors"
	"io"
	"runtime"
	"syscall"
	"unsafe"
)

// adviseHugePages asks that pages which are not in memory yet come in as huge
// ones. Queries jump about, and in small pages spend much of their time on misses
// of the TLB. Where the system cannot, it refuses, and nothing is lost.
func adviseHugePages(data []byte) {
	if len(data) >= hugePage {
		_ = syscall.Madvise(data, syscall.MADV_HUGEPAGE)
	}
}

// cannotMap reports whether err says that a file system has no mappings.
func cannotMap(err error) bool { return errors.Is(err, syscall.ENODEV) }

// anonymous is memory outside Go's heap. The garbage collector would otherwise let
// as much garbage pile up as the file is large.
type anonymous struct{ region []byte }

// allocate returns memory that begins on a huge page.
func allocate(size int) ([]byte, io.Closer, error) {
	region, err := syscall.Mmap(-1, 0, size+2*hugePage, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil, nil, err
	}
	if size >= hugePage {
		adviseHugePages(region)
	}
	a := &anonymous{region}
	runtime.SetFinalizer(a, (*anonymous).Close)
	return region[-uintptr(unsafe.Pointer(&region[0]))%hugePage:][:size], a, nil
}

func (a *anonymous) Close() error {
	runtime.SetFinalizer(a, nil)
	return syscall.Munmap(a.region)
}
