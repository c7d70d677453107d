package format

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/exp/mmap"
)

func TestOpenCopiesWhatCannotBeMapped(t *testing.T) {
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "a.salt")
	if err := NewWriter(&file, 0).Close(); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	defer func() { openMapping = mmap.Open }()
	for _, wantCopy := range []bool{false, true} {
		if wantCopy {
			openMapping = func(string) (*mmap.ReaderAt, error) { return nil, syscall.ENODEV }
		}
		f, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		if f.Copied() != wantCopy || f.Verify() != nil || f.Close() != nil {
			t.Errorf("Copied is %v, want %v and a sound file", f.Copied(), wantCopy)
		}
	}
	openMapping = func(string) (*mmap.ReaderAt, error) { return nil, syscall.ENOMEM }
	if _, err := Open(path); !errors.Is(err, syscall.ENOMEM) || !strings.Contains(err.Error(), "its 1 MiB") {
		t.Errorf("with no address space left, got %v", err)
	}
}
