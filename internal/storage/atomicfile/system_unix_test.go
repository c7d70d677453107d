//go:build unix

package atomicfile

import (
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestLinksAndPermissions(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "out"), filepath.Join(t.TempDir(), "link")
	relative, err := filepath.Rel(filepath.Dir(link), path)
	must(t, err)
	must(t, os.Symlink(relative, link))
	must(t, put(link, "old")) // the link dangles
	must(t, os.Chmod(path, 0o646))
	must(t, put(link, "new"))
	expect(t, path, "new")
	info, err := os.Stat(path)
	must(t, err)
	if info.Mode() != 0o646 {
		t.Errorf("mode %v", info.Mode())
	}
}

func TestPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	read := make(chan []byte)
	go func() {
		got, _ := os.ReadFile(path)
		read <- got
	}()
	must(t, put(path, "through"))
	if got := <-read; string(got) != "through" {
		t.Errorf("read %q", got)
	}
}

func TestOpenDescriptor(t *testing.T) {
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer log.Close()
	fmt.Fprint(log, "one ")
	must(t, put(fmt.Sprint("/dev/fd/", log.Fd()), "two"))
	expect(t, log.Name(), "one two")
}
