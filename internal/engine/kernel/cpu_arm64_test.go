//go:build !purego

package kernel

import "testing"

// bodies yields the name of each body, with that body active.
func bodies(yield func(string) bool) {
	defer func() { active = neon }()
	for _, active = range []body{neon, pureGo} {
		if !yield(Name()) {
			return
		}
	}
}

func TestNEONIsTheDefault(t *testing.T) {
	if Name() != "neon" {
		t.Errorf("Name() = %q, want neon", Name())
	}
}
