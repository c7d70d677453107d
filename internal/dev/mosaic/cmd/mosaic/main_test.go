package main

import (
	"os"
	"testing"
)

func TestWritesTwoCopies(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"in.gr": "p sp 2 2\na 1 2 4000\na 2 1 2.5\n",
		"in.co": "p aux sp co 2\nv 1 -74000000 40000000\nv 2 -73990000 40000000\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := run([]string{"in.gr", "in.co", "2", "1", "out"}); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"out.gr": "p sp 4 6\na 1 2 4000\na 2 1 2.5\na 3 4 4000\na 4 3 2.5\na 2 4 3\na 4 2 3\n",
		"out.co": "p aux sp co 4\nv 1 -74000000 40000000\nv 2 -73990000 40000000\nv 3 -73979990 40000000\nv 4 -73989990 40000000\n",
	} {
		if got, err := os.ReadFile(name); err != nil || string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
		}
	}
}
