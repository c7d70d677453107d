package main

import (
	"fmt"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"salt.example/salt.git/cmd/internal/cli"
	"salt.example/salt.git/internal/storage/atomicfile"
	salt "salt.example/salt.git/runtime"
)

// TestMain puts saltbuild on the PATH. With PAUSE_AT=N it stops for good before
// the Nth step of writing a file, and prints that step's name.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"saltbuild": func() {
		if left, err := strconv.Atoi(os.Getenv("PAUSE_AT")); err == nil {
			atomicfile.SetHook(func(step string) error {
				if left--; left == 0 {
					fmt.Println(step)
					time.Sleep(time.Hour)
				}
				return nil
			})
		}
		main()
	}})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "cost": cost, "flip": flip, "cut": cut,
		},
	})
}

// exits CODE ARGS... runs saltbuild.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err, ok := ts.Exec("saltbuild", args[1:]...).(interface{ ExitCode() int }); ok {
		code = err.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d", code)
	}
}

// cost FILE METRIC FROM TO WANT checks an answer, and its unit.
func cost(ts *testscript.TestScript, _ bool, args []string) {
	ix, err := salt.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	defer ix.Close()
	m, err := ix.Metric(args[1])
	ts.Check(err)
	from, err := ix.Node(args[2])
	ts.Check(err)
	to, err := ix.Node(args[3])
	ts.Check(err)
	got, err := m.Cost(from, to)
	ts.Check(err)
	if got := strconv.FormatFloat(got, 'f', -1, 64) + m.Unit(); got != args[4] {
		ts.Fatalf("the cost is %s", got)
	}
}

// flip FILE OFFSET changes a bit.
func flip(ts *testscript.TestScript, _ bool, args []string) {
	data, offset := []byte(ts.ReadFile(args[0])), number(ts, args[1])
	data[offset] ^= 4
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}

// cut FILE LENGTH shortens a file.
func cut(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.Truncate(ts.MkAbs(args[0]), int64(number(ts, args[1]))))
}

func number(ts *testscript.TestScript, arg string) int {
	n, err := strconv.Atoi(arg)
	ts.Check(err)
	return n
}

func TestEveryVerbHasExamples(t *testing.T) {
	root := rootCommand()
	for _, cmd := range append([]*cli.Command{root}, root.Commands()...) {
		if cmd.Short == "" || cmd.Example == "" {
			t.Errorf("%s lacks a summary or an example", cmd.Name())
		}
	}
}

func TestByteSize(t *testing.T) {
	for n, want := range map[int64]string{999: "999 bytes", 1000: "1.0 kB", 999_960: "1.0 MB", 138_100_000: "138.1 MB", 2e12: "2000.0 GB"} {
		if got := byteSize(n); got != want {
			t.Errorf("%d is %s, want %s", n, got, want)
		}
	}
}
