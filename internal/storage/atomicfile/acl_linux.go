package atomicfile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// copyACL gives f the access control list of the file at path. If that has none, f
// loses the one that it took from its folder.
func copyACL(f *os.File, path string) {
	const largest = 64 << 10 // of any extended attribute
	list := make([]byte, largest)
	for _, name := range []string{"system.posix_acl_access", "system.nfs4_acl"} {
		if n, err := unix.Getxattr(path, name, list); err == nil {
			_ = unix.Fsetxattr(int(f.Fd()), name, list[:n], 0)
		} else if errors.Is(err, unix.ENODATA) {
			_ = unix.Fremovexattr(int(f.Fd()), name)
		}
	}
}
