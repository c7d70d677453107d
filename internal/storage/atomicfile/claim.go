package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A claim marks STEM.tmp as alive by holding STEM.lock, which the system lets
// go of when the process dies. The lock is a file of its own so that it
// outlasts closing the data, which Windows needs before a rename, and does not
// clash with a database that locks the data. It is made first and removed last.
type claim struct {
	stem string
	lock *os.File
}

const (
	temporarySuffix = ".tmp"
	lockSuffix      = ".lock"
	tagDigits       = 16
)

// prefix is how the names of a target's temporary files start.
func prefix(target string) string {
	const longest = 200 // leaves room for the rest in a name of 255 bytes
	name := filepath.Base(target)
	return "." + strings.ToValidUTF8(name[:min(len(name), longest)], "") + "."
}

func newClaim(target string) (*claim, error) {
	for {
		stem := filepath.Join(filepath.Dir(target), fmt.Sprintf("%s%0*x", prefix(target), tagDigits, rand.Uint64()))
		lock, err := os.OpenFile(stem+lockSuffix, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
		// Another user's writer must open it to see whether it is held. It is empty.
		_ = lock.Chmod(0o644)
		hold(lock)
		// A sweep may have come between making the lock and holding it.
		if _, err := os.Lstat(lock.Name()); !errors.Is(err, fs.ErrNotExist) {
			return &claim{stem, lock}, nil
		}
		lock.Close()
	}
}

func (c *claim) temporary() string { return c.stem + temporarySuffix }

// release leaves whatever it cannot remove to a later sweep.
func (c *claim) release() {
	os.Remove(c.temporary())
	c.lock.Close()
	os.Remove(c.lock.Name())
}

// Sweep removes, as far as it can, the temporary files that killed writers of
// path left behind. It spares those of live writers.
func Sweep(path string) {
	if target, err := followLinks(path); err == nil {
		sweep(target)
	}
}

// OtherWriters sweeps, and returns the temporary files of the other live writers of f's
// path. It ignores letter case, as the file systems of Windows and macOS do.
func (f *File) OtherWriters() ([]string, error) {
	alive, err := sweep(f.target)
	return slices.DeleteFunc(alive, func(name string) bool { return name == f.claim.temporary() }), err
}

// sweep returns the temporary files that it spares.
func sweep(target string) (alive []string, err error) {
	folder, start := filepath.Dir(target), prefix(target)
	entries, err := os.ReadDir(folder)
	for _, e := range entries {
		suffix := filepath.Ext(e.Name())
		stem := strings.TrimSuffix(e.Name(), suffix)
		tag := max(len(stem)-tagDigits, 0)
		if !e.Type().IsRegular() || suffix != temporarySuffix && suffix != lockSuffix ||
			!strings.EqualFold(stem[:tag], start) || strings.Trim(stem[tag:], "0123456789abcdef") != "" {
			continue
		}
		if stem = filepath.Join(folder, stem); removeUnheld(stem + lockSuffix) {
			os.Remove(stem + temporarySuffix)
		} else if suffix == temporarySuffix {
			alive = append(alive, stem+temporarySuffix)
		}
	}
	return alive, err
}
