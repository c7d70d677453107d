//go:build !purego

package kernel

import (
	"os"
	"os/exec"
	"testing"
)

// bodies yields the name of each body this CPU runs, with that body active.
func bodies(yield func(string) bool) {
	best := active
	defer func() { active = best }()
	if hasAVX512 && best == avx2 {
		if !yield("avx512") {
			return
		}
		hasAVX512 = false
		defer func() { hasAVX512 = true }()
	}
	for b := range best + 1 {
		active = best - b
		if !yield(Name()) {
			return
		}
	}
}

func TestGODEBUGSelectsTheBody(t *testing.T) {
	const variable = "SIMDASM_WANT"
	if want := os.Getenv(variable); want != "" {
		if Name() != want {
			t.Fatalf("Name() = %q, want %q", Name(), want)
		}
		return
	}
	if active != avx2 {
		t.Skip("needs a CPU with AVX2")
	}
	for setting, want := range map[string]string{"cpu.avx2=off": "sse4.1", "cpu.sse41=off": "go"} {
		cmd := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), "GODEBUG="+setting, variable+"="+want)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("GODEBUG=%s: %v\n%s", setting, err, out)
		}
	}
}
