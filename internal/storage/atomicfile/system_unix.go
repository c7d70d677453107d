//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// hold locks a file until it is closed. On a file system without locks it does
// nothing, and there removeUnheld removes nothing.
func hold(lock *os.File) {
	for syscall.Flock(int(lock.Fd()), syscall.LOCK_EX) == syscall.EINTR {
	}
}

// removeUnheld reports whether no one holds a lock, even if it may not remove it.
func removeUnheld(path string) bool {
	lock, err := os.Open(path)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	defer lock.Close()
	if syscall.Flock(int(lock.Fd()), syscall.LOCK_SH|syscall.LOCK_NB) != nil {
		return false
	}
	os.Remove(path)
	return true
}

// inherit sets permissions, and copies the owner, group and access control list of
// the file at path, as far as the user and the file system allow.
func inherit(f *os.File, path string, old fs.FileInfo, permissions fs.FileMode) {
	if s, ok := old.Sys().(*syscall.Stat_t); ok && f.Chown(int(s.Uid), int(s.Gid)) != nil {
		_ = f.Chown(-1, int(s.Gid))
	}
	copyACL(f, path)
	_ = f.Chmod(permissions)
}

func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err == nil {
		defer folder.Close()
		err = folder.Sync()
	}
	// Not every folder can be read, and not every file system syncs one.
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}
