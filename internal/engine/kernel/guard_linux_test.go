package kernel

import (
	"os"
	"reflect"
	"testing"

	"golang.org/x/sys/unix"
)

// guarded returns n entries, a whole number of pages, between two pages that
// fault when touched. The collector neither moves nor reads such memory.
func guarded[T any](t *testing.T, n int) []T {
	page, size := os.Getpagesize(), int(reflect.TypeFor[T]().Size())
	all := make([]T, n+3*page/size)
	address := func(i int) uintptr { return reflect.ValueOf(&all[i]).Pointer() }
	first := (int(-address(0)%uintptr(page)) + page) / size
	protect := func(access uintptr) {
		for _, i := range []int{first - page/size, first + n} {
			if _, _, errno := unix.Syscall(unix.SYS_MPROTECT, address(i), uintptr(page), access); errno != 0 {
				t.Fatal("mprotect:", errno)
			}
		}
	}
	t.Cleanup(func() { protect(unix.PROT_READ | unix.PROT_WRITE) })
	protect(unix.PROT_NONE)
	return all[first : first+n]
}
