package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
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

func sweep(target string) {
	folder, start := filepath.Dir(target), prefix(target)
	entries, _ := os.ReadDir(folder)
	for _, e := range entries {
		rest, ours := strings.CutPrefix(e.Name(), start)
		suffix := filepath.Ext(rest)
		tag := strings.TrimSuffix(rest, suffix)
		if !ours || !e.Type().IsRegular() || suffix != temporarySuffix && suffix != lockSuffix ||
			len(tag) != tagDigits || strings.Trim(tag, "0123456789abcdef") != "" {
			continue
		}
		stem := filepath.Join(folder, start+tag)
		if err := removeUnheld(stem + lockSuffix); err == nil || errors.Is(err, fs.ErrNotExist) {
			os.Remove(stem + temporarySuffix)
		}
	}
}
